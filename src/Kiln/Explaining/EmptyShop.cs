namespace Kiln.Explaining;

/// <summary>
/// When a step could end with no other job in the way. The past stands, and with it the setup that it calls for. Other
/// setups, least loads, pins and shared resources are left out, so no plan does better.
/// </summary>
internal sealed class EmptyShop
{
    private readonly Problem problem;
    private readonly WorkingTime workingTime;
    private readonly Calendar?[] calendars;
    private readonly decimal[] freeFrom;
    private readonly ResolvedBatch?[] lastBegun;
    private readonly Dictionary<(int Machine, string? Family), decimal> leastSetups = [];
    private readonly Lazy<string?[]> familiesAhead;
    private readonly Dictionary<(string? Family, bool HasOwnTime), int[]> fastestFirst = [];
    private readonly long stepsPerUnit;
    private ((int Job, int Step, decimal Ready) Question, Place? Answer) last = ((-1, 0, 0), null);

    public EmptyShop(Problem problem, PlanOutline plan)
    {
        this.problem = problem;
        stepsPerUnit = (long)problem.Clock.Steps;
        var span = plan.Span;
        workingTime = new(problem, Math.Clamp(problem.Jobs.Min(job => job.Release), 0, Math.Max(0, span.From)), span.To);
        calendars = new Calendar[problem.Machines.Count];
        freeFrom = [.. problem.Machines.Select(machine => Math.Max(Math.Max(0, plan.Now ?? 0), machine.AvailableFrom))];
        lastBegun = new ResolvedBatch[problem.Machines.Count];
        familiesAhead = new(() => [.. problem.Jobs.SelectMany(job => Enumerable.Range(0, problem.StepCountOf(job))
            .Select(step => problem.OperationOf(job, step).Family)).Distinct()]);
        foreach (var batch in plan.Past)
        {
            // A batch may be known to begin later than the present, and the time before it is then still free.
            var machine = problem.IndexOfMachine(batch.Machine.Id);
            if (batch.Batch.Start > plan.Now || batch.Completion < freeFrom[machine]) continue;
            freeFrom[machine] = batch.Completion;
            lastBegun[machine] = batch;
        }
    }

    /// <summary>The batch that had begun on the machine when the plan was made, and had not yet left it.</summary>
    public ResolvedBatch? RunningOn(Machine machine) => lastBegun[problem.IndexOfMachine(machine.Id)];

    /// <summary>Where the item ends first; null where no machine takes it in the time that the plan covers.</summary>
    public Place? Soonest(ResolvedItem item, decimal ready)
    {
        // Explaining one job asks the same question several times.
        var question = (item.JobIndex, item.StepIndex, ready);
        if (last.Question != question) last = (question, FindSoonest(item, ready));
        return last.Answer;
    }

    private Place? FindSoonest(ResolvedItem item, decimal ready)
    {
        Place? best = null;
        var operation = item.Operation;
        var size = SmallestPart(item.Job);
        foreach (var index in MachinesFor(operation))
        {
            var machine = problem.Machines[index];
            if (problem.DurationOf(operation, machine) is not { } length) continue;
            if (operation.Durations is null && ready + length >= best?.End) break;
            if (!Fits(operation, size, machine, length)) continue;
            var calendar = CalendarOf(index);
            var afterSetup = freeFrom[index] + LeastSetup(index, operation.Family);
            var start = calendar.EarliestStart(Ticks(freeFrom[index]), 0, Ticks(Math.Max(ready, afterSetup)), Ticks(length));
            var end = start == Instance.Never ? start : calendar.Unloading(start + Ticks(length));
            if (end != Instance.Never && !(Time(end) >= best?.End)) best = new(machine, Time(start), length, Time(end));
        }

        return best;
    }

    /// <summary>When a batch that ends at this time leaves the machine; null where that lies beyond the plan.</summary>
    public decimal? Unloading(Machine machine, decimal end) =>
        CalendarOf(problem.IndexOfMachine(machine.Id)).Unloading(Ticks(end)) is not Instance.Never and var ticks
            ? Time(ticks) : null;

    private static decimal SmallestPart(Job job) =>
        job.SplitBy is not { } unit ? job.Size : job.Size % unit is > 0 and var rest ? rest : unit;

    /// <summary>The setup after a running batch, unless a batch of a third family between the two could shorten it.</summary>
    private decimal LeastSetup(int index, string? family)
    {
        if (lastBegun[index] is not { } running || !problem.Data.HasSetups) return 0;
        if (leastSetups.TryGetValue((index, family), out var known)) return known;
        var others = Array.FindAll(familiesAhead.Value, other => other != family && other != running.Family);
        var direct = Setup(running.Family, family);
        return leastSetups[(index, family)] = others.Length == 0 ? direct
            : Math.Min(direct, others.Min(other => Setup(running.Family, other)) + others.Min(other => Setup(other, family)));

        decimal Setup(string? from, string? to) => problem.SetupOn(running.Machine, from, to)?.Duration ?? 0;
    }

    private bool Fits(Operation operation, decimal size, Machine machine, decimal length) =>
        size <= problem.MaxLoadOf(operation.Family, machine) && !(length > operation.MaxDuration)
            && operation.Machines?.Contains(machine.Id) != false
            && (machine.Limits is not { } limits || IsWithin(limits, operation.Job, size));

    private static bool IsWithin(IReadOnlyDictionary<string, decimal> limits, Job job, decimal size) =>
        !limits.Any(limit => job.Uses?.GetValueOrDefault(limit.Key) * size > limit.Value * job.Size);

    private int[] MachinesFor(Operation operation)
    {
        var key = (operation.Family, HasOwnTime: operation.Duration is not null || operation.Durations is not null);
        return fastestFirst.TryGetValue(key, out var known) ? known : fastestFirst[key] = FastestFirst(operation, key.HasOwnTime);
    }

    private int[] FastestFirst(Operation operation, bool hasOwnTime) =>
    [
        .. problem.Machines.Index()
            .Where(entry => entry.Item.Families is not { } families || (operation.Family is { } own && families.Contains(own)))
            .OrderBy(entry => hasOwnTime ? 0 : problem.DurationOf(operation, entry.Item)).Select(entry => entry.Index),
    ];

    private Calendar CalendarOf(int index)
    {
        if (calendars[index] is { } known) return known;
        var machine = problem.Machines[index];
        var stretches = workingTime.Of(machine) is { } entries ? Ticks(entries) : [(0, Instance.Never)];
        return calendars[index] = new(stretches, Ticks(ClosedTimes.Down(machine)), machine.Staffed);
    }

    private (long From, long To)[] Ticks(IEnumerable<Interval> intervals) =>
        [.. intervals.Select(interval => (Ticks(interval.From), Ticks(interval.To))).Order()];

    private long Ticks(decimal time) => time.Scale == 0 ? (long)time * stepsPerUnit : (long)Math.Round(time * stepsPerUnit);

    private decimal Time(long ticks) =>
        ticks % stepsPerUnit == 0 ? ticks / stepsPerUnit : Decimals.Tidy(Limits.Round((decimal)ticks / stepsPerUnit));

    /// <summary>A machine, the start and the length on it, and when it is unloaded.</summary>
    internal readonly record struct Place(Machine Machine, decimal Start, decimal Length, decimal End);
}
