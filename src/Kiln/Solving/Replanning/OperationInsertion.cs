namespace Kiln.Solving;

/// <summary>
/// Adds operations to a valid plan, one at a time and the most urgent first, without moving or lengthening any batch. Each goes
/// where it costs least: into a batch's spare room, or as a new batch into a gap or at the end of a machine.
/// </summary>
internal sealed class OperationInsertion
{
    /// <summary>How many gaps, and how many batches with room, are looked at in all. This keeps the work near-linear.</summary>
    private const long GapProbes = 20_000_000;
    private const long RoomProbes = 2_000_000;
    private const int LeastProbes = 16;

    /// <summary>How many waiting operations a new batch tries, to reach its minimum load.</summary>
    private const int PartnerProbes = 200;

    private readonly Instance x;
    private readonly JobCosts costs;
    private readonly int[] waiting;
    private readonly bool[] isPlaced;

    /// <summary>By machine, then by start.</summary>
    private readonly List<OpenBatch>[] sequences;

    /// <summary>The batches that may have room, by family, then by start.</summary>
    private readonly List<OpenBatch>[] withRoom;

    /// <summary>By family, what still waits, with the most urgent on top.</summary>
    private readonly Stack<int>[] waitingOf;
    private readonly long[] smallestOf;
    private readonly long gapProbes;
    private readonly long roomProbes;
    private long makespan;

    /// <param name="instance">What is to be planned.</param>
    /// <param name="batches">A valid plan.</param>
    /// <param name="operations">What to add to it.</param>
    public OperationInsertion(Instance instance, IEnumerable<PlannedBatch> batches, int[] operations)
    {
        x = instance;
        costs = new(x);
        waiting =
        [
            .. operations.OrderBy(operation => Math.Min(x.LatestStart[operation], x.Deadline[operation]))
                .ThenBy(operation => x.Due[operation]).ThenBy(operation => x.Release[operation])
                .ThenByDescending(operation => x.OwnDuration[operation]),
        ];
        isPlaced = new bool[x.OperationCount];
        sequences = [.. Enumerable.Range(0, x.MachineCount).Select(_ => new List<OpenBatch>())];
        withRoom = [.. Enumerable.Range(0, x.FamilyCount).Select(_ => new List<OpenBatch>())];
        waitingOf = [.. Enumerable.Range(0, x.FamilyCount).Select(_ => new Stack<int>())];
        for (var i = waiting.Length - 1; i >= 0; i--) waitingOf[x.Family[waiting[i]]].Push(waiting[i]);
        smallestOf = Array.ConvertAll(waitingOf, own => own.Min(operation => (long?)x.Size[operation]) ?? Instance.Never);
        gapProbes = LeastProbes + (GapProbes / Math.Max(1, (long)waiting.Length * x.MachineCount));
        roomProbes = LeastProbes + (RoomProbes / Math.Max(1, waiting.Length));
        makespan = x.PastMakespan;
        foreach (var batch in batches.OrderBy(batch => batch.Start))
            Add(new(BatchContents.Of(x, batch.Machine, batch.Jobs)!.Value, batch.Start, [.. batch.Jobs]));
    }

    /// <summary>The plan of these batches, with all the other operations that fit.</summary>
    public static Plan Complete(Instance x, IReadOnlyList<PlannedBatch> batches)
    {
        var isPlaced = new bool[x.OperationCount];
        foreach (var operation in batches.SelectMany(batch => batch.Jobs)) isPlaced[operation] = true;
        int[] left = [.. Enumerable.Range(0, x.OperationCount).Where(operation => !isPlaced[operation])];
        return left.Length == 0 ? new(x, batches) : new OperationInsertion(x, batches, left).Run();
    }

    public Plan Run()
    {
        foreach (var operation in waiting)
        {
            waitingOf[x.Family[operation]].Pop();
            if (!isPlaced[operation]) Insert(operation);
        }

        // One that found too few partners may fit a batch that was opened after its turn.
        foreach (var operation in waiting)
            if (!isPlaced[operation] && BestRoom(operation) is { } room) Join(room.Batch, operation);
        return new(x, sequences.SelectMany(sequence => sequence).Select(batch => batch.ToPlanned()));
    }

    private void Insert(int operation)
    {
        var room = BestRoom(operation);
        Choice? alone = null;
        foreach (var machine in x.Earliest.Machines(x.Family[operation]))
            if (NewBatch(operation, machine) is { } choice && choice.Beats(alone)) alone = choice;

        // At equal cost, spare room wins: it takes no more of any machine's time.
        if (alone is { } opened && !(room?.Cost <= opened.Cost)) Add(opened.Batch);
        else if (room is { } joined) Join(joined.Batch, operation);
    }

    private Choice? BestRoom(int operation)
    {
        var batches = withRoom[x.Family[operation]];
        var first = CountBefore(batches, x.Release[operation]);
        Choice? best = null;
        for (var i = first; i < batches.Count; i++)
        {
            // The last batches are always tried, as those are the ones that this class has just opened.
            if (i - first == roomProbes) i = Math.Max(i, batches.Count - LeastProbes - x.MachineCount);
            var batch = batches[i];
            if (batch.Start >= best?.End) break;
            var larger = batch.Contents;
            if (!larger.TryAddAt(operation, batch.Start) || larger.Length > batch.Contents.Length) continue;
            var end = Placement.Completion(x, larger.Machine, batch.End);
            var choice = new Choice(batch, CostOf(operation, end), end);
            if (choice.Beats(best)) best = choice;
        }

        return best;
    }

