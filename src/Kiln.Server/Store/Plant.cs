namespace Kiln.Server.Store;

/// <summary>What the planning page remembers from one export to the next. Its plans are the runs that name it.</summary>
internal sealed class Plant
{
    public string Id { get; init; } = Guid.CreateVersion7().ToString("N");

    public required string Name { get; init; }

    /// <summary>How its files are read, its machines and its goal, as a JSON object that only the page interprets.</summary>
    public required string Settings { get; init; }

    /// <summary>In UTC ticks.</summary>
    public long Saved { get; init; } = DateTimeOffset.UtcNow.UtcTicks;
}

/// <summary>One of a plant's tables, or its prices, as it was uploaded.</summary>
internal sealed class PlantFile
{
    public required string PlantId { get; init; }

    public int Position { get; init; }

    /// <summary>The part of a form in which it is sent.</summary>
    public required string Part { get; init; }

    public required string Name { get; init; }

    public required byte[] Content { get; init; }
}
