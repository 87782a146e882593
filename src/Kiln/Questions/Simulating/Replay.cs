namespace Kiln;

/// <summary>
/// Runs a plan once under noise. Each machine keeps its batches and their order, and none starts before its planned time. Nobody
/// knows that a batch will run long, so it starts wherever its planned length fits the working time.
/// </summary>
internal sealed class Replay
{
    private const int None = -1;

    private readonly ReplayPlan plan;
    private readonly ReplayBatch[] batches;
    private readonly double meanFactor;
    private readonly double spread;
    private readonly double meanDelay;
    private readonly long[] arrival;
    private readonly int[] lastOn;

    /// <summary>For each batch, the one that it last had to wait for; <see cref="None"/> where it waited for none.</summary>
    private readonly int[] cause;
    private readonly double[] behind;
    private readonly List<(long From, long To, long Amount, int Batch)>[] holds;

    public Replay(ReplayPlan plan, SimulationOptions options)
    {
        this.plan = plan;
        batches = plan.Batches;
        meanFactor = 1 + (double)options.Overrun;
        spread = (double)options.Spread;
        meanDelay = (double)options.LateArrival * plan.StepsPerUnit;
        arrival = new long[plan.Jobs.Length];
        Broken = new HardLimits[plan.Jobs.Length];
        JobEnd = new long[plan.Jobs.Length];
        lastOn = new int[plan.Problem.Machines.Count];
        cause = new int[batches.Length];
        behind = new double[batches.Length];
        Start = new long[batches.Length];
        End = new long[batches.Length];
        Completion = new long[batches.Length];
        holds = Array.ConvertAll(plan.ResourceCapacity, _ => new List<(long, long, long, int)>());
    }

    public long[] Start { get; }

    public long[] End { get; }

    public long[] Completion { get; }

    public long[] JobEnd { get; }

    /// <summary>For each job, the hard limits that it broke.</summary>
    public HardLimits[] Broken { get; }

    public bool BreaksLimit => Array.Exists(Broken, limits => limits != HardLimits.None);

    /// <summary>How many batches ran on past their working time, or into a downtime.</summary>
    public int PastHours { get; private set; }

    /// <summary>Whether a batch has found no working time left at all, in any run.</summary>
    public bool RanOutOfHours { get; private set; }

    public void Run(Rng rng)
    {
        Array.Fill(lastOn, None);
        Array.Clear(Broken);
        foreach (var held in holds) held.Clear();
        PastHours = 0;
        for (var job = 0; job < arrival.Length; job++)
        {
            var delay = meanDelay == 0 ? 0 : (long)(-meanDelay * Math.Log(1 - rng.NextDouble()));
            arrival[job] = plan.Jobs[job].Release + (plan.Jobs[job].HasArrived ? 0 : delay);
        }

        for (var at = 0; at < batches.Length; at++)
        {
            var batch = batches[at];
            if (batch.IsPast) Keep(at);
            else Time(at, Math.Max(1, (long)Math.Round(batch.Length * Factor(ref rng))));
            if (lastOn[batch.Machine] == None || Completion[at] >= Completion[lastOn[batch.Machine]]) lastOn[batch.Machine] = at;
            foreach (var need in batch.Needs)
                holds[need.Resource].Add((Start[at], Math.Min(End[at], Start[at] + need.For), need.Amount, at));
        }

        for (var job = 0; job < JobEnd.Length; job++)
        {
            JobEnd[job] = long.MinValue;
            foreach (var last in plan.Jobs[job].LastBatches) JobEnd[job] = Math.Max(JobEnd[job], Completion[last]);
        }
    }

    /// <summary>
    /// Shares each late start among the batches that it waited for, directly or not, by what each added to the delay: its
    /// overrun, and its wait for a job that came late.
    /// </summary>
    public void AddDelayPassedOn(double[] totals)
    {
        Array.Clear(behind);
        for (var at = batches.Length - 1; at >= 0; at--)
        {
            double lateStart = Start[at] - batches[at].Start;
            double overrun = Math.Max(0, End[at] - Start[at] - batches[at].Length);
            var own = cause[at] == None ? behind[at] : behind[at] * overrun / (overrun + lateStart);
            totals[at] += own;
            if (cause[at] != None) behind[cause[at]] += behind[at] - own + lateStart;
        }
    }

