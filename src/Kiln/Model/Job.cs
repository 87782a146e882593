namespace Kiln;

/// <summary>
/// A piece of work: one place in one batch, unless it has steps or is divided. Times are numbers of the problem's time unit.
/// </summary>
public sealed record Job
{
    /// <summary>Any text, unique among the jobs.</summary>
    public required string Id { get; init; }

    /// <summary>Only jobs of one family share a batch. Jobs without one form a family together.</summary>
    public string? Family { get; init; }

    /// <summary>The room that the job takes; above zero.</summary>
    public decimal Size { get; init; } = 1;

    /// <summary>The least processing time. Without one, the machine's time for the family holds, else the family's.</summary>
    public decimal? Duration { get; init; }

    /// <summary>The job's batch may last no longer than this.</summary>
    public decimal? MaxDuration { get; init; }

    /// <summary>The earliest start.</summary>
    public decimal Release { get; init; }

    /// <summary>A soft limit on the end; may be negative. A job without one is never late.</summary>
    public decimal? Due { get; init; }

    /// <summary>What a unit of this job's tardiness or completion time counts; zero or more.</summary>
    public decimal Weight { get; init; } = 1;

    /// <summary>A hard limit on the start, such as a queue-time limit.</summary>
    public decimal? LatestStart { get; init; }

    /// <summary>A hard limit on the end.</summary>
    public decimal? Deadline { get; init; }

    /// <summary>The ids of the machines that may take the job; null for all.</summary>
    public IReadOnlyList<string>? Machines { get; init; }

    /// <summary>The user's own columns. They play no part in planning, and are carried through to the outputs.</summary>
    public IReadOnlyDictionary<string, string>? Notes { get; init; }

    /// <summary>Processing times by machine id, in place of one duration. Only those machines may take the job.</summary>
    public IReadOnlyDictionary<string, decimal>? Durations { get; init; }

    /// <summary>What it takes of each of the machines' <see cref="Machine.Limits"/>. A part takes its share by size.</summary>
    public IReadOnlyDictionary<string, decimal>? Uses { get; init; }

    /// <summary>The ranges in a batch must have a point in common.</summary>
    public ValueRange? Range { get; init; }

    /// <summary>Lets Kiln divide the job into parts. All but at most one are multiples of this size.</summary>
    public decimal? SplitBy { get; init; }

    /// <summary>The id of the route that gives its steps.</summary>
    public string? Route { get; init; }

    /// <summary>Its own steps, in order. The family, durations, machines and range then belong to the steps.</summary>
    public IReadOnlyList<Step>? Steps { get; init; }

    /// <summary>The id of the first step still to do; null for the first.</summary>
    public string? FromStep { get; init; }

    /// <summary>The ids of the jobs that must have ended before it starts.</summary>
    public IReadOnlyList<string>? After { get; init; }
}
