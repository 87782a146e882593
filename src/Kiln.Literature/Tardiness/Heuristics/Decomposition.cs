using System.Numerics;

namespace Kiln.Literature.Tardiness;

/// <summary>
/// DH(λ, α, iter): puts λ neighbouring batches of a machine in their best order, fixes the first α, and moves on.
/// It passes over the machine until nothing improves, at most iter times.
/// </summary>
internal sealed class Decomposition(FamilyProblem problem, int lambda, int alpha, int passes)
{
    private readonly double[] least = new double[1 << lambda];
    private readonly double[] elapsed = new double[1 << lambda];
    private readonly byte[] last = new byte[1 << lambda];
    private readonly int[] window = new int[lambda];
    private readonly bool[] settled = new bool[problem.Jobs.Length];
    private BudgetPoller poller = new(problem.Budget);

    public static MethodParameter[] Parameters { get; } =
    [
        new("lambda", "5", "DH: the batches that are put in their best order at a time."),
        new("alpha", "2", "DH: how many of them are then fixed."),
        new("iter", "15", "DH: the most passes over a machine."),
    ];

    public static Decomposition Of(FamilyProblem problem, Settings settings)
    {
        var lambda = settings.Whole("lambda", 5, 1, 12);
        return new(
            problem, lambda, settings.Whole("alpha", Math.Min(2, lambda), 1, lambda), settings.Whole("iter", 15, 0, 1_000_000));
    }

    public void Improve(BatchSequences sequences)
    {
        for (var machine = 0; machine < problem.MachineCount; machine++) Improve(sequences, sequences.OnMachine(machine));
    }

    public void Improve(BatchSequences sequences, Span<int> sequence)
    {
        // A window that is in its best order stays so until an overlapping one changes.
        var isBest = settled.AsSpan(0, sequence.Length);
        isBest.Clear();
        var improved = sequence.Length > 1;
        for (var pass = 0; pass < passes && improved; pass++)
        {
            improved = false;
            var start = 0.0;
            for (var at = 0; ; at += alpha)
            {
                var size = Math.Min(lambda, sequence.Length - at);
                if (!isBest[at] && poller.IsSpent((long)problem.LargestBatch * size << size)) return;
                if (!isBest[at] && Reorder(sequences, sequence.Slice(at, size), start))
                {
                    improved = true;
                    isBest[Math.Max(0, at - lambda + 1)..(at + size)].Clear();
                }

                isBest[at] = true;
                if (at + size == sequence.Length) break;
                foreach (var batch in sequence.Slice(at, alpha)) start += sequences.Duration(batch);
            }
        }
    }

    // A set of batches ends at the same time in any order, so the best of λ! orders is found over 2^λ sets.
    private bool Reorder(BatchSequences sequences, Span<int> batches, double start)
    {
        var present = 0.0;
        var time = start;
        foreach (var batch in batches) present += problem.Cost(sequences.Jobs(batch), time += sequences.Duration(batch));
        if (present == 0) return false;

        var all = (1 << batches.Length) - 1;
        elapsed[0] = start;
        for (var set = 1; set <= all; set++)
        {
            var end = elapsed[set] = elapsed[set & (set - 1)] + sequences.Duration(batches[BitOperations.TrailingZeroCount(set)]);
            var best = present;
            var choice = 0;
            for (var rest = set; rest != 0; rest &= rest - 1)
            {
                var member = BitOperations.TrailingZeroCount(rest);
                var cost = least[set ^ (1 << member)];
                if (cost > best) continue;
                cost += problem.Cost(sequences.Jobs(batches[member]), end);
                if (cost <= best)
                {
                    best = cost;
                    choice = member;
                }
            }

            least[set] = best < present ? best : double.PositiveInfinity;
            last[set] = (byte)choice;
        }

        if (!FamilyProblem.IsBelow(least[all], present)) return false;
        batches.CopyTo(window);
        for (int set = all, at = batches.Length - 1; set != 0; set ^= 1 << last[set]) batches[at--] = window[last[set]];
        return true;
    }
}
