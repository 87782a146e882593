namespace Kiln;

/// <summary>How a plan fares over many replays.</summary>
public sealed record SimulationResult
{
    /// <summary>The number of replays that were made.</summary>
    public required int Runs { get; init; }

    /// <summary>The problem's objective.</summary>
    public required SimulatedValue Objective { get; init; }

    /// <summary>Each measure that the plan has.</summary>
    public required IReadOnlyDictionary<Measure, SimulatedValue> Measures { get; init; }

    /// <summary>The share of the replays in which any job breaks a hard limit.</summary>
    public required double LimitChance { get; init; }

    /// <summary>The mean number of batches that run on past their working time, or into a downtime.</summary>
    public required double BatchesPastHours { get; init; }

    /// <summary>Each job that the plan finishes, in the problem's order.</summary>
    public required IReadOnlyList<JobRisk> Jobs { get; init; }

    /// <summary>The batches that pass on delay, the worst first.</summary>
    public required IReadOnlyList<BatchRisk> Batches { get; init; }

    /// <summary>What the user should know, such as jobs that the plan leaves out.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>A figure as planned, and over the replays.</summary>
/// <param name="Planned">Its value in the plan.</param>
/// <param name="Mean">Its mean.</param>
/// <param name="P90">The value that nine replays in ten do not exceed.</param>
public sealed record SimulatedValue(decimal Planned, decimal Mean, decimal P90);

/// <summary>How a job fares.</summary>
/// <param name="Job">The job's id.</param>
/// <param name="LateChance">The share of the replays in which it ends after it is due.</param>
/// <param name="LimitChance">
/// The share in which it breaks a latest start, a deadline, a longest wait or a longest duration.
/// </param>
/// <param name="End">When it ends.</param>
public sealed record JobRisk(string Job, double LateChance, double LimitChance, SimulatedValue End)
{
    /// <summary>The limits that it breaks in some replay, named after their fields, such as <c>maxWait</c>.</summary>
    public IReadOnlyList<string> Limits { get; init; } = [];
}

/// <summary>A batch that holds up others.</summary>
/// <param name="Batch">The batch, as planned.</param>
/// <param name="DelayPassedOn">
/// The mean total by which other batches start late because it runs long or waits for a job, in the problem's time unit.
/// </param>
public sealed record BatchRisk(Batch Batch, decimal DelayPassedOn);
