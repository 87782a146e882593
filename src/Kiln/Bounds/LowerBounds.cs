namespace Kiln.Bounds;

/// <summary>Lower bounds on the objective that need no linear programming. All are in the problem's units.</summary>
internal static class LowerBounds
{
    // In the relaxation's units of work. Its ascent gets about a tenth of the time that a count of moves takes.
    private const double WorkPerSecond = 4e9;
    private const double WorkPerMove = 100;
    private const double MostCountedWork = 3e9;
    private const double WantedSteps = 2_000;
    private const double FewestSteps = 50;
    private const double LeastWorkPerStep = 2e6;
    private const double MostWorkPerStep = 2e7;

    // A narrower gap is not worth the search's time.
    private const double WideGap = 0.03;
    private const double CountedShareOfBranching = 0.25;

    /// <summary>
    /// No plan that places every job costs less. Negative infinity where there is no limit, as under prices that stay negative,
    /// or where the problem has a rule that the bound does not take.
    /// </summary>
    public static double Quick(Instance instance) => ObjectiveGranularity.Of(instance).RoundUp(
        MeasureBounds.Scope.Takes(instance) ? new MeasureBounds(instance).Weighted()
        : RouteBounds.Scope.Takes(instance) ? RouteBounds.Of(instance)
        : double.NegativeInfinity);

    /// <summary>
    /// Raises the context's bound until it settles, the budget is spent or the run should stop. It needs a plan to start from,
    /// and returns at once where the objective has no sum over jobs or batches, or the problem is too large. Without a time limit
    /// its work is in proportion to the search's moves: the budget's, or else the run's.
    /// </summary>
    public static void Improve(SolveContext context, Budget budget)
    {
        if (context.Best is not { } plan || context.IsProven || budget.IsSpent) return;

        var counted = Math.Min(MostCountedWork, WorkPerMove * (budget.Iterations ?? context.Budget.Iterations ?? long.MaxValue));
        var work = (budget.Remaining?.TotalSeconds * WorkPerSecond) ?? counted;

        // A coarser model that settles gives more than a fine one that has no time to.
        var perStep = Math.Clamp(work / WantedSteps, LeastWorkPerStep, MostWorkPerStep);
        if (budget.Time is null) perStep = Math.Min(perStep, work / FewestSteps);
        if (perStep < context.Instance.OperationCount
            || LagrangianRelaxation.Of(context.Instance, plan, perStep) is not { } relaxation) return;
        var ascent = new VolumeAscent(relaxation, plan);
        var steps = budget.Time is null ? work / relaxation.Work : double.PositiveInfinity;
        var settled = ascent.Run(context, budget, steps);
        var best = context.Best;
        if (budget.IsSpent || context.ShouldStop || best.Missing != relaxation.Missing || steps < WantedSteps) return;
        if (best.Cost - settled > WideGap * Math.Abs(best.Cost))
            new Branching(relaxation, ascent).Run(context, budget, settled, steps * CountedShareOfBranching);
    }
}
