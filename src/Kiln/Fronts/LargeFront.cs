using Kiln.SingleStage;

namespace Kiln.Fronts;

/// <summary>
/// The front of a problem that is searched in regions, which has time for a few weighted sums only. Regions cannot pass slack to
/// each other, so under a tariff the plan of each sum is then stretched.
/// </summary>
internal sealed class LargeFront(FrontContext front, Budget budget)
{
    /// <summary>The first measure's part of each weighted sum: the two ends, then between them.</summary>
    private static readonly double[] Shares = [1, 0, 0.5, 0.8, 0.2];

    /// <summary>Under a tariff, energy's part of each. Stretching fills the front between them.</summary>
    private static readonly double[] EnergyShares = [0, 1, 0.5];

    public void Run()
    {
        var stretching = Stretching.IsUseful(front) ? new Stretching(front, () => front.ShouldStop) : null;
        var shares = stretching is null ? Shares
            : Array.ConvertAll(EnergyShares, share => front.First == Measure.EnergyCost ? share : 1 - share);
        var began = budget.Elapsed;
        stretching?.OfferAll(front.Archive.Plans[0], front.Threads);

        // A later stretch takes about as long as the first, and may double the front.
        var stretchTime = budget.Elapsed - began;
        var finishing = front.TimeToFinish(stretching is null ? 0 : Math.Min(front.Capacity, 2 * front.Archive.Plans.Count));
        foreach (var (index, share) in shares.Index())
        {
            // Where the time is too short for all the sums that are left, the next one gets it.
            var left = budget.Remaining - finishing;
            var time = (left / (shares.Length - index)) - stretchTime;
            if (time <= TimeSpan.Zero) time = left - stretchTime;
            if (time <= TimeSpan.Zero) break;
            var plan = Search(share, new(time, budget.Iterations / shares.Length, budget.Cancellation), front.Seed + index);
            stretching?.OfferAll(plan, front.Threads);
        }
    }

    private Plan Search(double share, Budget slice, int seed)
    {
        var plans = front.Archive.Plans;
        var left = front.PointOf(plans[0]);
        var right = front.PointOf(plans[^1]);
        var weights = FrontAnnealing.Weights(front, share / Math.Max(1e-9, right.First - left.First),
            (1 - share) / Math.Max(1e-9, left.Second - right.Second));
        var search = new RegionSearch(front.Instance, weights, slice, () => front.ShouldStop, seed)
        {
            Costs = FrontAnnealing.Costs(front, weights),
        };
        var best = search.Run(plans.MinBy(search.CostOf)!, front.Threads, plan =>
        {
            front.Offer(plan);
            return plan;
        });
        front.Count(search.Moves);
        return best;
    }
}
