using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>The dynamic programmes of the knapsacks, on scratch space that all knapsacks of a relaxation share.</summary>
internal sealed class KnapsackTable(int mostItems, int mostLoad)
{
    private static readonly Vector<float> None = new(float.NegativeInfinity);
    private readonly Vector<float>[] gains = new Vector<float>[mostItems];
    private readonly int[] sizes = new int[mostItems];
    private readonly int[] jobs = new int[mostItems];
    private readonly Vector<float>[] best = new Vector<float>[mostLoad + 1];
    private float[] rows = [];
    private int count;
    private int total;

    /// <summary>The greatest load that the table has an entry for.</summary>
    private int reach;

    /// <summary>The vector operations so far, roughly.</summary>
    public long Work { get; set; }

    /// <summary>Whether any item has been added.</summary>
    public bool HasItems => count > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        count = 0;
        total = 0;
    }

    /// <summary>Adds an item, which has a gain of its own in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int job, int size, Vector<float> gain)
    {
        Lanes.At(gains, count) = gain;
        Lanes.At(sizes, count) = size;
        Lanes.At(jobs, count++) = job;
        total += size;
    }

    /// <summary>Packs the items for capacities within a range. <see cref="UpTo"/> then gives the profits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pack(int smallest, int largest)
    {
        var table = best;
        reach = 0;
        table[0] = Vector<float>.Zero;
        if (total <= smallest)
        {
            for (var i = 0; i < count; i++) table[0] += Vector.MaxNative(gains[i], Vector<float>.Zero);
            return;
        }

        // A load so low that the items left cannot bring it up to the smallest capacity is never asked for.
        var lowest = smallest - total;
        var top = 0;
        for (var i = 0; i < count; i++)
        {
            var gain = gains[i];
            var size = sizes[i];
            lowest += size;
            var full = table[top];
            var bottom = Math.Max(lowest, size);
            var to = Math.Min(largest, top + size);
            var next = to;
            Work += Math.Max(0, to - bottom);
            for (; to > top && to >= bottom; to--)
                Lanes.At(table, to) = Vector.MaxNative(full, Lanes.At(table, to - size) + gain);
            for (; to > top && to >= lowest; to--) Lanes.At(table, to) = full;
            ref var here = ref Lanes.At(table, to);
            for (nint back = -size; to >= bottom; to--, here = ref Unsafe.Subtract(ref here, 1))
                here = Vector.MaxNative(here, Unsafe.Add(ref here, back) + gain);
            top = next;
        }

        reach = top;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> UpTo(int capacity) => best[Math.Min(capacity, reach)];

    /// <summary>Begins a table of exact loads, which minimum loads need.</summary>
    public void StartExact()
    {
        reach = 0;
        best[0] = Vector<float>.Zero;
    }

    /// <summary>Packs the items into the table of exact loads, beside those that it has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PackExact(int largest)
    {
        var table = best;
        for (var i = 0; i < count; i++)
        {
            var gain = gains[i];
            var size = sizes[i];
            var to = Math.Min(largest, reach + size);
            while (reach < to) table[++reach] = None;
            Work += Math.Max(0, to - size);
            ref var here = ref Lanes.At(table, to);
            for (nint back = -size; to >= size; to--, here = ref Unsafe.Subtract(ref here, 1))
                here = Vector.MaxNative(here, Unsafe.Add(ref here, back) + gain);
        }
    }

    /// <summary>The best profit of the exact loads within a range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector<float> Within(int least, int most)
    {
        var profit = None;
        for (var load = Math.Min(most, reach); load >= least; load--) profit = Vector.MaxNative(profit, Lanes.At(best, load));
        return profit;
    }

    /// <summary>Adds the jobs of the best load in the first lane to the list; none where every load makes a loss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(LoadRange loads, bool mayLose, List<int> chosen)
    {
        if (loads.Least == 0 && total <= loads.Most)
        {
            chosen.AddRange(jobs.AsSpan(0, count));
            return;
        }

        // Each row begins with impossible loads, so that a vector may reach back by any size.
        var lanes = Vector<float>.Count;
        var span = (loads.Most + lanes) / lanes * lanes;
        var width = 2 * span;
        if (rows.Length < (count + 1) * width) rows = new float[2 * (count + 1) * width];
        var table = rows;
        Array.Fill(table, float.NegativeInfinity, 0, width);
        table[span] = 0;
        for (var i = 0; i < count; i++)
        {
            var gain = new Vector<float>(gains[i][0]);
            var size = Math.Min(sizes[i], span);
            for (int above = (i * width) + span, end = above + span; above < end; above += lanes)
            {
                Lanes.Store(table, above + span, None);
                Lanes.Store(table, above + width,
                    Vector.MaxNative(Lanes.Load(table, above), Lanes.Load(table, above - size) + gain));
            }
        }

        Work += count * span / 2;
        var at = (count * width) + span + loads.Most;
        for (int other = at - 1, lowest = at - loads.Most + loads.Least; other >= lowest; other--)
            if (table[other] > table[at]) at = other;
        if (!(table[at] > (mayLose ? float.NegativeInfinity : 0))) return;
        for (var i = count - 1; i >= 0; i--, at -= width)
        {
            if (table[at] <= table[at - width]) continue;
            chosen.Add(jobs[i]);
            at -= sizes[i];
        }
    }
}
