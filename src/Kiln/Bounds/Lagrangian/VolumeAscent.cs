using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>
/// Seeks the multipliers that give the highest bound, by Barahona and Anbil's volume algorithm: each step leaves the best
/// multipliers so far along a running mean of the subgradients.
/// </summary>
internal sealed class VolumeAscent
{
    private const int MostSteps = 8_000;
    private const int ReportEvery = 100;

    // The step size is the share of the gap that a step aims to close. It grows with each gain, and shrinks after so many
    // failures.
    private const double FirstStepSize = 0.5;
    private const double LeastStepSize = 1e-6;
    private const double MostStepSize = 2;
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
        var n = relaxation.Instance.OperationCount;
        this.relaxation = relaxation;
        best = new double[n];
        trial = new double[n];
        scale = new double[n];
        direction = new double[n];
        counts = new double[n];
        StartFrom(plan);
    }

    /// <summary>The best multipliers of the last ascent.</summary>
    public double[] Multipliers => best;

    /// <summary>Climbs from the plan's multipliers, reporting as it goes, and returns the bound.</summary>
    public double Run(SolveContext context, Budget budget, double mostSteps)
    {
        var granularity = ObjectiveGranularity.Of(relaxation.Instance);
        var settled = Climb(context, budget, FirstStepSize, Math.Min(MostSteps, mostSteps), Report);
        Report(settled);
        return settled;

        void Report(double bound) => context.Bound(granularity.RoundUp(Math.Max(relaxation.Trivial, bound)), relaxation.Missing);
    }

    /// <summary>
    /// Climbs on from these multipliers after the relaxation has changed, and returns the bound without reporting it.
    /// </summary>
    public double Resume(SolveContext context, Budget budget, double[] multipliers, double stepSize, int steps)
    {
        for (var job = 0; job < best.Length; job++) best[job] = Math.Min(multipliers[job], relaxation.Highest[job]);
        return Climb(context, budget, stepSize, steps, null);
    }

    private double Climb(SolveContext context, Budget budget, double firstStepSize, double steps, Action<double>? report)
    {
        // The multipliers of heavy jobs have further to go.
        var x = relaxation.Instance;
        var heaviest = Math.Max(1e-9, x.Weight.Max());
        for (var job = 0; job < best.Length; job++)
            scale[job] = relaxation.Highest[job] > relaxation.Lowest[job] ? Math.Sqrt(LightestScale + (x.Weight[job] / heaviest))
                : 0;

        var bound = relaxation.Evaluate(best, counts);
        for (var job = 0; job < best.Length; job++) direction[job] = 1 - counts[job];
        var stepSize = firstStepSize;
        var blend = FirstBlend;
        var failures = 0;
        var before = bound;
        for (var step = 1; step <= steps && stepSize > LeastStepSize && !budget.IsSpent && !context.ShouldStop; step++)
        {
            if (bound > context.Best!.Cost && context.Best.Missing == relaxation.Missing) break;
            if (!Move(stepSize * Math.Max(context.Best.Cost - bound, LeastGap * Math.Abs(bound)))) break;
            var value = relaxation.Evaluate(trial, counts);
            var agrees = Blend(blend);
            var gains = value > bound + (LeastGain * Math.Abs(bound));
            if (value > bound) (best, trial, bound) = (trial, best, value);
            if (gains)
            {
                failures = 0;
                if (agrees) stepSize = Math.Min(MostStepSize, stepSize * Growth);
            }
            else if (++failures >= Patience)
            {
                stepSize *= Shrinkage;
                failures = 0;
            }

            if (step % ReportEvery != 0) continue;
            if (bound - before < Stall * Math.Abs(bound)) blend = Math.Max(LeastBlend, blend / 2);
            before = bound;
            report?.Invoke(Safe());
        }

        return Safe();

        // Less a margin for the error of the sums, which grows with the multipliers.
        double Safe() => bound - (SumError * best.Sum(Math.Abs));
    }

    /// <summary>Each job's cost in the plan, and its share of its batch's time and of the delay to later batches.</summary>
    private void StartFrom(Plan plan)
    {
        var x = relaxation.Instance;
        var costs = relaxation.Costs;
        var delay = new double[x.MachineCount];
        var next = new long[x.MachineCount];
        foreach (var batch in plan.Batches.OrderByDescending(batch => batch.Start))
        {
            var machine = batch.Machine;
            var length = batch.End - batch.Start;
            if (next[machine] > batch.End + (length / 2)) delay[machine] = 0;
            var perTick = DelayShare * delay[machine];
            var room = (double)x.MaxLoad[x.Pair(x.Family[batch.Jobs[0]], machine)];
            foreach (var job in batch.Jobs)
            {
                var cost = costs.Of(job, batch.End);
                var share = length * ((costs.PerTick / batch.Jobs.Length) + (perTick * x.Size[job] / Math.Max(1, room)));
                best[job] = Math.Min(relaxation.Highest[job], cost + share);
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
