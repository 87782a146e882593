namespace Kiln.Bounds;

/// <summary>Lower bounds on the objective that need no linear programming. All are in the problem's units.</summary>
internal static class LowerBounds
{
    /// <summary>Of the budget. Dives or the time-indexed relaxation follow.</summary>
    private const double ShareOfPacking = 0.3;

    /// <summary>
    /// No plan that places every job costs less. Negative infinity where there is no limit, as under prices that stay negative,
    /// or where the problem has a rule that the bound does not take.
    /// </summary>
    public static double Quick(Instance instance) => ObjectiveGranularity.Of(instance).RoundUp(
        MeasureBounds.Scope.Takes(instance) ? new MeasureBounds(instance).Weighted()
        : RouteBounds.Scope.Takes(instance) ? RouteBounds.Of(instance)
        : double.NegativeInfinity);

    /// <summary>Whether <see cref="Improve"/> has anything to offer.</summary>
    public static bool CanImprove(Instance x) =>
        LagrangianRelaxation.Suits(x) || PackingBound.Suits(x) || LatenessBranching.Suits(x);

    /// <summary>Whether <see cref="Improve"/> also makes plans, so that its time is not lost to the search.</summary>
    public static bool MakesPlans(Instance x) =>
        LatenessBranching.Suits(x) || (PackingBound.Suits(x) && PackingDive.Scope.Takes(x));

    /// <summary>
    /// Raises the context's bound until it stalls, the budget is spent or the run should stop. It needs a plan to start from.
    /// Without a time limit its work is in proportion to the search's moves: the budget's, or else the run's.
    /// </summary>
    public static void Improve(SolveContext context, Budget budget)
    {
        var x = context.Instance;
        var work = WorkBudget.Of(context, budget);
        if (context.Best is null || work.IsSpent || !CanImprove(x)) return;
        if (LatenessBranching.Suits(x))
        {
            new LatenessBranching(context, work).Run();
            return;
        }

        var quick = new MeasureBounds(x);
        var packing = PackingBound.Run(context, quick, work.Part(ShareOfPacking));
        if (packing is not null && PackingDive.Scope.Takes(x)) new PackingDive(context, packing).Run(work);
        else new LagrangianBound(context, packing?.Bounds ?? quick, work).Run();
    }
}
