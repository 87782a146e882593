using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>
/// The batches of one family and one range of lengths, in the relaxation. Given a multiplier for each job, it finds the most
/// profitable load for each machine and each start in a block. A block in which no job of that length gains is passed over, as
/// a shorter batch, or none, does as well there.
/// </summary>
internal sealed class BatchKnapsack
{
    private const int WorkPerBlock = 40;
    private const int WorkPerItem = 12;
    private readonly JobGain[] members;
    private readonly (int First, int Last)[] gainingBlocks;
    private readonly SlotGrid grid;
    private readonly int smallest;
    private readonly int largest;
    private readonly bool mayEarn;

    /// <param name="level">Its family and lengths.</param>
    /// <param name="members">The jobs that such a batch may hold, by their first cell.</param>
    /// <param name="loads">What the machines that run it take.</param>
    /// <param name="grid">The cells.</param>
    /// <param name="mayEarn">Whether a batch may pay although none of its jobs gains.</param>
    public BatchKnapsack(BatchLevel level, JobGain[] members, LoadRange[] loads, SlotGrid grid, bool mayEarn)
    {
        Level = level;
        Loads = loads;
        this.members = members;
        this.grid = grid;
        this.mayEarn = mayEarn;
        gainingBlocks = new (int, int)[members.Length];
        smallest = loads.Min(range => range.Most);
        largest = loads.Max(range => range.Most);
        HasMinLoad = loads.Any(range => range.Least > 0);
        Profits = new double[loads.Length * grid.SlotsPerBlock];
    }

    public BatchLevel Level { get; }

    /// <summary>What the machines that run it take, in its own units of size.</summary>
    public LoadRange[] Loads { get; }

    public bool HasMinLoad { get; }

    public ReadOnlySpan<JobGain> Members => members;

    /// <summary>The profit of the best load, by range of loads × the slots of a block + slot of the block solved last.</summary>
    public double[] Profits { get; }

    /// <summary>Lets each job start only within its window of slots.</summary>
    public void Restrict(Range[] windows)
    {
        foreach (ref var member in members.AsSpan())
        {
            var window = windows[member.Job];
            var isNever = window.Start.Value >= grid.Slots;
            member.Restrict(window.Start.Value / grid.Stride, isNever ? -1 : (window.End.Value - 1) / grid.Stride);
        }
    }

    /// <summary>Takes new multipliers, and returns the last block that is worth solving; negative for none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Reward(double[] multipliers)
    {
        var latest = -1;
        for (var i = 0; i < members.Length; i++)
        {
            ref var member = ref members[i];
            var cell = member.Reward(multipliers[member.Job]);
            var last = cell < member.From ? -1 : cell / SlotGrid.CellsPerBlock;
            gainingBlocks[i] = (member.From / SlotGrid.CellsPerBlock, last);
            if (member.Leads) latest = Math.Max(latest, last);
        }

        return mayEarn ? grid.Blocks - 1 : latest;
    }

    /// <summary>Sets the <see cref="Profits"/> of a block, and returns the next earlier block that is worth solving.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Solve(int block, KnapsackTable table)
    {
        var cells = Vector<float>.Indices + new Vector<float>(block * SlotGrid.CellsPerBlock);
        var next = mayEarn ? block - 1 : -1;
        var items = 0;
        var blocks = gainingBlocks;
        table.Clear();
        for (var i = 0; i < blocks.Length; i++)
        {
            var (first, last) = blocks[i];
            if (first > block) continue;
            ref var member = ref Lanes.At(members, i);
            if (last > next && first < block && member.Leads) next = Math.Min(last, block - 1);
            if (last < block) continue;
            table.Add(member.Job, member.Size, member.In(cells));
            items++;
        }

        table.Work += WorkPerBlock + (2 * blocks.Length) + (WorkPerItem * items);
        if (HasMinLoad) PackWithMinLoads(block, cells, table);
        else table.Pack(smallest, largest);
        for (var i = 0; i < Loads.Length; i++)
        {
            var profit = HasMinLoad ? table.Within(Loads[i].Least, Loads[i].Most) : table.UpTo(Loads[i].Most);
            Spread(profit, i * grid.SlotsPerBlock);
        }

        return next;
    }

    /// <summary>Adds the jobs of the best load for this slot to the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(int slot, LoadRange loads, KnapsackTable table, List<int> chosen)
    {
        var cell = slot / grid.Stride;
        var block = cell / SlotGrid.CellsPerBlock;
        var cells = new Vector<float>(cell);
        var least = loads.Least > 0 ? float.NegativeInfinity : 0;
        table.Clear();
        for (var i = 0; i < members.Length; i++)
        {
            if (gainingBlocks[i].First > block || (gainingBlocks[i].Last < block && loads.Least == 0)) continue;
            var gain = members[i].In(cells);
            if (gain[0] > least) table.Add(members[i].Job, members[i].Size, gain);
        }

        table.Work += WorkPerBlock + (4 * members.Length);
        table.Choose(loads, mayEarn, chosen);
    }

    /// <summary>A job at a loss may make up a minimum load, but only if the batch can then beat the best without it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PackWithMinLoads(int block, Vector<float> cells, KnapsackTable table)
    {
        table.StartExact();
        table.PackExact(largest);
        var worthwhile = Vector<float>.Zero;
        foreach (var (least, most) in Loads)
        {
            var known = table.Within(least, most);
            worthwhile = Vector.MinNative(worthwhile,
                (mayEarn ? known : Vector.MaxNative(known, Vector<float>.Zero)) - table.Within(0, most));
        }

        if (!Vector.LessThanAny(worthwhile, Vector<float>.Zero)) return;
        table.Clear();
        for (var i = 0; i < members.Length; i++)
        {
            if (gainingBlocks[i].First > block || gainingBlocks[i].Last >= block) continue;
            var gain = members[i].In(cells);
            if (Vector.GreaterThanAny(gain, worthwhile)) table.Add(members[i].Job, members[i].Size, gain);
        }

        table.Work += WorkPerItem * members.Length;
        table.PackExact(largest);
    }

    /// <summary>Gives each slot its cell's profit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spread(Vector<float> profit, int at)
    {
        var stride = grid.Stride;
        if (stride == 1)
        {
            Vector.Widen(profit, out var low, out var high);
            Lanes.Store(Profits, at, low);
            Lanes.Store(Profits, at + Vector<double>.Count, high);
            return;
        }

        for (var cell = 0; cell < SlotGrid.CellsPerBlock; cell++)
        {
            double value = profit[cell];
            for (var slot = 0; slot < stride; slot++) Lanes.At(Profits, at++) = value;
        }
    }
}
