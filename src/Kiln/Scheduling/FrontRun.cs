using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Kiln.Splitting;

namespace Kiln;

/// <summary>Runs a method for a front, and turns its plans into checked schedules.</summary>
internal sealed class FrontRun(Problem problem, Measure first, Measure second, SolveOptions options)
{
    private const double MicrosecondsToCheckAJob = 2;

    public Action<FrontProgress>? Progress { get; init; }

    /// <summary>
    /// What the caller expects each point to take to write. With the time to check it, that is kept back from the limit.
    /// </summary>
    public TimeSpan TimePerPoint { get; init; }

    /// <exception cref="InputException">The options have a margin or a baseline.</exception>
    public static void RequireTaken(SolveOptions options)
    {
        if (options is not { Margin: 0, BaselineRule: null, BaselineLog: null })
            throw InputException.InOption(options.Margin != 0 ? OptionNames.Margin : OptionNames.Baseline,
                "A front does not take this. Give it to a run for one schedule.");
    }

    public FrontResult Run(CancellationToken cancellation)
    {
        var began = Stopwatch.GetTimestamp();
        RequireTaken(options);
        var method = ChooseMethod();
        var settings = new Settings(method, options.Parameters);
        var both = new Problem(problem.Data with { Objective = new([new(first, 1), new(second, 1)]) });
        var spent = Stopwatch.GetElapsedTime(began);
        var limit = options.TimeLimit is { Ticks: > 0 } time ? Longer(time - spent, TimeSpan.Zero) : options.TimeLimit;
        var run = new Preparation(both, method, options with { TimeLimit = limit }, cancellation);
        run.Refuse(method.FrontRefusal(run.Instance));
        var perPoint = TimePerPoint + TimeSpan.FromMicroseconds(MicrosecondsToCheckAJob * problem.Jobs.Count);
        var context = new FrontContext(run.Instance, first, second, run.Budget, settings, options.Seed, options.Threads, perPoint)
        {
            Previous = run.Previous,
            Improved = Progress is null ? null : Report,
        };
        if (run.Start is { } repaired) context.Offer(repaired);
        if (run.HasWork) DivisionSearch.FindFront(context, method);
        if (context.Archive.Plans.Count == 0) context.Offer(new(run.Instance, run.Instance.Pins));
        if (context.IsThinned)
            context.Warn($"The front was thinned to {context.Capacity} plans, as each must be checked and written. "
                + "Its ends are kept.");
        var isLimited = context.EndLimit < Instance.Never;
        if (isLimited)
            context.Warn($"Only plans that end by {problem.Clock.Describe(run.Instance.ToTime(context.EndLimit))} were sought, "
                + "although the prices reach further. Give a time to finish by, to look less far or further.");
        var front = Build(run, context.Archive, run.Info());
        return new()
        {
            Front = front,
            IsExact = !run.IsBridged && (!run.HasWork || (context.IsProven && !context.IsThinned)),
            Warnings = run.Warnings(context.Warnings, front.Schedules),
            Remedies = [.. IdleFields.Remedies(both), .. isLimited ? [WaitingLimit.Remedy] : Array.Empty<Remedy>()],
            Iterations = context.Iterations,
        };

        void Report(FrontContext state)
        {
            var archive = state.Archive;
            var info = run.Info();
            var past = new FrontPoint(run.OfPast(first), run.OfPast(second));
            FrontPoint[] points =
                [.. archive.Points.Select(point => new FrontPoint(point.First + past.First, point.Second + past.Second))];
            Progress(new(run.Elapsed, points, archive.Missing + run.Excluded, () => Build(run, archive, info)));
        }
    }

    private static TimeSpan Longer(TimeSpan one, TimeSpan other) => one > other ? one : other;

    private Method ChooseMethod()
    {
        if (!Enum.IsDefined(first) || !Enum.IsDefined(second))
            throw InputException.InOption(OptionNames.Objectives, "That is not a measure.");
        if (first == second)
            throw InputException.InOption(OptionNames.Objectives, $"{first.Name()} is named twice. Give two different measures.");
        if (problem.Tariff is null && (first == Measure.EnergyCost || second == Measure.EnergyCost))
            throw InputException.InOption(OptionNames.Objectives, "energyCost needs prices. Give the problem a tariff.",
                new Remedy(OptionNames.Prices) { Purpose = "To take them from a file" });
        var method = options.Catalog.Find(options.Method ?? "");
        if (method.FindsFronts) return method;
        var others = string.Join(", ", options.Catalog.Methods.Where(other => other.FindsFronts).Select(other => other.Name));
        throw InputException.InOption(OptionNames.Method,
            $"Method {method.Name} finds one schedule, not a front. These find fronts: {others}.");
    }

    private Front Build(Preparation run, Archive archive, RunInfo info)
    {
        // Where the search has beaten the repaired plan, a planner may still prefer it for moving less.
        List<Plan> plans = [.. archive.Plans];
        var isHeld = run.Start is { LacksFrozen: false } start && start.Missing == archive.Missing
            && run.Previous!.Moved(start) < plans.Min(run.Previous.Moved);
        if (isHeld) plans.Add(run.Start!);
        var built = new Schedule[plans.Count];
        try
        {
            Parallel.For(0, built.Length, new() { MaxDegreeOfParallelism = options.Threads }, i =>
                built[i] = Reprice(run.Build(plans[i], double.NegativeInfinity, info)));
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        // Points that only the rounding of doubles kept apart are one point to the checker.
        var kept = new List<Schedule>();
        var least = decimal.MaxValue;
        foreach (var schedule in built.OrderBy(each => each.Measures[first]).ThenBy(each => each.Measures[second])
            .ThenBy(each => each.Run?.MovedJobs))
        {
            if (schedule.Measures[second] < least || (isHeld && ReferenceEquals(schedule, built[^1]))) kept.Add(schedule);
            least = Math.Min(least, schedule.Measures[second]);
        }

        return new() { Objectives = [first, second], Schedules = kept };
    }

    /// <summary>Each point states the problem's own objective, as a check of it would.</summary>
    private Schedule Reprice(Schedule schedule)
    {
        var measures = new SortedDictionary<Measure, decimal>(schedule.Measures.ToDictionary());
        foreach (var measure in problem.Objective.Measures) measures.TryAdd(measure, 0);
        var objective = problem.Objective.Measures.Sum(measure => problem.Objective[measure] * measures[measure]);
        return schedule with
        {
            Measures = measures,
            Objective = Decimals.Tidy(objective),
            Changes = schedule.Changes is { } changes ? changes with { Repaired = null } : null,
        };
    }
}
