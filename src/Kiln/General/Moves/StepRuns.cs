using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.General;

/// <summary>Runs of steps, each of another job, that a move takes out together and inserts again one after another.</summary>
internal sealed class StepRuns(Neighbourhood around)
{
    public const int Most = 6;

    /// <summary>The most steps on each side of the one that a run is built around.</summary>
    public const int Reach = (BeamInserter.MostSteps - 1) / 2;

    private readonly BatchGraph graph = around.State.Graph;
    private readonly BeamInserter byCost = new(around);
    private readonly StepInserter byTime = new(around);
    private readonly Run[] runs = new Run[Most];
    private readonly int[] placesBefore = new int[Most * BeamInserter.MostSteps];

    public int Count { get; private set; }

    public void Clear()
    {
        Count = 0;
        byCost.Barred = (BatchNode.None, 0, false);
    }

    /// <summary>Keeps an operation from landing where it is, so that the move is not wasted on the same plan.</summary>
    public void BarPresentPlace(int operation)
    {
        var node = graph.Operations[operation].Batch;
        var isShared = graph.Batches[node].Count > 1;
        byCost.Barred = (operation, isShared ? node : graph.Batches[node].Next, isShared);
    }

    /// <summary>The first step of a run that reaches so many steps back, as far as they may move.</summary>
    [MethodImpl(Jit.Inline)]
    public int Back(int operation, int steps)
    {
        for (steps = Math.Min(steps, Reach); steps > 0 && graph.Operations[operation].FollowsStep; steps--, operation--)
            if (!around.CanMove(operation - 1)) break;
        return operation;
    }

    [MethodImpl(Jit.Inline)]
    public int On(int operation, int steps)
    {
        for (steps = Math.Min(steps, Reach); steps > 0 && !graph.Operations[operation].IsLast; steps--, operation++)
            if (!around.CanMove(operation + 1)) break;
        return operation;
    }

    /// <summary>Whether a further run may be built around the operation.</summary>
    [MethodImpl(Jit.Inline)]
    public bool MayAdd(int operation)
    {
        var jobOf = around.State.Instance.JobOf;
        foreach (ref readonly var run in runs.AsSpan(0, Count))
            if (jobOf[run.First] == jobOf[operation]) return false;
        return Count < Most && around.CanMove(operation);
    }

    /// <summary>Adds a run whose first step is to start no earlier than a time.</summary>
    [MethodImpl(Jit.Inline)]
    public void Add(int first, int last, long from) => runs[Count++] = new(first, last, from);

    /// <summary>A step of one of the runs.</summary>
    public int AnyStep() => runs[around.Rng.Next(Count)] is var run ? around.Rng.Between(run.First, run.Last) : 0;

    public void Shuffle() => around.Rng.Shuffle(runs.AsSpan(0, Count));

    /// <summary>False where a step finds no place, or each lands where it was.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Reinsert()
    {
        var all = runs.AsSpan(0, Count);
        var at = 0;
        foreach (var (first, last, _) in all)
            for (var operation = first; operation <= last; operation++) placesBefore[at++] = PlaceOf(operation);
        foreach (var (first, last, _) in all)
            for (var operation = first; operation <= last; operation++) graph.Detach(operation);
        foreach (var (first, last, from) in all)
            if (!(around.State.Delays is null ? byTime.Insert(first, last, from) : byCost.Insert(first, last, from)))
                return false;

        // Where batches are held back by choice, to lose its hold is a change too.
        if (around.State.Delays is null || around.State.Pricer.Goal.MoveCost > 0) return true;
        at = 0;
        foreach (var (first, last, _) in all)
        {
            for (var operation = first; operation <= last; operation++)
                if (placesBefore[at++] != PlaceOf(operation)) return true;
        }

        return false;
    }

    /// <summary>
    /// A shared batch by its node. A batch of one gets a new node each time, so it is known by what it follows.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private int PlaceOf(int operation)
    {
        var node = graph.Operations[operation].Batch;
        var previous = graph.Batches[node].Previous;
        return graph.Batches[node].Count > 1 ? node
            : ~(graph.IsHead(previous) ? previous : around.State.Instance.MachineCount + graph.Batches[previous].First);
    }

    private readonly record struct Run(int First, int Last, long From);
}
