using static Kiln.Wording;

namespace Kiln;

/// <summary>
/// Looks up a schedule's ids, tells history from plan, and orders each machine's batches. What cannot be looked up is reported
/// and left out.
/// </summary>
internal sealed class BatchResolver(Problem problem, decimal? now, List<Violation> violations)
{
    /// <summary>The jobs of batches that could not be looked up. They are not reported as missing too.</summary>
    public HashSet<string> Unresolved { get; } = [];

    public Problem Problem => problem;

    public List<Violation> Violations => violations;

    /// <summary>
    /// Whether a batch that the schedule marks as started is history. A user's schedule cannot excuse itself so.
    /// </summary>
    public bool TrustsSchedule { get; init; }

    /// <summary>The positions of batches that are judged without a setup, as other batches may yet come before them.</summary>
    public IReadOnlySet<int>? WithoutSetup { get; init; }

    /// <summary>The batches by machine and start, with those that only the problem or the schedule's history has.</summary>
    public List<ResolvedBatch> Resolve(Schedule schedule)
    {
        var resolved = new List<ResolvedBatch>(schedule.Batches.Count);
        var facts = (problem.Started ?? []).Select(problem.BatchOf).ToList();
        var unmatched =
            facts.GroupBy(fact => (fact.Machine, fact.Start)).ToDictionary(group => group.Key, group => group.ToList());
        var soundItems = SoundItems(schedule.Batches);
        for (var index = 0; index < schedule.Batches.Count; index++)
        {
            var batch = schedule.Batches[index];
            var fact = TakeFact(batch, unmatched);
            if (fact is not null && fact.End != batch.End)
                Fail("started", batch, index, $"ends at {problem.Clock.Describe(fact.End)} in the problem's started batches");

            // Nothing is planned before time 0, so a pin there is history whatever the present is.
            var isPast = batch.Start < now || (batch.Start < 0 && IsPinned(batch));
            if (isPast && fact is null && problem.Started is not null && !IsPinned(batch))
                Fail("started", batch, index, "lies in the past, but is not among the started batches");
            var isHistory = isPast || fact is not null || (batch.Started && TrustsSchedule);
            var stated = fact is null ? batch : batch with { Family = fact.Family, Started = true };
            if (Resolve(stated, index, isHistory, soundItems[index]) is { } one) resolved.Add(one);
            else Unresolved.UnionWith(batch.Jobs);
        }

        foreach (var fact in unmatched.Values.SelectMany(left => left))
        {
            if (fact.Jobs.Any(id => problem.IndexOfJob(id) >= 0))
                Fail("started", fact, null, "has started, but is moved or changed");
            else if (Resolve(fact, null, isHistory: true) is { } gone) resolved.Add(gone);
        }

        foreach (var batch in problem.Started is null ? schedule.History : [])
        {
            if (problem.FindMachine(batch.Machine) is { } machine && IsInRange(batch))
                resolved.Add(new(null, batch, machine, []) { IsHistory = true });
        }

        return [.. resolved.GroupBy(batch => batch.Machine.Id).SelectMany(InSequence)];
    }

    private static bool IsInRange(Batch batch) => Math.Abs(batch.Start) <= Limits.Time && Math.Abs(batch.End) <= Limits.Time;

    private bool IsPinned(Batch batch) => problem.Pinned.Any(pin => pin.Machine == batch.Machine && pin.Start == batch.Start);

    private Batch? TakeFact(Batch batch, Dictionary<(string, decimal), List<Batch>> unmatched)
    {
        if (unmatched.Count == 0 || !unmatched.TryGetValue((batch.Machine, batch.Start), out var facts)) return null;
        var fact = facts.Find(other => problem.HaveSameItems(other, batch));
        if (fact is not null) facts.Remove(fact);
        return fact;
    }

    /// <summary>The items of each batch; null where one cannot be looked up, which is then reported in its turn.</summary>
    private ResolvedItem[]?[] SoundItems(IReadOnlyList<Batch> batches)
    {
        var all = new ResolvedItem[]?[batches.Count];
        Chunks.Run(batches.Count, (from, until) =>
        {
            var jobs = problem.IndicesOfJobs(batches, from, until).AsSpan();
            for (var index = from; index < until; index++)
            {
                var count = batches[index].Jobs.Count;
                all[index] = SoundItems(jobs[..count], batches[index].Items);
                jobs = jobs[count..];
            }
        });
        return all;
    }

