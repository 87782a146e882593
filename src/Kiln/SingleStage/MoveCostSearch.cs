using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// One worker's annealing of a replan in which each moved job has a cost. Heat scatters a plan, and little of it finds its way
/// back. So this makes many short cooling runs from different temperatures, and keeps the best.
/// </summary>
internal sealed class MoveCostSearch(SolveContext context, WorkerBudget budget, Rng rng, bool sharesAtOnce)
{
    /// <summary>
    /// A run has this many moves for each pair of jobs, but at least the least, and at most a share of the budget.
    /// </summary>
    private const long MovesPerJobPair = 10;
    private const long LeastMoves = 5_000;
    private const double LongestRunShare = 0.15;

    /// <summary>
    /// A run starts between these points of the <see cref="TemperatureScale"/>; the first from a plan, at the colder.
    /// </summary>
    private const double HottestFrom = -0.2;
    private const double ColdestFrom = 0.8;

    /// <summary>How often a run goes back to one of the first plans, and not on from the best.</summary>
    private const int RestartPercent = 25;

    private Rng rng = rng;

    /// <summary>Searches from each of these plans, and then mostly from the best.</summary>
    public Plan Run(params Plan[] starts)
    {
        var x = context.Instance;
        var order = context.Order;
        var costs = SearchCosts.Of(x) with { Moved = order.MoveCost };
        var best = starts.Aggregate((one, other) => order.Prefers(other, one, breaksTies: false) ? other : one);
        using var run =
            new AnnealingRun(new(x, Region.Whole(x, best), costs, context.Previous), budget, new((long)rng.NextBits()));
        if (context.Settings.Flag(SearchEngine.Assert, false)) run.Audit();
        var moves = Math.Max(LeastMoves, MovesPerJobPair * x.OperationCount * x.OperationCount);
        for (var cycle = 0; !budget.IsOver; cycle++)
        {
            if (sharesAtOnce && order.Beats(context.Best!, best)) best = context.Best!;
            var isFirst = cycle < starts.Length;
            var start = isFirst ? starts[cycle] : rng.Chance(RestartPercent) ? starts[rng.Next(starts.Length)] : best;
            run.Load(start.Batches, costs);
            run.PlaceUnscheduled(context.LeastMissing, moves, RunEnd());
            run.Cool(isFirst ? ColdestFrom : HottestFrom + ((ColdestFrom - HottestFrom) * rng.NextDouble()), moves, RunEnd());
            var plan = new Plan(x, run.State.Best());
            if (!order.Prefers(best, plan, breaksTies: false)) best = plan;
            if (sharesAtOnce) context.Offer(best);
        }

        return best;
    }

    private double RunEnd() => Math.Min(1, budget.Share + LongestRunShare);
}
