using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Reads the machines table, and the tables that add to machines: durations, availability and downtime.</summary>
internal sealed class MachineRows(CellReader cells, Origins origins, Names families)
{
    private readonly List<Machine> machines = [];
    private readonly Dictionary<string, int> indexes = [];
    private Names names = new([]);
    private long entries;

    public Names Names => names;

    public List<Machine> Read(IReadOnlyDictionary<TableKind, Table> tables, IReadOnlyList<Machine> equal)
    {
        machines.AddRange(tables.GetValueOrDefault(Vocabulary.Machines) is { } table
            ? table.Rows.Select((row, i) => Read(table, row, i)) : equal);
        foreach (var (index, machine) in machines.Index()) indexes.TryAdd(machine.Id, index);
        names = new(indexes.Keys);
        if (tables.GetValueOrDefault(Vocabulary.Durations) is { } durations) ReadDurations(durations);
        if (tables.GetValueOrDefault(Vocabulary.Availability) is { } open)
            foreach (var (index, periods) in ReadPeriods(open)) machines[index] = machines[index] with { Availability = periods };
        if (tables.GetValueOrDefault(Vocabulary.Downtime) is { } down)
            foreach (var (index, periods) in ReadPeriods(down)) machines[index] = machines[index] with { Downtime = periods };
        if (tables.GetValueOrDefault(Vocabulary.Families) is { } recipes && recipes["machines"] is { } qualified)
            ReadQualifications(recipes, qualified);
        if (tables.GetValueOrDefault(Vocabulary.Machines) is { } listed && listed["status"] is { } status) ReadStatus(listed, status);
        return machines;
    }

    /// <summary>A family that lists its machines is taken from the others.</summary>
    private void ReadQualifications(Table table, Column column)
    {
        var allowed = table.Rows.ConvertAll(row => (Family: Table.TextOf(row, table["id"]) ?? "",
            Machines: cells.List(table, row, column, names) is null ? null : Owners(table, row, column).ToHashSet()));
        for (var index = 0; index < machines.Count; index++)
        {
            var own = allowed.Where(entry => entry.Machines?.Contains(index) != false).Select(entry => entry.Family).ToList();
            if (own.Count < allowed.Count) machines[index] = machines[index] with { Families = [.. own.Intersect(machines[index].Families ?? own)] };
        }
    }

    /// <summary>A machine that is down gets no work, unless the table says when it is free again.</summary>
    private void ReadStatus(Table table, Column column)
    {
        foreach (var (index, row) in table.Rows.Index())
        {
            var text = row[column.Index].Text;
            var isUp = StatusWords.IsInService(text);
            if (NumberText.IsBlank(text) || isUp == true || !Table.CellOf(row, table["availableFrom"]).IsEmpty) continue;
            if (isUp == false) machines[index] = machines[index] with { Availability = [] };
            cells.Input.Doubt(DoubtKind.Status, table.At(row, column), $"{Quote(machines[index].Id)} has the status {Quote(text)}, and was "
                + $"taken to be {(isUp == false ? "out of service for the whole plan" : "free")}. A column \"Available from\" can say when it is free.",
                Doubt.Accepting(DoubtKind.Status), table.Choose(ColumnChoice.Ignore, column, "To use every machine"));
        }
    }

    private Machine Read(Table table, Row row, int index)
    {
        origins.Add($"machines[{index}]", table, row);
        var capacity = cells.Required(table, row, table["capacity"]!) ?? Limits.Number;
        var minLoad = cells.Value(table, row, table["minLoad"]) ?? 0;

        // A cell in a percentage format holds 0.6 for 60 %.
        if (table["minLoad"] is { } least && SizeReading.IsShare(least) && minLoad is > 0 and <= 100)
            minLoad = capacity * (minLoad <= 1 ? minLoad : minLoad / 100);
        return new()
        {
            Id = cells.Text(table, row, table["id"]) ?? "",
            Capacity = capacity,
            MinLoad = minLoad,
            Families = cells.List(table, row, table["families"], families),
            AvailableFrom = cells.Value(table, row, table["availableFrom"]) ?? 0,
            InitialFamily = cells.Name(table, row, table["initialFamily"], families),
            Power = cells.Value(table, row, table["power"]) ?? 0,
            IdlePower = cells.Value(table, row, table["idlePower"]) ?? 0,
        };
    }

