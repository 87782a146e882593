namespace Kiln.Bounds;

/// <summary>Divides what batches cost among their jobs, so that no batch costs less than the shares of its jobs.</summary>
internal static class BatchShares
{
    /// <summary>
    /// The job's part of the load, on the machine where that is cheapest. Where a batch may earn money, the job may be alone in
    /// it, and gets all.
    /// </summary>
    /// <param name="x">The instance.</param>
    /// <param name="job">The job.</param>
    /// <param name="leastCost">
    /// For a machine and a length, the least that a batch there costs if it lasts at least so long.
    /// </param>
    public static double Of(Instance x, int job, Func<int, long, double> leastCost)
    {
        var least = double.MaxValue;
        foreach (var machine in x.Earliest.Machines(x.Family[job]))
        {
            if (!x.Fits(job, machine)) continue;
            var cost = leastCost(machine, x.Duration(job, machine));
            least = Math.Min(least, cost < 0 ? cost : cost * x.Size[job] / x.MaxLoad[x.Pair(x.Family[job], machine)]);
        }

        return least == double.MaxValue ? 0 : least;
    }
}
