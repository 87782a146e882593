using Google.OrTools.Sat;

namespace Kiln.Exact.Constraints;

/// <summary>
/// The model for CP-SAT. A job either represents a batch on a machine group, as an optional interval, or joins another job's
/// batch and ends with it. This part forms the batches and calls each rule's method. To add a rule, write its method, call it
/// from here, and add it to <see cref="Scope"/>.
/// </summary>
internal sealed partial class ConstraintModel
{
    /// <summary>The most Boolean variables that a model may have; each takes some kilobytes in every worker.</summary>
    private const double MostChoices = 250_000;

    private readonly Instance x;
    private readonly Representatives representatives;
    private readonly bool placesAll;

    // The model's times are whole steps of so many ticks, counted from the origin and up to the horizon.
    private readonly long step;
    private readonly long origin;
    private readonly long horizon;

    // By job. A start has meaning only for a representative, and a job that is left out ends at 0.
    private readonly IntVar[] ends;
    private readonly LinearExpr[] starts;
    private readonly List<OptionalBatch>[] batchesOf;
    private readonly List<Membership>[] membershipsOf;

    /// <param name="x">The problem.</param>
    /// <param name="span">The ticks between which every batch lies.</param>
    /// <param name="placesAll">Whether every job must be placed.</param>
    public ConstraintModel(Instance x, (long From, long To) span, bool placesAll)
    {
        this.x = x;
        this.placesAll = placesAll;
        representatives = new(x);

        // Where waiting can pay, a batch may best end on a due date, and those need not lie on the problem's steps.
        step = MayWait ? 1 : x.Step;
        origin = span.From;
        horizon = At(span.To);

        var jobs = Enumerable.Range(0, x.OperationCount).ToArray();
        ends = Array.ConvertAll(jobs, EndByDeadline);
        Placed = Array.ConvertAll(jobs, _ => Model.NewBoolVar(""));
        batchesOf = Array.ConvertAll(jobs, AddBatches);
        starts = Array.ConvertAll(jobs, AddStart);
        membershipsOf = Array.ConvertAll(jobs, _ => new List<Membership>());
        foreach (var representative in jobs.Where(job => batchesOf[job].Count > 0))
        {
            var members = AddMembers(representative);
            KeepMaxLoad(representative, members);
            KeepMinLoad(representative, members);
        }

        foreach (var job in jobs)
        {
            PlaceOnce(job);
            KeepPin(job);
        }

        RunOneBatchAtATime();
        KeepSetups();
    }

    /// <summary>The rules and measures that the model states.</summary>
    public static Scope Scope { get; } = new(Rules.Basic, Scope.BasicMeasures);

    public CpModel Model { get; } = new();

    /// <summary>For each job, whether it is in a batch.</summary>
    public BoolVar[] Placed { get; }

    private bool MayWait => x.WeightOf(Measure.EnergyCost) > 0;

    private IEnumerable<OptionalBatch> Batches => batchesOf.SelectMany(own => own);

    /// <summary>What keeps the model from taking the problem, by name; null where it takes it.</summary>
    public static string? Refusal(Instance x) => Scope.Refusal(x) ?? NativeMethod.TooLarge(Choices(x), MostChoices, "choices");

    /// <summary>An upper estimate of the model's Boolean variables, quick for a problem of any size.</summary>
    public static double Choices(Instance x)
    {
        double jobs = x.OperationCount;
        var last = PlanningHorizon.Of(x);
        var pairs = x.OperationsOfFamily.Where(Shares).Sum(members => (double)members.Length * members.Length / 2);
        var windows = x.Has(Rules.Setups) ? x.Calendar.Sum(calendar => (double)calendar.From.Count(from => from < last)) : 0;
        var prices = x.WeightOf(Measure.EnergyCost) > 0 && x.Prices is { } curve
            ? 2.0 * curve.From.Length * (curve.Period > 0 ? 1 + (Math.Max(0, last - TimeOrigin.Of(x)) / curve.Period) : 1)
            : 0;
        return pairs + (jobs * x.MachineCount * (1 + prices)) + (x.Has(Rules.Setups) ? jobs * (jobs + windows) : 0);

        bool Shares(int[] members, int family) =>
            members.Length > 1 && Enumerable.Range(0, x.MachineCount)
                .Max(machine => x.MaxLoad[x.Pair(family, machine)]) >= 2 * members.Min(job => x.Size[job]);
    }

