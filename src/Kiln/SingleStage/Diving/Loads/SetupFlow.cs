using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Machines that are alike, and the batches that they can run.</summary>
/// <param name="Machines">The machines.</param>
/// <param name="Kinds">Their slots, of which no two have the same family and length.</param>
/// <param name="CostOf">What a slot costs from a step; <see cref="SetupFlow.Prohibitive"/> where it cannot run.</param>
internal sealed record FlowLane(int[] Machines, LoadSlots[] Kinds, Func<LoadSlots, int, float> CostOf);

/// <summary>
/// Machines as a flow through time, in which each path of slots is taken with a probability that grows with its profit. A machine
/// ends a slot, is set up for the next, waits, and starts it. Each lane of a vector holds machines of another kind, all with the
/// same setups. The weight of a path is a power of two.
/// </summary>
internal sealed class SetupFlow
{
    public const float Prohibitive = 1e9f;

    /// <summary>Floats hold weights down to about this power of two. The heat rises until no setup loses more.</summary>
    private const float MostLoss = 100;
    private const float LeastWeight = 1e-35f;

    /// <summary>Less than this much of a machine is not sent on.</summary>
    private const float LeastFlow = 1e-7f;

    private readonly FlowLane[] lanes;
    private readonly int steps;
    private readonly int longestSetup;

    /// <summary>An arc is a family and a length. By lane and kind of slot, its arc.</summary>
    private readonly int[][] arcOf;
    private readonly (int Row, int Length)[] arcs;

    /// <summary>Families that need the same setups afterwards share a row. By row × arcs + arc, the setup's steps.</summary>
    private readonly int[] rowOf;
    private readonly int rows;
    private readonly NativeArray<int> setups;

    /// <summary>By step × arcs + arc: what the slot costs, the weight of the paths that start it, and its use.</summary>
    private readonly NativeArray<Vector<float>> costs;
    private readonly NativeArray<Vector<float>> starting;
    private readonly NativeArray<Vector<float>> uses;

    /// <summary>By step: the power of two that its weights are relative to, and the weight of standing idle for it.</summary>
    private readonly NativeArray<Vector<float>> level;
    private readonly NativeArray<Vector<float>> idle;

    /// <summary>By step × rows + row: the weight of all paths of a machine that comes free there.</summary>
    private readonly NativeArray<Vector<float>> ended;

    /// <summary>
    /// Rings of the nearest steps. Going back, they hold the weights of a machine that is set up for an arc, and the logarithms
    /// of those in <see cref="ended"/>. Going forward, they hold the flow that is set up, and the flow that comes free.
    /// </summary>
    private readonly NativeArray<Vector<float>> byArc;
    private readonly NativeArray<Vector<float>> byRow;
    private readonly int ringMask;

    /// <summary>By length of setup × arcs + arc: the weight of what follows it, or the flow that is sent through it.</summary>
    private readonly NativeArray<Vector<float>> afterSetup;
    private float leastHeat;

    /// <param name="arena">Its memory.</param>
    /// <param name="lanes">No more than a vector has.</param>
    /// <param name="steps">The length of the grid.</param>
    /// <param name="families">The number of families.</param>
    /// <param name="setupSteps">The setup from one family to another.</param>
    public SetupFlow(Arena arena, FlowLane[] lanes, int steps, int families, Func<int, int, int> setupSteps)
    {
        this.lanes = lanes;
        this.steps = steps;
        var shapes = lanes.SelectMany(lane => lane.Kinds).Select(kind => (kind.Family, kind.Length)).Distinct().ToList();
        arcOf = Array.ConvertAll(lanes, lane => Array.ConvertAll(lane.Kinds, kind => shapes.IndexOf((kind.Family, kind.Length))));
        var distinct = new List<int[]>();
        rowOf = new int[families];
        for (var family = 0; family < families; family++)
        {
            int[] row = [.. shapes.Select(shape => setupSteps(family, shape.Family))];
            if (!distinct.Exists(row.SequenceEqual)) distinct.Add(row);
            rowOf[family] = distinct.FindIndex(row.SequenceEqual);
        }

        rows = distinct.Count;
        arcs = [.. shapes.Select(shape => (rowOf[shape.Family], shape.Length))];
        setups = arena.Array<int>(rows * arcs.Length);
        distinct.SelectMany(row => row).ToArray().CopyTo(setups.AsSpan(rows * arcs.Length));
        longestSetup = distinct.SelectMany(row => row).DefaultIfEmpty().Max();
        var reach = Math.Max(longestSetup + 1, arcs.Select(arc => arc.Length).DefaultIfEmpty().Max());
        ringMask = (int)BitOperations.RoundUpToPowerOf2((uint)reach + 1) - 1;
        costs = arena.Array<Vector<float>>(steps * arcs.Length);
        starting = arena.Array<Vector<float>>(steps * arcs.Length);
        uses = arena.Array<Vector<float>>(steps * arcs.Length);
        level = arena.Array<Vector<float>>(steps + reach);
        idle = arena.Array<Vector<float>>(steps + reach);
        idle.AsSpan(steps + reach).Fill(Vector<float>.One);
        ended = arena.Array<Vector<float>>(steps * rows);
        byArc = arena.Array<Vector<float>>((ringMask + 1) * arcs.Length);
        byRow = arena.Array<Vector<float>>((ringMask + 1) * rows);
        afterSetup = arena.Array<Vector<float>>((longestSetup + 1) * arcs.Length);
        costs.AsSpan(steps * arcs.Length).Fill(new(Prohibitive));
        foreach (var (l, lane) in lanes.Index())
        {
            foreach (var (k, kind) in lane.Kinds.Index())
                for (var t = 0; t < steps; t++) Lane(costs, (t * arcs.Length) + arcOf[l][k], l) = lane.CostOf(kind, t);
        }
    }

