using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Reads one sheet of a plan, with a row for each job or for each batch.</summary>
internal sealed class PlanRows(Problem problem, Table table, CellReader cells)
{
    /// <summary>The reason in the row of a job that has left the problem, and whose batch the next replan needs.</summary>
    public const string History = "History: it has left the problem.";

    /// <summary>The reason in the row of a job that left without having begun, and for which nothing waits.</summary>
    public const string Withdrawn = "Withdrawn: it left the problem without having begun.";

    public const string ActualStart = "Actual start";
    private const string ActualEnd = "Actual end";

    private readonly Names jobs = new(problem.Jobs.Select(job => job.Id));
    private readonly Names machines = new(problem.Machines.Select(machine => machine.Id));

    /// <summary>The columns of actual times. One that the jobs have as a note is only that.</summary>
    public static List<Column> Actuals(Problem problem, Table table) =>
        [.. new[] { Actual(problem, table, ActualStart), Actual(problem, table, ActualEnd) }.OfType<Column>()];

    /// <summary>Whether a header would be read as one of the columns that only some plans have.</summary>
    public static bool IsTaken(Problem problem, Header header) => header.Key is "actualstart" or "actualend" or "unloaded"
        || (problem.HasItems && header.Key is "step" or "part");

    public Schedule Read()
    {
        if (table["point"] is { } point && table.Rows.DistinctBy(row => row[point.Index].Text).Skip(1).Any())
            throw cells.Input.Stop(table.At(point), "This holds the plans of a whole front. Keep the rows of one point.");
        var unscheduled = new List<UnscheduledJob>();
        var withdrawn = new List<string>();
        var entries = Entries(unscheduled, withdrawn);
        var batches = entries.GroupBy(entry => (entry.IsHistory, entry.Machine, entry.Start)).SelectMany(ByActualStart)
            .GroupBy(entry => (entry.IsHistory, entry.Machine, Start: entry.ActualStart ?? entry.Start))
            .ToLookup(group => group.Key.IsHistory, group => ToBatch(group.Key.Start, [.. group]));
        return new()
        {
            Batches = [.. batches[false]],
            History = [.. batches[true]],
            Withdrawn = withdrawn,
            Unscheduled = unscheduled,
            Status = unscheduled.Count > 0 ? ScheduleStatus.Incomplete : ScheduleStatus.Feasible,
        };
    }

    private static Column? Actual(Problem problem, Table table, string name) =>
        Named(table, Header.KeyOf(name)) is { } column
            && (table.Columns.Any(other => other.Header == $"{Header.NotePrefix} {column.Header}")
            || !problem.Jobs.Any(job => job.Notes?.ContainsKey(column.Header) == true))
            ? column with { Field = table.Kind["start"] } : null;

    private static Column? Named(Table table, string key) =>
        table.Columns.FirstOrDefault(column => column.Field is null && table.HeaderOf(column).Key == key);

    /// <summary>An actual start that is typed in one row holds for the whole batch.</summary>
    private static IEnumerable<Entry> ByActualStart(IEnumerable<Entry> batch) =>
        batch.Select(entry => entry.ActualStart).OfType<decimal>().Distinct().ToList() is [var only]
            ? batch.Select(entry => entry with { ActualStart = only }) : batch;