    /// <summary>Hints at the choices that make this plan; all other variables follow from them.</summary>
    public void Hint(Plan plan)
    {
        Model.ClearHints();
        var placed = new bool[x.OperationCount];
        foreach (var planned in plan.Batches)
        {
            var representative = representatives.Of(planned);
            var group = representatives.Groups.GroupOf[planned.Machine];
            foreach (var batch in batchesOf[representative].Where(batch => batch.Group == group)) Model.AddHint(batch.Runs, true);
            foreach (var job in planned.Jobs)
            {
                placed[job] = true;
                Model.AddHint(ends[job], At(planned.End));
                foreach (var member in membershipsOf[job].Where(member => member.Representative == representative))
                    Model.AddHint(member.Joins, true);
            }
        }

        foreach (var (job, variable) in Placed.Index()) Model.AddHint(variable, placed[job]);
        HintSetups(plan);
    }

    public List<PlannedBatch>? Decode(long[] values)
    {
        var members = membershipsOf.SelectMany(own => own).Where(member => values[member.Joins.Index] == 1)
            .ToLookup(member => member.Representative, member => member.Job);
        return representatives.Groups.Spread(
            from batch in Batches
            where values[batch.Runs.Index] == 1
            let start = TickOf(values[ends[batch.Representative].Index] - batch.Length)
            select x.Batch(batch.Machine, start, [batch.Representative, .. members[batch.Representative]]));
    }

    /// <summary>The sum over the batches that run.</summary>
    private static LinearExpr Sum(IEnumerable<OptionalBatch> batches, Func<OptionalBatch, long> value) =>
        LinearExpr.WeightedSum(batches.Select(batch => (LinearExpr)batch.Runs), batches.Select(value));

    /// <summary>The model's time for a tick.</summary>
    private long At(long tick) => (tick - origin) / step;

    private long TickOf(long time) => origin + (time * step);

    private List<OptionalBatch> AddBatches(int job)
    {
        var own = new List<OptionalBatch>();
        var groups = representatives.Groups;
        foreach (var group in Enumerable.Range(0, groups.Count).Where(group => representatives.MayRepresent(job, group)))
        {
            var machine = groups.First(group);
            var allowed = AllowedEnds(job, machine);
            if (allowed.Length == 0) continue;
            own.Add(new(job, group, machine, x.Duration(job, machine) / step, Model.NewBoolVar("")));
            KeepCalendar(own[^1], allowed);
        }

        return own;
    }

    private LinearExpr AddStart(int job)
    {
        var own = batchesOf[job];
        if (own.TrueForAll(batch => batch.Length == own[0].Length)) return ends[job] - (own.FirstOrDefault()?.Length ?? 0);
        var start = Model.NewIntVar(0, horizon, "");
        Model.Add(start + Sum(own, batch => batch.Length) == ends[job]);
        return start;
    }

    private List<Membership> AddMembers(int representative)
    {
        var members = new List<Membership>();
        foreach (var job in x.OperationsOfFamily[x.Family[representative]])
        {
            var shared = batchesOf[representative].FindAll(batch => representatives.MayJoin(job, representative, batch.Group));
            if (shared.Count == 0) continue;
            var member = new Membership(job, representative, Model.NewBoolVar(""));
            members.Add(member);
            membershipsOf[job].Add(member);
            JoinOnlyWhereItFits(member, shared);
            EndTogether(member);
            KeepRelease(member);
            KeepLatestStart(member);
        }

        return members;
    }

    /// <summary>The choice that a job represents a batch on a group, for which <paramref name="Machine"/> stands.</summary>
    private sealed record OptionalBatch(int Representative, int Group, int Machine, long Length, BoolVar Runs);

    /// <summary>The choice that a job is in the batch which another represents.</summary>
    private sealed record Membership(int Job, int Representative, BoolVar Joins);
}