    /// <summary>A normal variate, cut off on both sides alike so that it stays positive and keeps its mean.</summary>
    private double Factor(ref Rng rng)
    {
        if (spread == 0) return meanFactor;
        var normal = Math.Sqrt(-2 * Math.Log(1 - rng.NextDouble())) * Math.Cos(2 * Math.PI * rng.NextDouble());
        return Math.Clamp(meanFactor + (spread * normal), 0, 2 * meanFactor);
    }

    private void Keep(int at)
    {
        Start[at] = batches[at].Start;
        End[at] = Start[at] + batches[at].Length;
        Completion[at] = batches[at].Completion;
        cause[at] = None;
    }

    private void Time(int at, long length)
    {
        var batch = batches[at];
        var free = lastOn[batch.Machine] == None ? -Instance.Never : Completion[lastOn[batch.Machine]];
        var ready = batch.Start;
        cause[at] = None;
        foreach (var member in batch.Members) Wait(arrival[member.Job], None);
        foreach (var (earlier, wait) in batch.Awaited) Wait(Completion[earlier] + wait, earlier);
        Wait(free + batch.Setup, lastOn[batch.Machine]);
        var hasHours = true;
        while (true)
        {
            var open = ready == batch.Start || !hasHours
                ? ready : batch.Calendar.EarliestStart(free, batch.Setup, ready, batch.Length);
            hasHours &= open < Instance.Never;
            if (hasHours) ready = open;
            if (Shortage(batch, ready, length) is not var (until, holder)) break;
            Wait(until, holder);
        }

        Start[at] = ready;
        End[at] = ready + length;
        var unloaded = batch.Calendar.Unloading(End[at]);
        hasHours &= unloaded < Instance.Never;
        Completion[at] = unloaded < Instance.Never ? unloaded : End[at];
        if (!hasHours || (length > batch.Length && batch.Calendar.EarliestStart(-Instance.Never, 0, ready, length) != ready))
            PastHours++;
        RanOutOfHours |= !hasHours;
        Judge(at, hasHours);

        void Wait(long time, int other)
        {
            if (time <= ready) return;
            ready = time;
            cause[at] = other;
        }
    }

    private void Judge(int at, bool hasHours)
    {
        foreach (var (job, latestStart, deadline, maxDuration) in batches[at].Members)
        {
            if (!hasHours) Broken[job] |= HardLimits.Availability;
            if (Start[at] > latestStart) Broken[job] |= HardLimits.LatestStart;
            if (Completion[at] > deadline) Broken[job] |= HardLimits.Deadline;
            if (End[at] - Start[at] > maxDuration) Broken[job] |= HardLimits.MaxDuration;
        }

        foreach (var (job, from, most) in batches[at].WaitLimits)
            if (Start[at] - Completion[from] > most) Broken[job] |= HardLimits.MaxWait;
    }

    /// <summary>
    /// Where the batches that were planned earlier leave too little of a resource, the first of them to give some back.
    /// </summary>
    private (long Until, int Holder)? Shortage(ReplayBatch batch, long start, long length)
    {
        foreach (var need in batch.Needs)
        {
            var held = holds[need.Resource];
            var end = start + Math.Min(length, need.For);
            for (var i = held.Count - 1; i >= 0; i--)
                if (held[i].To <= batch.Start) held.RemoveAt(i);

            // The total in use rises only where a hold begins.
            for (var i = -1; i < held.Count; i++)
            {
                var time = i < 0 ? start : held[i].From;
                if (time >= start && time < end && ShortageAt(batch, need.Resource, time, time - start) is { } shortage)
                    return shortage;
            }
        }

        return null;
    }

    private (long Until, int Holder)? ShortageAt(ReplayBatch batch, int resource, long time, long sinceStart)
    {
        var used = 0L;
        foreach (var need in batch.Needs)
            if (need.Resource == resource && sinceStart < need.For) used += need.Amount;
        (long Until, int Holder)? first = null;
        foreach (var (from, to, amount, holder) in holds[resource])
        {
            if (time < from || time >= to) continue;
            used += amount;
            if (!(first?.Until <= to)) first = (to, holder);
        }

        return used > plan.ResourceCapacity[resource] ? first : null;
    }
}

/// <summary>The limits that a replay can break, named after their fields.</summary>
[Flags]
internal enum HardLimits
{
    None = 0,
    LatestStart = 1,
    Deadline = 2,
    MaxWait = 4,
    MaxDuration = 8,
    Availability = 16,
}
