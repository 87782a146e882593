using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>
/// Seeks the prices that give the highest bound, by Barahona and Anbil's volume algorithm: each step leaves the best prices so far
/// along a running mean of the subgradients.
/// </summary>
internal sealed class VolumeAscent
{
    private const int MostSteps = 8_000;
    private const int ReportEvery = 100;

    // The pace is the share of the gap that a step aims to close. It grows with each gain, and shrinks after so many failures.
    private const double FirstPace = 0.5;
    private const double LeastPace = 1e-6;
    private const double MostPace = 2;
    private const double Growth = 1.1;
    private const double Shrinkage = 0.66;
    private const int Patience = 10;
    private const double LeastGap = 0.05;
    private const double LeastGain = 1e-7;

    // The blend is the most that a new subgradient counts. It halves where the bound stalls between two reports.
    private const double FirstBlend = 0.2;
    private const double LeastBlend = 0.005;
    private const double BlendRange = 10;
    private const double Stall = 2e-4;

    // The first plan is mostly a rule's, whose delays overstate those of a good one.
    private const double DelayShare = 0.25;
    private const double LightestScale = 0.1;
    private const double SumError = 1e-13;

    private readonly LagrangianRelaxation relaxation;
    private readonly double[] scale;
    private readonly double[] direction;
    private readonly double[] counts;
    private double[] best;
    private double[] trial;

    public VolumeAscent(LagrangianRelaxation relaxation, Plan plan)
    {
        var n = relaxation.Instance.JobCount;
        this.relaxation = relaxation;
        (best, trial, scale, direction, counts) = (new double[n], new double[n], new double[n], new double[n], new double[n]);
        PriceAsPlanned(plan);
    }

    /// <summary>The best prices of the last ascent.</summary>
    public double[] Prices => best;

    /// <summary>Climbs from the plan's prices, reporting as it goes, and returns the bound.</summary>
    public double Run(SolveContext context, Budget budget, double mostSteps)
    {
        var granularity = new ObjectiveGranularity(relaxation.Instance);
        var settled = Climb(context, budget, FirstPace, Math.Min(MostSteps, mostSteps), Report);
        Report(settled);
        return settled;

        void Report(double bound) => context.Bound(granularity.RoundUp(Math.Max(relaxation.Trivial, bound)), relaxation.Missing);
    }

    /// <summary>Climbs on from these prices after the relaxation has changed, and returns the bound without reporting it.</summary>
    public double Resume(SolveContext context, Budget budget, double[] prices, double pace, int steps)
    {
        for (var job = 0; job < best.Length; job++) best[job] = Math.Min(prices[job], relaxation.Ceiling[job]);
        return Climb(context, budget, pace, steps, null);
    }

    private double Climb(SolveContext context, Budget budget, double firstPace, double steps, Action<double>? report)
    {
        // The prices of heavy jobs have further to go.
        var x = relaxation.Instance;
        var heaviest = Math.Max(1e-9, x.Weight.Max());
        for (var job = 0; job < best.Length; job++)
            scale[job] = relaxation.Ceiling[job] > relaxation.Floor[job] ? Math.Sqrt(LightestScale + (x.Weight[job] / heaviest)) : 0;

        var bound = relaxation.Evaluate(best, counts);
        for (var job = 0; job < best.Length; job++) direction[job] = 1 - counts[job];
        var (pace, blend, failures, before) = (firstPace, FirstBlend, 0, bound);
        for (var step = 1; step <= steps && pace > LeastPace && !budget.IsSpent && !context.ShouldStop; step++)
        {
            if (bound > context.Best!.Cost && context.Best.Missing == relaxation.Missing) break;
            if (!Move(pace * Math.Max(context.Best.Cost - bound, LeastGap * Math.Abs(bound)))) break;
            var value = relaxation.Evaluate(trial, counts);
            var agrees = Blend(blend);
            var gains = value > bound + (LeastGain * Math.Abs(bound));
            if (value > bound) (best, trial, bound) = (trial, best, value);
            if (gains)
            {
                failures = 0;
                if (agrees) pace = Math.Min(MostPace, pace * Growth);
            }
            else if (++failures >= Patience)
            {
                (pace, failures) = (pace * Shrinkage, 0);
            }

            if (step % ReportEvery != 0) continue;
            if (bound - before < Stall * Math.Abs(bound)) blend = Math.Max(LeastBlend, blend / 2);
            before = bound;
            report?.Invoke(Safe());
        }

        return Safe();

        // Less a margin for the error of the sums, which grows with the prices.
        double Safe() => bound - (SumError * best.Sum(Math.Abs));
    }

    /// <summary>Each job's cost in the plan, and its share of its batch's time and of the delay to later batches.</summary>
    private void PriceAsPlanned(Plan plan)
    {
        var (x, costs) = (relaxation.Instance, relaxation.Costs);
        var (delay, next) = (new double[x.MachineCount], new long[x.MachineCount]);
        foreach (var batch in plan.Batches.OrderByDescending(batch => batch.Start))
        {
            var (machine, length) = (batch.Machine, batch.End - batch.Start);
            if (next[machine] > batch.End + (length / 2)) delay[machine] = 0;
            var (perTick, room) = (DelayShare * delay[machine], (double)x.MaxLoad[x.Pair(x.Family[batch.Jobs[0]], machine)]);
            foreach (var job in batch.Jobs)
            {
                var cost = costs.Of(job, batch.End);
                var share = length * ((costs.PerTick / batch.Jobs.Length) + (perTick * x.Size[job] / Math.Max(1, room)));
                best[job] = Math.Min(relaxation.Ceiling[job], cost + share);
                delay[machine] += (cost - costs.Of(job, Math.Max(batch.Start, x.Release[job] + length))) / Math.Max(1, length);
            }

            next[machine] = batch.Start;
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
            trial[job] = Math.Clamp(best[job] + (gain / norm * scale[job] * direction[job]), relaxation.Floor[job], relaxation.Ceiling[job]);
        return true;
    }

    /// <summary>Mixes the new subgradient into the direction so as to shorten it, and says whether the two agreed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Blend(double most)
    {
        var (old, both, fresh) = (0.0, 0.0, 0.0);
        for (var job = 0; job < best.Length; job++)
        {
            if (IsHeld(job)) continue;
            var (mean, slope) = (direction[job], 1 - counts[job]);
            (old, both, fresh) =
                (old + (scale[job] * mean * mean), both + (scale[job] * mean * slope), fresh + (scale[job] * slope * slope));
        }

        var share = Math.Clamp((old - both) / Math.Max(1e-12, old - (2 * both) + fresh), most / BlendRange, most);
        for (var job = 0; job < best.Length; job++) direction[job] += share * (1 - counts[job] - direction[job]);
        return both >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsHeld(int job) => direction[job] < 0 ? best[job] <= relaxation.Floor[job] : best[job] >= relaxation.Ceiling[job];
}
