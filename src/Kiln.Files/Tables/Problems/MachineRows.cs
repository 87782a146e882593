using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>
/// Reads the machines table, and the tables that add to machines: durations, shifts, availability and downtime.
/// </summary>
internal sealed class MachineRows(CellReader cells, Origins origins, Names families)
{
    private readonly List<Machine> machines = [];
    private readonly Dictionary<string, int> indexes = [];
    private readonly WorkingTimeRows times = new(cells);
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
        if (tables.GetValueOrDefault(Vocabulary.Shifts) is { } shifts)
            foreach (var (index, own) in ReadEach(shifts, Shift)) machines[index] = machines[index] with { Shifts = own };
        if (tables.GetValueOrDefault(Vocabulary.Availability) is { } open)
            foreach (var (index, periods) in ReadEach(open, Period))
                machines[index] = machines[index] with { Availability = periods };
        if (tables.GetValueOrDefault(Vocabulary.Downtime) is { } down)
            foreach (var (index, periods) in ReadEach(down, Period))
                machines[index] = machines[index] with { Downtime = periods };
        var listed = tables.GetValueOrDefault(Vocabulary.Machines);
        new Qualifications(machines, names, families, cells).Apply(listed, tables.GetValueOrDefault(Vocabulary.Families));
        if (listed?["status"] is { } status) ReadStatus(listed, status);
        return machines;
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
            cells.Input.Doubt(DoubtKind.Status, table.At(row, column),
                $"{Quote(machines[index].Id)} has the status {Quote(text)}, and was "
                + $"taken to be {(isUp == false ? "out of service for the whole plan" : "free")}. A column \"Available "
                + "from\" can say when it is free.",
                Doubt.Accepting(DoubtKind.Status), table.Choose(ColumnChoice.Ignore, column, "To use every machine"));
        }
    }

    private Machine Read(Table table, Row row, int index)
    {
        origins.Add($"machines[{index}]", table, row);
        var maxJobs = cells.Value(table, row, table["maxJobs"]);
        if (maxJobs is { } count && (!decimal.IsInteger(count) || Math.Abs(count) > int.MaxValue))
        {
            cells.Input.Fail(table.At(row, table["maxJobs"]), $"{Number(count)} is no count of jobs. Give a whole number.");
            maxJobs = 1;
        }

        var capacity = maxJobs is not null ? cells.Value(table, row, table["capacity"]) ?? Machine.NoLimit
            : cells.Required(table, row, table["capacity"] ?? table["maxJobs"]!) ?? Limits.Number;
        var limits = cells.Map(table, row, table["limits"], null, Quantity.Number);
        foreach (var column in table.All("limit"))
            if (cells.Value(table, row, column) is { } limit) (limits ??= [])[column.Header] = limit;
        var minLoad = cells.Value(table, row, table["minLoad"]) ?? 0;

        // A cell in a percentage format holds 0.6 for 60 %.
        if (table["minLoad"] is { } least && SizeReading.IsShare(least) && minLoad is > 0 and <= 100 && capacity <= Limits.Number)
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
            Staffed = times.ReadStaffing(table, row, table["staffed"]),
            MaxJobs = (int?)maxJobs,
            Limits = limits,
            Setup = cells.Value(table, row, table["setup"]) ?? 0,
            BatchCost = cells.Value(table, row, table["batchCost"]) ?? 0,
            HourlyCost = cells.Value(table, row, table["hourlyCost"]) ?? 0,
        };
    }

    private void ReadDurations(Table table)
    {
        foreach (var row in table.Rows)
        {
            var family = cells.Name(table, row, table["family"], families);
            if (family is null) cells.Empty(table, row, table["family"]!);
            else if (!families.Has(family))
                cells.Input.Fail(table.At(row, table["family"]),
                    $"There is no family {Quote(family)}.{families.Suggest(family)}");
            if (NumberText.IsBlank(Table.CellOf(row, table["duration"]).Text)
                && NumberText.IsBlank(Table.CellOf(row, table["maxLoad"]).Text))
                cells.Empty(table, row, table["duration"] ?? table["maxLoad"]!);
        }

        foreach (var (index, own) in ByFamily(table, "duration")) machines[index] = machines[index] with { Durations = own };
        foreach (var (index, own) in ByFamily(table, "maxLoad")) machines[index] = machines[index] with { MaxLoads = own };
    }

    private Dictionary<int, Dictionary<string, decimal>> ByFamily(Table table, string field)
    {
        var found = new Dictionary<int, Dictionary<string, decimal>>();
        foreach (var row in table.Rows)
        {
            if (cells.Value(table, row, table[field]) is not { } value
                || cells.Name(table, row, table["family"], families) is not { } family || !families.Has(family)) continue;
            foreach (var index in Owners(table, row))
            {
                if (!found.TryGetValue(index, out var own)) found[index] = own = [];
                if (own.TryAdd(family, value))
                    origins.Add($"machines[{index}].{field}s.{Printable(family)}", table, row, table[field]);
                else cells.Input.Fail(table.At(row, null),
                    $"An earlier row gives {Quote(family)} on {Quote(machines[index].Id)} too. Keep one.");
            }
        }

        return found;
    }

    private Interval[] Period(Table table, Row row) => times.ReadPeriod(table, row) is { } period ? [period] : [];

    private Shift[] Shift(Table table, Row row) => times.ReadShift(table, row) is { } shift ? [shift] : [];

    /// <summary>What each row says, for each of its machines. A row that says nothing still gives its machines a list.</summary>
    private Dictionary<int, List<T>> ReadEach<T>(Table table, Func<Table, Row, T[]> read)
    {
        var found = new Dictionary<int, List<T>>();
        foreach (var row in table.Rows)
        {
            var said = read(table, row);
            foreach (var index in Owners(table, row))
            {
                if (!found.TryGetValue(index, out var own)) found[index] = own = [];
                if (said is not [var entry]) continue;
                origins.Add($"machines[{index}].{table.Kind.Name}[{own.Count}]", table, row);
                own.Add(entry);
            }
        }

        return found;
    }

    /// <summary>The machines that a row is about. Without a column for them, it is about all.</summary>
    private List<int> Owners(Table table, Row row)
    {
        var column = table["machine"];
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