    private List<Entry> Entries(List<UnscheduledJob> unscheduled, List<string> withdrawn)
    {
        var job = table["job"];
        var machineColumn = table["machine"]!;
        var start = table["start"]!;
        var end = table["end"];
        var label = table["batch"];
        var reasons = table["reason"];
        var actualStart = Actual(problem, table, ActualStart);
        var actualEnd = Actual(problem, table, ActualEnd);
        var items = !problem.HasItems ? null
            : job is null ? new ItemCells(cells, table, Named(table, "steps"), Named(table, "parts"), Named(table, "partsizes"))
            : new(cells, table, Named(table, "step"), Named(table, "part"), Named(table, "size")) { HoldsOne = true };
        var entries = new List<Entry>(table.Rows.Count);
        foreach (var row in table.Rows)
        {
            var reason = Table.TextOf(row, reasons);
            var ids = job is null ? cells.List(table, row, table["jobs"], jobs) ?? []
                : cells.Text(table, row, job) is { } id ? [reason is History or Withdrawn ? id : jobs.Resolve(id)] : [];
            if (cells.Name(table, row, machineColumn, machines) is not { } machine)
            {
                if (reason == Withdrawn) withdrawn.AddRange(ids);
                else unscheduled.AddRange(ids.Select(own => new UnscheduledJob(own, reason ?? "The plan gives it no machine.")));
                continue;
            }

            if (job is not null && ids.Count == 0 && reason != History) cells.Empty(table, row, job);
            var begun = Time(row, actualStart);
            if (begun is null && NumberText.IsBlank(Table.CellOf(row, start).Text)) cells.Empty(table, row, start);
            if ((Time(row, start) ?? begun) is not { } time || (ids.Count == 0 && reason != History)) continue;
            entries.Add(new(row, machine, time, Time(row, end), Table.TextOf(row, label),
                ids.Count > 0 && items is not null ? items.Read(row, ids) : ids.ConvertAll(own => new BatchItem { Job = own }))
            {
                ActualStart = begun,
                ActualEnd = Time(row, actualEnd),
                IsHistory = reason == History,
            });
        }

        return entries;
    }

    private decimal? Time(Row row, Column? column)
    {
        var time = cells.Value(table, row, column);
        if (time is not { } value || Math.Abs(value) <= 2 * (decimal)Limits.Horizon) return Limits.Round(time);
        cells.Input.Fail(table.At(row, column),
            $"{Number(value)} is too large for a time; the limit is {Number(2 * (decimal)Limits.Horizon)}.");
        return null;
    }

    private Batch ToBatch(decimal start, List<Entry> entries)
    {
        var first = entries[0];
        foreach (var moved in entries.Where(entry =>
            entry.Label is not null && first.Label is not null && entry.Label != first.Label))
        {
            cells.Input.Account.Warn($"{table.At(moved.Row, table["batch"])}: Machine and Start put this in batch "
                + $"{Printable(first.Label!)}. "
                + "The batch's number is only a label.");
        }

        var items = entries.SelectMany(entry => entry.Items).ToList();

        // Where its jobs have all left the problem, only the sheet knows the family, which the next setup depends on.
        var hasLeft = first.IsHistory || items.TrueForAll(item => problem.IndexOfJob(item.Job) < 0);
        var family = hasLeft ? Table.TextOf(first.Row, Named(table, "family")) : null;
        var usual = problem.Complete(new(first.Machine, start, start, family, items.ConvertAll(item => item.Job))
        { Items = ItemCells.OrNull(items) });
        var actualEnd = entries.Max(entry => entry.ActualEnd);
        return usual with
        {
            End = actualEnd ?? TypedEnd(entries, usual)
                ?? (usual.End > start ? usual.End : entries.Max(entry => entry.End) ?? start),
            Started = actualEnd is not null || first.ActualStart is not null,
        };
    }

    /// <summary>
    /// The planner's word: an end that all the rows give, or that was typed into one row of a batch to which no row has been
    /// moved. Where only an actual start was typed, the end moves with it.
    /// </summary>
    private decimal? TypedEnd(List<Entry> entries, Batch usual)
    {
        var first = entries[0];
        var planned = problem.Clock.Sum(first.Start, problem.Clock.Sum(usual.End, -usual.Start));
        var ends = entries.Select(entry => entry.End).Distinct().ToList();
        if (ends.Count > 1 && first.Label is not null && entries.TrueForAll(entry => entry.Label == first.Label)
            && ends.Contains(planned))
            ends.RemoveAll(end => end == planned || end is null);
        return ends is [{ } typed] && typed != planned ? typed : null;
    }

    private sealed record Entry(Row Row, string Machine, decimal Start, decimal? End, string? Label, List<BatchItem> Items)
    {
        public decimal? ActualStart { get; init; }

        public decimal? ActualEnd { get; init; }

        public bool IsHistory { get; init; }
    }
}
