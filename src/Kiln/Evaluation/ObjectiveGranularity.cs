using System.Runtime.CompilerServices;

namespace Kiln.Evaluation;

/// <summary>The steps in which an instance's objective moves. Rounding a bound up to a step lets it meet the optimum.</summary>
internal sealed class ObjectiveGranularity
{
    // The error of a long sum of doubles, and that of a few operations on them, as shares of the result.
    private const double SumError = 1e-10;
    private const double RoundingError = 1e-15;
    private const int ExactPlaces = 16;
    private static readonly ConditionalWeakTable<Instance, ObjectiveGranularity> Known = [];

    public ObjectiveGranularity(Instance x)
    {
        OfAnyPlan = On(x, x.Tick);

        // Unless waiting for a price pays, some best plan starts every batch as early as it can, which is on the coarser grid.
        OfOptimum = x.WeightOf(Measure.EnergyCost) > 0 ? 0 : On(x, x.Step * x.Tick);
    }

    /// <summary>Every plan's cost is a whole multiple of this; zero where the numbers are too large to tell.</summary>
    public double OfAnyPlan { get; }

    /// <summary>The optimum is a whole multiple of this; zero where none is known.</summary>
    public double OfOptimum { get; }

    public static ObjectiveGranularity Of(Instance x) => Known.GetValue(x, instance => new(instance));

    /// <summary>What one kilowatt costs over any number of ticks is a whole multiple of this.</summary>
    public static double OfPrices(Instance x) => (double)MeasureTable.PriceGranularity(x) / (double)MeasureTable.GranularityScale;

    public double RoundUp(double bound)
    {
        // The slack covers the error of the sums, which must never push a bound over a step.
        var slack = 1e-9 + (SumError * Math.Abs(bound));

        // Adding zero turns a negative zero into one that prints plainly.
        return double.IsFinite(bound) && OfOptimum > 4 * slack ? (Math.Ceiling((bound - slack) / OfOptimum) * OfOptimum) + 0.0
            : bound;
    }

    /// <summary>
    /// Two costs near this one are the same if they differ by less. It stays below a step of the objective, so that neither a
    /// tiny objective nor a huge one, as with times since 1970, hides a better plan.
    /// </summary>
    public double Tolerance(double cost) => OfAnyPlan == 0
        ? Decimals.Tolerance(cost)
        : Math.Min(Decimals.Tolerance(cost), Math.Max(OfAnyPlan / 4, RoundingError * Math.Abs(cost)));

    private static double On(Instance x, decimal grid)
    {
        try
        {
            // A tick of one second is no exact decimal of an hour, so the last digits are noise.
            var steps = x.Objective.Measures.Select(measure =>
                x.Objective[measure] * Math.Round(measure.Definition().Granularity(x, grid), ExactPlaces));
            return (double)(Divisors.Of(steps) / MeasureTable.GranularityScale);
        }
        catch (OverflowException)
        {
            return 0;
        }
    }
}