    public IReadOnlyList<FlowLane> Lanes => lanes;

    /// <summary>About how many nodes of a <see cref="LoadDiagram"/> take as long as one step.</summary>
    public int WorkPerStep => 10 + (arcs.Length * (8 + longestSetup + rows) / 2) + arcOf.Sum(kinds => kinds.Length);

    /// <summary>Sends each machine on from where it stands, and adds the flow to the slots' use.</summary>
    /// <param name="first">No machine is free before this step.</param>
    /// <param name="free">By machine, the step at which it is free.</param>
    /// <param name="lastFamily">By machine, the family that it ran last.</param>
    /// <param name="heat">A path that earns this much less is taken e times less often.</param>
    [MethodImpl(Jit.Hot)]
    public void Send(int first, int[] free, int[] lastFamily, float heat)
    {
        var count = arcs.Length;
        for (var l = 0; l < lanes.Length; l++)
        {
            for (var k = 0; k < arcOf[l].Length; k++)
            {
                var profit = lanes[l].Kinds[k].Profit;
                for (int t = first, at = (first * count) + arcOf[l][k]; t < steps; t++, at += count)
                    Lane(uses, at, l) = profit[t];
            }
        }

        Weigh(first, Math.Max(heat, leastHeat));
        Flow(first, free, lastFamily);
        for (var l = 0; l < lanes.Length; l++)
        {
            for (var k = 0; k < arcOf[l].Length; k++)
            {
                var use = lanes[l].Kinds[k].Use;
                for (int t = first, at = (first * count) + arcOf[l][k]; t < steps; t++, at += count) use[t] += Lane(uses, at, l);
            }
        }
    }

    /// <summary>The chance that a machine's next slot is of this kind, and the likeliest start of that.</summary>
    [MethodImpl(Jit.Hot)]
    public (double Chance, int Start) Next(int lane, int kind, int free, int lastFamily)
    {
        var arc = arcOf[lane][kind];
        var ready = free + setups[(rowOf[lastFamily] * arcs.Length) + arc];
        var mass = 1.0 / Lane(ended, (free * rows) + rowOf[lastFamily], lane);
        var total = 0.0;
        var most = 0.0;
        var start = free;
        for (var t = free; t < steps && mass > LeastFlow; mass *= Lane(idle, t++, lane))
        {
            var chance = t < ready ? 0 : mass * Lane(starting, (t * arcs.Length) + arc, lane);
            total += chance;
            if (chance <= most) continue;
            most = chance;
            start = t;
        }

        return (total, start);
    }

    /// <summary>Finds the weights of all paths, from the last step back. The slots' profits are in <see cref="uses"/>.</summary>
    [MethodImpl(Jit.Hot)]
    private void Weigh(int first, float heat)
    {
        const float bitsPerNat = 1.442695f;
        var sharpness = new Vector<float>(bitsPerNat / heat);
        var arcs = this.arcs;
        var count = arcs.Length;
        var greatestLoss = Vector<float>.Zero;
        ClearRings();
        for (var t = steps - 1; t >= first; t--)
        {
            // Each slot costs a little, to deter empty ones.
            var here = starting.From(t * count);
            var top = level[t + 1];
            for (var a = 0; a < arcs.Length; a++)
            {
                var later = byRow[(((t + arcs[a].Length) & ringMask) * rows) + arcs[a].Row];
                here[a] = ((uses[(t * count) + a] - costs[(t * count) + a]) * sharpness) + later - new Vector<float>(bitsPerNat);
                top = Vector.MaxNative(top, here[a]);
            }

            level[t] = top;
            var waiting = idle[t] = FastPowers.OfTwo(level[t + 1] - top);
            greatestLoss = Vector.MaxNative(greatestLoss, top - level[t + longestSetup]);
            var ready = byArc.From((t & ringMask) * count);
            var next = byArc.From(((t + 1) & ringMask) * count);
            for (var a = 0; a < count; a++)
            {
                here[a] = FastPowers.OfTwo(here[a] - top);
                ready[a] = Above(here[a] + (next[a] * waiting), LeastWeight);
            }

            WeighSetups(t);
        }

        leastHeat = 0;
        for (var l = 0; l < lanes.Length; l++) leastHeat = Math.Max(leastHeat, heat * greatestLoss[l] / MostLoss);
    }

