namespace Kiln;

/// <summary>What goes wrong in a simulation, and how often the plan is replayed.</summary>
public sealed record SimulationOptions
{
    internal const int MostRuns = 100_000;
    internal const decimal MostOverrun = 10;
    internal const decimal MostSpread = 1;

    /// <summary>How much longer a batch runs on average, as a share of its planned length: 0.1 for 10 %.</summary>
    public decimal Overrun { get; init; }

    /// <summary>The standard deviation of a batch's length, as a share of its planned length.</summary>
    public decimal Spread { get; init; }

    /// <summary>The mean of the exponential time by which a job arrives late, in the problem's time unit.</summary>
    public decimal LateArrival { get; init; }

    /// <summary>The number of replays, from 1 to 100,000.</summary>
    public int Runs { get; init; } = 1_000;

    /// <summary>The seed of all random choices. One seed gives one result.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// The present time; where null, that of the replan that made the plan. What has begun or arrived by then stays as it is.
    /// </summary>
    public decimal? Now { get; init; }
}
