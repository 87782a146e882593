namespace Kiln.SingleStage;

/// <summary>What the search minimises: an objective's rates, and a few aids of its own.</summary>
internal record struct SearchCosts
{
    /// <summary>The <see cref="EndLimit"/> that limits nothing, but is still before a batch that fits no window.</summary>
    public const double NoEndLimit = SearchState.Never / 2;

    public CostRates Rates;

    /// <summary>For a kilowatt over one tick, whenever that is. See <see cref="AtMeanPrice"/>.</summary>
    public double FlatEnergy;

    /// <summary>For each job that is not where the previous plan had it.</summary>
    public double Moved;

    /// <summary>While ties are settled, the tie-break's part of <see cref="Rates"/>.</summary>
    public CostRates? TieRates;

    /// <summary>No batch may end later.</summary>
    public double EndLimit;

    /// <summary>Whether leaving a job out costs its <see cref="JobState.Penalty"/>, and is not worse than any cost.</summary>
    public bool PricesUnscheduled;

    /// <summary>The rates that the search tries to lower, and that so set its temperatures and its guides.</summary>
    public readonly CostRates Aim => TieRates ?? Rates;

    /// <summary>Whether the cost depends on when the batches run under a tariff.</summary>
    public readonly bool HasTariff => Rates.Energy > 0;

    /// <summary>Whether each job's own end adds to the <see cref="Aim"/>.</summary>
    public readonly bool CountsJobEnds => Aim.Tardiness > 0 || Aim.Completion > 0 || Aim.LateJob > 0;

    public static SearchCosts Of(Instance instance) => Of(instance, instance.ObjectiveWeights);

    /// <summary>For a weight of each <see cref="Measure"/>.</summary>
    public static SearchCosts Of(Instance instance, double[] weights)
    {
        var rates = CostRates.Of(instance, weights);
        return new() { Rates = rates, EndLimit = rates.Energy > 0 ? TariffHorizon(instance, instance.Prices!) : NoEndLimit };
    }

    /// <summary>
    /// The same with energy at one price. Then no batch gains by waiting, and the batches themselves are much easier to change.
    /// </summary>
    public readonly SearchCosts AtMeanPrice(Instance x, long horizon)
    {
        var flat = Rates.Energy * Math.Max(0, x.Prices!.Until(horizon) / Math.Max(1, horizon));
        var rates = Rates with { Energy = 0, Makespan = Rates.Makespan + (flat * x.IdlePower.Sum()) };
        return this with { Rates = rates, FlatEnergy = flat };
    }

    /// <summary>
    /// A time by which some best plan ends. Under prices that stay negative none is best, and waiting must stop somewhere.
    /// </summary>
    private static double TariffHorizon(Instance x, PriceCurve prices)
    {
        long[] events =
        [
            x.Release.DefaultIfEmpty().Max(),
            prices.From[^1],
            x.PastMakespan,
            x.Calendar.Max(calendar => calendar.From.LastOrDefault()),
            x.Pins.Select(pin => pin.End).DefaultIfEmpty().Max(),
        ];
        var longest = Math.Max(x.OwnDuration.DefaultIfEmpty().Max(), x.FamilyDuration.Max()) + x.LongestSetup;
        var horizon = events.Max() + ((x.OperationCount + 1.0) * (longest + prices.Period));
        return Math.Min(horizon, Math.Floor(Limits.Horizon / x.TickLength));
    }
}
