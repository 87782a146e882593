namespace Kiln.Dispatching;

/// <summary>
/// Batches at fixed times, which begin as the pinned and frozen ones. Others are put into the gaps, and taken back in the reverse
/// order. It keeps the rules of batches, machines and resources; the order of a job's steps is the caller's to keep.
/// </summary>
internal sealed class RouteSchedule
{
    /// <summary>
    /// A search looks at so many batches from its first time on, and then only at so many of the machine's last.
    /// </summary>
    private const int SearchedBatches = 200;

    private readonly Instance x;
    private readonly OperationLinks links;
    private readonly List<Entry>[] sequences;
    private readonly Entry?[] entryOf;
    private readonly ResourceProfile? resources;

    /// <summary>Each operation that was placed, and what its batch held before.</summary>
    private readonly Stack<(int Operation, BatchContents Before)> log = [];
    private int entries;

    public RouteSchedule(Instance instance)
    {
        x = instance;
        links = OperationLinks.Of(x);
        sequences = [.. Enumerable.Range(0, x.MachineCount).Select(_ => new List<Entry>())];
        entryOf = new Entry?[x.OperationCount];
        resources = x.Has(Rules.Resources) ? new(x) : null;
        foreach (var pin in x.Pins) Open(pin.Machine, pin.Start, pin.Jobs).IsPinned = true;
        var frozen = x.Frozen.Where(operation => entryOf[operation] is null)
            .GroupBy(operation => (Machine: x.Pending![operation].FrozenOn!.Value, Start: x.Release[operation]));
        foreach (var batch in frozen) Open(batch.Key.Machine, batch.Key.Start, [.. batch]);
        log.Clear();
    }

    /// <summary>The present state, for <see cref="RollBack"/>.</summary>
    public int Mark => log.Count;

    /// <summary>The operation's batch; null where it has none.</summary>
    public Entry? this[int operation] => entryOf[operation];

    public bool IsPlaced(int job) => Array.IndexOf(entryOf, null, x.FirstOperation[job], CountOf(job)) < 0;

    /// <summary>
    /// When the operation could start, given what it waits for; <see cref="Instance.Never"/> where that is not placed.
    /// </summary>
    public long Ready(int operation)
    {
        var ready = x.Release[operation];
        if (links.FollowsStep(operation))
            ready = Math.Max(ready, (entryOf[operation - 1]?.Completion ?? Instance.Never) + links.MinWait(operation));
        foreach (var earlier in links.Awaited[operation]) ready = Math.Max(ready, entryOf[earlier]?.Completion ?? Instance.Never);
        return Math.Min(ready, Instance.Never);
    }

    /// <summary>
    /// The first start of a new batch, at or after a time, that moves no other; or <see cref="Instance.Never"/>.
    /// </summary>
    public long FindGap(in BatchContents contents, long notBefore)
    {
        var sequence = sequences[contents.Machine];
        var first = FirstFrom(sequence, notBefore + contents.Length);
        for (var at = first; at <= sequence.Count; at = NextSearched(sequence, first, at))
        {
            var before = at == 0 ? Placement.Initial(x, contents.Machine) : sequence[at - 1].State;
            var next = at < sequence.Count ? sequence[at] : null;
            if (before.Free + contents.Length > next?.Start) continue;
            var start = StartAfter(before, contents, notBefore, next?.Start ?? Instance.Never);
            if (start == Instance.Never) continue;
            var after = new MachineState(Placement.Completion(x, contents.Machine, start + contents.Length), contents.Family);
            if (next is null || Placement.CanFollow(x, after, next.Timing)) return start;
        }

        return Instance.Never;
    }

    /// <summary>The machine's first batch, from a time on, that the operation can join without changing its times.</summary>
    public Entry? FindRoom(int operation, int machine, long notBefore, long leaveFrom)
    {
        var sequence = sequences[machine];
        var first = FirstFrom(sequence, notBefore);
        for (var at = first; at < sequence.Count; at = NextSearched(sequence, first, at))
            if (sequence[at].Completion >= leaveFrom && CanJoin(sequence[at], operation)) return sequence[at];
        return null;
    }

    public Entry Open(int machine, long start, ReadOnlySpan<int> operations)
    {
        var contents = BatchContents.Of(x, machine, operations)
            ?? throw new InvalidOperationException("The operations cannot share a batch.");
        var completion = Placement.Completion(x, machine, start + contents.Length);
        var entry = new Entry(new(entries++, machine, contents.Family, start, contents.Length), completion, operations[0])
        {
            Contents = new(x, machine, contents.Family),
        };
        sequences[machine].Insert(FirstFrom(sequences[machine], start), entry);
        resources?.Add(entry.User);
        foreach (var operation in operations) Join(entry, operation);
        return entry;
    }

    public void Join(Entry entry, int operation)
    {
        log.Push((operation, entry.Contents));
        entry.Contents.TryAdd(operation);
        entry.Operations.Add(operation);
        entryOf[operation] = entry;
    }

    public void RollBack(int mark)
    {
        while (log.Count > mark)
        {
            var (operation, before) = log.Pop();
            var entry = entryOf[operation]!;
            entryOf[operation] = null;
            entry.Contents = before;
            entry.Operations.RemoveAt(entry.Operations.Count - 1);
            if (entry.Operations.Count > 0) continue;
            var sequence = sequences[entry.User.Machine];
            sequence.RemoveAt(FirstFrom(sequence, entry.Start));
            resources?.Remove(entry.User);
        }
    }

    public Plan ToPlan() =>
        new(x, sequences.SelectMany(sequence => sequence).Select(entry => entry.Timing with { Jobs = [.. entry.Operations] }));

    private static int NextSearched(List<Entry> sequence, int first, int at) =>
        at - first == SearchedBatches ? Math.Max(at + 1, sequence.Count - SearchedBatches) : at + 1;

    private static int FirstFrom(List<Entry> sequence, long time)
    {
        var low = 0;
        for (var high = sequence.Count; low < high;)
        {
            var middle = (low + high) >> 1;
            if (sequence[middle].Start < time) low = middle + 1;
            else high = middle;
        }

        return low;
    }

    private int CountOf(int job) => x.FirstOperation[job + 1] - x.FirstOperation[job];

    private bool CanJoin(Entry entry, int operation)
    {
        if (entry.User.Family != x.Family[operation] || entry.IsPinned || entry.Contents.IsFull) return false;
        var larger = entry.Contents;
        return larger.TryAddAt(operation, entry.Start) && larger.Length == entry.User.Length;
    }

    private long StartAfter(MachineState before, in BatchContents contents, long notBefore, long endBy)
    {
        while (true)
        {
            var start = Placement.EarliestStart(x, before, contents, notBefore);
            if (start + contents.Length > endBy) return Instance.Never;
            notBefore = resources?.NextChance(new(entries, contents.Machine, contents.Family, start, contents.Length), out _)
                ?? start;
            if (notBefore == start) return start;
        }
    }

    /// <summary>A batch. Its times never change.</summary>
    internal sealed class Entry(ResourceUser user, long completion, int firstOperation)
    {
        public BatchContents Contents;

        public ResourceUser User => user;

        public long Start => user.Start;

        public long Completion => completion;

        public MachineState State => new(completion, user.Family);

        /// <summary>The batch with only its first operation.</summary>
        public PlannedBatch Timing { get; } = new(user.Machine, user.Start, user.Start + user.Length, [firstOperation]);

        public List<int> Operations { get; } = new(1);

        public bool IsPinned { get; set; }
    }
}
