namespace Kiln;

/// <summary>
/// A piece of work: one place in one batch, unless it has steps or is divided. Times are numbers of the problem's time unit.
/// </summary>
public sealed record Job
{
    // Most jobs have none of these fields, which would more than double the size of a million jobs.
    private readonly RareFields rare = RareFields.None;

    /// <summary>Any text, unique among the jobs.</summary>
    public required string Id { get; init; }

    /// <summary>Only jobs of one family share a batch. Jobs without one form a family together.</summary>
    public string? Family { get; init; }

    /// <summary>The room that the job takes; above zero.</summary>
    public decimal Size { get; init; } = 1;

    /// <summary>The least processing time. Without one, the machine's time for the family holds, else the family's.</summary>
    public decimal? Duration { get; init; }

    /// <summary>The job's batch may last no longer than this.</summary>
    public decimal? MaxDuration
    {
        get => rare.MaxDuration;
        init => rare = value is null && rare.MaxDuration is null ? rare : rare with { MaxDuration = value };
    }

    /// <summary>The earliest start.</summary>
    public decimal Release { get; init; }

    /// <summary>A soft limit on the end; may be negative. A job without one is never late.</summary>
    public decimal? Due { get; init; }

    /// <summary>What a unit of this job's tardiness or completion time counts; zero or more.</summary>
    public decimal Weight { get; init; } = 1;

    /// <summary>A hard limit on the start, such as a queue-time limit.</summary>
    public decimal? LatestStart
    {
        get => rare.LatestStart;
        init => rare = value is null && rare.LatestStart is null ? rare : rare with { LatestStart = value };
    }

    /// <summary>A hard limit on the end.</summary>
    public decimal? Deadline
    {
        get => rare.Deadline;
        init => rare = value is null && rare.Deadline is null ? rare : rare with { Deadline = value };
    }

    /// <summary>The ids of the machines that may take the job; null for all.</summary>
    public IReadOnlyList<string>? Machines { get; init; }

    /// <summary>The user's own columns. They play no part in planning, and are carried through to the outputs.</summary>
    public IReadOnlyDictionary<string, string>? Notes { get; init; }

    /// <summary>Processing times by machine id, in place of one duration. Only those machines may take the job.</summary>
    public IReadOnlyDictionary<string, decimal>? Durations
    {
        get => rare.Durations;
        init => rare = value is null && rare.Durations is null ? rare : rare with { Durations = value };
    }

    /// <summary>What it takes of each of the machines' <see cref="Machine.Limits"/>. A part takes its share by size.</summary>
    public IReadOnlyDictionary<string, decimal>? Uses
    {
        get => rare.Uses;
        init => rare = value is null && rare.Uses is null ? rare : rare with { Uses = value };
    }

    /// <summary>The ranges in a batch must have a point in common.</summary>
    public ValueRange? Range
    {
        get => rare.Range;
        init => rare = value is null && rare.Range is null ? rare : rare with { Range = value };
    }

    /// <summary>Lets Kiln divide the job into parts. All but at most one are multiples of this size.</summary>
    public decimal? SplitBy
    {
        get => rare.SplitBy;
        init => rare = value is null && rare.SplitBy is null ? rare : rare with { SplitBy = value };
    }

    /// <summary>The id of the route that gives its steps.</summary>
    public string? Route
    {
        get => rare.Route;
        init => rare = value is null && rare.Route is null ? rare : rare with { Route = value };
    }

    /// <summary>Its own steps, in order. The family, durations, machines and range then belong to the steps.</summary>
    public IReadOnlyList<Step>? Steps
    {
        get => rare.Steps;
        init => rare = value is null && rare.Steps is null ? rare : rare with { Steps = value };
    }

    /// <summary>The id of the first step still to do; null for the first.</summary>
    public string? FromStep
    {
        get => rare.FromStep;
        init => rare = value is null && rare.FromStep is null ? rare : rare with { FromStep = value };
    }

    /// <summary>The ids of the jobs that must have ended before it starts.</summary>
    public IReadOnlyList<string>? After
    {
        get => rare.After;
        init => rare = value is null && rare.After is null ? rare : rare with { After = value };
    }

    private sealed record RareFields
    {
        public static readonly RareFields None = new();

        public decimal? MaxDuration { get; init; }

        public decimal? LatestStart { get; init; }

        public decimal? Deadline { get; init; }

        public IReadOnlyDictionary<string, decimal>? Durations { get; init; }

        public IReadOnlyDictionary<string, decimal>? Uses { get; init; }

        public ValueRange? Range { get; init; }

        public decimal? SplitBy { get; init; }

        public string? Route { get; init; }

        public IReadOnlyList<Step>? Steps { get; init; }

        public string? FromStep { get; init; }

        public IReadOnlyList<string>? After { get; init; }
    }
}
