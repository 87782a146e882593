namespace Kiln;

/// <summary>A plan beside a shop's rule or its log. Both count the same jobs: those that both finish.</summary>
/// <param name="Jobs">How many jobs are compared.</param>
/// <param name="Baseline">The figures of the rule or the log.</param>
/// <param name="Plan">The figures of the plan.</param>
public sealed record Saving(int Jobs, PlanFigures Baseline, PlanFigures Plan)
{
    /// <summary>The rule's name; null for a log.</summary>
    public string? Rule { get; init; }

    /// <summary>How many jobs only the plan finishes.</summary>
    public int OnlyInPlan { get; init; }

    /// <summary>How many jobs only the rule or the log finishes.</summary>
    public int OnlyInBaseline { get; init; }
}

/// <summary>What a plan or a log comes to, in a manager's terms.</summary>
/// <param name="Objective">The problem's objective.</param>
/// <param name="LateJobs">The jobs that end after they are due.</param>
/// <param name="Loads">The batches.</param>
/// <param name="MachineHours">The hours of processing, whatever the time unit.</param>
/// <param name="Money">The cost of energy, running and setups; null where the problem prices none of them.</param>
/// <param name="LoadsBreakingRules">The batches that break a rule other than by their length, such as a queue time.</param>
public sealed record PlanFigures(
    decimal Objective, int LateJobs, int Loads, decimal MachineHours, decimal? Money, int LoadsBreakingRules);
