namespace Kiln.Files;

/// <summary>Lays plans and fronts out as tables.</summary>
internal sealed class PlanSheets(Problem problem)
{
    public const string Summary = "summary";
    public const string Fingerprint = "Fingerprint";
    private static readonly string[] Own = ["family", "size", "release", "due", "weight", "tardiness"];
    private readonly SheetTimes times = new(problem.Clock);
    private readonly string unit = Units.Name(problem.Clock.Unit);

    public List<Sheet> Workbook(SolveResult result) => [SummaryOf(result), Batches(result.Schedule), Jobs(result.Schedule)];

    public List<Sheet> Workbook(Front front)
    {
        var plans = front.Schedules.Select(schedule => Batches(schedule, listsJobs: true)).ToList();
        return
        [
            Points(front),
            new("batches", ["Point", .. Batches(new() { Batches = [] }).Headers],
                plans.Index().SelectMany(plan => plan.Item.Rows.Select(row => (object?[])[plan.Index + 1, .. row]))),
        ];
    }

    /// <summary>A row for each job, in the order of the batches; then the jobs that are in none.</summary>
    public Sheet Jobs(Schedule schedule)
    {
        var notes = new NoteColumns(problem, header => Vocabulary.Plan.Match(header) is not null || Own.Contains(header.Key));
        object?[] Row(string id, int? number, Batch? batch, string? reason)
        {
            var job = problem.FindJob(id);
            return
            [
                id, number, batch?.Machine, times.Of(batch?.Start), times.Of(batch?.End), job?.Family, job?.Size,
                    times.Of(job?.Release),
                times.Of(job?.Due), job?.Weight, batch?.End - job?.Due is { } lateness ? Math.Max(0, lateness) : null, reason,
                .. notes.CellsOf(job),
            ];
        }

        return new("jobs",
            [
                "Job", "Batch", "Machine", "Start", "End", "Family", "Size", "Release", "Due", "Weight", $"Tardiness ({unit}s)",
                    "Reason",
                .. notes.Headers,
            ],
            schedule.Batches.SelectMany((batch, index) => batch.Jobs.Select(id => Row(id, index + 1, batch, null)))
                .Concat(schedule.Unscheduled.Select(entry => Row(entry.Job, null, null, entry.Reason))));
    }

    /// <summary>A row for each point of a front, with its two measures first.</summary>
    public static Sheet Points(Front front)
    {
        var measures = front.Objectives.Union(front.Schedules.SelectMany(schedule => schedule.Measures.Keys).Order()).ToList();
        var knee = front.Knee;
        return new("front", ["Point", .. measures.Select(measure => measure.Name()), "Batches", "Unscheduled", "Knee"],
            front.Schedules.Select((schedule, index) => (object?[])
            [
                index + 1, .. measures.Select(measure => schedule.Measures.TryGetValue(measure, out var value) ? (object)value
                    : null),
                schedule.Batches.Count, schedule.Unscheduled.Count, index == knee ? "yes" : null,
            ]));
    }

    private Sheet Batches(Schedule schedule, bool listsJobs = false)
    {
        // Where a list is too long for a cell, the sheet of jobs alone says who is in which batch.
        listsJobs |= schedule.Batches.All(batch => batch.Jobs.Sum(id => id.Length + 4) < WorkbookSheets.MaxText / 2);
        string[] headers = ["Batch", "Machine", "Start", "End", "Family", "Load", "Capacity", "Late jobs", "Jobs"];
        return new("batches", listsJobs ? headers : headers[..^1], schedule.Batches.Select((batch, index) =>
        {
            var jobs = batch.Jobs.Select(problem.FindJob).ToList();
            object?[] row =
            [
                index + 1, batch.Machine, times.Of(batch.Start), times.Of(batch.End), batch.Family, jobs.Sum(job => job?.Size ?? 0),
                new[] { problem.FindMachine(batch.Machine)?.Capacity, problem.FindFamily(batch.Family)?.MaxLoad }.Min(),
                jobs.Count(job => job?.Due < batch.End),
            ];
            return listsJobs ? [.. row, ListText.Join(batch.Jobs)] : row;
        }));
    }

    private Sheet SummaryOf(SolveResult result)
    {
        var (schedule, rule) = (result.Schedule, result.Baseline);
        object?[][] rows =
        [
            ["Status", ScheduleJson.Statuses[(int)schedule.Status]],
            ["Minimised", problem.Objective.ToString()],
            ["Objective", schedule.Objective, rule?.Objective],
            ["Lower bound", schedule.LowerBound],
            ["Gap (%)", (decimal?)schedule.Gap is { } gap ? Math.Round(100 * gap, 2) : null],
            .. schedule.Measures.OrderBy(entry => entry.Key).Select(entry => new object?[]
            {
                entry.Key.Name(), entry.Value, rule?.Measures.TryGetValue(entry.Key, out var value) == true ? value : null,
            }),
            ["Batches", schedule.Batches.Count],
            ["Jobs placed", schedule.Batches.Sum(batch => batch.Jobs.Count)],
            ["Jobs unscheduled", schedule.Unscheduled.Count, rule?.UnscheduledJobs],
            ["Jobs moved", schedule.Run?.MovedJobs],
            ["Time unit", unit],
            ["Time zone", problem.Clock.TimeZone],
            ["Method", schedule.Run?.Method],
            ["Seed", schedule.Run?.Seed],
            .. result.Warnings.Select(warning => new object?[] { "Warning", warning }),
            ["To edit", "Change Machine, Start and End on the Batches sheet or on the Jobs sheet, then run kiln check."],
            [Fingerprint, PlanTables.FingerprintOf(schedule)],
        ];
        return new(Summary, rule is null ? ["Figure", "Plan"] : ["Figure", "Plan", $"Rule {rule.Rule}"],
            rows.Where(row => row[1] is not null).Select(row => rule is null ? row[..2] : row));
    }
}
