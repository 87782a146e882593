using Kiln.Annealing;
using Kiln.Dispatching;
using Kiln.SingleStage;

namespace Kiln.Fronts;

/// <summary>
/// Finds the trade-off between two measures. Workers share one archive, or under a count of moves keep their own until the end.
/// </summary>
internal static class FrontAnnealing
{
    public static void Run(FrontContext context)
    {
        var x = context.Instance;
        var start = new SolveContext(x, context.Budget, context.Settings, context.Seed, 1);
        if (context.Previous is { } previous)
        {
            context.Offer(WarmStart.From(x, previous));

            // The dispatcher may find no plan that holds a freeze.
            if (x.Has(Rules.Frozen)) start.Offer(WarmStart.From(x, previous));
        }

        Dispatcher.Start(start);
        var limit = WaitingLimit.Of(x, start.Best!);
        context.LimitEnd(context.Previous?.Repaired is { } repaired ? Math.Max(limit, WaitingLimit.EndOf(repaired)) : limit);
        context.Offer(start.Best!);
        var budget = new Budget(context.Budget.Remaining, context.Budget.Iterations, context.Budget.Cancellation);
        var isSingleStage = SearchEngine.Scope.Takes(x);
        if (isSingleStage && Partition.IsNeeded(x))
        {
            new LargeFront(context, budget).Run();
            return;
        }

        var archives = Enumerable.Range(0, context.Threads)
            .Select(_ => budget.Time is null ? new(x, context.First, context.Second, budget, context.Settings, context.Seed, 1)
                : context).ToArray();
        var first = context.Archive.Plans;
        Workers.Run(context.Threads, worker =>
        {
            if (archives[worker] != context) archives[worker].LimitEnd(context.EndLimit);
            foreach (var plan in first) archives[worker].Offer(plan);
            var own = new WorkerBudget(budget, () => context.ShouldStop);
            using var sweep = isSingleStage ? new FrontSweep(archives[worker], own, new(context.Seed, worker)) : null;
            if (sweep is not null) sweep.Run(worker);
            else new GeneralFront(archives[worker], own, new(context.Seed, worker)).Run(worker);
            context.Count(own.Moves);
        });
        foreach (var plan in archives.Where(archive => archive != context).SelectMany(archive => archive.Archive.Plans))
            context.Offer(plan);
    }

    /// <summary>Objective weights under which a unit of the first measure is worth this much of the second.</summary>
    public static double[] Weights(FrontContext context, double first, double second)
    {
        var weights = new double[MeasureNames.Count];
        weights[(int)context.First] = first;
        weights[(int)context.Second] = second;
        return weights;
    }

    /// <summary>What the single-stage engine minimises under these weights, within the front's limit on the end.</summary>
    public static SearchCosts Costs(FrontContext context, double[] weights)
    {
        var costs = SearchCosts.Of(context.Instance, weights);
        return costs with { EndLimit = Math.Min(costs.EndLimit, context.EndLimit) };
    }
}
