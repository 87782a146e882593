namespace Kiln.Instances;

/// <summary>
/// What a problem may have that a method may be unable to honour. <see cref="RuleTable"/> names and detects each.
/// </summary>
[Flags]
internal enum Rules : long
{
    None = 0,
    SeveralMachines = 1L << 0,
    SeveralFamilies = 1L << 1,

    /// <summary>Jobs differ in size.</summary>
    Sizes = 1L << 2,

    /// <summary>Jobs of one family differ in duration.</summary>
    JobDurations = 1L << 3,
    Releases = 1L << 4,
    UnequalCapacities = 1L << 5,

    /// <summary>A machine is not qualified for some family.</summary>
    Dedication = 1L << 6,
    JobMachines = 1L << 7,
    MachineDurations = 1L << 8,
    Setups = 1L << 9,
    AvailableFrom = 1L << 10,
    Availability = 1L << 11,
    Downtime = 1L << 12,
    MinLoad = 1L << 13,
    MaxLoad = 1L << 14,
    MaxDuration = 1L << 15,
    LatestStart = 1L << 16,
    Deadline = 1L << 17,
    Pins = 1L << 18,

    /// <summary>The rules above. This group never grows, so whatever lists it refuses every rule that is added later.</summary>
    Basic = (1L << 19) - 1,

    /// <summary>For drawing random problems. No method, bound or model may list it.</summary>
    All = Basic,
}
