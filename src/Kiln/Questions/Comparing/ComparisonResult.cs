namespace Kiln;

/// <summary>One version of a plant or of its orders.</summary>
/// <param name="Name">What to call it.</param>
/// <param name="Problem">The problem.</param>
public sealed record Scenario(string Name, Problem Problem);

/// <summary>Scenarios side by side.</summary>
/// <param name="Scenarios">In the order in which they were given.</param>
/// <param name="Warnings">What the user should know, such as that their jobs differ.</param>
public sealed record ComparisonResult(IReadOnlyList<ScenarioResult> Scenarios, IReadOnlyList<string> Warnings);

/// <summary>How sure it is that one scenario is better than another.</summary>
public enum Verdict
{
    /// <summary>The difference is no more than another seed might make.</summary>
    Noise,

    /// <summary>The difference is more than the spread between seeds.</summary>
    Likely,

    /// <summary>The bounds prove which is better, or that neither is.</summary>
    Proven,
}

/// <summary>What was found for a scenario.</summary>
public sealed record ScenarioResult
{
    /// <summary>The scenario.</summary>
    public required Scenario Scenario { get; init; }

    /// <summary>Its best plan, which has passed the checker.</summary>
    public required Schedule Schedule { get; init; }

    /// <summary>The range of the objective over searches that differ only in their seed; null where it is not known.</summary>
    public decimal? Spread { get; init; }

    /// <summary>
    /// Its objective less the first scenario's. Null for the first, and where the two leave out different numbers of jobs.
    /// </summary>
    public decimal? Difference { get; init; }

    /// <summary>How sure the difference is, or else that in the jobs left out. Null for the first scenario.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>How each machine is used.</summary>
    public IReadOnlyList<MachineUse> Machines { get; init; } = [];
}

/// <summary>How a plan uses a machine.</summary>
/// <param name="Machine">The machine's id.</param>
/// <param name="Batches">Its batches.</param>
/// <param name="Use">
/// The share of the time in which it could run, from the plan's first start to its last end, that it does.
/// </param>
/// <param name="Fullness">The mean share of its tightest limit that a batch takes; null without batches.</param>
public sealed record MachineUse(string Machine, int Batches, double Use, double? Fullness);
