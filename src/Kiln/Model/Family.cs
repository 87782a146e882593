namespace Kiln;

/// <summary>A recipe: the jobs of one family may share a batch.</summary>
public sealed record Family
{
    /// <summary>Any text, unique among the families.</summary>
    public required string Id { get; init; }

    /// <summary>The processing time, where neither the job nor the machine gives one.</summary>
    public decimal? Duration { get; init; }

    /// <summary>The least total size of a batch.</summary>
    public decimal? MinLoad { get; init; }

    /// <summary>The greatest total size of a batch.</summary>
    public decimal? MaxLoad { get; init; }

    /// <summary>The setup time before each of its batches, where no entry of the setups gives one.</summary>
    public decimal? Setup { get; init; }

    /// <summary>What each of its batches holds of the shared resources, beside what the machine needs.</summary>
    public IReadOnlyList<Need> Needs { get; init; } = [];
}
