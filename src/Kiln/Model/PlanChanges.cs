namespace Kiln;

/// <summary>What a replan changed in the previous schedule, and what that gained.</summary>
public sealed record PlanChanges
{
    /// <summary>The jobs that have another machine or start, by their previous start. Facts are no moves.</summary>
    public IReadOnlyList<MovedJob> Moved { get; init; } = [];

    /// <summary>The previous plan as it would be with only the changes that are forced, and with the new jobs added.</summary>
    public RepairedPlan? Repaired { get; init; }

    /// <summary>How many jobs a freeze holds. The schedule's status and bound then speak of plans that keep the freeze.</summary>
    public int FrozenJobs { get; init; }
}

/// <summary>The figures of the previous plan after its repair, to compare a replan with.</summary>
/// <param name="Objective">Its objective.</param>
/// <param name="MovedJobs">How many jobs the repair moves.</param>
/// <param name="UnscheduledJobs">How many jobs it leaves out.</param>
public sealed record RepairedPlan(decimal Objective, int MovedJobs, int UnscheduledJobs);

/// <summary>A job that a replan moved. Of a job with steps or parts, it gives the first that moved.</summary>
/// <param name="Job">The job's id.</param>
/// <param name="FromMachine">Its machine in the previous schedule.</param>
/// <param name="FromStart">Its start there.</param>
public sealed record MovedJob(string Job, string FromMachine, decimal FromStart)
{
    /// <summary>The step's id, where the job has steps.</summary>
    public string? Step { get; init; }

    /// <summary>Its machine now; null where it is unscheduled.</summary>
    public string? Machine { get; init; }

    /// <summary>Its start now; null where it has no machine.</summary>
    public decimal? Start { get; init; }
}
