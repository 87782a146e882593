namespace Kiln;

/// <summary>
/// A change of family on a machine. It runs directly before the batch, and may begin before the jobs are released.
/// </summary>
public sealed record Setup
{
    /// <summary>The family of the batch before.</summary>
    public required string From { get; init; }

    /// <summary>The family of the batch after; may equal <see cref="From"/>.</summary>
    public required string To { get; init; }

    /// <summary>How long the change takes.</summary>
    public decimal Duration { get; init; }

    /// <summary>What the change costs.</summary>
    public decimal Cost { get; init; }

    /// <summary>The ids of the machines that it holds for; null for all that no other entry names.</summary>
    public IReadOnlyList<string>? Machines { get; init; }
}
