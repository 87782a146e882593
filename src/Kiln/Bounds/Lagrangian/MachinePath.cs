using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>A kind of batch on a path. See <see cref="MachinePath"/>.</summary>
/// <param name="Knapsack">Its loads.</param>
/// <param name="Loads">Which of the knapsack's ranges of loads is the machine's.</param>
/// <param name="Cost">What it costs, energy aside.</param>
/// <param name="Energy">By slot, what a kilowatt costs over it; null where that does not count.</param>
internal readonly record struct PathArc(BatchKnapsack Knapsack, int Loads, double Cost, double[]? Energy);

/// <summary>
/// Like machines in the relaxation: each takes the cheapest path through time, whose arcs are batches. A true start counts from
/// the slot that it lies in, and lengths are rounded down to slots, so every true sequence is such a path. The path is found
/// backwards, for a vector of slots at a time.
/// </summary>
internal sealed class MachinePath
{
    private const int WorkPerArc = 8;
    private const int WorkPerState = 16;
    private const int WorkPerSetup = 2;
    private static readonly Vector<double> Barred = new(double.PositiveInfinity);

    private readonly SlotGrid grid;
    private readonly Arc[] arcs;
    private readonly PathSetups setups;
    private readonly int[] setupSlots;
    private readonly (int Slot, double Cost)[] firstSetups;
    private readonly double power;
    private readonly int states;
    private readonly int width;

    /// <summary>By slot, the longest batch that can start in it, in ticks.</summary>
    private readonly double[] room;

    /// <summary>By slot, what it costs that the machine's last batch ends then.</summary>
    private readonly double[] whenDone;

    /// <summary>
    /// By state × width + slot, the least cost from there on: after a batch of the state, and after a setup for it.
    /// </summary>
    private readonly double[] whenFree;
    private readonly double[] whenSet;
    private readonly double[] chosenArc;
    private readonly int[] longArcs;
    private readonly int[] shortArcs;
    private int longCount;
    private int shortCount;

    /// <param name="x">The instance.</param>
    /// <param name="machine">One of the machines.</param>
    /// <param name="grid">The slots.</param>
    /// <param name="batches">What they run.</param>
    /// <param name="setups">Their setups.</param>
    /// <param name="power">The factor on an arc's energy.</param>
    /// <param name="endCosts">
    /// For each of <see cref="Width"/> slots, what it costs that a machine ends then. It never falls.
    /// </param>
    public MachinePath(Instance x, int machine, SlotGrid grid, PathArc[] batches, PathSetups setups, double power,
        double[] endCosts)
    {
        this.grid = grid;
        this.setups = setups;
        this.power = power;
        states = setups.States;
        width = endCosts.Length;
        whenDone = endCosts;
        whenFree = new double[states * width];
        whenSet = new double[states * width];
        chosenArc = new double[states * width];
        Array.Fill(whenSet, double.PositiveInfinity);
        for (var state = 0; state < states; state++) whenDone.CopyTo(whenFree, state * width);
        setupSlots = Array.ConvertAll(setups.Times, grid.SlotsIn);

        // The first setup may be done in the time of the pins, since it may lead through them.
        var opens = x.Calendar[machine].From is [var first, ..] ? first : grid.Horizon;
        firstSetups = [.. Enumerable.Range(states * states, states)
            .Select(at => (grid.SlotsIn(opens + setups.Times[at] - grid.Origin), setups.Costs[at]))];
        room = Room(x.Earliest.Calendar[machine], grid, setups.Shortest);
        arcs = Array.ConvertAll(batches, batch =>
        {
            var (family, length, _) = batch.Knapsack.Level;
            var row = setups.StateOf[family] * width;
            return new Arc(batch, batch.Knapsack.Profits, batch.Loads * grid.SlotsPerBlock, row, grid.SlotsIn(length), length);
        });
        longArcs = new int[arcs.Length];
        shortArcs = new int[arcs.Length];
    }

    /// <summary>The vector operations so far, roughly.</summary>
    public long Work { get; set; }

    /// <summary>The slots that a path's tables need, so that every batch and setup from the last slot ends within them.</summary>
    public static int Width(SlotGrid grid, long longest) => grid.PaddedSlots + grid.SlotsIn(longest) + Vector<double>.Count;

    /// <summary>The work of an evaluation that does not depend on the multipliers.</summary>
    public static double LeastWork(int slots, int states) =>
        (double)slots / Vector<double>.Count * states * (WorkPerState + (WorkPerSetup * states));

    /// <summary>Lets the next block use this arc, whose knapsack has been solved for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int arc)
    {
        if (arcs[arc].Slots >= Vector<double>.Count) longArcs[longCount++] = arc;
        else shortArcs[shortCount++] = arc;
    }

