namespace Kiln;

/// <summary>What a search for a trade-off found.</summary>
public sealed record FrontResult
{
    /// <summary>The front. It has at least one schedule, and each has passed the checker.</summary>
    public required Front Front { get; init; }

    /// <summary>Whether the front is proven: every schedule there can be is matched or beaten by one of its points.</summary>
    public bool IsExact { get; init; }

    /// <summary>What the user should know, such as a plan that runs past the known prices.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The options that would settle some of the <see cref="Warnings"/>, which name none.</summary>
    public IReadOnlyList<Remedy> Remedies { get; init; } = [];

    /// <summary>The method's own steps: moves priced, generations or ant cycles.</summary>
    public long Iterations { get; init; }
}

/// <summary>An improvement of a front during a run. Safe to keep, and to read from any thread.</summary>
public sealed class FrontProgress
{
    private readonly Lazy<Front> front;

    internal FrontProgress(TimeSpan elapsed, IReadOnlyList<FrontPoint> points, int unscheduledJobs, Func<Front> front)
    {
        Elapsed = elapsed;
        Points = points;
        UnscheduledJobs = unscheduledJobs;
        this.front = new(front);
    }

    /// <summary>The time since the run began.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The front so far, by rising first measure.</summary>
    public IReadOnlyList<FrontPoint> Points { get; }

    /// <summary>How many jobs each of its schedules leaves out.</summary>
    public int UnscheduledJobs { get; }

    /// <summary>Builds and checks the schedules of this moment, which takes time in proportion to points × jobs.</summary>
    public Front GetFront() => front.Value;
}
