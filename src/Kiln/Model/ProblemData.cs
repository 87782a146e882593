namespace Kiln;

/// <summary>The parts of a problem, not yet validated. Pass it to <see cref="Problem(ProblemData)"/>.</summary>
public sealed record ProblemData
{
    /// <summary>The work to plan.</summary>
    public required IReadOnlyList<Job> Jobs { get; init; }

    /// <summary>The machines; at least one.</summary>
    public required IReadOnlyList<Machine> Machines { get; init; }

    /// <summary>The families. Where none is listed, the jobs' own family names define them.</summary>
    public IReadOnlyList<Family> Families { get; init; } = [];

    /// <summary>The changes of family that take time or cost money.</summary>
    public IReadOnlyList<Setup> Setups { get; init; } = [];

    /// <summary>The price of electricity.</summary>
    public Tariff? Tariff { get; init; }

    /// <summary>Batches that stay exactly where they are.</summary>
    public IReadOnlyList<Pin> Pinned { get; init; } = [];

    /// <summary>What to minimise. Without one: weighted tardiness where any job has a due date, else the makespan.</summary>
    public Objective? Objective { get; init; }

    /// <summary>What the times mean.</summary>
    public Clock Clock { get; init; } = new();

    /// <summary>Times that are taken out of every machine's shifts.</summary>
    public IReadOnlyList<Interval> Holidays { get; init; } = [];

    /// <summary>
    /// What to minimise among plans of equal objective: the machine time where null, nothing with <see cref="Objective.None"/>.
    /// </summary>
    public Objective? TieBreak { get; init; }

    /// <summary>The routes that jobs may name.</summary>
    public IReadOnlyList<Route> Routes { get; init; } = [];

    /// <summary>What the machines share.</summary>
    public IReadOnlyList<Resource> Resources { get; init; } = [];

    /// <summary>
    /// The batches that have really begun. Even empty, it is the whole truth; where null, the previous plan tells.
    /// </summary>
    public IReadOnlyList<StartedBatch>? Started { get; init; }

    internal bool HasSetups =>
        Setups.Count > 0 || Machines.Any(machine => machine.Setup > 0) || Families.Any(family => family.Setup > 0);
}
