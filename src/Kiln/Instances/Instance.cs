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

    private readonly TimeScale scale;
    private EarliestStarts? earliest;
    private int[]? leastMissingOf;

    public Problem Problem { get; }

    public Objective Objective => Problem.Objective;

    public int OperationCount => Source.Length;

    /// <summary>The jobs that have an operation.</summary>
    public int JobCount => FirstOperation.Length - 1;

    /// <summary>What it was built from.</summary>
    public RemainingWork Work { get; }

    /// <summary>Each operation's job, step and part; null where the operations are the problem's jobs.</summary>
    public PendingOperation[]? Pending => Work.Operations;

    public int MachineCount { get; }

    /// <summary>The problem's families, and one more for jobs without a family. Some may have no jobs.</summary>
    public int FamilyCount { get; }

    /// <summary>The length of a tick, in the problem's time unit.</summary>
    public decimal Tick => scale.Tick;

    /// <summary><see cref="Tick"/> as a double.</summary>
    public double TickLength { get; }

    /// <summary>
    /// In ticks, the greatest common divisor of every time but the due dates: all earliest starts lie on this grid.
    /// </summary>
    public long Step { get; }

    public Rules Rules { get; }

    /// <summary>For each operation, its job's index in the problem.</summary>
    public int[] Source { get; }

    /// <summary>For each operation, its job's number among the instance's jobs.</summary>
    public int[] JobOf { get; }

    /// <summary>
    /// For each job, its first operation. A job's operations are consecutive, and a last entry ends the last job's.
    /// </summary>
    public int[] FirstOperation { get; }

    /// <summary>The time for which weekly shifts are laid out in the calendars.</summary>
    public Interval ShiftSpan { get; }

    public Precedences Precedences { get; }

    public LoadLimits LoadLimits { get; }

    public SharedResources Resources { get; }

    public SetupTables Setups { get; }

    /// <summary>The unit of sizes and loads, in the problem's units.</summary>
    public decimal SizeUnit { get; }

    public int[] Family { get; }

    public int[][] OperationsOfFamily { get; }

    public long[] Size { get; }

    public long[] Release { get; }

    /// <summary>Like the deadline and the weight, it is on the last step only, and there on each part of the job.</summary>
    public long[] Due { get; }

    public long[] LatestStart { get; }

    public long[] Deadline { get; }

    public long[] MaxDuration { get; }

    /// <summary>A job's own duration, or 0 where it has its family's. See <see cref="Duration"/>.</summary>
    public long[] OwnDuration { get; }

    /// <summary>
    /// For each operation, its duration on each machine, where it has such a table; then <see cref="OwnDuration"/> is the
    /// longest. Empty without <see cref="Rules.OperationDurations"/>.
    /// </summary>
    public long[]?[] DurationOn { get; }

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

    /// <summary>For each machine, the family that it last ran. Without one, the last index.</summary>
    public int[] InitialFamily { get; }

    /// <summary>For each machine, when it can begin its first new setup or batch.</summary>
    public long[] AvailableFrom { get; }

    /// <summary>For each machine, its working time less its downtime.</summary>
    public Calendar[] Calendar { get; }

    public double[] Power { get; }

    public double[] IdlePower { get; }

    /// <summary>For each machine, what a batch costs.</summary>
    public double[] BatchCost { get; }

    /// <summary>For each machine, what a tick of processing costs.</summary>
    public double[] TickCost { get; }

    /// <summary>The last end of the batches that have begun. The makespan is no less, whatever is planned.</summary>
    public long PastMakespan { get; }

    /// <summary>The greatest lateness of the jobs whose last batch has begun, or <see cref="long.MinValue"/>.</summary>
    public long PastLateness { get; }

    public PriceCurve? Prices { get; }

    /// <summary>The pinned batches, by machine and start. Their jobs are among the instance's.</summary>
    public PlannedBatch[] Pins { get; }

    /// <summary>The operations that every plan must place, ascending. Each has one machine and one start left.</summary>
    public int[] Frozen { get; }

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
        OwnDuration[job] is not (> 0 and var own) ? FamilyDuration[Pair(Family[job], machine)]
        : DurationOn.Length > 0 && DurationOn[job] is { } table ? table[machine] : own;

    /// <summary>Whether the machine may take the job, leaving aside times and minimum loads.</summary>
    public bool Fits(int job, int machine) =>
        Size[job] <= MaxLoad[Pair(Family[job], machine)] && MayRun(job, machine) && LoadLimits.Fits(job, machine);

    /// <summary>Whether the machine has a duration for the operation and is among its machines, whatever its size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayRun(int job, int machine) =>
        Duration(job, machine) is > 0 and var duration && duration <= MaxDuration[job]
        && (JobMachines[job] is not { } bits || (bits[machine >> 6] & (1UL << machine)) != 0);

    public long SetupTime(int machine, int from, int to) =>
        Setups.Times.Length == 0 ? 0 : Setups.Times[SetupCell(machine, from, to)];

    public double SetupCost(int machine, int from, int to) =>
        Setups.Costs.Length == 0 ? 0 : Setups.Costs[SetupCell(machine, from, to)];

    /// <summary>Machines of one group have the same setups.</summary>
    public int SetupGroup(int machine) => Setups.GroupOf[machine];

    public long LongestSetup => Setups.Longest;

    public decimal ToTime(long ticks) => scale.ToTime(ticks);

    /// <summary>The first tick at or after a time.</summary>
    public long ToTicks(decimal time) => scale.ToTicks(time);

    public Job JobAt(int operation) => Problem.Jobs[Source[operation]];

    public Operation OperationAt(int operation) =>
        Problem.HasItems ? Problem.OperationOf(JobAt(operation), Pending![operation].Step) : new(JobAt(operation), null);

    /// <summary>An operation as a schedule names it, where the problem has steps or parts.</summary>
    public BatchItem ItemOf(int operation)
    {
        var pending = Pending![operation];
        var item = new BatchItem { Job = JobAt(operation).Id, Step = OperationAt(operation).Step?.Id };
        return pending.Part == 0 ? item : item with { Part = pending.Part, Size = Decimals.Tidy(pending.Size) };
    }

    /// <summary>An operation's size in the problem's units.</summary>
    public decimal SizeOf(int operation) => Pending?[operation].Size ?? JobAt(operation).Size;

    /// <summary>The first operation of the job with this id; negative where the instance does not have it.</summary>
    public int IndexOf(string id) => FirstOperationOf(Problem.IndexOfJob(id));

    /// <summary>The first operation of the problem's job at this index; negative where the instance does not have it.</summary>
    public int FirstOperationOf(int job)
    {
        var found = Array.BinarySearch(Source, job);
        while (found > 0 && Source[found - 1] == job) found = FirstOperation[JobOf[found - 1]];
        return Math.Max(-1, found);
    }

    /// <summary>The operation of this step and part of the problem's job; negative where the instance does not have it.</summary>
    public int IndexOf(int job, int step, int part)
    {
        for (var operation =
            FirstOperationOf(job); operation >= 0 && operation < Source.Length && Source[operation] == job; operation++)
            if ((Pending?[operation].Step ?? 0) == step && (Pending?[operation].Part ?? 0) == part) return operation;
        return -1;
    }

    /// <summary>The batch of these jobs from this start; it lasts as long as its longest job.</summary>
    public PlannedBatch Batch(int machine, long start, int[] jobs)
    {
        var length = 0L;
        foreach (var job in jobs) length = Math.Max(length, Duration(job, machine));
        return new(machine, start, start + length, jobs);
    }

    private int SetupCell(int machine, int from, int to) => (((Setups.GroupOf[machine] * FamilyCount) + from) * FamilyCount) + to;
}
