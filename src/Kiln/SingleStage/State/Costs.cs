namespace Kiln.SingleStage;

/// <summary>What the search minimises: the objective's weights for each tick, and a few aids.</summary>
internal record struct Costs
{
    public double Tardiness;
    public double Makespan;
    public double Energy;
    public double LateJob;
    public double Lateness;
    public double Completion;
    public double MachineTime;
    public double SetupTime;
    public double SetupCost;

    /// <summary>For a kilowatt over one tick, whenever that is. See <see cref="AtMeanPrice"/>.</summary>
    public double FlatEnergy;

    /// <summary>For each job that is not where the previous plan had it.</summary>
    public double Moved;

    /// <summary>No batch may end later.</summary>
    public double EndLimit;

    /// <summary>Whether leaving a job out has a price (its urge), rather than being worse than any cost.</summary>
    public bool MakingRoom;

    public static Costs Of(Instance instance) => Of(instance, instance.ObjectiveWeights);

    public static Costs Of(Instance instance, double[] weights) => new()
    {
        Tardiness = weights[(int)Measure.WeightedTardiness] * instance.TickLength,
        Makespan = weights[(int)Measure.Makespan] * instance.TickLength,
        Energy = instance.Prices is null ? 0 : weights[(int)Measure.EnergyCost],
        LateJob = weights[(int)Measure.LateJobs],
        Lateness = weights[(int)Measure.MaxLateness] * instance.TickLength,
        Completion = weights[(int)Measure.WeightedCompletion] * instance.TickLength,
        MachineTime = weights[(int)Measure.MachineTime] * instance.TickLength,
        SetupTime = weights[(int)Measure.SetupTime] * instance.TickLength,
        SetupCost = weights[(int)Measure.SetupCost],
        EndLimit = instance.Prices is { } prices && weights[(int)Measure.EnergyCost] > 0 ? Horizon(instance, prices)
            : Layout.Never / 2,
    };

    /// <summary>
    /// The same with energy at one price. Then no batch gains by waiting, and the batches themselves are much easier to change.
    /// </summary>
    public readonly Costs AtMeanPrice(Instance x, long horizon)
    {
        var flat = Energy * Math.Max(0, x.Prices!.Until(horizon) / Math.Max(1, horizon));
        return this with { Energy = 0, FlatEnergy = flat, Makespan = Makespan + (flat * x.IdlePower.Sum()) };
    }

    /// <summary>
    /// A time by which some best plan ends. Under prices that stay negative none is best, and waiting must stop somewhere.
    /// </summary>
    private static double Horizon(Instance x, PriceCurve prices)
    {
        var quiet = Math.Max(Math.Max(x.Release.DefaultIfEmpty().Max(), prices.From[^1]),
            x.Calendar.Max(calendar => calendar.From.LastOrDefault()));
        var longest = Math.Max(x.OwnDuration.DefaultIfEmpty().Max(), x.FamilyDuration.Max())
            + x.SetupTimes.DefaultIfEmpty().Max();
        var horizon = Math.Max(quiet, x.Pins.Select(pin => pin.End).DefaultIfEmpty().Max())
            + ((x.JobCount + 1.0) * (longest + prices.Period));
        return Math.Min(horizon, Math.Floor(Limits.Horizon / x.TickLength));
    }
}
