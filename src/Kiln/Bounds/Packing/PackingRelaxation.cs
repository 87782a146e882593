using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>A job as packing sees it.</summary>
/// <param name="Job">Its number in the instance.</param>
/// <param name="Size">In its family's units.</param>
/// <param name="Length">In ticks, the least that its batch lasts.</param>
internal readonly record struct PackingItem(int Job, int Size, long Length);

/// <summary>
/// The least machine time of one family's jobs, without the rule that each runs once. Each job may lead one batch of jobs that
/// are no longer, and one knapsack that takes the jobs by length prices all those batches. At its best this is the bound of
/// column generation over whole batches. The jobs from each length up also get the whole number of batches that they need.
/// </summary>
internal sealed class PackingRelaxation : IRelaxation
{
    private const double FloatError = 1.0 / (1 << 23);
    private const int Word = 32;
    private const int WorkPerItem = 70;

    private readonly PackingItem[] items;
    private readonly int capacity;
    private readonly int span;
    private readonly float inflation;

    /// <summary>For each item, the fewest batches that it and the later ones lead.</summary>
    private readonly int[] needed;

    /// <summary>The best profit within each load, after as many entries that are impossible.</summary>
    private readonly float[] profits;

    /// <summary>By item ÷ 32 × span + load, a bit for each item that raised the profit there.</summary>
    private readonly int[] taken;
    private readonly double[] reducedCosts;
    private readonly PriorityQueue<int, double> spare = new();
    private readonly List<int> leaders = [];
    private readonly List<int> load = [];
    private double dearestLeader;

    /// <param name="items">The jobs, shortest first. Each fits a batch.</param>
    /// <param name="capacity">What a batch holds.</param>
    public PackingRelaxation(PackingItem[] items, int capacity)
    {
        this.items = items;
        this.capacity = capacity;
        span = (capacity + Vector<float>.Count) / Vector<float>.Count * Vector<float>.Count;
        profits = new float[2 * span];
        Array.Fill(profits, float.NegativeInfinity);
        taken = new int[((items.Length / Word) + 1) * span];
        reducedCosts = new double[items.Length];
        Lowest = new double[items.Length];
        Highest = Array.ConvertAll(items, item => (double)item.Length);
        Scale = Array.ConvertAll(items, _ => 1.0);
        Work = WorkOf(items.Length, capacity);

        // Floats may err in each job of a batch, so every multiplier is raised by more than that.
        var smallest = items.Min(item => item.Size);
        inflation = (float)(1
            + (FloatError * (2 + (smallest == 0 ? items.Length : Math.Min(items.Length, capacity / smallest)))));
        needed = new int[items.Length];
        var total = 0L;
        var large = 0;
        for (var i = items.Length - 1; i >= 0; i--)
        {
            total += items[i].Size + smallest > capacity ? capacity : items[i].Size;
            large += 2 * items[i].Size > capacity ? 1 : 0;
            needed[i] = Math.Max(Math.Max(1, large), (int)((total + capacity - 1) / capacity));
        }
    }

    public double[] Lowest { get; }

    public double[] Highest { get; }

    public double[] Scale { get; }

    public double Work { get; }

    public int Capacity => capacity;

    /// <summary>Each job's share of a full batch.</summary>
    public double[] Start => Array.ConvertAll(items, item => (double)item.Length * item.Size / capacity);

    public static double WorkOf(int items, long capacity) => items * (WorkPerItem + ((double)capacity / Vector<float>.Count));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] multipliers, double[] counts)
    {
        Price(multipliers);
        leaders.Clear();
        spare.Clear();
        for (var i = items.Length - 1; i >= 0; i--)
        {
            if (reducedCosts[i] < 0) leaders.Add(i);
            else spare.Enqueue(i, reducedCosts[i]);
            while (leaders.Count < needed[i]) leaders.Add(spare.Dequeue());
        }

        Array.Clear(counts);
        dearestLeader = 0;
        var bound = 0.0;
        foreach (var multiplier in multipliers) bound += multiplier;
        foreach (var leader in leaders)
        {
            bound += reducedCosts[leader];
            dearestLeader = Math.Max(dearestLeader, reducedCosts[leader]);
            foreach (var item in LoadOf(leader)) counts[item]++;
        }

        return bound;
    }

    /// <summary>
    /// The items of the best batch that this one leads, at the last multipliers. The next call reuses the list.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<int> LoadOf(int leader)
    {
        load.Clear();
        load.Add(leader);
        var room = capacity - items[leader].Size;
        for (var below = leader; below > 0;)
        {
            var word = (below - 1) / Word;
            var bits = (uint)taken[(word * span) + room] & (uint.MaxValue >> (Word - 1 - ((below - 1) % Word)));
            below = word * Word;
            if (bits == 0) continue;
            below += BitOperations.Log2(bits);
            load.Add(below);
            room -= items[below].Size;
        }

        return load;
    }

    /// <summary>Sets what the best batch of each leader costs beyond the multipliers of its jobs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Price(double[] multipliers)
    {
        var table = profits;
        var bits = taken;
        var lanes = Vector<float>.Count;
        Array.Clear(table, span, span);
        Array.Clear(bits);
        for (var i = 0; i < items.Length; i++)
        {
            var size = items[i].Size;
            reducedCosts[i] = items[i].Length - multipliers[i] - table[span + capacity - size];
            if (multipliers[i] <= 0) continue;
            var gain = new Vector<float>((float)multipliers[i] * inflation);
            var bit = new Vector<int>(1 << (i % Word));
            var row = (i / Word * span) - span;
            for (int at = (2 * span) - lanes, lowest = span + (size / lanes * lanes); at >= lowest; at -= lanes)
            {
                var without = Lanes.Load(table, at);
                var with = Lanes.Load(table, at - size) + gain;
                Lanes.Store(table, at, Vector.MaxNative(without, with));
                Lanes.Store(bits, row + at, Lanes.Load(bits, row + at) | (Vector.GreaterThan(with, without) & bit));
            }
        }
    }

    /// <summary>
    /// What a batch of this leader may cost beyond the multipliers of its jobs without raising the last bound. It takes the place
    /// of the leader's best batch, or of the dearest one that was needed.
    /// </summary>
    public double Allowance(int leader) => Math.Min(reducedCosts[leader], dearestLeader);
}
