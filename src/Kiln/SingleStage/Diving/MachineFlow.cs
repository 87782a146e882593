using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// Identical machines as a flow through time. Each path of slots is taken with a probability that grows with its profit.
/// </summary>
internal sealed class MachineFlow
{
    /// <summary>The cost of a slot that starts while the machine is closed.</summary>
    private const float Prohibitive = 1e9f;

    /// <summary>
    /// Less than this much of a machine is not sent on; and less than this chance ends the look for its next slot.
    /// </summary>
    private const double LeastFlow = 1e-4;
    private const double LeastChance = 1e-3;

    private readonly NativeArray<Arc> arcs;
    private readonly int count;
    private readonly int steps;

    /// <summary>By step: the best profit from there on, and the sum of the weights of all paths from there on.</summary>
    private readonly NativeArray<float> best;
    private readonly NativeArray<double> paths;

    /// <summary>By step: the weight of the paths that arrive there, and the weight of standing idle for that step.</summary>
    private readonly NativeArray<double> arriving;
    private readonly NativeArray<float> idle;

    public MachineFlow(Arena arena, SlotKind[] kinds, int[] machines, int steps, Func<int, int, bool> isOpen)
    {
        Kinds = kinds;
        Machines = machines;
        count = kinds.Length;
        this.steps = steps;
        var padded = steps + kinds.Select(kind => kind.Length).DefaultIfEmpty().Max() + (2 * SlotKind.WidestVector);
        best = arena.Array<float>(padded);
        idle = arena.Array<float>(padded);
        paths = arena.Array<double>(padded);
        arriving = arena.Array<double>(padded);
        Padded = padded;
        paths.AsSpan(padded).Fill(1);
        arcs = arena.Array<Arc>(count);
        for (var k = 0; k < count; k++)
        {
            ref var arc = ref arcs[k];
            arc = new() { Profit = kinds[k].Profit, Use = kinds[k].Use, Length = kinds[k].Length };
            arc.Weight = arena.Array<float>(padded);
            arc.Barrier = arena.Array<float>(padded);
            for (var t = 0; t < steps; t++) arc.Barrier[t] = isOpen(t, arc.Length) ? 0 : Prohibitive;
        }
    }

    public SlotKind[] Kinds { get; }

    public int[] Machines { get; }

    private int Padded { get; }

    /// <summary>Sends each machine on from the step at which it is free, and adds the flow to the slots' use.</summary>
    [MethodImpl(Jit.Hot)]
    public void Send(int[] free, float heat)
    {
        var arcs = this.arcs.AsSpan(count);
        var first = steps;
        foreach (var machine in Machines) first = Math.Min(first, free[machine]);

        // Weights are relative to the best profit, which keeps them within range. Each slot costs a little, to deter empty ones.
        var slotCost = heat;
        for (var t = steps - 1; t >= first; t--)
        {
            var most = 0f;
            foreach (ref var arc in arcs)
                most = float.MaxNative(most, arc.Profit[t] - arc.Barrier[t] + best[t + arc.Length]);
            best[t] = float.MaxNative(most - slotCost, best[t + 1]);
        }

        for (var t = first; t < steps; t += Vector<float>.Count)
        {
            var here = best.Load(t);
            idle.Store(t, Decay(best.Load(t + 1) - here, heat));
            foreach (ref var arc in arcs)
            {
                var profit = arc.Profit.Load(t) - arc.Barrier.Load(t) + best.Load(t + arc.Length);
                arc.Weight.Store(t, Decay(profit - new Vector<float>(slotCost) - here, heat));
            }
        }

        for (var t = steps - 1; t >= first; t--)
        {
            var sum = 0.0;
            foreach (ref var arc in arcs) sum += arc.Weight[t] * paths[t + arc.Length];
            paths[t] = sum + (idle[t] * paths[t + 1]);
        }

        arriving.AsSpan(Padded).Clear();
        foreach (var machine in Machines)
            if (free[machine] < steps) arriving[free[machine]] += 1 / paths[free[machine]];
        for (var t = first; t < steps; t++)
        {
            var mass = arriving[t];
            if (mass * paths[t] < LeastFlow) continue;
            arriving[t + 1] += mass * idle[t];
            foreach (ref var arc in arcs)
            {
                var sent = mass * arc.Weight[t];
                arriving[t + arc.Length] += sent;
                arc.Use[t] += (float)(sent * paths[t + arc.Length]);
            }
        }
    }

    /// <summary>
    /// For a machine free from this step, the chance that its next slot is of this kind, and the likeliest start of that.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public (double Chance, int Start) Next(int kind, int free)
    {
        var total = 0.0;
        var most = 0.0;
        var start = free;
        var mass = 1 / paths[free];
        for (var t = free; t < steps && mass * paths[t] > LeastChance; mass *= idle[t++])
        {
            var chance = mass * arcs[kind].Weight[t] * paths[t + arcs[kind].Length];
            total += chance;
            if (chance <= most) continue;
            most = chance;
            start = t;
        }

        return (total, start);
    }

    /// <summary>
    /// Close to exp(loss / heat) for a loss of zero or less, and exactly 0 far below: (1 + x / 16) to the 16th.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static Vector<float> Decay(Vector<float> loss, float heat)
    {
        var root = Vector<float>.One + (loss * (1 / (16 * heat)));
        root &= Vector.GreaterThan<float>(root, new(0.25f));
        root *= root;
        root *= root;
        root *= root;
        return root * root;
    }

    /// <summary>One kind of slot, by the step at which it starts.</summary>
    private struct Arc
    {
        public NativeArray<float> Profit;

        /// <summary>Prohibitive where the machine is closed.</summary>
        public NativeArray<float> Barrier;
        public NativeArray<float> Use;
        public NativeArray<float> Weight;
        public int Length;
    }
}
