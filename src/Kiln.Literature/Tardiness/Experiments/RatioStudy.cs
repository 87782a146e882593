using Kiln.Literature.Studies;

namespace Kiln.Literature.Tardiness;

/// <summary>A study whose figures are weighted tardiness as a multiple of a dispatching rule's.</summary>
internal abstract class RatioStudy(string rule) : Study
{
    protected const string Engine = "search";

    protected static IEnumerable<Group> DueDateGroups =>
        from range in (string[])["0.5", "2.5"] from tardy in (string[])["0.3", "0.6"] select Group.Of(("R", range), ("T", tardy));

    protected Trial Reference { get; } = new(rule) { IsReference = true };

    protected static Trial EngineTrial(StudyOptions options) =>
        new(Engine) { Time = options.EngineTime ?? TimeSpan.FromSeconds(1) };

    protected static string EngineNote(StudyOptions options) =>
        FormattableString.Invariant(
            $"search is Kiln's own engine, at {EngineTrial(options).Time!.Value.TotalSeconds} s on one thread.");

    protected static string ScaleNote(double scale) =>
        scale == 1 ? "" : FormattableString.Invariant($"Our runs had {scale} of the paper's times. ");

    /// <summary>Taken problem by problem, so that its interval is far narrower than those of the two columns.</summary>
    protected static Column Difference(string heading, Column one, Column other) =>
        new(heading, result => one.Figure(result) - other.Figure(result));

    /// <summary>The rule's schedule, for a chart. It takes milliseconds and is always the same, so no journal keeps it.</summary>
    protected Schedule ReferenceSchedule(Problem problem, StudyOptions options) =>
        Scheduler.Solve(problem, new() { Catalog = options.Catalog, Method = rule, Threads = 1 }).Schedule;

    protected Column Ratio(string trial) => Ratio(trial, result => result.Mean(trial));

    /// <summary>A problem on which the rule has no tardiness gives no ratio, and is left out.</summary>
    protected Column Ratio(string heading, Func<CaseResult, double?> tardiness) =>
        new(heading, result => result.Mean(rule) is > 0 and var reference ? tardiness(result) / reference : null);
}
