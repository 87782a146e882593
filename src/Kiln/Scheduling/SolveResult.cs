namespace Kiln;

/// <summary>What a run found.</summary>
public sealed record SolveResult
{
    /// <summary>The best schedule. It has passed the checker.</summary>
    public required Schedule Schedule { get; init; }

    /// <summary>The rule or log that the options name, or else the dispatching rule that the method started from.</summary>
    public Baseline? Baseline { get; init; }

    /// <summary>What the user should know, such as a plan that runs past the known prices.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The options that would settle some of the <see cref="Warnings"/>, which name none.</summary>
    public IReadOnlyList<Remedy> Remedies { get; init; } = [];

    /// <summary>The method's own steps: moves priced, generations or ant cycles.</summary>
    public long Iterations { get; init; }

    /// <summary>No plan leaves out fewer jobs.</summary>
    internal int FewestUnscheduled { get; init; }
}

/// <summary>The figures of a dispatching rule's schedule, to compare with.</summary>
/// <param name="Rule">The rule's name.</param>
/// <param name="Objective">Its objective.</param>
/// <param name="UnscheduledJobs">How many jobs it leaves out.</param>
/// <param name="Measures">Its measures.</param>
public sealed record Baseline(string Rule, decimal Objective, int UnscheduledJobs, IReadOnlyDictionary<Measure,
    decimal> Measures)
{
    /// <summary>
    /// What the plan saves, where the options name a rule or a log to compare with. The objective and the measures here are
    /// then those of the jobs that are compared.
    /// </summary>
    public Saving? Saving { get; init; }
}

/// <summary>An improvement during a run. Safe to keep, and to read from any thread.</summary>
public sealed class SolveProgress
{
    private readonly Lazy<Schedule> schedule;

    internal SolveProgress(TimeSpan elapsed, double objective, double? lowerBound, int unscheduledJobs, Func<Schedule> schedule)
    {
        Elapsed = elapsed;
        Objective = objective;
        LowerBound = lowerBound;
        UnscheduledJobs = unscheduledJobs;
        this.schedule = new(schedule);
    }

    /// <summary>The time since the run began.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The best objective so far.</summary>
    public double Objective { get; }

    /// <summary>The best bound so far.</summary>
    public double? LowerBound { get; }

    /// <summary>How many jobs the best schedule leaves out.</summary>
    public int UnscheduledJobs { get; }

    /// <summary>Builds and checks the schedule of this moment, which takes time in proportion to the jobs.</summary>
    public Schedule GetSchedule() => schedule.Value;
}