    [MethodImpl(Jit.Inline)]
    private void WeighSetups(int t)
    {
        var count = arcs.Length;
        var after = afterSetup;
        var delay = Vector<float>.One;
        for (var setup = 0; setup <= longestSetup; delay *= idle[t + setup++])
        {
            var ready = byArc.From(((t + setup) & ringMask) * count);
            for (var a = 0; a < count; a++) after[(setup * count) + a] = ready[a] * delay;
        }

        // A machine may also run nothing more.
        var stop = FastPowers.OfTwo(-level[t]) + new Vector<float>(LeastWeight);
        for (var row = 0; row < rows; row++)
        {
            var setup = setups.From(row * count);
            var sum = stop;
            for (var a = 0; a < count; a++) sum += after[(setup[a] * count) + a];
            ended[(t * rows) + row] = sum;
            byRow[((t & ringMask) * rows) + row] = FastPowers.Log2(sum) + level[t];
        }
    }

    /// <summary>Follows the flow forward, and leaves each slot's in <see cref="uses"/>.</summary>
    [MethodImpl(Jit.Hot)]
    private void Flow(int first, int[] free, int[] lastFamily)
    {
        var arcs = this.arcs;
        var count = arcs.Length;
        var lastFree = first;
        foreach (var step in free) lastFree = Math.Max(lastFree, step);
        ClearRings();
        for (var t = first; t < steps; t++)
        {
            var ending = byRow.From((t & ringMask) * rows);
            for (var l = 0; l < lanes.Length && t <= lastFree; l++)
            {
                foreach (var machine in lanes[l].Machines)
                    if (free[machine] == t) Lane(ending, rowOf[lastFamily[machine]], l) += 1;
            }

            SetUp(t);
            var ready = byArc.From((t & ringMask) * count);
            var next = byArc.From(((t + 1) & ringMask) * count);
            for (var a = 0; a < arcs.Length; a++)
            {
                var mass = Above(ready[a], LeastFlow);
                var sent = uses[(t * count) + a] = mass * starting[(t * count) + a];
                ready[a] = default;
                next[a] += mass * idle[t];
                byRow[(((t + arcs[a].Length) & ringMask) * rows) + arcs[a].Row] += sent;
            }
        }
    }

    /// <summary>Sends the machines that come free at this step through their setups.</summary>
    [MethodImpl(Jit.Inline)]
    private void SetUp(int t)
    {
        var count = arcs.Length;
        var after = afterSetup;
        var ending = byRow.From((t & ringMask) * rows);
        var delay = Vector<float>.One;
        for (var i = 0; i < (longestSetup + 1) * count; i++) after[i] = default;
        for (var row = 0; row < rows; row++)
        {
            var mass = Above(ending[row], LeastFlow);
            ending[row] = default;
            if (mass == default) continue;
            mass /= ended[(t * rows) + row];
            var setup = setups.From(row * count);
            for (var a = 0; a < count; a++) after[(setup[a] * count) + a] += mass;
        }

        for (var setup = 0; setup <= longestSetup; delay *= idle[t + setup++])
        {
            var ready = byArc.From(((t + setup) & ringMask) * count);
            for (var a = 0; a < count; a++) ready[a] += after[(setup * count) + a] * delay;
        }
    }

    private void ClearRings()
    {
        byArc.AsSpan((ringMask + 1) * arcs.Length).Clear();
        byRow.AsSpan((ringMask + 1) * rows).Clear();
    }

    /// <summary>Zero in place of tiny values, with which some processors are very slow.</summary>
    [MethodImpl(Jit.Inline)]
    private static Vector<float> Above(Vector<float> values, float least) =>
        values & Vector.GreaterThan<float>(values, new(least));

    [MethodImpl(Jit.Inline)]
    private static ref float Lane(NativeArray<Vector<float>> vectors, int index, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Vector<float>, float>(ref vectors[index]), lane);
}
