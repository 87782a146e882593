using Google.OrTools.Sat;

namespace Kiln.Exact.Constraints;

/// <summary>
/// The model for CP-SAT. An operation either represents a batch on a machine group, as an optional interval, or joins another's
/// batch and ends with it. This part forms the batches and calls each rule's method. To add a rule, write its method, call it
/// from here, and add it to <see cref="Scope"/>.
/// </summary>
internal sealed partial class ConstraintModel
{
    private readonly Instance x;
    private readonly Representatives representatives;
    private readonly bool placesAll;

    // The model's times are whole steps of so many ticks, counted from the origin and up to the horizon.
    private readonly long step;
    private readonly long origin;
    private readonly long horizon;

    // By operation. It ends when its batch is unloaded, or at 0 if it is left out. The start and the end of processing have
    // meaning only for a representative.
    private readonly ILiteral[] isInBatch;
    private readonly IntVar[] ends;
    private readonly IntVar[] processingEnds;
    private readonly LinearExpr[] starts;
    private readonly List<OptionalBatch>[] batchesOf;
    private readonly List<Membership>[] membershipsOf;

    /// <param name="x">The problem.</param>
    /// <param name="span">The ticks between which every batch lies.</param>
    /// <param name="placesAll">Whether every job must be placed.</param>
    /// <param name="previous">The plan from which moves cost something; null where they are free.</param>
    public ConstraintModel(Instance x, (long From, long To) span, bool placesAll, PreviousPlan? previous)
    {
        this.x = x;
        this.placesAll = placesAll;
        this.previous = previous;
        representatives = new(x, apart: x.Has(Rules.Setups) || previous is not null);

        // Where waiting can pay, a batch may best end on a due date or keep its old start. Neither need lie on a step.
        step = MayWait ? 1 : x.Step;
        origin = span.From;
        horizon = At(span.To);

        var operations = Enumerable.Range(0, x.OperationCount).ToArray();
        ends = Array.ConvertAll(operations, EndByDeadline);
        processingEnds = x.Has(Rules.Unloading) ? Array.ConvertAll(operations, EndByDeadline) : ends;
        Placed = [.. Enumerable.Range(0, x.JobCount).Select(AddPlaced)];
        isInBatch = Array.ConvertAll(operations, PlaceWithItsJob);
        batchesOf = Array.ConvertAll(operations, AddBatches);
        starts = Array.ConvertAll(operations, AddStart);
        membershipsOf = Array.ConvertAll(operations, _ => new List<Membership>());
        foreach (var representative in operations.Where(operation => batchesOf[operation].Count > 0))
        {
            var members = AddMembers(representative);
            KeepMaxLoad(representative, members);
            KeepMinLoad(representative, members);
            KeepMaxJobs(representative, members);
            KeepNamedLimits(representative, members);
            KeepCommonRange(representative, members);
        }

        foreach (var operation in operations)
        {
            PlaceOnce(operation);
            KeepPin(operation);
        }

        RunOneBatchAtATime();
        KeepSetups();
        KeepUnloading();
        batchStarts = AddBatchStarts();
        KeepSteps();
        KeepWaitLimits();
        KeepAfter();
        KeepResources();
        jobEnds = [.. Enumerable.Range(0, x.JobCount).Select(EndWithLastPart)];
    }

    /// <summary>The rules and measures that the model states. It plans one division of the jobs, the instance's own.</summary>
    public static Scope Scope { get; } = new(
        Rules.Basic | Rules.Shifts | Rules.Unattended | Rules.Unloading | Rules.MachineSetups | Rules.MaxJobs | Rules.NamedLimits
        | Rules.Ranges | Rules.PastMaxima | Rules.Frozen | Rules.Splitting | Rules.Parts | Rules.Steps | Rules.WaitLimits
        | Rules.After | Rules.Resources | Rules.OperationDurations,
        Scope.ShopMeasures);

    public CpModel Model { get; } = new();

    /// <summary>For each job, whether all its operations are in batches.</summary>
    public BoolVar[] Placed { get; }

    private bool MayWait => x.WeightOf(Measure.EnergyCost) > 0 || previous is not null;

    private IEnumerable<OptionalBatch> Batches => batchesOf.SelectMany(own => own);

    /// <summary>What keeps the model from taking the problem, by name; null where it takes it.</summary>
    public static string? Refusal(Instance x) =>
        Scope.Refusal(x) ?? NativeMethod.TooLarge(ModelSize.Choices(x), ModelSize.MostChoices, "choices");

