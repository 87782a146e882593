using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>
/// Reads a plant's log from tables, with a row for each job or each load, on one sheet or many. Rows of one machine whose times
/// nearly coincide are one load.
/// </summary>
internal sealed class LogTables(Problem problem, TableInput input)
{
    /// <summary>Rows without a load's number are one load where each overlaps the other by this share of its length.</summary>
    private const decimal ShareOfOneLoad = 0.8m;

    private readonly Names jobs = new(problem.Jobs.Select(job => job.Id));
    private readonly Names machines = new(problem.Machines.Select(machine => machine.Id));
    private readonly Names families = new(problem.Families.Select(family => family.Id));

    public Schedule Read(NamedContent file)
    {
        var grids = Grid.Read(file, input.Options, input.Account).FindAll(grid => grid.Rows.Count > 0 && !grid.IsHidden);
        if (grids.Count == 0) throw input.Stop(new(file.Name, null), "The file is empty. Save or export it again.");
        var all = grids.ConvertAll(Bind);
        if (all.TrueForAll(table => table.Rows.Count == 0))
            throw input.Stop(new(file.Name, null), "The log has a header, but no rows. Export it again.");
        LogColumns.RequireChoicesUsed(input, all);
        var tables = all.FindAll(table => Lacks(table) is null && TableMatching.Named(table.Grid.Name) != Vocabulary.Pins);
        if (tables.Count == 0)
        {
            var table = all.MaxBy(each => each.Columns.Count(column => column.Field is not null))!;
            var field = Lacks(table) ?? "job";
            throw input.Stop(table.At(table.Header, null),
                $"No column gives the {field}. A log is a schedule file, or a table with Job, Machine, Start and End.",
                new Remedy(OptionNames.LogColumn) { Example = $"{field}=HEADER", Purpose = "If a column has it" });
        }

        var dates = new DateReading(input);
        foreach (var table in tables)
        {
            input.Account.Add(table.Describe());
            foreach (var warning in table.Warnings) input.Account.Warn($"{table.Grid.Place}: {warning}");
            input.CheckRows(table);
            var start = LogColumns.Moment(table, "start")!;
            dates.Survey(table, start);
            if (LogColumns.Moment(table, "end", start) is { } end) dates.Survey(table, end);
        }

        input.ThrowIfFailed();
        dates.Settle(found => PlanTables.NearestOrder(problem, found));
        var cells = new CellReader(input, new(input), dates, problem.Clock) { HasOwnStart = true };
        var entries = tables.SelectMany(table => Entries(table, cells)).ToList();
        input.ThrowIfFailed();
        input.RequireNoDoubts();
        return new() { Batches = [.. entries.GroupBy(entry => entry.Machine).SelectMany(Loads)], Clock = problem.Clock };
    }

    private static bool IsOneLoad(Entry first, Entry other)
    {
        if (other.Start == first.Start) return true;
        var overlap = Math.Min(first.End, other.End) - other.Start;
        return first.Load is not null && other.Load is not null
            ? first.Load == other.Load && (overlap > 0 || first.End == first.Start)
            : overlap > 0 && overlap >= ShareOfOneLoad * Math.Max(first.End - first.Start, other.End - other.Start);
    }

    private static IEnumerable<Batch> Loads(IEnumerable<Entry> onMachine)
    {
        var loads = new List<List<Entry>>();
        foreach (var entry in onMachine.OrderBy(entry => entry.Start))
        {
            if (loads.Count > 0 && IsOneLoad(loads[^1][0], entry)) loads[^1].Add(entry);
            else loads.Add([entry]);
        }

        return loads.Select(load =>
        {
            // A workbook may give each load twice, by load and by job.
            List<BatchItem> items =
                [.. load.SelectMany(entry => entry.Items).OrderBy(item => item.Step is null).DistinctBy(item => item.Job)];
            return new Batch(load[0].Machine, load[0].Start, load.Max(entry => entry.End), load[0].Family,
                items.ConvertAll(item => item.Job))
            {
                Items = items,
            };
        });
    }

    private Table Bind(Grid grid)
    {
        var table = input.Bind(grid, LogColumns.Kind);
        LogColumns.Link(input, table, "job", jobs);
        LogColumns.Link(input, table, "machine", machines);
        return table;
    }

