namespace Kiln;

/// <summary>How good a schedule is known to be.</summary>
public enum ScheduleStatus
{
    /// <summary>Every job is placed, and every rule holds.</summary>
    Feasible,

    /// <summary>Feasible, and a bound proves that nothing is better.</summary>
    Optimal,

    /// <summary>Some jobs are unscheduled; the rest obey every rule.</summary>
    Incomplete,
}

/// <summary>A plan: which jobs run together, where and when. Its figures are the checker's.</summary>
public sealed record Schedule
{
    /// <summary>The batches. Kiln orders them by machine, then by start.</summary>
    public required IReadOnlyList<Batch> Batches { get; init; }

    /// <summary>The jobs that the plan does not finish, each with its reason. One that has started keeps those batches.</summary>
    public IReadOnlyList<UnscheduledJob> Unscheduled { get; init; } = [];

    /// <summary>Whether the schedule is complete, and whether it is proven best.</summary>
    public ScheduleStatus Status { get; init; }

    /// <summary>The weighted sum of the measures.</summary>
    public decimal Objective { get; init; }

    /// <summary>No schedule of the same jobs has a lower objective; null where no bound is known.</summary>
    public decimal? LowerBound { get; init; }

    /// <summary>The value of each measure that means something in this problem.</summary>
    public IReadOnlyDictionary<Measure, decimal> Measures { get; init; } = new Dictionary<Measure, decimal>();

    /// <summary>The run that made the schedule, where known.</summary>
    public RunInfo? Run { get; init; }

    /// <summary>In a replan, what moved and what that gained.</summary>
    public PlanChanges? Changes { get; init; }

    /// <summary>
    /// What its times mean. A problem with another time 0 or unit converts them. Where null, they are in the problem's own clock.
    /// </summary>
    public Clock? Clock { get; init; }

    /// <summary>
    /// Batches that had begun, with their jobs that have since left the problem. They are kept while the next replan needs
    /// them: to know a machine's last family, or the end of a job that another comes after.
    /// </summary>
    public IReadOnlyList<Batch> History { get; init; } = [];

    /// <summary>
    /// The ids of jobs that others come after, and that left the problem without having begun. Nothing waits for them.
    /// </summary>
    public IReadOnlyList<string> Withdrawn { get; init; } = [];

    /// <summary>
    /// The most by which the objective can exceed the optimum, as a share of the objective; null without a bound.
    /// </summary>
    public double? Gap => LowerBound is not { } bound ? null
        : bound >= Objective ? 0 : (double)((Objective - bound) / Math.Max(Math.Abs(Objective), Math.Abs(bound)));
}

/// <summary>Jobs that start and end together on one machine.</summary>
/// <param name="Machine">The machine's id.</param>
/// <param name="Start">When processing starts; a setup lies directly before.</param>
/// <param name="End">When processing ends.</param>
/// <param name="Family">The jobs' family, where they have one.</param>
/// <param name="Jobs">The jobs' ids.</param>
public sealed record Batch(string Machine, decimal Start, decimal End, string? Family, IReadOnlyList<string> Jobs)
{
    /// <summary>
    /// One item for each entry of the jobs, in that order; null where no job of the problem has steps or parts.
    /// </summary>
    public IReadOnlyList<BatchItem>? Items { get; init; }

    /// <summary>When its jobs end and the machine is free, where it waits past its end to be unloaded.</summary>
    public decimal? Unloaded { get; init; }

    /// <summary>
    /// Whether it is known to have begun, so that its times are facts. Of other batches, only the clock suggests that.
    /// </summary>
    public bool Started { get; init; }

    /// <summary>One line, such as <c>F1 2 to 12 oxide: L1, L7</c>.</summary>
    public override string ToString() =>
        $"{Machine} {Wording.Number(Start)} to {Wording.Number(End)}{(Family is null ? "" : " " + Family)}: "
        + string.Join(", ", Items?.Select(item => item.ToString()) ?? Jobs);
}

/// <summary>A job that is in no batch.</summary>
/// <param name="Job">The job's id.</param>
/// <param name="Reason">Why, in a planner's terms.</param>
public sealed record UnscheduledJob(string Job, string Reason);

/// <summary>How a schedule was made.</summary>
/// <param name="Method">The method's name.</param>
/// <param name="Seed">The seed of its random choices.</param>
/// <param name="Threads">The threads that it was given.</param>
/// <param name="Seconds">The time that it took.</param>
public sealed record RunInfo(string Method, int Seed, int Threads, double Seconds)
{
    /// <summary>In a replan, how many jobs have another machine or start than in the previous schedule.</summary>
    public int? MovedJobs { get; init; }

    /// <summary>The present time of a replan. The batches that start earlier are history.</summary>
    public decimal? Now { get; init; }
}
