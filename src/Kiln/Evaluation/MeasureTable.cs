namespace Kiln.Evaluation;

/// <summary>What a measure is a sum or a maximum of.</summary>
internal enum MeasureKind
{
    SumOverJobs,
    SumOverBatches,
    SumOverSetups,
    Maximum,

    /// <summary>A sum over batches that depends on their times, and idle power until the makespan.</summary>
    Energy,
}

/// <summary>What methods need to know of a measure, beside its value.</summary>
/// <param name="Kind">What it is a sum or a maximum of.</param>
/// <param name="Granularity">
/// Given the grid on which batches start, the greatest number of which every value of the measure is a whole multiple.
/// It is in 3,600ths, since energy is priced by the hour and must stay exact for times in seconds.
/// </param>
internal sealed record MeasureDefinition(MeasureKind Kind, Func<Instance, decimal, decimal> Granularity)
{
    /// <summary>Whether methods count it in ticks, so that its value is their count times the length of a tick.</summary>
    public bool CountsTicks { get; init; }

    public bool UsesDueDates { get; init; }

    public bool CanBeNegative { get; init; }
}

/// <summary>
/// The one table of measures. <see cref="MeasureTotals"/> adds them up, and <see cref="CostRates"/> weighs them.
/// </summary>
internal static class MeasureTable
{
    public const decimal GranularityScale = 3_600;

    private static readonly MeasureDefinition[] Definitions = Array.ConvertAll(Enum.GetValues<Measure>(), Define);

    public static MeasureDefinition Definition(this Measure measure) => Definitions[(int)measure];

    /// <summary>What one of the measure's own counts is worth in the problem's units.</summary>
    public static double Unit(this Measure measure, Instance x) => measure.Definition().CountsTicks ? x.TickLength : 1;

    public static bool WeighsDueDates(this Instance x) => x.Objective.Measures.Any(measure => measure.Definition().UsesDueDates);

    /// <summary>Of what one kilowatt costs over any number of ticks, in 3,600ths.</summary>
    public static decimal PriceGranularity(Instance x) =>
        Divisors.Of(x.Problem.Tariff?.Prices.Select(rate => rate.Price) ?? []) * x.Tick * x.Problem.Clock.SecondsPerUnit;

    // Due dates need not lie on the grid of starts, so the measures that use them take the tick.
    private static MeasureDefinition Define(Measure measure) => measure switch
    {
        Measure.WeightedTardiness => new(MeasureKind.SumOverJobs, (x, _) => x.Tick * OfWeights(x) * GranularityScale)
        {
            CountsTicks = true,
            UsesDueDates = true,
        },
        Measure.WeightedCompletion =>
            new(MeasureKind.SumOverJobs, (x, grid) => grid * OfWeights(x) * GranularityScale) { CountsTicks = true },
        Measure.LateJobs => new(MeasureKind.SumOverJobs, (_, _) => GranularityScale) { UsesDueDates = true },
        Measure.Makespan => new(MeasureKind.Maximum, OfGrid) { CountsTicks = true },
        Measure.MaxLateness => new(MeasureKind.Maximum, (x, _) => x.Tick * GranularityScale)
        {
            CountsTicks = true,
            UsesDueDates = true,
            CanBeNegative = true,
        },
        Measure.MachineTime => new(MeasureKind.SumOverBatches, OfGrid) { CountsTicks = true },
        Measure.SetupTime => new(MeasureKind.SumOverSetups, OfGrid) { CountsTicks = true },
        Measure.SetupCost =>
            new(MeasureKind.SumOverSetups, (x, _) =>
                Divisors.Of(x.Problem.Setups.Select(setup => setup.Cost)) * GranularityScale),
        Measure.RunningCost => new(MeasureKind.SumOverBatches, OfRunningCosts),
        Measure.EnergyCost => new(MeasureKind.Energy, (x, _) => OfPowers(x) * PriceGranularity(x)) { CanBeNegative = true },
    };

    private static decimal OfGrid(Instance x, decimal grid) => grid * GranularityScale;

    private static decimal OfRunningCosts(Instance x, decimal grid) => Divisors.Of(x.Problem.Machines.SelectMany(machine =>
        new[] { machine.BatchCost * GranularityScale,
            machine.HourlyCost * Math.Round(grid * x.Problem.Clock.SecondsPerUnit, 12) }));

    private static decimal OfPowers(Instance x) =>
        Divisors.Of(x.Problem.Machines.SelectMany(machine => new[] { machine.Power, machine.IdlePower }));

    private static decimal OfWeights(Instance x)
    {
        var divisor = 0L;
        for (var i = 0; i < x.Weight.Length && divisor != 1; i++)
            divisor = Divisors.Of(divisor, (long)Math.Round(x.Weight[i] * (double)Limits.Places));
        return divisor / Limits.Places;
    }
}
