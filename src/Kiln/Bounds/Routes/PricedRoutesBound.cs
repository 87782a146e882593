using Kiln.Dispatching;

namespace Kiln.Bounds;

/// <summary>
/// Raises a run's bound on what the jobs' ends cost, with the finest <see cref="RouteRelaxation"/> that it can afford.
/// </summary>
internal static class PricedRoutesBound
{
    private const double WantedSteps = 300;
    private const double MostWorkPerStep = 3e7;
    private const double FirstStepSize = 0.1;

    /// <summary>With fewer slots for a mean duration, rounding down leaves too little of the work.</summary>
    private const double FewestSlotsPerStep = 2;

    /// <summary>It needs a plan to aim at, and does nothing where the budget allows only slots that are too long.</summary>
    public static void Improve(SolveContext context, Budget budget)
    {
        var x = context.Instance;
        var work = WorkBudget.Of(context, budget);
        if (context.Best is not { Missing: 0, Batches.Length: > 0 } plan || work.IsSpent || !RouteBounds.Scope.Takes(x)) return;
        var rates = CostRates.Of(x);
        if (rates.Tardiness + rates.Completion + rates.LateJob == 0) return;
        var times = new RouteTimes(x);
        var until = plan.Batches.Max(batch => batch.End);
        var slots = Math.Min(MostWorkPerStep, work.Left / WantedSteps) / RouteRelaxation.WorkPerSlot(x);
        var steps = Math.Ceiling((until - times.Head.Min()) / (double)x.Step / slots);
        if (steps > 1 && steps * x.Step * FewestSlotsPerStep > OperationLinks.Of(x).MeanDuration) return;
        var ofOthers =
            RouteBounds.Of(x, x.Objective.Measures.Where(measure => measure.Definition().Kind != MeasureKind.SumOverJobs));
        if (slots < 1 || !double.IsFinite(ofOthers)) return;

        var relaxation = new RouteRelaxation(x, times, until, (long)Math.Max(1, steps) * x.Step);
        var granularity = ObjectiveGranularity.Of(x);
        var run = new AscentRun(work, () => (context.Best.Cost - ofOthers, true),
            bound => context.Bound(granularity.RoundUp(bound + ofOthers)));
        new VolumeAscent(relaxation).Climb(run, relaxation.Lowest, FirstStepSize);
    }
}
