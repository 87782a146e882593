namespace Kiln.Bounds;

/// <summary>What an ascent aims at, what it may spend, and where its bounds go.</summary>
/// <param name="budget">The work that it may do.</param>
/// <param name="target">The value of the best plan so far, and whether the bound holds for that plan.</param>
/// <param name="report">Takes a true bound.</param>
internal sealed class AscentRun(WorkBudget budget, Func<(double Value, bool IsBounded)> target, Action<double>? report = null)
{
    /// <summary>The error of a sum of multipliers, as a share of their sizes.</summary>
    private const double SumError = 1e-13;

    // An ascent has stalled where a stretch of it closes less than this share of the gap. A rule's plan overstates the gap.
    private const double LeastProgress = 0.01;
    private const double WidestGap = 0.1;

    public WorkBudget Budget => budget;

    /// <summary>No true bound is higher.</summary>
    public double Target => target() is (var value, true) ? value : double.PositiveInfinity;

    /// <summary>The same without reports, for a part of the plans.</summary>
    public AscentRun Silent => new(budget, target);

    /// <summary>The bound at these multipliers, less a margin for the error of the sums.</summary>
    public double Evaluate(IRelaxation relaxation, double[] multipliers, double[] counts)
    {
        var bound = relaxation.Evaluate(multipliers, counts);
        budget.Spend(relaxation.Work);
        foreach (var multiplier in multipliers) bound -= SumError * Math.Abs(multiplier);
        return bound;
    }

    /// <summary>How far the bound may yet rise. It is a guess while the best plan leaves out jobs that it need not.</summary>
    public double GapFrom(double bound) => target() switch
    {
        (var value, true) => value - bound,
        (var value, false) => Math.Max(value - bound, WidestGap * Math.Abs(bound)),
    };

    public void Report(double bound) => report?.Invoke(bound);

    public bool HasStalled(double before, double bound) =>
        bound - before < LeastProgress * Math.Min(GapFrom(bound), WidestGap * Math.Abs(bound));
}
