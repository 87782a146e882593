namespace Kiln.Solving;

/// <summary>
/// The batches of the previous plan that can stay on their machines, in their order, around some batches that are fixed.
/// A job that can no longer take part in its batch is left out.
/// </summary>
internal sealed class KeptBatches
{
    private readonly Instance x;
    private readonly Freeze? freeze;
    private readonly bool slides;
    private readonly bool[] isFixed;

    /// <param name="instance">What is to be planned.</param>
    /// <param name="previous">The plan to keep.</param>
    /// <param name="freeze">Frozen batches always slide where they must, but never wait for a job.</param>
    /// <param name="fixedBatches">A valid plan that includes the pins, by machine and start.</param>
    /// <param name="slides">Whether a batch that has lost its time is delayed. Otherwise it is left out.</param>
    public KeptBatches(
        Instance instance, PreviousPlan previous, Freeze? freeze, IReadOnlyList<PlannedBatch> fixedBatches, bool slides)
    {
        x = instance;
        this.freeze = freeze;
        this.slides = slides;
        isFixed = new bool[x.OperationCount];
        foreach (var operation in fixedBatches.SelectMany(batch => batch.Jobs)) isFixed[operation] = true;
        Batches = [.. fixedBatches];
        var fixedOn = fixedBatches.ToLookup(batch => batch.Machine);
        foreach (var sequence in previous.Batches.GroupBy(batch => batch.Machine))
        {
            var waiting = new Stack<PlannedBatch>(sequence.Reverse());
            var state = Placement.Initial(x, sequence.Key);
            foreach (var next in fixedOn[sequence.Key])
            {
                KeepBefore(next, state, waiting);
                state = Placement.After(x, next);
            }

            KeepBefore(null, state, waiting);
        }
    }

    /// <summary>The fixed batches, and the kept ones. Together they are a valid plan.</summary>
    public List<PlannedBatch> Batches { get; }

    /// <summary>Whether a job was left out of its batch.</summary>
    public bool HasLosses { get; private set; }

    private void KeepBefore(PlannedBatch? next, MachineState first, Stack<PlannedBatch> waiting)
    {
        var kept = new Stack<(PlannedBatch Old, PlannedBatch New)>();
        while (waiting.TryPeek(out var old) && !(old.Start >= next?.Start))
        {
            var batch = Place(old, State());
            if (batch?.End > next?.Start) break;
            waiting.Pop();
            if (batch is { } placed) kept.Push((old, placed));
        }

        // Only the last batch's setup to the fixed one counts, so that is judged last.
        while (next is { } after && kept.Count > 0 && !Placement.CanFollow(x, State(), after)) waiting.Push(kept.Pop().Old);
        Batches.AddRange(kept.Select(entry => entry.New));

        MachineState State() => kept.TryPeek(out var last) ? Placement.After(x, last.New) : first;
    }

    private PlannedBatch? Place(PlannedBatch old, MachineState before)
    {
        var free = Array.FindAll(old.Jobs, operation => !isFixed[operation]);
        if (free.Length == 0) return null;
        var batch = Place(old, free, before);
        HasLosses |= batch?.Jobs.Length != free.Length;
        return batch;
    }

    private PlannedBatch? Place(PlannedBatch old, int[] operations, MachineState before)
    {
        var machine = old.Machine;
        var isFrozen = freeze?.Holds(operations[0]) == true;

        // What a begun batch left behind is not frozen, and may not push aside what is.
        if (!isFrozen && old.Start <= freeze?.Until) return null;
        var fitting = Array.FindAll(operations, operation => x.Fits(operation, machine));
        if (fitting.Length == 0) return null;
        var family = fitting.CountBy(operation => x.Family[operation]).MaxBy(count => count.Value).Key;
        var all = new BatchContents(x, machine, family);
        foreach (var operation in fitting) all.TryAdd(operation);

        var release = isFrozen ? freeze!.Now : slides ? all.Release : 0;
        var start = Placement.EarliestStart(x, machine, before, family, Math.Max(old.Start, release), all.Length);
        if (start == Instance.Never || (start > old.Start && !slides && !isFrozen)) return null;
        var contents = new BatchContents(x, machine, family);
        var staying = new List<int>(fitting.Length);
        foreach (var operation in fitting)
            if (x.Duration(operation, machine) <= all.Length && contents.TryAddAt(operation, start)) staying.Add(operation);
        return staying.Count > 0 && contents.IsFullEnough ? new(machine, start, start + contents.Length, [.. staying]) : null;
    }
}
