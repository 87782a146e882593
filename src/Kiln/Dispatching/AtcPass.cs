using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.Dispatching;

/// <summary>
/// One pass of ATC-BATC. Whenever a machine is free, each family forms a batch of its arrived jobs of highest index, and the
/// batch with the highest sum starts. Ties go to the first machine and the first family.
/// </summary>
internal sealed class AtcPass
{
    public const Rules Honours = Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules | Rules.PastMaxima;

    public const int NoFamily = -1;

    private const double Tie = 1e-12;
    private const long WorkBetweenLooks = 50_000;

    // A small problem is never hurried, so that its plan does not depend on the clock.
    private const long LeastWork = 200_000;
    private readonly Instance x;
    private readonly Priorities priorities;
    private readonly double lookAhead;
    private readonly PartialSchedule schedule;
    private readonly FamilyQueue?[] queues;
    private readonly List<FamilyQueue> waiting = [];
    private readonly bool[] isWaiting;
    private readonly PriorityQueue<int, long> wakeUps = new();
    private readonly long[] wakeTime;
    private readonly int[] jobsLeftOf;
    private readonly ulong[] idle;
    private readonly ulong[] called;
    private int arrived;
    private int jobsLeft;
    private double workLeft;
    private long work;
    private long nextLook;
    private int turn;

    public AtcPass(Priorities priorities, double lookAhead)
    {
        x = priorities.Instance;
        this.priorities = priorities;
        this.lookAhead = lookAhead;
        schedule = new(x);
        wakeTime = new long[x.MachineCount];
        var placeOf = new int[x.OperationCount];
        var isGone = new bool[x.OperationCount];
        queues = new FamilyQueue?[x.FamilyCount];
        isWaiting = new bool[x.FamilyCount];
        jobsLeftOf = Array.ConvertAll(priorities.ByFamily, jobs => jobs.Length);
        idle = new ulong[(x.MachineCount + 63) / 64];
        called = new ulong[(x.MachineCount + 63) / 64];
        for (var family = 0; family < x.FamilyCount; family++)
            if (priorities.ByFamily[family].Length > 0) queues[family] = new(priorities, family, placeOf, isGone);
        foreach (var job in priorities.ByRelease)
        {
            jobsLeft++;
            workLeft += priorities.Duration[job];
        }

        for (var machine = 0; machine < x.MachineCount; machine++) wakeUps.Enqueue(machine, 0);
    }

    /// <summary>Whether a batch's index is divided by its time with the setup, which the published rule does not do.</summary>
    public bool WeighsSetups { get; init; }

    /// <summary>
    /// By machine, the one family that it runs while that has jobs left, or <see cref="NoFamily"/>. Null for none.
    /// </summary>
    public int[]? Reserved { get; init; }

    /// <summary>The steps after which the pass hurries.</summary>
    public long WorkLimit { get; init; } = long.MaxValue;

    /// <summary>Whether the pass ran out of time or steps, and from there on started the first batch that it found.</summary>
    public bool Hurried { get; private set; }

    /// <summary>Runs to the end. Once time is up, it hurries if it must finish, and else returns null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Plan? Run(Budget budget, bool mustFinish)
    {
        while (jobsLeft > 0 && NextEvent() is < Instance.Never and var time)
        {
            Arrive(time);
            for (var word = 0; word < called.Length; word++)
            {
                for (var bits = called[word]; bits != 0 && waiting.Count > 0; bits &= bits - 1)
                {
                    Decide((word << 6) + BitOperations.TrailingZeroCount(bits), time);
                    if (work < nextLook || Hurried) continue;
                    nextLook = work + WorkBetweenLooks;
                    Hurried = work > WorkLimit || (work > LeastWork && budget.IsSpent);
                    if (Hurried && !mustFinish) return null;
                }

                called[word] = 0;
            }
        }

        return schedule.ToPlan();
    }

    private long NextEvent() => Math.Min(
        wakeUps.TryPeek(out _, out var wakeUp) ? wakeUp : Instance.Never,
        arrived < priorities.ByRelease.Length ? x.Release[priorities.ByRelease[arrived]] : Instance.Never);

