using System.Runtime.CompilerServices;

namespace Kiln.Instances;

/// <summary>
/// A problem as methods see it: flat arrays, times in integer ticks, sizes in integer units. Never changed once built.
/// The arrays are by operation, which is what takes one place in one batch; a job of one step is one operation.
/// Tables by family and machine are indexed with <see cref="Pair"/>.
/// </summary>
internal sealed partial class Instance
{
    /// <summary>Stands for "no limit" and "never"; small enough that sums of a few do not overflow.</summary>
    public const long Never = long.MaxValue / 8;

    private EarliestStarts? earliest;
    private int[]? leastMissingOf;

    public Problem Problem { get; }

    public Objective Objective => Problem.Objective;

    public int OperationCount => Source.Length;

    public int JobCount => OperationCount;

    public int MachineCount { get; }

    /// <summary>The problem's families, and one more for jobs without a family. Some may have no jobs.</summary>
    public int FamilyCount { get; }

    /// <summary>The length of a tick, in the problem's time unit.</summary>
    public decimal Tick { get; }

    /// <summary><see cref="Tick"/> as a double.</summary>
    public double TickLength { get; }

    /// <summary>
    /// In ticks, the greatest common divisor of every time but the due dates: all earliest starts lie on this grid.
    /// </summary>
    public long Step { get; }

    public Rules Rules { get; }

    /// <summary>For each job, its index in the problem.</summary>
    public int[] Source { get; }

    public int[] Family { get; }

    public int[][] OperationsOfFamily { get; }

    public int[][] JobsOfFamily => OperationsOfFamily;

    public long[] Size { get; }

    public long[] Release { get; }

    public long[] Due { get; }

    public long[] LatestStart { get; }

    public long[] Deadline { get; }

    public long[] MaxDuration { get; }

    /// <summary>A job's own duration, or 0 where it has its family's. See <see cref="Duration"/>.</summary>
    public long[] OwnDuration { get; }

    public double[] Weight { get; }

    /// <summary>For each job, a bit for each machine that it names, or null for all. See <see cref="Fits"/>.</summary>
    public ulong[]?[] JobMachines { get; }

    /// <summary>By pair: the duration of a job without its own, or 0 where there is none.</summary>
    public long[] FamilyDuration { get; }

    /// <summary>By pair: the greatest load, or 0 where the machine is not qualified.</summary>
    public long[] MaxLoad { get; }

    /// <summary>By pair: the least load.</summary>
    public long[] MinLoad { get; }

    public long[] Capacity { get; }

    /// <summary>For each machine, the family that it last ran. Without one, the last index, which has no setups.</summary>
    public int[] InitialFamily { get; }

    /// <summary>For each machine, its availability less its downtime.</summary>
    public Calendar[] Calendar { get; }

    public double[] Power { get; }

    public double[] IdlePower { get; }

    /// <summary>
    /// By from × <see cref="FamilyCount"/> + to; empty without setups. See <see cref="SetupTime(int, int, int)"/>.
    /// </summary>
    public long[] SetupTimes { get; }

    public double[] SetupCosts { get; }

    public PriceCurve? Prices { get; }

    /// <summary>The pinned batches, by machine and start. Their jobs are among the instance's.</summary>
    public PlannedBatch[] Pins { get; }

    /// <summary>The objective's weight of each <see cref="Measure"/>, for values in the problem's units.</summary>
    public double[] ObjectiveWeights { get; }

    public EarliestStarts Earliest => earliest ??= new(this);

    /// <summary>For each family, how many of its jobs the limits on loads force out of every plan.</summary>
    public int[] LeastMissingOf => leastMissingOf ??= MinLoadBound.Of(this);

    /// <summary>No plan leaves out fewer jobs.</summary>
    public int LeastMissing => LeastMissingOf.Sum();

    public bool Has(Rules rules) => (Rules & rules) != 0;

    public double WeightOf(Measure measure) => ObjectiveWeights[(int)measure];

    /// <summary>Whether the objective weighs this measure and no other.</summary>
    public bool Minimises(Measure measure) => Problem.Objective.Measures is [var only] && only == measure;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Pair(int family, int machine) => (family * MachineCount) + machine;

    /// <summary>The job's duration on the machine, or 0 where it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Duration(int job, int machine) =>
        OwnDuration[job] is > 0 and var own ? own : FamilyDuration[Pair(Family[job], machine)];

    /// <summary>Whether the machine may take the job, leaving aside times and minimum loads.</summary>
    public bool Fits(int job, int machine) =>
        Size[job] <= MaxLoad[Pair(Family[job], machine)]
        && Duration(job, machine) is > 0 and var duration && duration <= MaxDuration[job]
        && (JobMachines[job] is not { } bits || (bits[machine >> 6] & (1UL << machine)) != 0);

    public long SetupTime(int from, int to) => SetupTimes.Length == 0 ? 0 : SetupTimes[(from * FamilyCount) + to];

    public double SetupCost(int from, int to) => SetupCosts.Length == 0 ? 0 : SetupCosts[(from * FamilyCount) + to];

    public long SetupTime(int machine, int from, int to) => SetupTime(from, to);

    public double SetupCost(int machine, int from, int to) => SetupCost(from, to);

    public long LongestSetup => SetupTimes.DefaultIfEmpty().Max();

    public decimal ToTime(long ticks) => ticks * Tick;

    /// <summary>The first tick at or after a time.</summary>
    public long ToTicks(decimal time) => (long)Math.Ceiling(time / Tick);

    /// <summary>The batch of these jobs from this start; it lasts as long as its longest job.</summary>
    public PlannedBatch Batch(int machine, long start, int[] jobs)
    {
        var length = 0L;
        foreach (var job in jobs) length = Math.Max(length, Duration(job, machine));
        return new(machine, start, start + length, jobs);
    }
}