    private string? Lacks(Table table) => !table.Has("job") ? "job"
        : !table.Has("machine") && MachineOf(table) is null ? "machine"
        : LogColumns.Moment(table, "start") is null ? "start" : null;

    /// <summary>The machine of a table without such a column: the one that its sheet is named after, or the only one.</summary>
    private string? MachineOf(Table table) => machines.Has(table.Grid.Name) ? machines.Resolve(table.Grid.Name)
        : problem.Machines is [var only] ? only.Id : null;

    private List<Entry> Entries(Table table, CellReader cells)
    {
        var start = LogColumns.Moment(table, "start")!;
        var end = LogColumns.Moment(table, "end", start);
        var entries = new List<Entry>();
        var notRun = new List<Row>();
        var open = new List<Row>();
        Entry? above = null;
        foreach (var row in table.Rows)
        {
            var machine = table.Has("machine") ? cells.Name(table, row, table["machine"], machines) : MachineOf(table);
            var begun = IsBlank(row, start) ? null : Time(cells, table, row, start);
            var load = Table.TextOf(row, table["load"]);
            var ids = cells.List(table, row, table["job"], jobs) ?? [];
            List<BatchItem> items = [.. ids.Select(id =>
                new BatchItem { Job = id, Step = ids.Count == 1 ? Table.TextOf(row, table["step"]) : null })];
            if (begun is not { } from)
            {
                // Reports often state a load once, and list its further jobs below it.
                var continues = above is not null && Table.TextOf(row, table["reason"]) is null && IsBlank(row, table["start"])
                    && (load is null ? machine is null || !table.Has("machine") : load == above.Load);
                if (continues) entries.Add(above! with { Items = items });
                else if (ids.Count > 0 && Table.TextOf(row, table["reason"]) is null) notRun.Add(row);
                if (!continues) above = null;
                continue;
            }

            if ((machine ?? above?.Machine) is not { } on)
            {
                cells.Empty(table, row, table["machine"]!);
                continue;
            }

            var to = EndOf(cells, table, row, end, from);
            if (to is null) open.Add(row);
            var family = cells.Name(table, row, table["family"], families);
            entries.Add(above = new(on, from, to ?? from, load, family, items));
        }

        Doubt(table, notRun, start, "have no start, and were left out as not run");
        Doubt(table, open, end ?? start, "have no end, and were given their usual length");
        return entries;
    }

    private static bool IsBlank(Row row, Column? column) =>
        column is null || NumberText.IsBlank(row[column.TimeIndex ?? column.Index].Text) && (column.Field?.Name == "date"
            || NumberText.IsBlank(row[column.Index].Text));

    private decimal? EndOf(CellReader cells, Table table, Row row, Column? end, decimal start)
    {
        if (end is null || NumberText.IsBlank(row[end.TimeIndex ?? end.Index].Text))
            return cells.Value(table, row, table["duration"]) is > 0 and < Limits.Number and var length
                ? problem.Clock.Sum(start, Limits.Round(length)) : null;
        var time = Time(cells, table, row, end);

        // An end that shares its day with the start may lie past midnight.
        if (time < start && end.Index == LogColumns.Moment(table, "start")!.Index)
            time = Time(cells, table, row, end, daysLater: 1);
        if (time < start)
            input.Fail(table.At(row, end),
                $"The load ends at {problem.Clock.Describe(time.Value)}, before it starts. Mend the row.");
        return time ?? start;
    }

    private decimal? Time(CellReader cells, Table table, Row row, Column column, int daysLater = 0)
    {
        var time = cells.Time(table, row, column, daysLater);
        if (time is not { } value || Math.Abs(value) <= Limits.Number) return Limits.Round(time);
        input.Fail(table.At(row, column), $"{Number(value)} is too large for a time; the limit is {Number(Limits.Number)}.");
        return null;
    }

    private void Doubt(Table table, List<Row> rows, Column column, string what)
    {
        if (rows.Count > 0)
            input.Doubt(DoubtKind.Blank, table.At(rows[0], column), $"{rows.Count} of the log's rows, first this one, {what}.");
    }

    /// <summary>One row. Without an end of its own, it ends at its start.</summary>
    private sealed record Entry(string Machine, decimal Start, decimal End, string? Load, string? Family, List<BatchItem> Items);
}