    /// <summary>A new batch for the operation in the machine's first gap that holds it, or else at its end.</summary>
    private Choice? NewBatch(int operation, int machine)
    {
        var contents = new BatchContents(x, machine, x.Family[operation]);
        if (!contents.TryAdd(operation)) return null;
        List<int> operations = [operation];
        foreach (var partner in contents.IsFullEnough ? [] : waitingOf[contents.Family].Take(PartnerProbes))
        {
            var larger = contents;
            if (isPlaced[partner] || !larger.TryAdd(partner) || larger.Release > larger.LastStart) continue;
            contents = larger;
            operations.Add(partner);
            if (contents.IsFullEnough) break;
        }

        if (!contents.IsFullEnough) return null;
        var sequence = sequences[machine];
        var first = CountBefore(sequence, contents.Release + contents.Length);
        for (var gap = first; gap <= sequence.Count; gap++)
        {
            if (gap - first == gapProbes) gap = sequence.Count;
            var next = gap < sequence.Count ? sequence[gap] : null;
            if (gap > 0 && next?.Start - sequence[gap - 1].End < contents.Length) continue;
            var before = gap > 0 ? After(sequence[gap - 1]) : Placement.Initial(x, machine);
            if (before.Free > contents.LastStart) break;
            var start = Placement.EarliestStart(x, before, contents);
            if (start == Instance.Never) continue;
            var after = new MachineState(Placement.Completion(x, machine, start + contents.Length), contents.Family);
            if (next is not null && next.Start
                != Placement.EarliestStart(x, machine, after, next.Contents.Family, next.Start, next.Contents.Length))
                continue;
            var batch = new OpenBatch(contents, start, operations);
            return new(batch, CostOf(operation, after.Free) + CostOf(batch, before, next), after.Free);
        }

        return null;
    }

    /// <summary>The greatest lateness is counted as if this job set it, which is enough to prefer an earlier end.</summary>
    private double CostOf(int operation, long end) =>
        costs.Of(operation, end) + (costs.Rates.Lateness * Math.Max(0, end - x.Due[operation]))
        + (costs.Rates.Makespan * Math.Max(0, end - makespan));

    private double CostOf(OpenBatch batch, MachineState before, OpenBatch? next)
    {
        var machine = batch.Contents.Machine;
        var family = batch.Contents.Family;
        var cost = costs.OfProcessing(machine, batch.Contents.Length) + costs.OfSetup(machine, before.Family, family)
            + (costs.Rates.ProcessingPower(x, machine) * (x.Prices?.Between(batch.Start, batch.End) ?? 0));
        return next is null ? cost
            : cost + costs.OfSetup(machine, family, next.Contents.Family)
            - costs.OfSetup(machine, before.Family, next.Contents.Family);
    }

    private void Add(OpenBatch batch)
    {
        var sequence = sequences[batch.Contents.Machine];
        sequence.Insert(CountBefore(sequence, batch.Start), batch);
        foreach (var operation in batch.Operations) isPlaced[operation] = true;
        makespan = Math.Max(makespan, After(batch).Free);
        var batches = withRoom[batch.Contents.Family];
        if (HasRoom(batch)) batches.Insert(CountBefore(batches, batch.Start + 1), batch);
    }

    private void Join(OpenBatch batch, int operation)
    {
        batch.Add(operation);
        isPlaced[operation] = true;
        var batches = withRoom[batch.Contents.Family];
        if (!HasRoom(batch)) batches.RemoveAt(batches.IndexOf(batch, CountBefore(batches, batch.Start)));
    }

    private bool HasRoom(OpenBatch batch)
    {
        var contents = batch.Contents;
        return x.Earliest.PinnedEnd[batch.Operations[0]] == 0
            && contents.Load + smallestOf[contents.Family] <= x.MaxLoad[x.Pair(contents.Family, contents.Machine)]
            && contents.Count < x.LoadLimits.MaxJobs[contents.Machine];
    }

    private MachineState After(OpenBatch batch) =>
        new(Placement.Completion(x, batch.Contents.Machine, batch.End), batch.Contents.Family);

    /// <summary>How many of these batches, which are in order, start before this time.</summary>
    private static int CountBefore(List<OpenBatch> batches, long time)
    {
        var low = 0;
        var high = batches.Count;
        while (low < high)
        {
            var middle = (low + high) >> 1;
            if (batches[middle].Start < time) low = middle + 1;
            else high = middle;
        }

        return low;
    }

    /// <summary>A batch that an operation could be in, what that adds to the objective, and when it would end.</summary>
    private readonly record struct Choice(OpenBatch Batch, double Cost, long End)
    {
        public bool Beats(Choice? other) => other is not { } best || (Cost != best.Cost ? Cost < best.Cost : End < best.End);
    }

    /// <summary>A batch whose times are settled, but which more operations may join.</summary>
    private sealed class OpenBatch(BatchContents contents, long start, List<int> operations)
    {
        private BatchContents own = contents;

        public ref readonly BatchContents Contents => ref own;

        public long Start => start;

        public long End { get; } = start + contents.Length;

        public List<int> Operations => operations;

        public void Add(int operation)
        {
            own.TryAdd(operation);
            operations.Add(operation);
        }

        public PlannedBatch ToPlanned() => new(own.Machine, start, End, [.. operations]);
    }
}
