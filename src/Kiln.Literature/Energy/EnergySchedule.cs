namespace Kiln.Literature.Energy;

/// <summary>Batches on machines with their starts, in buffers that are used again and again. Holds Jia's LOM and LOC.</summary>
internal sealed class EnergySchedule(Instance instance)
{
    private const int PlaceBits = 13;
    private const int ScanLimit = 64;
    private readonly PriceCurve prices = instance.Prices!;
    private readonly double idlePower = instance.IdlePower.Sum();
    private readonly long[] keys = new long[instance.OperationCount];
    private readonly long[] free = new long[instance.MachineCount];
    private TimedBatch[] batches = new TimedBatch[instance.OperationCount];
    private TimedBatch[] spare = new TimedBatch[instance.OperationCount];
    private int count;

    /// <summary>The batches of each machine stand in the order in which they run.</summary>
    public ReadOnlySpan<TimedBatch> Batches => batches.AsSpan(0, count);

    public long Makespan { get; private set; }

    /// <summary>When a machine's last batch ends, while batches are being added.</summary>
    public long FreeFrom(int machine) => free[machine];

    public void Clear()
    {
        count = 0;
        Makespan = 0;
        Array.Clear(free);
    }

    /// <summary>Adds a batch after the machine's last, as early as it can start.</summary>
    public void Append(int batch, int machine, long release, long length)
    {
        var start = Math.Max(release, free[machine]);
        batches[count++] = new(batch, machine, release, length, start);
        Makespan = Math.Max(Makespan, free[machine] = start + length);
    }

    /// <summary>List scheduling: adds a batch to the machine that is free first.</summary>
    public void Append(int batch, long release, long length)
    {
        var first = 0;
        for (var machine = 1; machine < free.Length && free[first] > 0; machine++)
            if (free[machine] < free[first]) first = machine;
        Append(batch, first, release, length);
    }

    /// <summary>LOM: each machine runs its batches in the order of their releases, as early as it can.</summary>
    public void OrderByRelease()
    {
        var order = keys.AsSpan(0, count);
        for (var i = 0; i < order.Length; i++) order[i] = (batches[i].Release << PlaceBits) + i;
        order.Sort();
        (batches, spare) = (spare, batches);
        Clear();
        foreach (var key in order)
        {
            ref var timed = ref spare[key & ((1 << PlaceBits) - 1)];
            Append(timed.Batch, timed.Machine, timed.Release, timed.Length);
        }
    }

    /// <summary>
    /// LOC: from each machine's last batch to its first, delays each to its cheapest start. The makespan stays.
    /// </summary>
    public void DelayToCheapHours()
    {
        Array.Fill(free, Makespan);
        for (var i = count - 1; i >= 0; i--)
        {
            ref var timed = ref batches[i];
            free[timed.Machine] = timed.Start = CheapestStart(timed.Start, free[timed.Machine] - timed.Length, timed.Length);
        }
    }

    /// <summary>The makespan and the cost of electricity, in the problem's units.</summary>
    public FrontPoint Evaluate()
    {
        var cost = idlePower * prices.Until(Makespan);
        foreach (ref readonly var timed in Batches)
            cost += (instance.Power[timed.Machine] - instance.IdlePower[timed.Machine])
                * prices.Between(timed.Start, timed.Start + timed.Length);
        return new(Makespan * instance.TickLength, cost);
    }

    /// <summary>
    /// Evaluates the schedule, and offers it to the front if it belongs there. Only then are its jobs asked for.
    /// </summary>
    public FrontPoint Offer(FrontContext context, Func<int[][]> groups)
    {
        var point = Evaluate();
        var belongs = context.First == Measure.Makespan
            ? context.Accepts(point.First, point.Second)
            : context.Accepts(point.Second, point.First);
        if (belongs) context.Offer(ToPlan(groups()));
        return point;
    }

    private Plan ToPlan(int[][] groups) => new(
        instance, batches.Take(count)
            .Select(timed => new PlannedBatch(timed.Machine, timed.Start, timed.Start + timed.Length, groups[timed.Batch])));

    /// <summary>Of equally cheap starts, the latest.</summary>
    private long CheapestStart(long earliest, long latest, long length)
    {
        if (earliest == latest) return latest;
        if (prices.Period > 0) earliest = Math.Max(earliest, latest - prices.Period + 1);
        var best = latest;
        var least = prices.Between(latest, latest + length);
        var tolerance = 1e-13 * (Math.Abs(least) + Math.Abs(prices.Until(latest + length)));
        for (var start = earliest; start < latest; start = Next(start))
        {
            var cost = prices.Between(start, start + length);
            if (cost < least - tolerance || (cost <= least + tolerance && start > best))
            {
                best = start;
                least = cost;
            }
        }

        return best;

        // The cost is linear in the start until either end of the batch meets a change of price.
        long Next(long start) => latest - earliest <= ScanLimit ? start + 1
            : Math.Min(prices.NextChange(start), prices.NextChange(start + length) - length);
    }

    public record struct TimedBatch(int Batch, int Machine, long Release, long Length, long Start);
}