    /// <summary>Hints at the choices that make this plan; all other variables follow from them.</summary>
    public void Hint(Plan plan)
    {
        Model.ClearHints();
        var placed = new int[x.JobCount];
        foreach (var planned in plan.Batches)
        {
            var representative = representatives.Of(planned);
            var group = representatives.Groups.GroupOf[planned.Machine];
            foreach (var batch in batchesOf[representative].Where(batch => batch.Group == group)) Model.AddHint(batch.Runs, true);
            if (processingEnds != ends) Model.AddHint(processingEnds[representative], At(planned.End));
            foreach (var operation in planned.Jobs)
            {
                placed[x.JobOf[operation]]++;
                Model.AddHint(ends[operation], At(Placement.Completion(x, planned.Machine, planned.End)));
                foreach (var member in membershipsOf[operation].Where(member => member.Representative == representative))
                    Model.AddHint(member.Joins, true);
            }
        }

        foreach (var (job, variable) in Placed.Index()) Model.AddHint(variable, placed[job] == OperationsOf(job).Count());
        HintSetups(plan);
    }

    /// <summary>The solution's batches; null where one passes a named limit by less than the model can tell.</summary>
    public List<PlannedBatch>? Decode(long[] values)
    {
        var members = membershipsOf.SelectMany(own => own).Where(member => values[member.Joins.Index] == 1)
            .ToLookup(member => member.Representative, member => member.Operation);
        List<PlannedBatch> batches =
        [
            .. from batch in Batches
               where values[batch.Runs.Index] == 1
               let start = TickOf(values[processingEnds[batch.Representative].Index] - batch.Length)
               select x.Batch(batch.Machine, start, [batch.Representative, .. members[batch.Representative]]),
        ];
        if (x.Has(Rules.NamedLimits) && batches.Exists(batch => BatchContents.Of(x, batch.Machine, batch.Jobs) is null))
            return null;
        return representatives.Groups.Spread(batches, advance: !MayWait);
    }

    /// <summary>The sum over the batches that run.</summary>
    private static LinearExpr Sum(IEnumerable<OptionalBatch> batches, Func<OptionalBatch, long> value) =>
        LinearExpr.WeightedSum(batches.Select(batch => (LinearExpr)batch.Runs), batches.Select(value));

    /// <summary>The model's time for a tick.</summary>
    private long At(long tick) => (tick - origin) / step;

    private long TickOf(long time) => origin + (time * step);

    private IEnumerable<int> OperationsOf(int job) =>
        Enumerable.Range(x.FirstOperation[job], x.FirstOperation[job + 1] - x.FirstOperation[job]);

    private List<OptionalBatch> AddBatches(int operation)
    {
        var own = new List<OptionalBatch>();
        var groups = representatives.Groups;
        foreach (var group in Enumerable.Range(0, groups.Count).Where(group => representatives.MayRepresent(operation, group)))
        {
            var machine = groups.First(group);
            var allowed = AllowedEnds(operation, machine);
            if (allowed.Length == 0) continue;
            own.Add(new(operation, group, machine, x.Duration(operation, machine) / step, Model.NewBoolVar("")));
            KeepCalendar(own[^1], allowed);
        }

        return own;
    }

    private LinearExpr AddStart(int operation)
    {
        var own = batchesOf[operation];
        var end = processingEnds[operation];
        if (own.TrueForAll(batch => batch.Length == own[0].Length)) return end - (own.FirstOrDefault()?.Length ?? 0);
        var start = Model.NewIntVar(0, horizon, "");
        Model.Add(start + Sum(own, batch => batch.Length) == end);
        return start;
    }

    private List<Membership> AddMembers(int representative)
    {
        var members = new List<Membership>();
        foreach (var operation in x.OperationsOfFamily[x.Family[representative]])
        {
            var shared = batchesOf[representative]
                .FindAll(batch => representatives.MayJoin(operation, representative, batch.Group));
            if (shared.Count == 0) continue;
            var member = new Membership(operation, representative, Model.NewBoolVar(""));
            members.Add(member);
            membershipsOf[operation].Add(member);
            JoinOnlyWhereItFits(member, shared);
            EndTogether(member);
            KeepRelease(member);
            KeepLatestStart(member);
        }

        return members;
    }

    /// <summary>
    /// The choice that an operation represents a batch on a group, for which <paramref name="Machine"/> stands.
    /// </summary>
    private sealed record OptionalBatch(int Representative, int Group, int Machine, long Length, BoolVar Runs);

    /// <summary>The choice that an operation is in the batch which another represents.</summary>
    private sealed record Membership(int Operation, int Representative, BoolVar Joins);
}
