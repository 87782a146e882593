namespace Kiln.Bounds;

/// <summary>
/// Chooses the time-indexed relaxations that suit a problem and the budget, and raises the run's bound with them.
/// </summary>
/// <param name="context">The run. It has a plan.</param>
/// <param name="quick">The bounds on the measures that a relaxation leaves out.</param>
/// <param name="budget">What it may spend. Much of that stays unspent once the bound has stalled.</param>
internal sealed class LagrangianBound(SolveContext context, MeasureBounds quick, WorkBudget budget)
{
    // A coarser model that settles gives more than a fine one that has no time to. A finer one then gets a few steps.
    private const double WantedSteps = 450;
    private const double FinerSteps = 80;
    private const double MostWorkPerStep = 4e7;
    private const double FirstStepSize = 0.3;
    private const double LeastShareOfStart = 0.1;
    private const double LaterStepSize = 0.02;

    /// <summary>The share of the budget for what seldom closes much: branching, and a second relaxation.</summary>
    private const double ShareOfExtras = 0.35;

    // Narrower gaps are not worth the search's time.
    private const double GapToRefine = 0.002;
    private const double GapToWeighAll = 0.01;
    private const double GapToBranch = 0.03;

    /// <summary>The most jobs for which the slower ascent follows where jobs share batches, and where they do not.</summary>
    private const int MostBatchedJobsToDilate = 40;
    private const int MostJobsToDilate = 1_000;
    private const int StepsBeforeDilating = 200;

    private readonly Instance x = context.Instance;

    public void Run()
    {
        if (!LagrangianRelaxation.Suits(x) || context.Best!.Batches.Length == 0) return;
        var objective = new PathObjective(x, quick, countsLateJobsAlone: false);
        if (UnbatchedRelaxation.Of(objective, context.Best) is { } unbatched && WantedSteps * unbatched.Work <= budget.Left)
        {
            Ascend(unbatched, RunFor(budget, double.NegativeInfinity), PlanMultipliers.Of(objective, context.Best),
                branches: true);
        }
        else if (objective.Rates is { LateJob: > 0, Tardiness: 0, Completion: 0 })
        {
            Climb(new(x, quick, countsLateJobsAlone: true), budget);
            var hasMore = x.Objective.Measures.Count > 1 || x.Has(Rules.MinLoad);
            if (hasMore && IsOpen(context.BoundOfBest, GapToWeighAll)) Climb(objective, budget.Part(ShareOfExtras));
        }
        else
        {
            Climb(objective, budget);
        }
    }

    private void Climb(PathObjective objective, WorkBudget share)
    {
        if (share.IsSpent || share.Left < WantedSteps * x.OperationCount) return;
        var builder = new RelaxationBuilder(x, objective, context.Best!);
        var relaxation = builder.Finest(Math.Min(MostWorkPerStep, share.Left / WantedSteps), builder.Between(1.0 / 2), share);
        if (relaxation is null) return;
        var isFinest = relaxation.Resolution == builder.FinestResolution;
        var run = RunFor(share, relaxation.Trivial);
        var (bound, multipliers) = Ascend(relaxation, run, BestStart(builder, relaxation, run), branches: isFinest);
        if (isFinest || share.Left / FinerSteps < 2 * relaxation.Work || !IsOpen(bound, GapToRefine)) return;
        var finer = builder.Finest(Math.Min(MostWorkPerStep, share.Left / FinerSteps), multipliers, share);
        if (finer is not null && finer.Resolution != relaxation.Resolution)
            new VolumeAscent(finer).Climb(RunFor(share, finer.Trivial), multipliers, LaterStepSize);
    }

    /// <summary>A poor plan suggests multipliers that are far too high, so they are halved for as long as that helps.</summary>
    private double[] BestStart(RelaxationBuilder builder, LagrangianRelaxation relaxation, AscentRun run)
    {
        var counts = new double[x.OperationCount];
        var best = relaxation.Clamped(builder.Start);
        var bound = run.Evaluate(relaxation, best, counts);
        for (var share = 0.5; share >= LeastShareOfStart && !run.Budget.IsSpent; share /= 2)
        {
            var lower = relaxation.Clamped(builder.Between(share));
            var value = run.Evaluate(relaxation, lower, counts);
            if (value <= bound) break;
            best = lower;
            bound = value;
        }

        return best;
    }

    private (double Bound, double[] Multipliers) Ascend(ITimedRelaxation relaxation, AscentRun run, double[] start, bool branches)
    {
        var dilates = x.OperationCount <= (UnbatchedRelaxation.RunsJobsAlone(x) ? MostJobsToDilate : MostBatchedJobsToDilate)
            && DilationAscent.LeastWork(relaxation) <= run.Budget.Left;
        var volume = new VolumeAscent(relaxation);
        var bound = volume.Climb(run, start, FirstStepSize, dilates ? StepsBeforeDilating : VolumeAscent.MostSteps);
        var multipliers = volume.Multipliers;
        if (dilates && IsOpen(Math.Max(bound, context.BoundOfBest), GapToRefine))
        {
            var dilation = new DilationAscent(relaxation, multipliers);
            bound = Math.Max(bound, dilation.Climb(run));
            multipliers = dilation.Multipliers;
        }

        var share = run.Budget.Part(ShareOfExtras);
        if (branches && IsOpen(bound, GapToBranch) && Branching.LeastWork(relaxation) <= share.Left)
            new Branching(relaxation).Run(RunFor(share, double.NegativeInfinity), multipliers, bound);
        return (bound, multipliers);
    }

    /// <summary>Whether the gap is wider than this, and a relaxation is not far behind the run's bound.</summary>
    private bool IsOpen(double bound, double gap)
    {
        var best = context.Best!;
        var known = Math.Max(bound, context.BoundOfBest);
        return !context.ShouldStop && best.Missing == x.LeastMissing && best.Cost - known > gap * Math.Abs(best.Cost)
            && (known <= 0 || known - bound < best.Cost - known);
    }

    private AscentRun RunFor(WorkBudget share, double trivial) => RunFor(context, share, trivial);

    /// <summary>An ascent that aims at the run's best plan, and reports to it.</summary>
    public static AscentRun RunFor(SolveContext context, WorkBudget share, double trivial)
    {
        var missing = context.Instance.LeastMissing;
        var granularity = ObjectiveGranularity.Of(context.Instance);
        return new(share, () => context.Best is { } best ? (best.Cost, best.Missing == missing) : (0, false),
            bound => context.Bound(granularity.RoundUp(Math.Max(trivial, bound)), missing));
    }
}
