namespace Kiln;

/// <summary>When some jobs can end.</summary>
/// <param name="Harmless">
/// The earliest end found that makes no other job later than both its due date and its planned end.
/// </param>
/// <param name="Soonest">The earliest end found at all. It keeps the hard limits, and leaves out no job that has a place.</param>
/// <param name="Warnings">What the user should know, such as that the previous plan no longer holds.</param>
public sealed record PromiseResult(PromisedPlan Harmless, PromisedPlan Soonest, IReadOnlyList<string> Warnings);

/// <summary>An end that can be promised, with the plan that keeps it; or why there is none.</summary>
public sealed record PromisedPlan
{
    /// <summary>When the last of the jobs ends; null where no plan was found.</summary>
    public decimal? End { get; init; }

    /// <summary>Under a margin, when it ends if every batch runs longer by that much.</summary>
    public decimal? EndWithMargin { get; init; }

    /// <summary>Whether it is proven that no earlier end is possible on these terms.</summary>
    public bool IsEarliest { get; init; }

    /// <summary>The plan, which has passed the checker; null where there is no end.</summary>
    public Schedule? Schedule { get; init; }

    /// <summary>The other jobs that end later than both their due date and their planned end, the worst first.</summary>
    public IReadOnlyList<DelayedJob> Delayed { get; init; } = [];

    /// <summary>Why there is no end.</summary>
    public string? Reason { get; init; }
}

/// <summary>A job that pays for a promise.</summary>
/// <param name="Job">The job's id.</param>
/// <param name="End">When it now ends.</param>
/// <param name="By">By how much that is later than both its due date and its planned end.</param>
public sealed record DelayedJob(string Job, decimal End, decimal By);
