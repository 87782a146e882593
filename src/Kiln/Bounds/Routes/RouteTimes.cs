using Kiln.Dispatching;

namespace Kiln.Bounds;

/// <summary>
/// The least time before and after each operation, were its job alone in the shop but for the jobs that it comes after.
/// </summary>
internal sealed class RouteTimes
{
    public RouteTimes(Instance x)
    {
        var links = OperationLinks.Of(x);
        Head = new long[x.OperationCount];
        Tail = new long[x.OperationCount];
        JobEnd = new long[x.JobCount];
        foreach (var pin in x.Pins)
            foreach (var operation in pin.Jobs) Head[operation] = pin.Start;
        long[] end = [.. x.Earliest.PinnedEnd];
        foreach (var operation in links.AwaitedFirst(Enumerable.Range(0, x.JobCount)).SelectMany(links.OperationsOf))
        {
            if (end[operation] == 0) Place(operation);
            JobEnd[x.JobOf[operation]] = Math.Max(JobEnd[x.JobOf[operation]], end[operation]);
        }

        for (var operation = x.OperationCount - 1; operation > 0; operation--)
            if (links.FollowsStep(operation))
                Tail[operation - 1] = links.MinWait(operation) + links.Shortest[operation] + Tail[operation];

        void Place(int operation)
        {
            var ready = Math.Max(x.Release[operation], links.FollowsStep(operation)
                ? end[operation - 1] + links.MinWait(operation) : 0);
            foreach (var earlier in links.Awaited[operation]) ready = Math.Max(ready, end[earlier]);
            Head[operation] = end[operation] = Instance.Never;
            foreach (var machine in links.Machines[operation])
            {
                var length = x.Duration(operation, machine);
                var start = x.Earliest.Calendar[machine].EarliestStart(0, 0, ready, length);
                Head[operation] = Math.Min(Head[operation], start);
                end[operation] = Math.Min(end[operation], Placement.Completion(x, machine, start + length));
            }
        }
    }

    /// <summary>For each operation, its earliest start.</summary>
    public long[] Head { get; }

    /// <summary>For each operation, the least time from its end to its job's.</summary>
    public long[] Tail { get; }

    /// <summary>For each job, its earliest end; <see cref="Instance.Never"/> where it has none.</summary>
    public long[] JobEnd { get; }
}
