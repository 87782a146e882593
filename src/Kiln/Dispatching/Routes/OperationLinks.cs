using System.Runtime.CompilerServices;

namespace Kiln.Dispatching;

/// <summary>An instance's precedences and machines, looked up from the side of each operation.</summary>
internal sealed class OperationLinks
{
    private static readonly ConditionalWeakTable<Instance, OperationLinks> Known = [];
    private readonly Instance x;

    private OperationLinks(Instance instance)
    {
        x = instance;
        var limits = x.Precedences.WaitLimits;
        LimitsTo = ByOperation(limits.Select(limit => (limit.To, limit)));
        LimitsFrom = ByOperation(limits.Select(limit => (limit.From, limit)));
        var pairs = x.Precedences.After.SelectMany((earlier, later) => earlier.Select(each => (each, later))).ToList();
        Followers = ByOperation(pairs);
        Awaited = ByOperation(pairs.Select(pair => (pair.later, pair.each)));
        IsFixed = Array.ConvertAll(x.Earliest.PinnedEnd, end => end > 0);
        foreach (var operation in x.Frozen) IsFixed[operation] = true;
        Machines = new int[x.OperationCount][];
        Shortest = new long[x.OperationCount];
        for (var operation = 0; operation < Machines.Length; operation++) FindMachines(operation);
        MeanDuration = Math.Max(1, Shortest.DefaultIfEmpty().Average());
        LastStep = new int[x.OperationCount];
        WorkAfter = new long[x.OperationCount];
        for (var operation = x.OperationCount - 1; operation >= 0; operation--)
        {
            var isLast = x.Precedences.IsLast(operation);
            LastStep[operation] = isLast ? operation : LastStep[operation + 1];
            WorkAfter[operation] = isLast ? 0 : MinWait(operation + 1) + Shortest[operation + 1] + WorkAfter[operation + 1];
        }
    }

    /// <summary>For each operation, the limits on the waits that end with its start.</summary>
    public WaitLimit[][] LimitsTo { get; }

    /// <summary>For each operation, the limits on the waits that begin with its end.</summary>
    public WaitLimit[][] LimitsFrom { get; }

    /// <summary>For each operation, the last operations of the jobs that it comes after.</summary>
    public int[][] Awaited { get; }

    /// <summary>For each operation, the first operations of the jobs that come after it.</summary>
    public int[][] Followers { get; }

    /// <summary>For each operation, whether it is pinned or frozen, and so is in every plan.</summary>
    public bool[] IsFixed { get; }

    /// <summary>For each operation, the machines that may take it.</summary>
    public int[][] Machines { get; }

    /// <summary>For each operation, its least duration; 0 where no machine takes it.</summary>
    public long[] Shortest { get; }

    /// <summary>The mean of those, but at least one tick.</summary>
    public double MeanDuration { get; }

    /// <summary>For each operation, the last one of its job, or of its part of the job.</summary>
    public int[] LastStep { get; }

    /// <summary>For each operation, the least time from its end to the end of that last one.</summary>
    public long[] WorkAfter { get; }

    public static OperationLinks Of(Instance x) => Known.GetValue(x, instance => new(instance));

    public bool FollowsStep(int operation) => operation > 0 && !x.Precedences.IsLast(operation - 1);

    public long MinWait(int operation) => FollowsStep(operation) ? x.Precedences.MinWait[operation] : 0;

    public IEnumerable<int> OperationsOf(int job) =>
        Enumerable.Range(x.FirstOperation[job], x.FirstOperation[job + 1] - x.FirstOperation[job]);

    /// <summary>The jobs in the given order, but each preceded by those that it comes after.</summary>
    public List<int> AwaitedFirst(IEnumerable<int> jobs)
    {
        var order = new List<int>();
        var isSeen = new bool[x.JobCount];
        var open = new Stack<(int Job, bool IsReady)>();
        foreach (var first in jobs)
        {
            open.Push((first, false));
            while (open.TryPop(out var next))
            {
                if (next.IsReady) order.Add(next.Job);
                if (isSeen[next.Job]) continue;
                isSeen[next.Job] = true;
                open.Push((next.Job, true));
                for (var operation = x.FirstOperation[next.Job]; operation < x.FirstOperation[next.Job + 1]; operation++)
                    foreach (var earlier in Awaited[operation]) open.Push((x.JobOf[earlier], false));
            }
        }

        return order;
    }

    /// <summary>
    /// The least end of processing at which a batch leaves the machine no sooner than this time. It is earlier than that time
    /// where the batch would wait to be unloaded.
    /// </summary>
    public long EndToLeaveAt(int machine, long time)
    {
        var calendar = x.Calendar[machine];
        if (!calendar.WaitsForUnloading) return time;
        var found = Array.BinarySearch(calendar.LastStart, time);
        var window = found >= 0 ? found : ~found;
        if (window == calendar.From.Length || time > calendar.From[window]) return time;
        return window == 0 ? 0 : Math.Min(time, calendar.LastStart[window - 1] + x.Step);
    }

    private void FindMachines(int operation)
    {
        var qualified = x.Earliest.Machines(x.Family[operation]);
        var fitting = Array.FindAll(qualified, machine => x.Fits(operation, machine));
        Machines[operation] = fitting.Length == qualified.Length ? qualified : fitting;
        var shortest = Instance.Never;
        foreach (var machine in fitting) shortest = Math.Min(shortest, x.Duration(operation, machine));
        Shortest[operation] = fitting.Length == 0 ? 0 : shortest;
    }

    private T[][] ByOperation<T>(IEnumerable<(int Operation, T Item)> entries)
    {
        var table = new T[x.OperationCount][];
        Array.Fill(table, []);
        foreach (var group in entries.GroupBy(entry => entry.Operation, entry => entry.Item)) table[group.Key] = [.. group];
        return table;
    }
}
