using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>
/// Seeks the multipliers that give the highest bound, by Barahona and Anbil's volume algorithm: each step leaves the best
/// multipliers so far along a running mean of the subgradients.
/// </summary>
internal sealed class VolumeAscent
{
    public const int MostSteps = 8_000;
    private const int ReviewEvery = 100;

    // The step size is the share of the gap that a step aims to close. It grows with each gain, and shrinks after some failures.
    // A long ascent grows more patient, and trusts each new subgradient less.
    private const double LeastStepSize = 1e-7;
    private const double MostStepSize = 2;
    private const double Growth = 1.2;
    private const double Shrinkage = 0.66;
    private const double FirstPatience = 4;
    private const double StepsPerPatience = 40;
    private const double LeastGap = 0.05;
    private const double LeastGain = 1e-7;

    // The blend is the most that a new subgradient counts.
    private const double FirstBlend = 0.5;
    private const double StepsToHalveBlend = 150;
    private const double BlendRange = 10;

    /// <summary>A multiplier moves in proportion to the root of its size, counted from this share of the mean size.</summary>
    private const double SmallestMultiplier = 0.3;

    private readonly IRelaxation relaxation;
    private readonly double[] scale;
    private readonly double[] direction;
    private readonly double[] counts;
    private double[] best;
    private double[] trial;

    public VolumeAscent(IRelaxation relaxation)
    {
        var n = relaxation.Highest.Length;
        this.relaxation = relaxation;
        best = new double[n];
        trial = new double[n];
        scale = new double[n];
        direction = new double[n];
        counts = new double[n];
    }

    /// <summary>The best multipliers of the last ascent.</summary>
    public double[] Multipliers => best;

    /// <summary>Climbs until the bound stalls or the steps or the budget are spent, and returns the bound.</summary>
    public double Climb(AscentRun run, double[] start, double stepSize, int steps = MostSteps)
    {
        StartFrom(start);
        var bound = run.Evaluate(relaxation, best, counts);
        for (var job = 0; job < best.Length; job++) direction[job] = 1 - counts[job];
        var failures = 0;
        var reviewed = double.NegativeInfinity;
        for (var step = 1; step <= steps && stepSize > LeastStepSize && !run.Budget.IsSpent; step++)
        {
            var gap = run.GapFrom(bound);
            if (gap <= 0 || !Move(stepSize * Math.Max(gap, LeastGap * Math.Abs(bound)))) break;
            var value = run.Evaluate(relaxation, trial, counts);
            var agrees = Blend(FirstBlend / (1 + (step / StepsToHalveBlend)));
            var gains = value > bound + (LeastGain * Math.Abs(bound));
            if (value > bound)
            {
                (best, trial) = (trial, best);
                bound = value;
            }

            if (gains)
            {
                failures = 0;
                if (agrees) stepSize = Math.Min(MostStepSize, stepSize * Growth);
            }
            else if (++failures >= FirstPatience + (step / StepsPerPatience))
            {
                stepSize *= Shrinkage;
                failures = 0;
            }

            if (step % ReviewEvery != 0) continue;
            run.Report(bound);
            if (run.HasStalled(reviewed, bound)) break;
            reviewed = bound;
        }

        run.Report(bound);
        return bound;
    }

    private void StartFrom(double[] start)
    {
        var sum = 0.0;
        for (var job = 0; job < best.Length; job++)
        {
            best[job] = Math.Clamp(start[job], relaxation.Lowest[job], relaxation.Highest[job]);
            sum += Math.Abs(best[job]);
        }

        for (var job = 0; job < best.Length; job++)
        {
            var size = sum > 0 ? Math.Abs(best[job]) * best.Length / sum : 0;
            var isFree = relaxation.Highest[job] > relaxation.Lowest[job];
            scale[job] = isFree ? relaxation.Scale[job] * Math.Sqrt(SmallestMultiplier + size) : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Move(double gain)
    {
        var norm = 0.0;
        for (var job = 0; job < best.Length; job++)
            if (!IsHeld(job)) norm += scale[job] * direction[job] * direction[job];
        if (norm < 1e-12 || !(gain > 0)) return false;
        for (var job = 0; job < best.Length; job++)
            trial[job] = Math.Clamp(best[job] + (gain / norm * scale[job] * direction[job]), relaxation.Lowest[job],
                relaxation.Highest[job]);
        return true;
    }

    /// <summary>Mixes the new subgradient into the direction so as to shorten it, and says whether the two agreed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Blend(double most)
    {
        var old = 0.0;
        var both = 0.0;
        var fresh = 0.0;
        for (var job = 0; job < best.Length; job++)
        {
            if (IsHeld(job)) continue;
            var mean = direction[job];
            var slope = 1 - counts[job];
            old += scale[job] * mean * mean;
            both += scale[job] * mean * slope;
            fresh += scale[job] * slope * slope;
        }

        var share = Math.Clamp((old - both) / Math.Max(1e-12, old - (2 * both) + fresh), most / BlendRange, most);
        for (var job = 0; job < best.Length; job++) direction[job] += share * (1 - counts[job] - direction[job]);
        return both >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsHeld(int job) =>
        direction[job] < 0 ? best[job] <= relaxation.Lowest[job] : best[job] >= relaxation.Highest[job];
}
