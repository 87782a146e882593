using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.Dispatching;

/// <summary>
/// One pass of ATC-BATC. Whenever a machine is free, each family forms a batch of its arrived jobs of highest index, and the
/// batch with the highest sum starts. Ties go to the first machine and the first family.
/// </summary>
internal sealed class AtcPass
{
    public const Rules Honours = Rules.Basic | BatchContents.FurtherRules;

    private const double Tie = 1e-12;
    private readonly Instance x;
    private readonly Priorities priorities;
    private readonly double lookAhead;
    private readonly PartialSchedule schedule;
    private readonly FamilyQueue?[] lines;
    private readonly List<FamilyQueue> waiting = [];
    private readonly bool[] isWaiting;
    private readonly PriorityQueue<int, long> alarms = new();
    private readonly long[] alarmOf;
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
        (x, this.priorities, this.lookAhead) = (priorities.Instance, priorities, lookAhead);
        (schedule, alarmOf) = (new(x), new long[x.MachineCount]);
        var (placeOf, isGone) = (new int[x.JobCount], new bool[x.JobCount]);
        (lines, isWaiting) = (new FamilyQueue?[x.FamilyCount], new bool[x.FamilyCount]);
        (idle, called) = (new ulong[(x.MachineCount + 63) / 64], new ulong[(x.MachineCount + 63) / 64]);
        for (var family = 0; family < x.FamilyCount; family++)
            if (priorities.ByFamily[family].Length > 0) lines[family] = new(priorities, family, placeOf, isGone);
        foreach (var job in priorities.ByRelease) (jobsLeft, workLeft) = (jobsLeft + 1, workLeft + priorities.Duration[job]);
        for (var machine = 0; machine < x.MachineCount; machine++) alarms.Enqueue(machine, 0);
    }

    /// <summary>Whether a batch's index is divided by its time with the setup, which the published rule does not do.</summary>
    public bool WeighsSetups { get; init; }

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
                    nextLook = work + 50_000;
                    Hurried = work > WorkLimit || (work > 200_000 && budget.IsSpent);
                    if (Hurried && !mustFinish) return null;
                }

                called[word] = 0;
            }
        }

        return schedule.ToPlan();
    }

    private long NextEvent() => Math.Min(
        alarms.TryPeek(out _, out var alarm) ? alarm : Instance.Never,
        arrived < priorities.ByRelease.Length ? x.Release[priorities.ByRelease[arrived]] : Instance.Never);

    /// <summary>Queues the jobs released by now, and calls the machines for which something has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Arrive(long time)
    {
        while (alarms.TryPeek(out var machine, out var alarm) && alarm <= time)
        {
            alarms.Dequeue();
            if (alarm != alarmOf[machine]) continue;
            idle[machine >> 6] |= 1UL << machine;
            called[machine >> 6] |= 1UL << machine;
        }

        for (var order = priorities.ByRelease; arrived < order.Length && x.Release[order[arrived]] <= time; arrived++)
        {
            var line = lines[x.Family[order[arrived]]]!;
            line.Add(order[arrived]);
            if (!isWaiting[line.Family]) waiting.Add(line);
            isWaiting[line.Family] = true;
            for (var word = 0; word < called.Length; word++)
                called[word] |= idle[word] & line.Machines[word] & (x.JobMachines[order[arrived]]?[word] ?? ulong.MaxValue);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decide(int machine, long time)
    {
        var decay = jobsLeft / (lookAhead * Math.Max(workLeft, jobsLeft));
        var (best, bestIndex, bestStart, emptied) = ((FamilyQueue?)null, double.NegativeInfinity, 0L, false);
        turn = Hurried ? (turn + 1) % waiting.Count : 0;
        for (var i = 0; i < waiting.Count && !(Hurried && best is not null); i++)
        {
            var line = waiting[i + turn < waiting.Count ? i + turn : i + turn - waiting.Count];
            work++;
            if (!line.Runs(machine)) continue;
            var (start, room) = schedule.Opening(machine, line.Family, time);
            if (room < priorities.Shortest[line.Family]) continue;
            var formed = line.Form(new(machine, time, decay, start, room), Hurried, ref work);
            if (line.Expired.Count > 0) emptied |= DropExpired(line);
            if (!formed) continue;
            var delay = WeighsSetups ? 2 * Math.Log(1 + ((double)(start - time) / priorities.Shortest[line.Family])) : 0;
            var index = line.LogIndex(bestIndex + delay) - delay;
            if (best is null || index > bestIndex + Tie || (index >= bestIndex - Tie && line.Family < best.Family))
                (best, bestIndex, bestStart) = (line, index, start);
        }

        if (best is null) SetAlarm(machine, schedule.NextChance(machine, time));
        else Start(x.Batch(machine, bestStart, best.Take()));
        if (emptied || best?.Count == 0) DropEmptyLines(emptied ? null : best);
    }

    private void Start(PlannedBatch batch)
    {
        schedule.Add(batch);
        foreach (var job in batch.Jobs) (jobsLeft, workLeft) = (jobsLeft - 1, workLeft - priorities.Duration[job]);
        idle[batch.Machine >> 6] &= ~(1UL << batch.Machine);
        SetAlarm(batch.Machine, batch.End);
    }

    private void SetAlarm(int machine, long time)
    {
        if (alarmOf[machine] != time && time < Instance.Never) alarms.Enqueue(machine, time);
        alarmOf[machine] = time;
    }

    private bool DropExpired(FamilyQueue line)
    {
        foreach (var job in line.Expired) (jobsLeft, workLeft) = (jobsLeft - 1, workLeft - priorities.Duration[job]);
        line.Forget();
        return line.Count == 0;
    }

    /// <summary>Drops every empty line, or only the one that is known to be.</summary>
    private void DropEmptyLines(FamilyQueue? only)
    {
        for (int seen = 0, at = turn, count = waiting.Count; seen < count; seen++)
        {
            if (at >= waiting.Count) at = 0;
            var line = waiting[at];
            if (line.Count > 0)
            {
                at++;
                continue;
            }

            (isWaiting[line.Family], waiting[at]) = (false, waiting[^1]);
            waiting.RemoveAt(waiting.Count - 1);
            if (line == only) return;
        }
    }
}
