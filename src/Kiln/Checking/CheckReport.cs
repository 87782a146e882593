namespace Kiln;

/// <summary>A rule that a schedule breaks.</summary>
/// <param name="Rule">
/// The rule, named after its field where it has one: <c>capacity</c>, <c>release</c>, <c>overlap</c> and so on.
/// </param>
/// <param name="Message">What is wrong, naming the batch and the jobs.</param>
/// <param name="Batch">The index of the batch at fault, where there is one.</param>
/// <param name="OtherBatch">The index of the batch that it clashes with, where there is one.</param>
public sealed record Violation(string Rule, string Message, int? Batch = null, int? OtherBatch = null);

/// <summary>The checker's verdict on a schedule.</summary>
public sealed class CheckReport
{
    internal CheckReport(IReadOnlyList<Violation> violations, IReadOnlyDictionary<Measure, decimal> measures, decimal objective,
        int unscheduled)
    {
        Violations = violations;
        Measures = measures;
        Objective = objective;
        UnscheduledJobs = unscheduled;
    }

    /// <summary>Every broken rule.</summary>
    public IReadOnlyList<Violation> Violations { get; }

    /// <summary>The value of each measure that means something in this problem, or that its objective weighs.</summary>
    public IReadOnlyDictionary<Measure, decimal> Measures { get; }

    /// <summary>The weighted sum of the measures.</summary>
    public decimal Objective { get; }

    /// <summary>How many jobs are in no batch.</summary>
    public int UnscheduledJobs { get; }

    /// <summary>Whether no rule is broken. A valid schedule may still be incomplete.</summary>
    public bool IsValid => Violations.Count == 0;
}
