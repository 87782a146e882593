namespace Kiln;

/// <summary>Something that machines share, such as loaders, fixtures or the site's kilowatts.</summary>
public sealed record Resource
{
    /// <summary>Any text, unique among the resources.</summary>
    public required string Id { get; init; }

    /// <summary>The most that batches may hold of it at one time.</summary>
    public required decimal Capacity { get; init; }
}

/// <summary>What each batch of a machine or a family holds of a resource, from its start.</summary>
public sealed record Need
{
    /// <summary>The resource's id.</summary>
    public required string Resource { get; init; }

    /// <summary>How much it holds.</summary>
    public decimal Amount { get; init; } = 1;

    /// <summary>For how long, unless the batch ends sooner; null for the whole batch.</summary>
    public decimal? For { get; init; }
}
