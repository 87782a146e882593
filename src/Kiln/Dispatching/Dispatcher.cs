namespace Kiln.Dispatching;

/// <summary>The first plan of a run, for any problem and objective.</summary>
internal static class Dispatcher
{
    private const double ShareOfTime = 0.15;

    /// <summary>
    /// Offers the plan of the published rule that suits the objective, as the baseline, and then some variants of it.
    /// </summary>
    public static void Start(SolveContext context)
    {
        var (x, whole) = (context.Instance, context.Budget);
        if (x.JobCount == 0)
        {
            context.Offer(new(x, []));
            return;
        }

        var share = new Budget(whole.Remaining * ShareOfTime, null, whole.Cancellation);
        var workLimit = 20_000_000 + (1_000L * x.JobCount);
        var dated = x.WeightOf(Measure.WeightedTardiness) + x.WeightOf(Measure.LateJobs) + x.WeightOf(Measure.MaxLateness) > 0;
        var byIndex = dated || x.WeightOf(Measure.WeightedCompletion) > 0;
        var packs = (x.Rules & ~LongestFirst.Honours) == Rules.None;
        if (packs && !byIndex)
        {
            context.Baseline = ("bflpt", LongestFirst.Run(x, bestFit: true, whole));
            context.Offer(context.Baseline.Value.Plan);
        }
        else
        {
            context.Baseline = Atc(context, share, workLimit);
        }

        if (packs && byIndex && !x.Minimises(Measure.WeightedTardiness) && HasTime()) context.Offer(LongestFirst.Run(x, true, share));
        if (x.WeightOf(Measure.WeightedCompletion) > 0) Try(Priorities.Completion, 1);
        if (x.WeightOf(Measure.MaxLateness) > 0) Try(Priorities.DueDates, 1);
        if (dated && x.Has(Rules.Setups)) Try(Priorities.Tardiness, 2);
        if (!byIndex && x.Has(~(Rules.Sizes | Rules.JobDurations))) Try(Priorities.Longest, 1);
        if (!x.Has(Rules.LatestStart | Rules.Deadline)) return;
        foreach (var (boost, lookAhead) in new[] { (1e3, 1), (1e12, 0.2), (30, 2.0) })
            if (context.Best!.Missing > 0) Try(instance => Priorities.HardLimits(instance, boost), lookAhead);

        bool HasTime() => x.JobCount <= 2_000 || !share.IsSpent;

        void Try(Func<Instance, Priorities> priorities, double lookAhead)
        {
            if (!HasTime()) return;
            var pass = new AtcPass(priorities(x), lookAhead) { WeighsSetups = x.Has(Rules.Setups), WorkLimit = workLimit };
            if (pass.Run(share, mustFinish: false) is { } plan) context.Offer(plan);
        }
    }

    private static (string Rule, Plan Plan) Atc(SolveContext context, Budget share, long workLimit)
    {
        // The first pass may take most of the time, as a hurried plan is a poor start; the others only their share.
        var (x, whole) = (context.Instance, context.Budget);
        var priorities = Priorities.Tardiness(x);
        var lookAheads = x.Due.AsSpan().ContainsAnyExcept(Instance.Never) ? AtcBatc.LookAheads : [2];
        var first = new AtcPass(priorities, lookAheads[0]) { WorkLimit = workLimit };
        var best = first.Run(new(whole.Remaining * 0.7, null, whole.Cancellation), mustFinish: true)!;
        context.Offer(best);
        if (first.Hurried) return ("atc-batc (cut short)", best);
        var passes = 1;
        for (; passes < lookAheads.Count && (x.JobCount <= 2_000 || !share.IsSpent); passes++)
        {
            var pass = new AtcPass(priorities, lookAheads[passes]) { WorkLimit = workLimit };
            if (pass.Run(x.JobCount <= 2_000 ? whole : share, mustFinish: false) is not { } plan) break;
            if (plan.Beats(best)) context.Offer(best = plan);
        }

        return (passes == lookAheads.Count ? "atc-batc" : $"atc-batc ({passes} of {lookAheads.Count} look-aheads)", best);
    }
}
