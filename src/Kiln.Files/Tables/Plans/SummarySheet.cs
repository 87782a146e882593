namespace Kiln.Files;

/// <summary>A workbook's sheet for people: what was planned, for which goal, and how well.</summary>
internal sealed class SummarySheet(Problem problem, ReportHeading heading)
{
    public const string Name = "summary";
    public const string Fingerprint = "Fingerprint";
    private readonly string unit = Units.Name(problem.Clock.Unit);

    public Sheet Of(SolveResult result)
    {
        var schedule = result.Schedule;
        var rule = result.Baseline is { Saving: null } dispatched ? dispatched : null;
        var chosen = heading.Objectives ?? problem.Objective.Measures;
        object?[][] rows =
        [
            .. Heading(),
            ["Status", Describe(schedule.Status)],
            .. heading.Objectives is null ? Objective(schedule, rule) : [["Chosen from", TradeOff(chosen)]],
            .. chosen.Union(schedule.Measures.Keys.Order()).Where(schedule.Measures.ContainsKey).Select(measure => new object?[]
            {
                WithUnit(measure), schedule.Measures[measure],
                rule?.Measures.TryGetValue(measure, out var value) == true ? value : null,
            }),
            ["Batches", schedule.Batches.Count],
            ["Jobs placed",
                schedule.Batches.SelectMany(batch => batch.Jobs).Except(schedule.Unscheduled.Select(entry => entry.Job)).Count()],
            ["Jobs unscheduled", schedule.Unscheduled.Count, rule?.UnscheduledJobs],
            ["Jobs moved", schedule.Run?.MovedJobs],
            .. result.Baseline?.Saving is { } saving ? Saved(saving) : [],
            .. Run(schedule.Run, result.Warnings),
            ["To edit", "Change Machine, Start and End on the Batches sheet or on the Jobs sheet, then run kiln check."],
            [Fingerprint, PlanTables.FingerprintOf(schedule)],
        ];
        return new(Name, rule is null ? ["Figure", "Plan"] : ["Figure", "Plan", $"Dispatching rule ({rule.Rule})"],
            rows.Where(row => row[1] is not null).Select(row => rule is null ? row[..2] : row));
    }

    public Sheet Of(FrontResult result)
    {
        var front = result.Front;
        object?[][] rows =
        [
            .. Heading(),
            ["Found", TradeOff(front.Objectives)],
            ["Plans", front.Schedules.Count],
            ["Plan at the knee", front.Knee + 1],
            ["Plan that continues the previous one", front.Continuation + 1],
            .. Run(front.Schedules is [var first, ..] ? first.Run : null, result.Warnings),
        ];
        return new(Name, ["Figure", "Trade-off"], rows.Where(row => row[1] is not null));
    }

    private static string Describe(ScheduleStatus status) => status switch
    {
        ScheduleStatus.Optimal => "Optimal: no plan is better",
        ScheduleStatus.Feasible => "Every job is planned",
        ScheduleStatus.Incomplete => "Incomplete: some jobs are unscheduled",
    };

    private static string InSentence(Measure measure) => MeasureLabels.Of(measure).Label.ToLowerInvariant();

    private static string TradeOff(IEnumerable<Measure> measures) =>
        $"A trade-off between {string.Join(" and ", measures.Select(InSentence))}";

    private static object?[][] Saved(Saving saving) =>
    [
        ["Saving against", saving.Rule is { } rule ? $"the rule {rule}" : "the plant's log"],
        ["Jobs compared", saving.Jobs],
        ["Late jobs saved", saving.Baseline.LateJobs - saving.Plan.LateJobs],
        ["Loads saved", saving.Baseline.Loads - saving.Plan.Loads],
        ["Machine hours saved", saving.Baseline.MachineHours - saving.Plan.MachineHours],
        ["Money saved", saving.Baseline.Money - saving.Plan.Money],
    ];

    private object?[][] Heading() =>
        [["Problem", heading.Title], ["Plan number", heading.Point], ["Made", heading.MadeText(problem.Clock)]];

    private object?[][] Objective(Schedule schedule, Baseline? rule) =>
    [
        ["Minimised", string.Join(" + ", problem.Objective.Measures.Select(measure =>
            (problem.Objective[measure] is not 1 and var weight ? $"{Wording.Number(weight)} × " : "") + InSentence(measure)))],
        ["Objective", schedule.Objective, rule?.Objective],
        ["Lower bound", schedule.LowerBound],
        ["Gap (%)", (decimal?)schedule.Gap is { } gap ? Math.Round(100 * gap, 2) : null],
    ];

    private object?[][] Run(RunInfo? run, IEnumerable<string> warnings) =>
    [
        ["Time unit", unit],
        ["Time zone", problem.Clock.TimeZone],
        ["Method", run?.Method],
        ["Seed", run?.Seed],
        .. warnings.Select(warning => new object?[] { "Warning", warning }),
    ];

    private string WithUnit(Measure measure) =>
        MeasureLabels.Of(measure) is (var label, true) ? $"{label} ({unit}s)" : MeasureLabels.Of(measure).Label;
}
