using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>A batch that could run last.</summary>
/// <param name="Jobs">A bit for each of its jobs.</param>
/// <param name="Before">The date by which the other jobs must then end.</param>
/// <param name="Loss">In ticks, the least by which it raises the bound.</param>
internal readonly record struct LastBatch(UInt128 Jobs, long Before, double Loss);

/// <summary>
/// The batches with which some jobs could end, for <see cref="LatenessBranching"/>. A batch loses what it costs beyond the
/// multipliers of its jobs, and what it is due before the date. One that has room for a job that would change neither its length
/// nor its date is never needed. Once no job is due before the date, the order is free, and the longest job's batches are enough.
/// </summary>
internal sealed class LastBatches
{
    private const int WorkPerStep = 15;
    private const int MostSteps = 200_000;
    private readonly PackingItem[] items;
    private readonly double[] multipliers;
    private readonly long[] dues;
    private readonly long date;
    private readonly int width;
    private readonly int most;

    /// <summary>By item × width + room, the most that the items below it can add.</summary>
    private readonly double[] mostGain;
    private readonly bool[] isTaken;
    private readonly PriorityQueue<LastBatch, double> found = new();
    private double limit;
    private int leader;
    private int steps;

    /// <param name="x">The instance.</param>
    /// <param name="items">The jobs, shortest first.</param>
    /// <param name="multipliers">Their multipliers.</param>
    /// <param name="relaxation">Their relaxation, last evaluated at those.</param>
    /// <param name="date">The date by which they must end.</param>
    /// <param name="mostLoss">Batches that lose more are of no use.</param>
    /// <param name="most">The most batches to keep.</param>
    public LastBatches(
        Instance x, PackingItem[] items, double[] multipliers, PackingRelaxation relaxation, long date, double mostLoss, int most)
    {
        this.items = items;
        this.multipliers = multipliers;
        this.date = date;
        this.most = most;
        limit = mostLoss;
        dues = Array.ConvertAll(items, item => Math.Min(date, x.Due[item.Job]));
        isTaken = new bool[items.Length];
        width = relaxation.Capacity + 1;
        mostGain = new double[items.Length * width];
        TableGains();
        var lowest = dues.Min() == date ? items.Length - 1 : 0;
        for (leader = items.Length - 1; leader >= lowest; leader--)
        {
            var loss = items[leader].Length - multipliers[leader] - relaxation.Allowance(leader);
            Extend(leader, width - 1 - items[leader].Size, loss, dues[leader]);
        }
    }

    /// <summary>The batches that lose least, in that order. Of equal ones, the longest comes first.</summary>
    public IEnumerable<LastBatch> Best =>
        found.UnorderedItems.Select(entry => entry.Element).OrderBy(batch => batch.Loss).ThenBy(batch => batch.Before);

    /// <summary>No useful batch that was not kept loses less.</summary>
    public double LeastDroppedLoss { get; private set; } = double.PositiveInfinity;

    public double Work => mostGain.Length + (WorkPerStep * steps);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TableGains()
    {
        for (var at = width; at < mostGain.Length; at += width)
        {
            var item = (at / width) - 1;
            Array.Copy(mostGain, at - width, mostGain, at, width);
            for (int room = items[item].Size, from = at - width; room < width; room++, from++)
                mostGain[at + room] = double.MaxNative(mostGain[at + room], mostGain[from] + multipliers[item]);
        }
    }

    /// <summary>Tries the batch whose last item is this one, and all that add items below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(int last, int room, double loss, long due)
    {
        var leastLoss = loss + (date - due) - mostGain[(last * width) + room];
        if (leastLoss > limit) return;
        if (++steps > MostSteps)
        {
            LeastDroppedLoss = Math.Min(LeastDroppedLoss, Math.Max(0, leastLoss));
            return;
        }

        isTaken[last] = true;
        if (loss + (date - due) <= limit && IsFull(room, due)) Keep(due, Math.Max(0, loss + (date - due)));
        for (var item = last - 1; item >= 0 && room > 0; item--)
        {
            if (items[item].Size <= room)
                Extend(item, room - items[item].Size, loss - multipliers[item], Math.Min(due, dues[item]));
        }

        isTaken[last] = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsFull(int room, long due)
    {
        for (var item = 0; item < leader && room > 0; item++)
            if (!isTaken[item] && items[item].Size <= room && dues[item] >= due) return false;
        return true;
    }

    private void Keep(long due, double loss)
    {
        var jobs = UInt128.Zero;
        for (var item = 0; item <= leader; item++)
            if (isTaken[item]) jobs |= UInt128.One << items[item].Job;
        found.Enqueue(new(jobs, due - items[leader].Length, loss), -loss);
        if (found.Count <= most) return;
        limit = Math.Min(limit, found.Dequeue().Loss);
        LeastDroppedLoss = Math.Min(LeastDroppedLoss, limit);
    }
}
