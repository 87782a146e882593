using Kiln.Dispatching;

namespace Kiln.SingleStage;

/// <summary>
/// Finds the trade-off between two measures. Workers share one archive, or under a count of moves keep their own until the end.
/// </summary>
internal static class FrontSearch
{
    public static void Run(FrontContext context)
    {
        var x = context.Instance;
        var start = new SolveContext(x, context.Budget, context.Settings, context.Seed, 1);
        Dispatcher.Start(start);
        context.Offer(start.Best!);
        if (context.Previous is { } previous) context.Offer(WarmStart.From(x, previous));
        var budget = new Budget(context.Budget.Remaining, context.Budget.Iterations, context.Budget.Cancellation);
        if (Partition.IsNeeded(x))
        {
            SearchLarge(context, budget);
            return;
        }

        var archives = Enumerable.Range(0, context.Threads)
            .Select(_ => budget.Time is null ? new(x, context.First, context.Second, budget, context.Settings, context.Seed, 1)
                : context).ToArray();
        var first = context.Archive.Plans;
        Workers.Run(context.Threads, worker =>
        {
            foreach (var plan in first) archives[worker].Offer(plan);
            var pace = new Pace(budget, () => context.ShouldStop);
            using var sweep = new FrontSweep(archives[worker], pace, new(context.Seed, worker));
            sweep.Run(worker);
            context.Count(pace.Moves);
        });
        foreach (var plan in archives.Where(archive => archive != context).SelectMany(archive => archive.Archive.Plans))
            context.Offer(plan);
    }

    /// <summary>Objective weights under which a unit of the first measure is worth this much of the second.</summary>
    public static double[] Weights(FrontContext context, double first, double second)
    {
        var weights = new double[MeasureNames.Count];
        (weights[(int)context.First], weights[(int)context.Second]) = (first, second);
        return weights;
    }

    /// <summary>A large problem has time for a few weighted sums only: the two ends, then between them.</summary>
    private static void SearchLarge(FrontContext context, Budget budget)
    {
        double[] shares = [1, 0, 0.5, 0.8, 0.2];
        foreach (var (index, share) in shares.Index())
        {
            var plans = context.Archive.Plans;
            var (left, right) = (context.PointOf(plans[0]), context.PointOf(plans[^1]));
            var weights = Weights(context, share / Math.Max(1e-9, right.First - left.First),
                (1 - share) / Math.Max(1e-9, left.Second - right.Second));
            var slice = new Budget(budget.Remaining / (shares.Length - index), budget.Iterations / shares.Length,
                budget.Cancellation);
            var search = new RegionSearch(context.Instance, weights, slice, () => context.ShouldStop, context.Seed + index);
            search.Run(plans.MinBy(search.CostOf)!, context.Threads, plan =>
            {
                context.Offer(plan);
                return plan;
            });
            context.Count(search.Moves);
        }
    }
}
