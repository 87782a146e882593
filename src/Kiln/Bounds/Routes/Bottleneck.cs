using Kiln.Dispatching;

namespace Kiln.Bounds;

/// <summary>
/// A group of machines and the operations that only they can take, as a single stage with heads and tails. The group is treated
/// as one machine that may share its time in any proportion. All times are in ticks.
/// </summary>
internal sealed class Bottleneck(Instance x, RouteTimes times, int machines, int[] operations, double[] share)
{
    private const int MostGroups = 128;
    private const int MostCutOffs = 8;

    /// <summary>The most looks at an operation, for all the groups.</summary>
    private const int MostWork = 4_000_000;

    /// <summary>The whole shop, and the busiest of the sets of machines that operations have.</summary>
    /// <param name="x">The instance.</param>
    /// <param name="times">Its heads and tails.</param>
    /// <param name="share">For each operation, the least machine time that is its own.</param>
    public static List<Bottleneck> Of(Instance x, RouteTimes times, double[] share)
    {
        var links = OperationLinks.Of(x);
        var sets = Enumerable.Range(0, x.OperationCount).GroupBy(operation => links.Machines[operation])
            .GroupBy(alike => string.Join(',', alike.Key))
            .Select(same => (Machines: same.First().Key, Operations: same.SelectMany(alike => alike).ToArray())).ToList();
        var groups = sets.OrderByDescending(set => set.Operations.Sum(operation => share[operation]) / set.Machines.Length)
            .Take(Math.Min(MostGroups, MostWork / x.OperationCount)).Select(set => set.Machines.ToHashSet())
            .Append([.. sets.SelectMany(set => set.Machines)]);
        return [.. groups.Select(group => new Bottleneck(x, times, group.Count,
            [.. sets.Where(set => Array.TrueForAll(set.Machines, group.Contains)).SelectMany(set => set.Operations)], share))];
    }

    /// <summary>
    /// A bound on the greatest of the jobs' ends less their due dates. A job whose due date is never does not count.
    /// </summary>
    public double Lateness(Func<int, long> dueOf)
    {
        var counted = Array.FindAll(operations, operation => dueOf(x.JobOf[operation]) < Instance.Never);
        return Math.Max(Sweep(counted.OrderByDescending(operation => times.Head[operation])),
            Sweep(counted.OrderByDescending(Tail)));

        long Tail(int operation) => times.Tail[operation] - dueOf(x.JobOf[operation]);

        // Any set of operations takes its work between its least head and its least tail.
        double Sweep(IEnumerable<int> order)
        {
            var bound = double.NegativeInfinity;
            var head = Instance.Never;
            var tail = Instance.Never;
            var work = 0.0;
            foreach (var operation in order)
            {
                head = Math.Min(head, times.Head[operation]);
                tail = Math.Min(tail, Tail(operation));
                work += share[operation];
                bound = Math.Max(bound, head + tail + (work / machines));
            }

            return bound;
        }
    }

    /// <summary>
    /// By how much the weighted tardiness is at least above that of each job alone. For the jobs that are due by some time,
    /// tardiness is at least lateness, whose weighted sum is least in the order of work ÷ weight.
    /// </summary>
    public double AddedTardiness(Func<int, long> dueOf)
    {
        var jobs = operations.GroupBy(operation => x.JobOf[operation]).Select(job => (
                Due: dueOf(job.Key),
                Weight: x.Weight[x.FirstOperation[job.Key + 1] - 1],
                Work: job.Sum(operation => share[operation]),
                Tail: job.Min(operation => times.Tail[operation]),
                End: times.JobEnd[job.Key]))
            .Where(job => job.Weight > 0).OrderBy(job => job.Work / job.Weight).ToList();
        var first = operations.Min(operation => times.Head[operation]);
        var most = 0.0;
        foreach (var cutOff in MeasureBounds.Sample([.. jobs.Select(job => job.Due)], MostCutOffs))
        {
            var added = 0.0;
            var time = 0.0;
            foreach (var job in jobs.Where(job => job.Due <= cutOff))
            {
                time += job.Work / machines;
                added += job.Weight * (time + (first + job.Tail - Math.Max(job.Due, job.End)));
            }

            most = Math.Max(most, added);
        }

        return most;
    }
}
