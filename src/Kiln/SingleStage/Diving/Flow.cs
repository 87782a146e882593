using System.Numerics;
using System.Runtime.CompilerServices;
using static Kiln.SingleStage.Layout;

namespace Kiln.SingleStage;

/// <summary>
/// Like machines as a flow through time. Each path of slots is taken with a probability that grows with its profit.
/// </summary>
internal sealed unsafe class Flow
{
    private readonly Arc* arcs;
    private readonly int count;
    private readonly int steps;
    private readonly float* best;
    private readonly double* paths;
    private readonly double* arriving;
    private readonly float* idle;

    public Flow(Arena arena, SlotKind[] kinds, int[] machines, int steps, Func<int, int, bool> isOpen)
    {
        (Kinds, Machines, count, this.steps) = (kinds, machines, kinds.Length, steps);
        var padded = steps + kinds.Select(kind => kind.Length).DefaultIfEmpty().Max() + 32;
        best = arena.Take<float>(padded);
        idle = arena.Take<float>(padded);
        paths = arena.Take<double>(padded);
        arriving = arena.Take<double>(padded);
        Padded = padded;
        new Span<double>(paths, padded).Fill(1);
        arcs = arena.Take<Arc>(count);
        for (var k = 0; k < count; k++)
        {
            var arc = arcs + k;
            *arc = new() { Profit = kinds[k].Profit, Use = kinds[k].Use, Length = kinds[k].Length };
            arc->Weight = arena.Take<float>(padded);
            arc->Barrier = arena.Take<float>(padded);
            for (var t = 0; t < steps; t++) arc->Barrier[t] = isOpen(t, arc->Length) ? 0 : 1e9f;
        }
    }

    public SlotKind[] Kinds { get; }

    public int[] Machines { get; }

    private int Padded { get; }

    /// <summary>Sends each machine on from the step at which it is free, and adds the flow to the slots' use.</summary>
    [MethodImpl(Hot)]
    public void Send(int[] free, float heat)
    {
        var first = steps;
        foreach (var machine in Machines) first = Math.Min(first, free[machine]);

        // The best profit from each step on keeps the weights within range. A slot costs a little, or empty ones would come free.
        var toll = heat;
        for (var t = steps - 1; t >= first; t--)
        {
            var most = 0f;
            for (var arc = arcs; arc < arcs + count; arc++)
                most = float.MaxNative(most, arc->Profit[t] - arc->Barrier[t] + best[t + arc->Length]);
            best[t] = float.MaxNative(most - toll, best[t + 1]);
        }

        for (var t = first; t < steps; t += Vector<float>.Count)
        {
            var here = Vector.Load(best + t);
            Decay(Vector.Load(best + t + 1) - here, heat).Store(idle + t);
            for (var arc = arcs; arc < arcs + count; arc++)
            {
                var profit = Vector.Load(arc->Profit + t) - Vector.Load(arc->Barrier + t) + Vector.Load(best + t + arc->Length);
                Decay(profit - new Vector<float>(toll) - here, heat).Store(arc->Weight + t);
            }
        }

        for (var t = steps - 1; t >= first; t--)
        {
            var sum = 0.0;
            for (var arc = arcs; arc < arcs + count; arc++) sum += arc->Weight[t] * paths[t + arc->Length];
            paths[t] = sum + (idle[t] * paths[t + 1]);
        }

        new Span<double>(arriving, Padded).Clear();
        foreach (var machine in Machines)
            if (free[machine] < steps) arriving[free[machine]] += 1 / paths[free[machine]];
        for (var t = first; t < steps; t++)
        {
            var mass = arriving[t];
            if (mass * paths[t] < 1e-4) continue;
            arriving[t + 1] += mass * idle[t];
            for (var arc = arcs; arc < arcs + count; arc++)
            {
                var sent = mass * arc->Weight[t];
                arriving[t + arc->Length] += sent;
                arc->Use[t] += (float)(sent * paths[t + arc->Length]);
            }
        }
    }

    /// <summary>
    /// For a machine free from this step, the chance that its next slot is of this kind, and the likeliest start of that.
    /// </summary>
    [MethodImpl(Hot)]
    public (double Chance, int Start) Next(int kind, int free)
    {
        var (total, most, start) = (0.0, 0.0, free);
        var mass = 1 / paths[free];
        for (var t = free; t < steps && mass * paths[t] > 1e-3; mass *= idle[t++])
        {
            var chance = mass * arcs[kind].Weight[t] * paths[t + arcs[kind].Length];
            total += chance;
            if (chance > most) (most, start) = (chance, t);
        }

        return (total, start);
    }

    /// <summary>Close to exp(loss / heat) for a loss of zero or less, and exactly 0 far below.</summary>
    [MethodImpl(Inline)]
    private static Vector<float> Decay(Vector<float> loss, float heat)
    {
        var root = Vector<float>.One + (loss * (1 / (16 * heat)));
        root &= Vector.GreaterThan<float>(root, new(0.25f));
        root *= root;
        root *= root;
        root *= root;
        return root * root;
    }

    private struct Arc
    {
        public float* Profit;

        /// <summary>Prohibitive where the machine is closed.</summary>
        public float* Barrier;
        public float* Use;
        public float* Weight;
        public int Length;
    }
}