    /// <summary>Extends the paths back through a block, by the arcs that were offered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(int block)
    {
        var lanes = Vector<double>.Count;
        var first = block * grid.SlotsPerBlock;
        for (var slot = first + grid.SlotsPerBlock - lanes; slot >= first; slot -= lanes)
        {
            for (var at = slot; at < whenSet.Length; at += width) Lanes.Store(whenSet, at, new(Lanes.At(whenSet, at + lanes)));
            Relax(longArcs.AsSpan(0, longCount), slot, slot - first);

            // A short arc ends within this very vector, so those are repeated until nothing changes.
            do Settle(slot);
            while (shortCount > 0 && Relax(shortArcs.AsSpan(0, shortCount), slot, slot - first));
        }

        longCount = 0;
        shortCount = 0;
    }

    /// <summary>After the first block, the cost of the best path. Its batches are added to the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Trace(List<(PathArc Batch, int Slot)> batches)
    {
        var cost = 0.0;
        var at = -1;
        for (var state = 0; state < states; state++)
        {
            var (slot, setup) = firstSetups[state];
            if (!(setup + whenSet[(state * width) + slot] < cost)) continue;
            at = (state * width) + slot;
            cost = setup + whenSet[at];
        }

        while (at >= 0)
        {
            while (whenSet[at] == whenSet[at + 1]) at++;
            ref readonly var arc = ref arcs[(int)chosenArc[at]];
            batches.Add((arc.Batch, at - arc.Row));
            at = NextSetup(arc.Row / width, at - arc.Row + arc.Slots);
        }

        return cost;
    }

    private static double[] Room(Calendar calendar, SlotGrid grid, long setup)
    {
        var room = new double[grid.PaddedSlots];
        for (var i = 0; i < calendar.From.Length && calendar.From[i] + setup < grid.Horizon; i++)
        {
            var from = calendar.From[i] + setup;
            var slot = grid.SlotsIn(from - grid.Origin);
            for (; slot < grid.Slots && Math.Max(from, grid.TimeOf(slot)) is var start && start <= calendar.LastStart[i]; slot++)
                room[slot] = Math.Max(room[slot], calendar.To[i] - start);
        }

        return room;
    }

    /// <summary>Where in <see cref="whenSet"/> the best path from a free machine goes on; negative where it ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextSetup(int from, int slot)
    {
        var best = -1;
        var least = whenDone[slot];
        for (var to = 0; to < states && slot < grid.Slots; to++)
        {
            var at = (to * width) + slot + setupSlots[(from * states) + to];
            var cost = setups.Costs[(from * states) + to] + whenSet[at];
            if (!(cost < least)) continue;
            best = at;
            least = cost;
        }

        return best;
    }

    /// <summary>Tries these arcs from a vector of slots, and says whether any was better than what was known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Relax(ReadOnlySpan<int> offered, int slot, int inBlock)
    {
        var longest = Lanes.Load(room, slot);
        var improved = Vector<long>.Zero;
        for (var i = 0; i < offered.Length;)
        {
            var row = Lanes.At(arcs, offered[i]).Row;
            var least = Lanes.Load(whenSet, row + slot);
            var chosen = Lanes.Load(chosenArc, row + slot);
            for (; i < offered.Length && Lanes.At(arcs, offered[i]).Row == row; i++)
            {
                ref readonly var arc = ref Lanes.At(arcs, offered[i]);
                var cost = new Vector<double>(arc.Batch.Cost) - Lanes.Load(arc.Profits, arc.FirstProfit + inBlock);
                if (arc.Batch.Energy is { } energy) cost += Lanes.Load(energy, slot) * power;
                cost += Lanes.Load(whenFree, row + slot + arc.Slots);
                cost = Vector.ConditionalSelect(Vector.LessThan(longest, new Vector<double>(arc.Length)), Barred, cost);
                var isBetter = Vector.LessThan(cost, least);
                chosen = Vector.ConditionalSelect(isBetter, new Vector<double>(offered[i]), chosen);
                least = Vector.MinNative(least, cost);
                improved |= isBetter;
            }

            Lanes.Store(whenSet, row + slot, least);
            Lanes.Store(chosenArc, row + slot, chosen);
        }

        Work += WorkPerArc * offered.Length;
        return improved != Vector<long>.Zero;
    }

    /// <summary>Lets the machine wait for a later slot of the vector, and then chooses its setups.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle(int slot)
    {
        var set = whenSet;
        var costs = setups.Costs;
        for (var first = slot; first < set.Length; first += width)
        {
            var least = Lanes.At(set, first + Vector<double>.Count - 1);
            for (var at = first + Vector<double>.Count - 2; at >= first; at--)
                Lanes.At(set, at) = least = double.MinNative(least, Lanes.At(set, at));
        }

        for (int first = slot, setup = 0; first < set.Length; first += width)
        {
            var least = Lanes.Load(whenDone, slot);
            for (var to = slot; to < set.Length; to += width, setup++)
            {
                least = Vector.MinNative(least,
                    new Vector<double>(Lanes.At(costs, setup)) + Lanes.Load(set, to + Lanes.At(setupSlots, setup)));
            }

            Lanes.Store(whenFree, first, least);
        }

        Work += states * (WorkPerState + (WorkPerSetup * states));
    }

    private readonly record struct Arc(PathArc Batch, double[] Profits, int FirstProfit, int Row, int Slots, double Length);
}
