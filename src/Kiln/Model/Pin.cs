namespace Kiln;

/// <summary>A batch that every schedule holds exactly so.</summary>
public sealed record Pin
{
    /// <summary>The machine's id.</summary>
    public required string Machine { get; init; }

    /// <summary>When processing starts.</summary>
    public required decimal Start { get; init; }

    /// <summary>The ids of the batch's jobs; no other job joins them.</summary>
    public required IReadOnlyList<string> Jobs { get; init; }

    /// <inheritdoc cref="Batch.Items"/>
    public IReadOnlyList<BatchItem>? Items { get; init; }
}
