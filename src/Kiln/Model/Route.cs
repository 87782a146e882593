namespace Kiln;

/// <summary>Steps that several jobs take.</summary>
public sealed record Route
{
    /// <summary>Any text, unique among the routes.</summary>
    public required string Id { get; init; }

    /// <summary>The steps, in order.</summary>
    public required IReadOnlyList<Step> Steps { get; init; }
}

/// <summary>One visit of a job to a machine. Steps of one family may share a batch, whatever their jobs or positions.</summary>
public sealed record Step
{
    /// <summary>Unique in its route. Without one, it is the step's position: "1", "2" and so on.</summary>
    public string? Id { get; init; }

    /// <inheritdoc cref="Job.Family"/>
    public string? Family { get; init; }

    /// <inheritdoc cref="Job.Duration"/>
    public decimal? Duration { get; init; }

    /// <inheritdoc cref="Job.Durations"/>
    public IReadOnlyDictionary<string, decimal>? Durations { get; init; }

    /// <inheritdoc cref="Job.MaxDuration"/>
    public decimal? MaxDuration { get; init; }

    /// <inheritdoc cref="Job.Machines"/>
    public IReadOnlyList<string>? Machines { get; init; }

    /// <inheritdoc cref="Job.Range"/>
    public ValueRange? Range { get; init; }

    /// <summary>The least time from the previous step's end to this one's start.</summary>
    public decimal MinWait { get; init; }

    /// <summary>The most time from the previous step's end to this one's start; a hard limit.</summary>
    public decimal? MaxWait { get; init; }

    /// <summary>By the id of an earlier step, the most time from its end to this one's start; hard limits.</summary>
    public IReadOnlyDictionary<string, decimal>? MaxWaitAfter { get; init; }
}
