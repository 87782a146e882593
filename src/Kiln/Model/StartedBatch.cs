namespace Kiln;

/// <summary>A batch that has really begun. It is a fact, and no rule judges it.</summary>
public sealed record StartedBatch
{
    /// <summary>The machine's id.</summary>
    public required string Machine { get; init; }

    /// <summary>When processing began.</summary>
    public required decimal Start { get; init; }

    /// <summary>Its real or expected end; null where it has its usual length.</summary>
    public decimal? End { get; init; }

    /// <summary>Its family. It is needed only where none of its jobs is left in the problem.</summary>
    public string? Family { get; init; }

    /// <summary>The ids of its jobs, which may have left the problem. Where this is empty, the items name them.</summary>
    public IReadOnlyList<string> Jobs { get; init; } = [];

    /// <inheritdoc cref="Batch.Items"/>
    public IReadOnlyList<BatchItem>? Items { get; init; }
}
