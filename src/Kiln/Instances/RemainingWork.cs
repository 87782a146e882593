namespace Kiln.Instances;

/// <summary>An operation that is still to be planned.</summary>
/// <param name="Job">Its job's index in the problem.</param>
/// <param name="Step">Its step's position in the job's route; 0 for a job without steps.</param>
/// <param name="Part">Its part's number; 0 for an undivided job.</param>
/// <param name="Size">The room that it takes.</param>
/// <param name="Release">Its earliest start, given the present and the steps and jobs that have ended.</param>
/// <param name="LatestStart">Its latest start, given the limits on waits after the steps that have ended.</param>
internal readonly record struct PendingOperation(int Job, int Step, int Part, decimal Size, decimal Release,
    decimal? LatestStart)
{
    /// <summary>The index of the machine that a freeze holds it on. Its release and latest start are then its start.</summary>
    public int? FrozenOn { get; init; }
}

/// <summary>How the past leaves a machine.</summary>
/// <param name="From">No new batch or setup begins earlier.</param>
/// <param name="Family">The family that it ran last.</param>
internal readonly record struct MachineOutset(decimal From, string? Family);

/// <summary>What the parts of a divided job count as.</summary>
internal enum PartTreatment
{
    /// <summary>One job, which ends when its last part does. Only this gives the true cost.</summary>
    OneJob,

    /// <summary>
    /// Jobs of their own, which share the weight by size. No measure but the number of late jobs is then too high.
    /// </summary>
    SeparateJobs,

    /// <summary>
    /// Jobs of their own, of which only the first has the weight and the due date. No measure is then too high.
    /// </summary>
    FirstStandsForJob,
}

/// <summary>What an <see cref="Instance"/> is to plan: the whole problem, or what its past leaves of it.</summary>
internal sealed record RemainingWork
{
    /// <summary>By job, then part, then step. Null for all the jobs of a problem without steps or parts.</summary>
    public PendingOperation[]? Operations { get; init; }

    /// <summary>The batches that are fixed. Their items are among the operations.</summary>
    public IReadOnlyList<Batch> Pins { get; init; } = [];

    /// <summary>For each machine, how the past leaves it; null where there is no past.</summary>
    public MachineOutset[]? Outsets { get; init; }

    /// <summary>The batches that have begun, each with its family. They may still hold resources.</summary>
    public IReadOnlyList<Batch> Begun { get; init; } = [];

    /// <summary>The last end of the batches that have begun.</summary>
    public decimal PastMakespan { get; init; }

    /// <summary>The greatest lateness of the jobs whose last batch has begun.</summary>
    public decimal? PastLateness { get; init; }

    /// <summary>For a divided job with work left, by its index in the problem, the last end of its finished parts.</summary>
    public IReadOnlyDictionary<int, decimal> PastEnds { get; init; } = new Dictionary<int, decimal>();

    /// <summary>Further times that must fall on a tick, such as the starts of an earlier plan.</summary>
    public IReadOnlyList<decimal> Marks { get; init; } = [];

    /// <summary>
    /// For each job that could be divided in another way than the operations have it, the numbers of the parts that must stay.
    /// </summary>
    public IReadOnlyDictionary<int, IReadOnlySet<int>> Divisible { get; init; } = new Dictionary<int, IReadOnlySet<int>>();

    /// <summary>The time for which shifts are laid out, where that must be the same as in another instance.</summary>
    public Interval? ShiftSpan { get; init; }

    public PartTreatment PartsAs { get; init; }

    /// <summary>All of a problem, with no regard to what has started.</summary>
    public static RemainingWork Whole(Problem problem)
    {
        Batch[] pins = [.. problem.Pinned.Where(pin => pin.Start >= 0).Select(problem.BatchOf)];
        if (!problem.HasItems) return new() { Pins = pins };
        var list = new OperationList(problem, pins);
        return new() { Pins = pins, Operations = list.Build(), Divisible = list.Divisible };
    }
}
