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

    /// <summary>The calendars come from weekly shifts. <see cref="Availability"/> is then set too.</summary>
    Shifts = 1L << 19,

    /// <summary>A batch may run on past the working time: a window's last start comes before its end.</summary>
    Unattended = 1L << 20,

    /// <summary>A batch may wait to be unloaded, so that its jobs end after its processing does.</summary>
    Unloading = 1L << 21,

    /// <summary>Setups differ by machine, or come before every batch. <see cref="Setups"/> is then set too.</summary>
    MachineSetups = 1L << 22,
    MaxJobs = 1L << 23,
    NamedLimits = 1L << 24,
    Ranges = 1L << 25,

    /// <summary>The batches that have begun set a least makespan or greatest lateness, and the objective weighs it.</summary>
    PastMaxima = 1L << 26,

    /// <summary>A job could be divided in another way. What is true of this instance need not be true of the problem.</summary>
    Splitting = 1L << 27,

    /// <summary>A job has several parts, and ends when the last does.</summary>
    Parts = 1L << 28,

    /// <summary>An operation waits for its previous step, perhaps for a least time.</summary>
    Steps = 1L << 29,
    WaitLimits = 1L << 30,
    After = 1L << 31,
    Resources = 1L << 32,

    /// <summary>An operation has durations of its own that differ by machine.</summary>
    OperationDurations = 1L << 33,

    /// <summary>Some operations may not be left out. Their machines and starts are fixed by their other limits.</summary>
    Frozen = 1L << 34,

    /// <summary>For tests, and for naming what a scope lacks. No method, bound or model may list it.</summary>
    All = (1L << 35) - 1,
}
