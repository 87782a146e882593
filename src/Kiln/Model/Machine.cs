namespace Kiln;

/// <summary>A furnace, oven or autoclave. It processes one batch at a time.</summary>
public sealed record Machine
{
    /// <summary>The <see cref="Capacity"/> of a machine that only <see cref="MaxJobs"/> limits.</summary>
    public const decimal NoLimit = decimal.MaxValue;

    /// <summary>Any text, unique among the machines.</summary>
    public required string Id { get; init; }

    /// <summary>The greatest total size of a batch; above zero. It may be left out beside <see cref="MaxJobs"/>.</summary>
    public decimal Capacity { get; init; } = NoLimit;

    /// <summary>The least total size of a batch.</summary>
    public decimal MinLoad { get; init; }

    /// <summary>The families that the machine is qualified for; null for all, jobs without a family too.</summary>
    public IReadOnlyList<string>? Families { get; init; }

    /// <summary>Processing times on this machine, by family id.</summary>
    public IReadOnlyDictionary<string, decimal>? Durations { get; init; }

    /// <summary>No batch or setup starts earlier.</summary>
    public decimal AvailableFrom { get; init; }

    /// <summary>
    /// A batch and its setup lie inside one entry, also where entries touch; null for always. Beside shifts, entries are
    /// overtime, and join them.
    /// </summary>
    public IReadOnlyList<Interval>? Availability { get; init; }

    /// <summary>Neither a batch nor its setup overlaps an entry.</summary>
    public IReadOnlyList<Interval> Downtime { get; init; } = [];

    /// <summary>The family that the machine last ran. Without one, no entry of the setups holds for its first batch.</summary>
    public string? InitialFamily { get; init; }

    /// <summary>Kilowatts while processing.</summary>
    public decimal Power { get; init; }

    /// <summary>Kilowatts at all other times, setups included.</summary>
    public decimal IdlePower { get; init; }

    /// <summary>The weekly working time; null where only <see cref="Availability"/> limits it.</summary>
    public IReadOnlyList<Shift>? Shifts { get; init; }

    /// <summary>When the machine needs working time.</summary>
    public Staffing Staffed { get; init; }

    /// <summary>The most items in a batch. With 1, it is an ordinary machine.</summary>
    public int? MaxJobs { get; init; }

    /// <summary>The greatest total size of a batch on this machine, by family id.</summary>
    public IReadOnlyDictionary<string, decimal>? MaxLoads { get; init; }

    /// <summary>Further capacities by name, such as an area. A name that is not listed is unlimited.</summary>
    public IReadOnlyDictionary<string, decimal>? Limits { get; init; }

    /// <summary>The setup time before each batch, where neither an entry of the setups nor the family gives one.</summary>
    public decimal Setup { get; init; }

    /// <summary>What each batch costs.</summary>
    public decimal BatchCost { get; init; }

    /// <summary>What each hour of processing costs, whatever the time unit.</summary>
    public decimal HourlyCost { get; init; }

    /// <summary>What each of its batches holds of the shared resources.</summary>
    public IReadOnlyList<Need> Needs { get; init; } = [];
}
