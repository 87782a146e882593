namespace Kiln.Exact.TimeIndexed;

/// <summary>
/// The types of batch and the start times of a time-indexed model, from which its size is known before it is built.
/// </summary>
internal sealed class TimeGrid
{
    /// <summary>The most columns that a model may have.</summary>
    public const double MostColumns = 400_000;

    private const int MostJobs = 5_000;

    /// <summary>The rules that the model states in full.</summary>
    private const Rules ExactRules = Rules.SeveralMachines | Rules.SeveralFamilies | Rules.JobDurations | Rules.Releases
        | Rules.UnequalCapacities | Rules.Dedication | Rules.JobMachines | Rules.MachineDurations | Rules.AvailableFrom
        | Rules.Availability | Rules.Downtime | Rules.MinLoad | Rules.MaxLoad | Rules.MaxDuration | Rules.LatestStart
        | Rules.Deadline | Rules.Pins | Rules.Shifts | Rules.Unattended | Rules.OperationDurations | Rules.Frozen;

    /// <summary>
    /// The rules that it relaxes: a job of any size may be shared among batches, only the load limits a batch, and setups and
    /// unloading take no time.
    /// </summary>
    private const Rules RelaxedRules = Rules.Sizes | Rules.MaxJobs | Rules.NamedLimits | Rules.Ranges | Rules.Setups
        | Rules.MachineSetups | Rules.Unloading;

    private const Rules NoWaitRules = Rules.SeveralMachines | Rules.SeveralFamilies | Rules.MaxLoad;

    private readonly Instance x;
    private readonly JobCosts costs;
    private readonly long origin;
    private readonly long horizon;
    private readonly long work;

    private TimeGrid(Instance x, MachineGroups groups, List<BatchType> types, long horizon)
    {
        this.x = x;
        this.horizon = horizon;
        Groups = groups;
        Types = types;
        costs = new(x);
        origin = TimeOrigin.Of(x);
        NeverWaits = !x.Has(~NoWaitRules) && groups.Count == 1;
        if (NeverWaits) work = types.Sum(type => Fewest(type) * type.Length);
        IsShort = !NeverWaits && horizon < PlanningHorizon.Of(x);
        Columns = types.Sum(type =>
            (2.0 * type.Groups.Count * Periods(type))
                + type.Jobs.Sum(job => (double)Math.Max(0, Periods(type) - Math.Max(0, PeriodOf(x.Release[job])))));
    }

    public static Scope Scope { get; } =
        new(ExactRules | RelaxedRules, [Measure.WeightedTardiness, Measure.WeightedCompletion, Measure.LateJobs]);

    public Instance Instance => x;

    public MachineGroups Groups { get; }

    public List<BatchType> Types { get; }

    /// <summary>
    /// Whether all jobs are there from the start, on identical machines with no other rule. Some best plan then never waits and
    /// fills all batches but a family's last, which fixes their number and bounds their starts.
    /// </summary>
    public bool NeverWaits { get; }

    /// <summary>Whether a solution is a plan. With a relaxed rule the model is only a relaxation.</summary>
    public bool IsExact => !x.Has(~ExactRules);

    /// <summary>Whether a best plan might reach beyond the grid.</summary>
    public bool IsShort { get; }

    public double Columns { get; }

    /// <summary>
    /// The grid that reaches to a plan's end; null where the problem is beyond its scope, or the model too large.
    /// </summary>
    public static TimeGrid? For(Instance x, Plan plan)
    {
        if (!Scope.Takes(x) || plan.Missing > 0) return null;
        if (x.OperationCount > MostJobs || (double)x.OperationCount * x.MachineCount > MostColumns) return null;
        var groups = new MachineGroups(x, apart: false);
        return BatchType.Of(x, groups, (long)MostColumns) is { Count: > 0 } types
            ? Fitting(new(x, groups, types, plan.Batches.Max(batch => batch.End)))
            : null;
    }

    /// <summary>A grid half as long again; null where none is needed, or it would be too large.</summary>
    public TimeGrid? Longer() => IsShort ? Fitting(new(x, Groups, Types, horizon + x.Step + ((horizon - origin) / 2))) : null;

    /// <summary>
    /// How many start times the type has. They are a step apart, from the first time at which a batch can start.
    /// </summary>
    public long Periods(BatchType type) => PeriodOf(NeverWaits ? (work - type.Length) / x.MachineCount : horizon) + 1;

    public long PeriodOf(long time) => (time - origin) / x.Step;

    public long StartOf(long period) => origin + (period * x.Step);

    /// <summary>What the job would cost if it ended at the grid's first time. It costs at least this in every plan.</summary>
    public double FixedCost(int job) => costs.Of(job, origin);

    /// <summary>What the job costs beyond its <see cref="FixedCost"/> when it ends at this time.</summary>
    public double Cost(int job, long end) => costs.Of(job, end) - FixedCost(job);

    public long MaxLoad(BatchType type, int group) => x.MaxLoad[x.Pair(type.Family, Groups.First(group))];

    /// <summary>The least load, or 0 where any one job meets it.</summary>
    public long MinLoad(BatchType type, int group) =>
        x.MinLoad[x.Pair(type.Family, Groups.First(group))] is > 1 and var least ? least : 0;

    /// <summary>The batches that the type's jobs need, where <see cref="NeverWaits"/>.</summary>
    public long Fewest(BatchType type) => (type.Jobs.Length + MaxLoad(type, 0) - 1) / MaxLoad(type, 0);

    /// <summary>Whether the group's calendar and pins leave room for a batch from this start.</summary>
    public bool IsOpen(BatchType type, int group, long start)
    {
        var machine = Groups.First(group);
        return x.Calendar[machine].EarliestStart(start, 0, start, type.Length) == start
            && !x.Pins.Any(pin => pin.Machine == machine && pin.Start < start + type.Length && start < pin.End);
    }

    private static TimeGrid? Fitting(TimeGrid grid) => grid.Columns <= MostColumns ? grid : null;
}