    /// <summary>Queues the jobs released by now, and calls the machines for which something has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Arrive(long time)
    {
        while (wakeUps.TryPeek(out var machine, out var wakeUp) && wakeUp <= time)
        {
            wakeUps.Dequeue();
            if (wakeUp != wakeTime[machine]) continue;
            idle[machine >> 6] |= 1UL << machine;
            called[machine >> 6] |= 1UL << machine;
        }

        for (var order = priorities.ByRelease; arrived < order.Length && x.Release[order[arrived]] <= time; arrived++)
        {
            var queue = queues[x.Family[order[arrived]]]!;
            queue.Add(order[arrived]);
            if (!isWaiting[queue.Family]) waiting.Add(queue);
            isWaiting[queue.Family] = true;
            for (var word = 0; word < called.Length; word++)
                called[word] |= idle[word] & queue.Machines[word] & (x.JobMachines[order[arrived]]?[word] ?? ulong.MaxValue);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decide(int machine, long time)
    {
        var decay = jobsLeft / (lookAhead * Math.Max(workLeft, jobsLeft));
        var best = (FamilyQueue?)null;
        var bestIndex = double.NegativeInfinity;
        var bestStart = 0L;
        var emptied = false;
        var only = Reserved?[machine] is >= 0 and var family && jobsLeftOf[family] > 0 ? family : NoFamily;
        turn = Hurried ? (turn + 1) % waiting.Count : 0;
        for (var i = 0; i < waiting.Count && !(Hurried && best is not null); i++)
        {
            var queue = waiting[i + turn < waiting.Count ? i + turn : i + turn - waiting.Count];
            work++;
            if (!queue.Runs(machine) || (only != NoFamily && queue.Family != only)) continue;
            var (start, room) = schedule.Opening(machine, queue.Family, time);
            if (room < priorities.Shortest[queue.Family]) continue;
            var formed = queue.Form(new(machine, time, decay, start, room), Hurried, ref work);
            if (queue.Expired.Count > 0) emptied |= DropExpired(queue);
            if (!formed) continue;
            var delay = WeighsSetups ? 2 * Math.Log(1 + ((double)(start - time) / priorities.Shortest[queue.Family])) : 0;
            var index = queue.LogIndex(bestIndex + delay) - delay;
            if (best is null || index > bestIndex + Tie || (index >= bestIndex - Tie && queue.Family < best.Family))
            {
                best = queue;
                bestIndex = index;
                bestStart = start;
            }
        }

        if (best is null) WakeAt(machine, schedule.NextChance(machine, time));
        else Start(x.Batch(machine, bestStart, best.Take()));
        if (emptied || best?.Count == 0) DropEmptyQueues(emptied ? null : best);
    }

    private void Start(PlannedBatch batch)
    {
        schedule.Add(batch);
        foreach (var job in batch.Jobs)
        {
            jobsLeft--;
            jobsLeftOf[x.Family[job]]--;
            workLeft -= priorities.Duration[job];
        }

        idle[batch.Machine >> 6] &= ~(1UL << batch.Machine);
        WakeAt(batch.Machine, schedule.Free(batch.Machine));
    }

    private void WakeAt(int machine, long time)
    {
        if (wakeTime[machine] != time && time < Instance.Never) wakeUps.Enqueue(machine, time);
        wakeTime[machine] = time;
    }

    private bool DropExpired(FamilyQueue queue)
    {
        foreach (var job in queue.Expired)
        {
            jobsLeft--;
            jobsLeftOf[x.Family[job]]--;
            workLeft -= priorities.Duration[job];
        }

        queue.Forget();
        return queue.Count == 0;
    }

    /// <summary>Drops every empty queue, or only the one that is known to be.</summary>
    private void DropEmptyQueues(FamilyQueue? only)
    {
        for (int seen = 0, at = turn, count = waiting.Count; seen < count; seen++)
        {
            if (at >= waiting.Count) at = 0;
            var queue = waiting[at];
            if (queue.Count > 0)
            {
                at++;
                continue;
            }

            isWaiting[queue.Family] = false;
            waiting[at] = waiting[^1];
            waiting.RemoveAt(waiting.Count - 1);
            if (queue == only) return;
        }
    }
}
