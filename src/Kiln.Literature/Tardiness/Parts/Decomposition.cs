using System.Numerics;

namespace Kiln.Literature.Tardiness;

/// <summary>
/// DH(λ, α, iter): puts λ neighbouring batches of a machine in their best order, fixes the first α, and moves on.
/// It passes over the machine until nothing improves, at most iter times.
/// </summary>
internal sealed class Decomposition(Shop shop, int lambda, int alpha, int passes)
{
    private readonly double[] least = new double[1 << lambda];
    private readonly double[] elapsed = new double[1 << lambda];
    private readonly byte[] last = new byte[1 << lambda];
    private readonly int[] window = new int[lambda];
    private readonly bool[] settled = new bool[shop.Jobs.Length];
    private Pace pace = new(shop.Budget);

    public static MethodParameter[] Parameters { get; } =
    [
        new("lambda", "5", "DH: the batches that are put in their best order at a time."),
        new("alpha", "2", "DH: how many of them are then fixed."),
        new("iter", "15", "DH: the most passes over a machine."),
    ];

    public static Decomposition Of(Shop shop, Settings settings)
    {
        var lambda = settings.Whole("lambda", 5, 1, 12);
        return new(shop, lambda, settings.Whole("alpha", Math.Min(2, lambda), 1, lambda), settings.Whole("iter", 15, 0, 1_000_000));
    }

    public void Improve(Layout layout)
    {
        for (var machine = 0; machine < shop.MachineCount; machine++) Improve(layout, layout.Row(machine));
    }

    public void Improve(Layout layout, Span<int> row)
    {
        // A window that is in its best order stays so until an overlapping one changes.
        var isBest = settled.AsSpan(0, row.Length);
        isBest.Clear();
        var improved = row.Length > 1;
        for (var pass = 0; pass < passes && improved; pass++)
        {
            improved = false;
            var start = 0.0;
            for (var at = 0; ; at += alpha)
            {
                var size = Math.Min(lambda, row.Length - at);
                if (!isBest[at] && pace.IsOut((long)shop.LargestBatch * size << size)) return;
                if (!isBest[at] && Reorder(layout, row.Slice(at, size), start))
                {
                    improved = true;
                    isBest[Math.Max(0, at - lambda + 1)..(at + size)].Clear();
                }

                isBest[at] = true;
                if (at + size == row.Length) break;
                foreach (var batch in row.Slice(at, alpha)) start += layout.Duration(batch);
            }
        }
    }

    // A set of batches ends at the same time in any order, so the best of λ! orders is found over 2^λ sets.
    private bool Reorder(Layout layout, Span<int> batches, double start)
    {
        var (present, time) = (0.0, start);
        foreach (var batch in batches) present += shop.Cost(layout.Jobs(batch), time += layout.Duration(batch));
        if (present == 0) return false;

        var all = (1 << batches.Length) - 1;
        elapsed[0] = start;
        for (var set = 1; set <= all; set++)
        {
            var end = elapsed[set] = elapsed[set & (set - 1)] + layout.Duration(batches[BitOperations.TrailingZeroCount(set)]);
            var (best, choice) = (present, 0);
            for (var rest = set; rest != 0; rest &= rest - 1)
            {
                var member = BitOperations.TrailingZeroCount(rest);
                var cost = least[set ^ (1 << member)];
                if (cost > best) continue;
                cost += shop.Cost(layout.Jobs(batches[member]), end);
                if (cost <= best) (best, choice) = (cost, member);
            }

            (least[set], last[set]) = (best < present ? best : double.PositiveInfinity, (byte)choice);
        }

        if (!Shop.IsBelow(least[all], present)) return false;
        batches.CopyTo(window);
        for (int set = all, at = batches.Length - 1; set != 0; set ^= 1 << last[set]) batches[at--] = window[last[set]];
        return true;
    }
}
