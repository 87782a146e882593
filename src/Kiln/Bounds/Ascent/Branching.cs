namespace Kiln.Bounds;

/// <summary>
/// Raises a settled bound by splitting the plans into those where a job starts before a slot and those where it does not. The
/// part with the lowest bound is split next, so that bound holds for all plans whenever the work stops.
/// </summary>
internal sealed class Branching(ITimedRelaxation relaxation)
{
    private const int StepsPerPart = 60;
    private const double StepSize = 0.2;
    private const int MostSplits = 16_384;

    // It gives up where doubling the splits has closed less than this share of the gap.
    private const int FirstReview = 16;
    private const double LeastProgress = 0.05;
    private readonly int jobs = relaxation.Highest.Length;
    private readonly VolumeAscent ascent = new(relaxation);

    /// <summary>The least work with which branching is worth starting.</summary>
    public static double LeastWork(IRelaxation relaxation) => FirstReview * StepsPerPart * relaxation.Work;

    /// <summary>Splits until the budget is spent, the bound stalls, or no part can hold a better plan.</summary>
    public void Run(AscentRun run, double[] multipliers, double settled)
    {
        var open = new PriorityQueue<Part, double>();
        var whole = new Range[jobs];
        Array.Fill(whole, 0..(relaxation.Slots + 1));
        Add(whole, multipliers, settled);
        var reviewed = settled;
        for (var splits = 0; open.TryDequeue(out var part, out var bound); splits++)
        {
            run.Report(bound);
            if (part.Job < 0 || splits >= MostSplits || bound >= run.Target || run.Budget.IsSpent) return;
            if (splits >= FirstReview && int.IsPow2(splits))
            {
                if (bound - reviewed < LeastProgress * (run.Target - bound)) return;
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

        void Add(Range[] windows, double[] from, double least)
        {
            relaxation.Restrict(windows);
            var bound = Math.Max(least, ascent.Climb(run.Silent, from, StepSize, StepsPerPart));
            var (job, slot) = MostScattered(windows, ascent.Multipliers);
            open.Enqueue(new(windows, [.. ascent.Multipliers], job, slot), bound);
        }
    }

    /// <summary>
    /// The job whose starts lay furthest apart in the last ascent, for its multiplier, and the slot after their mean. A job at
    /// its highest multiplier has run outside the model whenever it has not run within.
    /// </summary>
    private (int Job, int Slot) MostScattered(Range[] windows, double[] multipliers)
    {
        var runs = new double[jobs];
        var sums = new double[jobs];
        var spreads = new double[jobs];
        var starts = relaxation.Starts;
        foreach (var (job, _, times) in starts) runs[job] += times;
        for (var job = 0; job < jobs; job++)
        {
            var outside = StepsPerPart - (int)runs[job];
            if (runs[job] == 0 || outside <= 0 || multipliers[job] < relaxation.Highest[job]) continue;
            starts.Add((job, relaxation.Slots, outside));
            runs[job] += outside;
        }

        foreach (var (job, slot, times) in starts) sums[job] += (double)slot * times;
        foreach (var (job, slot, times) in starts) spreads[job] += times * Math.Abs(slot - (sums[job] / runs[job]));
        var chosen = (-1, 0);
        var most = 0.0;
        for (var job = 0; job < jobs; job++)
        {
            var score = spreads[job] / Math.Max(runs[job], StepsPerPart) * (Math.Abs(multipliers[job]) + 1e-6);
            if (!(score > most)) continue;
            var slot = (int)(sums[job] / runs[job]) + 1;
            if (slot <= windows[job].Start.Value || slot >= windows[job].End.Value) continue;
            chosen = (job, slot);
            most = score;
        }

        return chosen;
    }

    private sealed record Part(Range[] Windows, double[] Multipliers, int Job, int Slot);
}