    private void ReadDurations(Table table)
    {
        var found = new Dictionary<int, Dictionary<string, decimal>>();
        foreach (var row in table.Rows)
        {
            var (family, duration) =
                (cells.Name(table, row, table["family"], families), cells.Required(table, row, table["duration"]!));
            if (family is null) cells.Empty(table, row, table["family"]!);
            else if (!families.Has(family))
                cells.Input.Fail(table.At(row, table["family"]), $"There is no family {Quote(family)}.{families.Suggest(family)}");
            if (family is null || !families.Has(family) || duration is null) continue;
            foreach (var index in Owners(table, row, table["machine"]))
            {
                if (!found.TryGetValue(index, out var own))
                    machines[index] = machines[index] with { Durations = found[index] = own = [] };
                if (own.TryAdd(family, duration.Value))
                    origins.Add($"machines[{index}].durations.{Printable(family)}", table, row, table["duration"]);
                else cells.Input.Fail(table.At(row, null),
                    $"An earlier row gives {Quote(family)} on {Quote(machines[index].Id)} too. Keep one.");
            }
        }
    }

    private Dictionary<int, List<Interval>> ReadPeriods(Table table)
    {
        var found = new Dictionary<int, List<Interval>>();
        foreach (var row in table.Rows)
        {
            var isNone = Table.TextOf(row, table["from"]) == ListText.None;
            var (from, to) = isNone ? (null, null)
                : (cells.Required(table, row, table["from"]!), cells.Required(table, row, table["to"]!));

            // A night shift, written as one day with two times, ends on the next.
            if (to <= from && table["to"]!.Index == table["from"]!.Index) to = cells.Time(table, row, table["to"]!, daysLater: 1);
            if (to < from)
            {
                cells.Input.Fail(table.At(row, table["to"]),
                    $"It ends at {cells.Clock.Describe(to.Value)}, before it begins at {cells.Clock.Describe(from.Value)}. Are the two swapped?");
            }

            if (from is not null && to == from && !cells.Input.IsWrittenByKiln)
                cells.Input.Doubt(DoubtKind.Row, table.At(row, table["to"]), "The period ends as it begins, so it has no effect.");
            foreach (var index in Owners(table, row, table["machine"]))
            {
                if (!found.TryGetValue(index, out var periods)) found[index] = periods = [];
                if (from is null || to is null) continue;
                origins.Add($"machines[{index}].{table.Kind.Name}[{periods.Count}]", table, row);
                periods.Add(new(from.Value, to.Value));
            }
        }

        return found;
    }

    /// <summary>The machines that a row is about. Without a column for them, it is about all.</summary>
    private List<int> Owners(Table table, Row row, Column? column)
    {
        if (column is not null && cells.Name(table, row, column, names) is null)
        {
            cells.Input.Fail(table.At(row, column), "The machine is missing. Name one or several, or write all.");
            return [];
        }

        var ids = cells.List(table, row, column, names) ?? [.. indexes.Keys];
        if ((entries += ids.Count) > Grid.MaxRows)
            throw cells.Input.Stop(table.At(row, null),
                $"The machines have more than {Grid.MaxRows} periods and durations, which is the limit.");
        foreach (var id in ids.Where(id => !indexes.ContainsKey(id)))
            cells.Input.Fail(table.At(row, column), $"There is no machine {Quote(id)}.{names.Suggest(id)}");
        return [.. ids.Where(indexes.ContainsKey).Select(id => indexes[id])];
    }
}
