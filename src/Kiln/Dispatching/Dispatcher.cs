namespace Kiln.Dispatching;

/// <summary>The first plan of a run, under the rules of <see cref="RouteDispatch"/> and any objective.</summary>
internal static class Dispatcher
{
    private const double ShareOfTime = 0.15;
    private const double ShareOfFirstPass = 0.7;
    private const long LeastWorkLimit = 20_000_000;
    private const long WorkPerJob = 1_000;

    /// <summary>With fewer jobs, the search soon packs better than any rule.</summary>
    private const int LeastJobsForFullLoads = 200;

    /// <summary>That packing cannot be interrupted, and takes at most this many times as long as best fit.</summary>
    private const int FullLoadsTimeFactor = 6;

    /// <summary>How strongly, and how far ahead, further passes favour the jobs that have hard limits.</summary>
    private static readonly (double Boost, double LookAhead)[] HardLimitPasses = [(1e3, 1), (1e12, 0.2), (30, 2)];

    /// <summary>
    /// Offers the plan of the published rule that suits the objective, as the baseline, and then some variants of it.
    /// </summary>
    public static void Start(SolveContext context)
    {
        var x = context.Instance;
        var whole = context.Budget;
        if (x.OperationCount == 0)
        {
            context.Offer(new(x, []));
            return;
        }

        var share = new Budget(whole.Remaining * ShareOfTime, null, whole.Cancellation);
        if (x.Has(~AtcPass.Honours))
        {
            InsertJobs(context, share);
            return;
        }

        var workLimit = LeastWorkLimit + (WorkPerJob * x.OperationCount);
        var dated = x.WeighsDueDates();
        var byIndex = dated || x.WeightOf(Measure.WeightedCompletion) > 0;
        var packs = (x.Rules & ~LongestFirst.Honours) == Rules.None;
        if (packs && !byIndex)
        {
            context.Baseline = ("bflpt", LongestFirst.Run(x, bestFit: true, whole));
            context.Offer(context.Baseline.Value.Plan);
            if (x.Has(Rules.Sizes) && x.OperationCount >= LeastJobsForFullLoads && !whole.IsSpent
                && !(whole.Remaining < FullLoadsTimeFactor * share.Elapsed))
            {
                context.Offer(LongestFirst.RunFull(x, whole));
            }
        }
        else
        {
            context.Baseline = Atc(context, share, workLimit);
        }

        if (packs && byIndex && !x.Minimises(Measure.WeightedTardiness) && HasTime())
            context.Offer(LongestFirst.Run(x, true, share));
        if (x.WeightOf(Measure.WeightedCompletion) > 0) Try(Priorities.Completion, 1);
        if (x.WeightOf(Measure.MaxLateness) > 0) Try(Priorities.DueDates, 1);
        if (dated && x.Has(Rules.Setups)) Try(Priorities.Tardiness, 2);
        if (!byIndex && x.Has(~(Rules.Sizes | Rules.JobDurations))) Try(Priorities.Longest, 1);
        foreach (var (boost, lookAhead) in x.Has(Rules.LatestStart | Rules.Deadline) ? HardLimitPasses : [])
            if (context.Best!.Missing > 0) Try(instance => Priorities.HardLimits(instance, boost), lookAhead);

        // Placing more jobs outranks any cost, so this has a share of its own.
        if (Reservations.MayHelp(x, context.Best!) && !whole.IsSpent)
        {
            var own = new Budget(whole.Remaining * ShareOfTime, null, whole.Cancellation);
            context.Offer(Reservations.Improve(x, context.Best!, own, workLimit));
        }

        bool HasTime() => x.OperationCount <= AtcBatc.SmallProblem || !share.IsSpent;

        void Try(Func<Instance, Priorities> priorities, double lookAhead)
        {
            if (!HasTime()) return;
            var pass = new AtcPass(priorities(x), lookAhead) { WeighsSetups = x.Has(Rules.Setups), WorkLimit = workLimit };
            if (pass.Run(share, mustFinish: false) is { } plan) context.Offer(plan);
        }
    }

    /// <exception cref="InputException">No plan was found that finishes the jobs that a pinned one comes after.</exception>
    private static void InsertJobs(SolveContext context, Budget share)
    {
        var x = context.Instance;
        if (x.Has(~RouteDispatch.Honours))
            throw new InvalidOperationException($"No dispatching rule takes {(x.Rules & ~RouteDispatch.Honours).Describe()}.");
        if (RouteDispatch.Run(x, share) is { } plan)
        {
            context.Baseline = (RouteDispatch.Name, plan);
            context.Offer(plan);
        }
        else if (context.Best is null && RouteDispatch.UnfinishedBeforeFixed(x, new(x)) is var (pinned, awaited))
        {
            throw new InputException("pinned",
                $"Kiln found no way to finish the jobs that pinned jobs come after in time, such as job "
                + $"{Wording.Quote(x.JobAt(awaited).Id)} before job {Wording.Quote(x.JobAt(pinned).Id)}. "
                + "Move the pin later, or remove the pin or the link.");
        }
    }

    private static (string Rule, Plan Plan) Atc(SolveContext context, Budget share, long workLimit)
    {
        // The first pass may take most of the time, as a hurried plan is a poor start; the others only their share.
        var x = context.Instance;
        var whole = context.Budget;
        var priorities = Priorities.Tardiness(x);
        var lookAheads = x.Due.AsSpan().ContainsAnyExcept(Instance.Never) ? AtcBatc.LookAheads : [2];
        var first = new AtcPass(priorities, lookAheads[0]) { WorkLimit = workLimit };
        var best = first.Run(new(whole.Remaining * ShareOfFirstPass, null, whole.Cancellation), mustFinish: true)!;
        context.Offer(best);
        if (first.Hurried) return ("atc-batc (cut short)", best);
        var passes = 1;
        for (; passes < lookAheads.Count && (x.OperationCount <= AtcBatc.SmallProblem || !share.IsSpent); passes++)
        {
            var pass = new AtcPass(priorities, lookAheads[passes]) { WorkLimit = workLimit };
            if (pass.Run(x.OperationCount <= AtcBatc.SmallProblem ? whole : share, mustFinish: false) is not { } plan) break;
            if (plan.Beats(best)) context.Offer(best = plan);
        }

        return (passes == lookAheads.Count ? "atc-batc" : $"atc-batc ({passes} of {lookAheads.Count} look-aheads)", best);
    }
}