    private ResolvedItem[]? SoundItems(ReadOnlySpan<int> jobs, IReadOnlyList<BatchItem>? given)
    {
        if (given is not null && given.Count != jobs.Length) return null;
        var found = new ResolvedItem[jobs.Length];
        for (var i = 0; i < found.Length; i++)
        {
            if (problem.Resolve(jobs[i], given?[i]) is not { } item) return null;
            found[i] = item;
        }

        return found;
    }

    /// <summary>The items that can be looked up. The others are reported.</summary>
    private ResolvedItem[] KnownItems(Batch batch, int? index, bool isHistory)
    {
        var items = new List<ResolvedItem>();
        for (var i = 0; i < batch.Jobs.Count; i++)
        {
            if (problem.Resolve(batch.Jobs[i], batch.Items?[i]) is { } item) items.Add(item);
            else if (problem.IndexOfJob(batch.Jobs[i]) >= 0)
                Fail("items", batch, index, Misnamed(batch.Jobs[i], batch.Items?[i]));
            else if (!isHistory) violations.Add(new("unknown", $"There is no job {Quote(batch.Jobs[i])}.", index));
        }

        return [.. items];
    }

    private ResolvedBatch? Resolve(Batch batch, int? index, bool isHistory, ResolvedItem[]? items = null)
    {
        var machine = problem.FindMachine(batch.Machine);
        if (machine is null) violations.Add(new("unknown", $"There is no machine {Quote(batch.Machine)}.", index));
        if (batch.Jobs.Count == 0 && !isHistory) Fail("empty", batch, index, "has no jobs");
        if (batch.Items is { } given && !given.Select(item => item.Job).SequenceEqual(batch.Jobs))
        {
            Fail("items", batch, index, "does not have one item for each of its jobs, in that order");
            return null;
        }

        items ??= KnownItems(batch, index, isHistory);

        // Pricing such a batch could overflow.
        if (!IsInRange(batch)) Fail("range", batch, index, $"lies beyond the limit on times, {Number(Limits.Time)}");
        else if (machine is not null && (items.Length > 0 || isHistory))
            return new(index, batch, machine, items) { IsHistory = isHistory };
        return null;
    }

    private static string Misnamed(string job, BatchItem? item) =>
        item is not (null or { Part: null, Size: null } or { Part: > 0, Size: > 0 and <= Limits.Number })
            ? $"has a part of job {Quote(job)} without a number from 1 and a size above zero"
            : item?.Step is { } step ? $"names step {Quote(step)}, which job {Quote(job)} does not have"
            : $"does not say which step of job {Quote(job)} it holds";

    private static int Compare(ResolvedBatch a, ResolvedBatch b) =>
        a.Batch.Start != b.Batch.Start ? a.Batch.Start.CompareTo(b.Batch.Start) : (a.Index ?? -1) - (b.Index ?? -1);

    private List<ResolvedBatch> InSequence(IEnumerable<ResolvedBatch> onMachine)
    {
        var sequence = onMachine.ToList();
        if (Enumerable.Range(1, sequence.Count - 1).Any(i => Compare(sequence[i - 1], sequence[i]) >= 0)) sequence.Sort(Compare);
        var machine = sequence[0].Machine;
        var machineHours = new MachineHours(problem, machine);
        ResolvedBatch? before = null;
        foreach (var batch in sequence)
        {
            // The history may repeat a batch of the schedule, for those of its jobs that have left.
            batch.Before =
                before is { Index: null } && before.Batch.Start == batch.Batch.Start && batch.IsHistory ? before.Before : before;
            var family = batch.Before is null ? machine.InitialFamily : batch.Before.Family;
            if (WithoutSetup?.Contains(batch.Index ?? -1) != true) batch.Setup = problem.SetupOn(machine, family, batch.Family);
            batch.SetupStart = problem.Clock.Sum(batch.Batch.Start, -batch.Setup?.Duration ?? 0);
            batch.MayBeginBeforeZero =
                problem.Clock.Start is not null && (now is not null || batch.Before is { IsHistory: true });
            batch.Unloaded = machineHours.Unloading(batch.Batch.End);
            if (before is null || batch.Completion >= before.Completion) before = batch;
        }

        return sequence;
    }

    private void Fail(string rule, Batch batch, int? index, string what) =>
        violations.Add(new(rule, $"The batch on {Quote(batch.Machine)} at {problem.Clock.Describe(batch.Start)} {what}.", index));
}
