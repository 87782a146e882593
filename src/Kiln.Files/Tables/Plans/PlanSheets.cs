namespace Kiln.Files;

/// <summary>Lays plans and fronts out as tables.</summary>
internal sealed class PlanSheets(Problem problem)
{
    private static readonly string[] Own = ["family", "size", "release", "due", "weight", "tardiness"];
    private readonly SheetTimes times = new(problem.Clock);
    private readonly string unit = Units.Name(problem.Clock.Unit);

    public List<Sheet> Workbook(SolveResult result, ReportHeading heading) =>
    [
        new SummarySheet(problem, heading).Of(result), Batches(result.Schedule, new(result.Schedule, times)),
        Jobs(result.Schedule),
    ];

    public List<Sheet> Workbook(FrontResult result, ReportHeading heading)
    {
        var front = result.Front;
        var extras = new Extras(new() { Batches = [.. front.Schedules.SelectMany(schedule => schedule.Batches)] }, times);
        var plans = front.Schedules.Select(schedule => Batches(schedule, extras, listsJobs: true)).ToList();
        return
        [
            Points(front),
            new("batches", ["Point", .. Batches(new() { Batches = [] }, extras).Headers],
                plans.Index().SelectMany(plan => plan.Item.Rows.Select(row => (object?[])[plan.Index + 1, .. row]))),
            new SummarySheet(problem, heading).Of(result),
        ];
    }

    /// <summary>
    /// A row for each job, step or part, in the order of the batches; then the jobs that are in none; then the history.
    /// </summary>
    public Sheet Jobs(Schedule schedule)
    {
        var notes = new NoteColumns(problem,
            header => Vocabulary.Plan.Match(header) is not null || Own.Contains(header.Key) || PlanRows.IsTaken(problem, header));
        var extras = new Extras(schedule, times);
        object?[] Row(BatchItem item, int? number, Batch? batch, string? reason)
        {
            var job = problem.FindJob(item.Job);
            var resolved = batch is null ? null : problem.Resolve(item.Job, item);
            var isLast = job is not null && resolved?.StepIndex == problem.StepCountOf(job) - 1;
            var end = batch?.Unloaded ?? batch?.End;
            return
            [
                item.Job.Length == 0 ? null : item.Job, .. problem.HasItems ? new object?[] { item.Step, item.Part } : [],
                number, batch?.Machine, times.Of(batch?.Start), times.Of(batch?.End), .. extras.CellsOf(batch),
                resolved is null ? batch?.Family ?? job?.Family : resolved.Value.Operation.Family, item.Size ?? job?.Size,
                times.Of(job?.Release), times.Of(job?.Due), job?.Weight,
                isLast && end is not null && job!.Due is { } due ? Math.Max(0, problem.Clock.Sum(end.Value, -due)) : null, reason,
                .. notes.CellsOf(job),
            ];
        }

        return new("jobs",
            [
                "Job", .. problem.HasItems ? ["Step", "Part"] : Array.Empty<string>(), "Batch", "Machine", "Start", "End",
                .. extras.Headers, "Family", "Size", "Release", "Due", "Weight", $"Tardiness ({unit}s)", "Reason",
                .. notes.Headers,
            ],
            schedule.Batches.SelectMany((batch, index) => ItemsOf(batch).Select(item => Row(item, index + 1, batch, null)))
                .Concat(schedule.Unscheduled.Select(entry => Row(new() { Job = entry.Job }, null, null, entry.Reason)))
                .Concat(schedule.History.SelectMany(batch =>
                    ItemsOf(batch).DefaultIfEmpty(new() { Job = "" }).Select(item => Row(item, null, batch, PlanRows.History))))
                .Concat(schedule.Withdrawn.Select(id => Row(new() { Job = id }, null, null, PlanRows.Withdrawn))));
    }

    /// <summary>A row for each point of a front, with its two measures first.</summary>
    public static Sheet Points(Front front)
    {
        var measures = front.Objectives.Union(front.Schedules.SelectMany(schedule => schedule.Measures.Keys).Order()).ToList();
        var knee = front.Knee;
        var continuation = front.Continuation;
        string[] ofReplan = continuation is null ? [] : ["Jobs moved", "Continues the previous plan"];
        return new("front",
            ["Point", .. measures.Select(measure => measure.Name()), "Batches", "Unscheduled", "Knee", .. ofReplan],
            front.Schedules.Select((schedule, index) => (object?[])
            [
                index + 1, .. measures.Select(measure => schedule.Measures.TryGetValue(measure, out var value) ? (object)value
                    : null),
                schedule.Batches.Count, schedule.Unscheduled.Count, index == knee ? "yes" : null,
                .. continuation is null ? [] : new object?[] { schedule.Run?.MovedJobs, index == continuation ? "yes" : null },
            ]));
    }

    private static IReadOnlyList<BatchItem> ItemsOf(Batch batch) =>
        batch.Items?.Count == batch.Jobs.Count ? batch.Items : [.. batch.Jobs.Select(id => new BatchItem { Job = id })];

    private Sheet Batches(Schedule schedule, Extras extras, bool listsJobs = false)
    {
        // Where a list is too long for a cell, the sheet of jobs alone says who is in which batch.
        listsJobs |= schedule.Batches.All(batch =>
            ItemsOf(batch).Sum(item => Math.Max(item.Job.Length, item.Step?.Length ?? 0) + 4) < WorkbookSheets.MaxText / 2);
        string[] lists = !listsJobs ? [] : problem.HasItems ? ["Jobs", "Steps", "Parts", "Part sizes"] : ["Jobs"];
        return new("batches",
            ["Batch", "Machine", "Start", "End", .. extras.Headers, "Family", "Load", "Capacity", "Late jobs", .. lists],
            schedule.Batches.Select((batch, index) =>
            {
                var items = problem.ItemsOf(batch).ToList();
                var capacity = problem.FindMachine(batch.Machine) is { } machine ? problem.MaxLoadOf(batch.Family, machine)
                    : Machine.NoLimit;
                object?[] listed = [listsJobs ? ListText.Join(batch.Jobs) : null, .. ItemCells.Of(batch.Items)];
                return (object?[])
                [
                    index + 1, batch.Machine, times.Of(batch.Start), times.Of(batch.End), .. extras.CellsOf(batch), batch.Family,
                    items.Sum(item => item.Size), capacity == Machine.NoLimit ? null : capacity,
                    items.Count(item =>
                        item.StepIndex == problem.StepCountOf(item.Job) - 1 && item.Job.Due < (batch.Unloaded ?? batch.End)),
                    .. listed[..lists.Length],
                ];
            }));
    }

    /// <summary>The columns that a plan has only where one of its batches needs them.</summary>
    private sealed class Extras(Schedule schedule, SheetTimes times)
    {
        private readonly bool hasUnloaded = schedule.Batches.Any(batch => batch.Unloaded is not null);
        private readonly bool hasStarted = schedule.Batches.Concat(schedule.History).Any(batch => batch.Started);

        public IEnumerable<string> Headers
        {
            get
            {
                if (hasUnloaded) yield return "Unloaded";
                if (hasStarted) yield return PlanRows.ActualStart;
            }
        }

        public IEnumerable<object?> CellsOf(Batch? batch)
        {
            if (hasUnloaded) yield return times.Of(batch?.Unloaded);
            if (hasStarted) yield return batch is { Started: true } ? times.Of(batch.Start) : null;
        }
    }
}
