namespace Kiln.Instances;

/// <summary>What a problem may have that a method may be unable to honour.</summary>
[Flags]
internal enum Rules
{
    None = 0,
    SeveralMachines = 1 << 0,
    SeveralFamilies = 1 << 1,

    /// <summary>Jobs differ in size.</summary>
    Sizes = 1 << 2,

    /// <summary>Jobs of one family differ in duration.</summary>
    JobDurations = 1 << 3,
    Releases = 1 << 4,
    UnequalCapacities = 1 << 5,

    /// <summary>A machine is not qualified for some family.</summary>
    Dedication = 1 << 6,
    JobMachines = 1 << 7,
    MachineDurations = 1 << 8,
    Setups = 1 << 9,
    AvailableFrom = 1 << 10,
    Availability = 1 << 11,
    Downtime = 1 << 12,
    MinLoad = 1 << 13,
    MaxLoad = 1 << 14,
    MaxDuration = 1 << 15,
    LatestStart = 1 << 16,
    Deadline = 1 << 17,
    Pins = 1 << 18,
    All = (1 << 19) - 1,
}

internal static class RuleNames
{
    private static readonly string[] Names =
    [
        "several machines", "several families", "job sizes", "durations that differ within a family", "release times",
        "unequal capacities", "dedication (a machine's families)", "a job's machines", "durations by machine", "setups",
        "availableFrom", "availability", "downtime", "minLoad", "maxLoad", "maxDuration", "latestStart", "deadline", "pinned batches",
    ];

    public static string Describe(this Rules rules) => string.Join(", ", Names.Where((_, bit) => ((int)rules & (1 << bit)) != 0));
}
