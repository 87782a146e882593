namespace Kiln;

// What the problem's data says about a step, a machine or a batch. No rule is judged here.
public sealed partial class Problem
{
    /// <summary>The job's own steps, or those of its route; null where it has none.</summary>
    public IReadOnlyList<Step>? StepsOf(Job job)
    {
        ArgumentNullException.ThrowIfNull(job);
        return job.Route is { } route ? routes[route] : job.Steps;
    }

    /// <summary>The setup between two families on the machines that no entry names, or null where there is no entry.</summary>
    public Setup? FindSetup(string? from, string? to) =>
        from is null || to is null ? null : setups.GetValueOrDefault((from, to, null));

    /// <summary>
    /// The setup before a batch: the entry that names the machine, else the entry that names none, else the family's own
    /// setup, else the machine's. Null where there is none.
    /// </summary>
    /// <param name="machine">The machine.</param>
    /// <param name="from">The family that it ran last, where there is one.</param>
    /// <param name="to">The batch's family, where it has one.</param>
    public Setup? SetupOn(Machine machine, string? from, string? to)
    {
        ArgumentNullException.ThrowIfNull(machine);
        if (setups.Count > 0 && from is not null && to is not null
            && (setups.TryGetValue((from, to, machine.Id), out var entry) || setups.TryGetValue((from, to, null), out entry)))
            return entry;
        return (FindFamily(to)?.Setup ?? machine.Setup) is > 0 and var time ? new()
        {
            From = from ?? "",
            To = to ?? "",
            Duration =
            time
        } : null;
    }

    /// <summary>How long a job without steps takes on a machine, or null where nothing says so: it cannot run there.</summary>
    public decimal? DurationOf(Job job, Machine machine) => DurationOf(new Operation(job, null), machine);

    internal decimal? DurationOf(Operation operation, Machine machine) => operation.Durations is { } own
        ? (own.TryGetValue(machine.Id, out var duration) ? duration : null)
        : operation.Duration ?? DurationOfFamily(operation.Family, machine);

    /// <summary>The greatest load of a family on a machine.</summary>
    internal decimal MaxLoadOf(string? family, Machine machine) => Math.Min(
        Math.Min(machine.Capacity, FindFamily(family)?.MaxLoad ?? Machine.NoLimit),
        family is null ? Machine.NoLimit : machine.MaxLoads?.GetValueOrDefault(family, Machine.NoLimit) ?? Machine.NoLimit);

    /// <summary>A job without steps counts as having one.</summary>
    internal int StepCountOf(Job job) => StepsOf(job)?.Count ?? 1;

    internal int FirstStepOf(Job job) => job.FromStep is null ? 0 : IndexOfStep(job, job.FromStep);

    internal int IndexOfStep(Job job, string id)
    {
        var steps = StepsOf(job) ?? [];
        for (var index = 0; index < steps.Count; index++)
            if (steps[index].Id == id) return index;
        return -1;
    }

    internal Operation OperationOf(Job job, int step) => new(job, StepsOf(job)?[step]);

    /// <summary>A batch's entry for this job; null where the job or its step is unknown, or its part is malformed.</summary>
    internal ResolvedItem? Resolve(string id, BatchItem? item) => Resolve(IndexOfJob(id), item);

    /// <summary>The same for the job at an index, which is negative for an unknown one.</summary>
    internal ResolvedItem? Resolve(int index, BatchItem? item)
    {
        if (index < 0) return null;
        var job = Jobs[index];
        var step = item?.Step is { } name ? IndexOfStep(job, name) : StepCountOf(job) == 1 ? 0 : -1;
        if (step < 0 || item is not (null or { Part: null, Size: null } or { Part: > 0, Size: > 0 and <= Limits.Number }))
            return null;
        return new(index, OperationOf(job, step), step, item?.Part ?? 0, item?.Size ?? job.Size);
    }

    /// <summary>The batch's items that the problem has.</summary>
    internal IEnumerable<ResolvedItem> ItemsOf(Batch batch) =>
        batch.Jobs.Select((id, place) => Resolve(id, batch.Items?.ElementAtOrDefault(place))).OfType<ResolvedItem>();

    internal HashSet<(int Job, int Step, int Part)> ItemsIn(IEnumerable<Batch> batches) =>
        [.. batches.SelectMany(ItemsOf).Select(item => (item.JobIndex, item.StepIndex, item.Part))];

    internal bool HaveSameItems(Batch one, Batch other) => ItemsOf(one).ToHashSet().SetEquals(ItemsOf(other));

    /// <summary>
    /// The batch with the family and the length that its items give it, and with its items as a schedule shows them.
    /// </summary>
    internal Batch Complete(Batch batch)
    {
        var items = ItemsOf(batch).ToList();
        var family = batch.Family ?? (items.Count > 0 ? items[0].Operation.Family : null);
        var length = FindMachine(batch.Machine) is not { } machine ? null
            : items.Max(item => DurationOf(item.Operation, machine)) ?? DurationOfFamily(family, machine);
        var shown = !HasItems ? null
            : batch.Jobs.Select((id, place) => batch.Items?.ElementAtOrDefault(place) ?? new() { Job = id })
            .Select(item => item with { Step = item.Step ?? Resolve(item.Job, item)?.Operation.Step?.Id }).ToList();
        return batch with { End = Clock.Sum(batch.Start, length ?? 0), Family = family, Items = shown ?? batch.Items };
    }

    internal Batch BatchOf(Pin pin) => Complete(new(pin.Machine, pin.Start, pin.Start, null, pin.Jobs) { Items = pin.Items });

    internal Batch BatchOf(StartedBatch started)
    {
        var batch = Complete(new(started.Machine, started.Start, started.Start, started.Family, started.Jobs)
        { Items = started.Items });
        return batch with { End = started.End ?? batch.End, Started = true };
    }

    internal decimal? DurationOfFamily(string? family, Machine machine) =>
        family is not null && machine.Durations is { } own && own.TryGetValue(family, out var duration) ? duration
            : FindFamily(family)?.Duration;
}
