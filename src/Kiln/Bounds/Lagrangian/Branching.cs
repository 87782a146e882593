namespace Kiln.Bounds;

/// <summary>
/// Raises a settled bound by splitting the plans into those where a job starts before a slot and those where it does not. The
/// part with the lowest bound is split next, so that bound holds for all plans whenever the work stops.
/// </summary>
internal sealed class Branching(LagrangianRelaxation relaxation, VolumeAscent ascent)
{
    private const int StepsPerPart = 100;
    private const double StepSize = 0.2;
    private const int MostSplits = 16_384;

    // It gives up where doubling the splits has closed less than this share of the gap.
    private const int FirstReview = 16;
    private const double LeastProgress = 0.05;
    private readonly int jobs = relaxation.Instance.OperationCount;

    /// <summary>
    /// Splits until the budget or so many steps are spent, the bound stalls, or no part can hold a better plan.
    /// </summary>
    public void Run(SolveContext context, Budget budget, double settled, double mostSteps)
    {
        var granularity = ObjectiveGranularity.Of(relaxation.Instance);
        var open = new PriorityQueue<Part, double>();
        var whole = new Range[jobs];
        Array.Fill(whole, 0..(relaxation.Slots + 1));
        Add(whole, ascent.Multipliers, settled);
        var reviewed = settled;
        var mostSplits = Math.Min(MostSplits, mostSteps / (2 * StepsPerPart));
        for (var splits = 0; open.TryDequeue(out var part, out var bound); splits++)
        {
            context.Bound(granularity.RoundUp(bound), relaxation.Missing);
            if (part.Job < 0 || splits >= mostSplits || budget.IsSpent || context.ShouldStop) return;
            if (splits >= FirstReview && int.IsPow2(splits))
            {
                if (bound - reviewed < LeastProgress * (context.Best!.Cost - bound)) return;
                reviewed = bound;
            }

            var window = part.Windows[part.Job];
            foreach (var side in (ReadOnlySpan<Range>)[window.Start..part.Slot, part.Slot..window.End])
            {
                Range[] windows = [.. part.Windows];
                windows[part.Job] = side;
                Add(windows, part.Multipliers, bound);
            }
        }

        void Add(Range[] windows, double[] multipliers, double least)
        {
            relaxation.Restrict(windows);
            var bound = Math.Max(least, ascent.Resume(context, budget, multipliers, StepSize, StepsPerPart));
            var (job, slot) = MostScattered(windows, ascent.Multipliers);
            open.Enqueue(new(windows, [.. ascent.Multipliers], job, slot), bound);
        }
    }

    /// <summary>
    /// The job whose starts lay furthest apart in the last ascent, for its multiplier, and the slot after their mean.
    /// </summary>
    private (int Job, int Slot) MostScattered(Range[] windows, double[] multipliers)
    {
        var chosen = (-1, 0);
        var most = 0.0;
        for (var job = 0; job < jobs; job++)
        {
            var starts = relaxation.Starts.AsSpan(job * (relaxation.Slots + 1), relaxation.Slots + 1);
            var runs = 0.0;
            var mean = 0.0;
            var spread = 0.0;
            for (var slot = 0; slot < starts.Length; slot++)
            {
                runs += starts[slot];
                mean += (double)slot * starts[slot];
            }

            if (runs == 0) continue;
            mean /= runs;
            for (var slot = 0; slot < starts.Length; slot++) spread += starts[slot] * Math.Abs(slot - mean);
            var score = spread / Math.Max(runs, StepsPerPart) * (Math.Abs(multipliers[job]) + 1e-6);
            if (score > most && (int)mean + 1 < windows[job].End.Value)
            {
                chosen = (job, (int)mean + 1);
                most = score;
            }
        }

        return chosen;
    }

    private sealed record Part(Range[] Windows, double[] Multipliers, int Job, int Slot);
}
