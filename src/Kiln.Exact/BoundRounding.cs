namespace Kiln.Exact;

/// <summary>A lower bound as a solver reports it, in the problem's units.</summary>
/// <param name="Value">The bound.</param>
/// <param name="Tolerance">By how much the solver's own tolerances may have made it too high.</param>
internal readonly record struct SolverBound(double Value, double Tolerance);

/// <summary>Turns a solver's bound, which is only nearly true, into one that is true.</summary>
internal sealed class BoundRounding
{
    // What one term of a sum of doubles can add to the sum's error, as a share of the sum.
    private const double ErrorPerTerm = 4e-16;
    private const int FurtherTerms = 4;

    // Numbers with four decimals give an objective steps that no solver can tell apart. A bound still proves a plan there,
    // if its error is within both of these and no weight is so small that the error could hide it.
    private const double NegligibleError = 1e-4;
    private const double NegligibleShare = 1e-7;
    private const double WidestWeightRatio = 1e5;

    private readonly ObjectiveGranularity granularity;
    private readonly double sumError;
    private readonly double energyError;
    private readonly bool hasLikeWeights;

    public BoundRounding(Instance x)
    {
        granularity = ObjectiveGranularity.Of(x);
        sumError = ErrorPerTerm * (x.OperationCount + FurtherTerms);
        energyError = sumError * LargestEnergySum(x);
        hasLikeWeights = Ratio(x.Weight) * Ratio(x.ObjectiveWeights) <= WidestWeightRatio;
    }

    /// <summary>Every plan's cost is a whole multiple of this; zero where none is known.</summary>
    public double Step => granularity.OfAnyPlan;

    /// <summary>How far the bound may lie above a true one.</summary>
    public double Error(SolverBound bound) => bound.Tolerance + (sumError * Math.Abs(bound.Value)) + energyError;

    /// <summary>Whether the bound shows that no plan costs less than this cost, which is that of a plan.</summary>
    public bool Proves(SolverBound bound, double cost)
    {
        var error = Error(bound);
        var gap = cost - bound.Value;
        if (!(gap >= -error)) return false;
        var isNegligible = hasLikeWeights && error <= Math.Min(NegligibleError, NegligibleShare * Math.Abs(cost));
        return gap + error < Step || (isNegligible && gap <= error);
    }

    /// <summary>
    /// A true bound, given the cost of a plan to which it applies. A bound above that cost shows that the solver has gone wrong,
    /// and gives negative infinity.
    /// </summary>
    public double Safe(SolverBound bound, double cost)
    {
        if (Proves(bound, cost)) return cost;
        var lowered = bound.Value - Error(bound);
        return lowered <= cost ? granularity.RoundUp(lowered) : double.NegativeInfinity;
    }

    // A batch's energy cost is the difference of two sums from time 0, and has the error of those sums.
    private static double LargestEnergySum(Instance x)
    {
        if (x.WeightOf(Measure.EnergyCost) == 0 || x.Prices is not { } prices) return 0;
        var ticks = Math.Max(PlanningHorizon.Of(x), prices.From.Max(Math.Abs));
        return x.WeightOf(Measure.EnergyCost) * (x.Power.Max() + x.IdlePower.Sum()) * prices.PerTick.Max(Math.Abs) * ticks;
    }

    private static double Ratio(double[] weights) =>
        weights.DefaultIfEmpty().Max() / weights.Where(weight => weight > 0).DefaultIfEmpty(1).Min();
}
