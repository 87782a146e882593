namespace Kiln.Evaluation;

/// <summary>The amount of which the optimum is a whole multiple. Rounding a bound up to it lets the bound meet the optimum.</summary>
internal sealed class ObjectiveGranularity
{
    private readonly double size;

    public ObjectiveGranularity(Instance x)
    {
        var (problem, granule) = (x.Problem, 0m);
        if (x.WeightOf(Measure.EnergyCost) > 0) return;
        var step = x.ToTime(x.Step);
        foreach (var measure in problem.Objective.Measures)
        {
            granule = Divisor(granule, problem.Objective[measure] * measure switch
            {
                Measure.WeightedTardiness => x.Tick * OfWeights(x),
                Measure.WeightedCompletion => step * OfWeights(x),
                Measure.MaxLateness => x.Tick,
                Measure.LateJobs => 1,
                Measure.SetupCost => problem.Setups.Aggregate(0m, (divisor, setup) => Divisor(divisor, setup.Cost)),
                _ => step,
            });
        }

        size = (double)granule;
    }

    public double RoundUp(double bound)
    {
        // The slack covers the error of long sums of doubles, which must never push a bound over a step.
        var slack = 1e-9 + (1e-10 * Math.Abs(bound));

        // Adding zero turns a negative zero into one that prints plainly.
        return double.IsFinite(bound) && size > 4 * slack ? (Math.Ceiling((bound - slack) / size) * size) + 0.0 : bound;
    }

    private static decimal OfWeights(Instance x)
    {
        var divisor = 0L;
        foreach (var weight in x.Weight)
        {
            for (var other = (long)Math.Round(weight * 10_000); other != 0;) (divisor, other) = (other, divisor % other);
            if (divisor == 1) break;
        }

        return divisor / 10_000m;
    }

    private static decimal Divisor(decimal a, decimal b)
    {
        while (b != 0) (a, b) = (b, a % b);
        return a;
    }
}
