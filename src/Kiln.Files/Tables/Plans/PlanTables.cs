using System.Security.Cryptography;
using System.Text;
using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>
/// Reads a plan from a table, as Kiln wrote it or as a planner has edited it. Broken rules are left to the checker.
/// </summary>
internal sealed class PlanTables(Problem problem, TableInput input)
{
    public static Schedule Read(NamedContent file, Problem problem, ReadOptions options) =>
        new PlanTables(problem, new(options with { Columns = [] })).Read(file);

    /// <summary>Changes with any job's machine or times, and not with the order of rows.</summary>
    public static string FingerprintOf(Schedule schedule) =>
        "k" + Convert.ToHexStringLower(
            SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', Places(schedule).Order(StringComparer.Ordinal)))))[..15];

    /// <summary>
    /// A spreadsheet rewrites dates in its own country's order. Read the wrong way, they scatter months from the problem.
    /// </summary>
    public static DateOrder? NearestOrder(Problem problem, IEnumerable<DateText> found)
    {
        if (problem.Clock.Start?.DateTime is not { } start) return DateOrder.DayFirst;
        var day = Reach(DateOrder.DayFirst);
        var month = Reach(DateOrder.MonthFirst);
        return 2 * day < month ? DateOrder.DayFirst : 2 * month < day ? DateOrder.MonthFirst : null;

        double Reach(DateOrder order) =>
            found.Max(date => Math.Abs(((date.In(order)?.Local ?? DateTime.MaxValue) - start).TotalDays));
    }

    private static IEnumerable<string> Places(Schedule schedule) => schedule.Batches.SelectMany(batch =>
    {
        var place = $"\0{batch.Machine}\0{Number(batch.Start)}\0{Number(batch.End)}{(batch.Started ? "\0started" : "")}";
        return batch.Jobs.Select((job, i) => job + place + (batch.Items?.ElementAtOrDefault(i) is { } item ? $"\0{item}" : ""));
    });

    private Schedule Read(NamedContent file)
    {
        var grids = Grid.Read(file, input.Options, input.Account).FindAll(grid => grid.Rows.Count > 0);
        if (grids.Count == 0) throw input.Stop(new(file.Name, null), "The file is empty. Save or export it again.");
        var all = grids.ConvertAll(grid => input.Bind(grid, Vocabulary.Plan));
        var plans = all.FindAll(table => table.Has("machine", "start") && (table.Has("job") || table.Has("jobs"))
            && !table.Grid.IsHidden
            && TableMatching.Named(table.Grid.Name) != Vocabulary.Pins);
        if (plans.Count == 0)
            throw input.Stop(new(file.Name, null),
                "This is not a plan. A plan is JSON, or a table with the columns Job, Machine and Start.");

        // The user's own sheets, such as a copy for one shift, are not the plan where Kiln's two are there.
        if (plans.FindAll(table => Header.KeyOf(table.Grid.Name) is "jobs" or "batches") is { Count: > 0 } named) plans = named;
        foreach (var table in plans)
        {
            table.Warnings.Clear();
            input.Accept(table);
        }

        input.ThrowIfFailed();
        var cells = Cells(plans);
        var readings = plans.ConvertAll(table => (Table: table, Schedule: new PlanRows(problem, table, cells).Read()));
        input.ThrowIfFailed();
        input.RequireNoDoubts();
        return readings.Count == 1 ? readings[0].Schedule : Edited(readings, grids);
    }

    private CellReader Cells(List<Table> plans)
    {
        var dates = new DateReading(input);
        foreach (var table in plans)
            foreach (var column in table.Columns.Where(column => column is { Field.Quantity: Quantity.Time, IsTimeOfDay: false })
                .Concat(PlanRows.Actuals(problem, table)))
                dates.Survey(table, column);

        dates.Settle(found => NearestOrder(problem, found));
        return new(input, new(input), dates, problem.Clock) { HasOwnStart = true };
    }

    /// <summary>
    /// A workbook gives the plan twice, by batch and by job. The sheet that no longer has the saved fingerprint was edited.
    /// </summary>
    private Schedule Edited(List<(Table Table, Schedule Schedule)> readings, List<Grid> grids)
    {
        var saved = grids.Where(grid => Header.KeyOf(grid.Name) == SummarySheet.Name).SelectMany(grid => grid.Rows)
            .Where(row => row[0].Text == SummarySheet.Fingerprint).Select(row => row[1].Text).FirstOrDefault();
        var versions = readings.OrderByDescending(reading => reading.Table.Has("job"))
            .GroupBy(reading => FingerprintOf(reading.Schedule)).ToList();
        var edited = versions.Count == 1 ? versions : versions.FindAll(version => version.Key != saved);
        var (table, schedule) = edited[0].First();
        if (edited.Count > 1)
        {
            var (other, rival) = edited[1].First();
            var place = Places(schedule).Except(Places(rival)).Concat(Places(rival).Except(Places(schedule))).DefaultIfEmpty("")
                .First();
            throw input.Stop(table.Grid.Place, $"This sheet and {Quote(other.Grid.Name)} give different plans, first for job "
                + $"{Quote(place.Split('\0')[0])}, and both seem edited. Delete the sheet that is out of date.");
        }

        if (versions.Count > 1) input.Account.Warn($"{table.Grid.Place} was edited, so the plan was read from there.");
        var listed = schedule.Batches.SelectMany(batch => batch.Jobs).Concat(schedule.Unscheduled.Select(entry => entry.Job))
            .ToHashSet();
        if (table.Has("job")) return schedule;
        List<UnscheduledJob> left =
            [.. schedule.Unscheduled,
                .. readings.SelectMany(reading => reading.Schedule.Unscheduled).Where(entry => listed.Add(entry.Job))];
        return schedule with
        {
            Unscheduled = left,
            Status = left.Count > 0 ? ScheduleStatus.Incomplete : ScheduleStatus.Feasible,
            History = [.. readings.SelectMany(reading => reading.Schedule.History)],
            Withdrawn = [.. readings.SelectMany(reading => reading.Schedule.Withdrawn)],
        };
    }
}
