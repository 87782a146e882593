using System.Runtime.CompilerServices;
using Kiln.Annealing;
using Kiln.Dispatching;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// Which operations share a batch, and each machine's order of batches. A move edits it in place, and is then committed or
/// undone. The first nodes are the heads of the machines' lists, and have the machines' numbers.
/// </summary>
internal sealed class BatchGraph
{
    /// <summary>The most batches that one move may open, for each operation and in all.</summary>
    private const int SparePerOperation = 6;
    private const int MostSpare = 2 * Limits.StepsOfAJob;

    public readonly BatchNode[] Batches;
    public readonly OperationNode[] Operations;

    private readonly Instance x;
    private readonly OperationLinks links;
    private readonly bool[] hasBreaks;
    private readonly long[] setupTimes;
    private readonly int[] setupTable;
    private readonly int familyCount;
    private readonly int machineCount;
    private readonly int[] free;
    private readonly int[] changed;
    private readonly BatchNode[] before;
    private readonly List<(int Operation, int Batch, int Next)> operationLog = [];
    private int freeCount;
    private int committedFreeCount;
    private int changedCount;

    public BatchGraph(Instance instance)
    {
        x = instance;
        links = OperationLinks.Of(x);
        Batches = new BatchNode[x.MachineCount + x.OperationCount + Math.Min(MostSpare, SparePerOperation * x.OperationCount)];
        before = new BatchNode[Batches.Length];
        changed = new int[Batches.Length];
        free = new int[Batches.Length];
        setupTimes = x.Setups.Times;
        familyCount = x.FamilyCount;
        machineCount = x.MachineCount;
        setupTable = Array.ConvertAll(x.Setups.GroupOf, group => group * familyCount * familyCount);
        hasBreaks = Array.ConvertAll(x.Calendar, calendar => calendar.LastStart is not [Instance.Never]);
        Operations = [.. Enumerable.Range(0, x.OperationCount).Select(operation => new OperationNode
        {
            MinWait = links.MinWait(operation),
            FollowsStep = links.FollowsStep(operation),
            IsLast = x.Precedences.IsLast(operation),
            HasLinks = links.LimitsTo[operation].Length + links.LimitsFrom[operation].Length + links.Awaited[operation].Length
                + links.Followers[operation].Length > 0,
        })];
    }

    /// <summary>The nodes that the present move has changed.</summary>
    public ReadOnlySpan<int> Changed => changed.AsSpan(0, changedCount);

    /// <summary>The same nodes as they were.</summary>
    public ReadOnlySpan<BatchNode> Before => before.AsSpan(0, changedCount);

    public bool CanOpen => freeCount > 0;

    [MethodImpl(Jit.Inline)]
    public bool IsHead(int node) => node < machineCount;

    /// <summary>Whether a batch on the machine may have to wait for working time, or to be unloaded.</summary>
    [MethodImpl(Jit.Inline)]
    public bool HasBreaks(int machine) => hasBreaks[machine];

    /// <summary><see cref="Instance.SetupTime"/>, with fewer look-ups.</summary>
    [MethodImpl(Jit.Inline)]
    public long SetupTime(int machine, int from, int to) =>
        setupTimes.Length == 0 ? 0 : setupTimes[setupTable[machine] + (from * familyCount) + to];

    /// <summary>Becomes the plan, with every batch held at its start. This is a move that is still to be timed.</summary>
    public void Load(Plan plan)
    {
        changedCount = 0;
        freeCount = 0;
        for (var node = Batches.Length - 1; node >= 0; node--)
        {
            Batches[node] = IsHead(node) ? Head(node) : new() { Machine = None };
            if (!IsHead(node)) free[freeCount++] = node;
        }

        foreach (ref var operation in Operations.AsSpan()) operation.Batch = None;
        foreach (var batch in plan.Batches)
        {
            var node = Open(batch.Jobs[0], batch.Machine, batch.Machine);
            foreach (var operation in batch.Jobs.AsSpan(1)) Attach(operation, node);
            ref var own = ref Batches[node];
            own.IsPinned = x.Earliest.PinnedEnd[batch.Jobs[0]] > 0;
            own.Hold = own.Start = own.Rank = batch.Start;
            own.End = Placement.After(x, batch).Free;
        }
    }

    /// <summary>Logs a node, so that it may be changed.</summary>
    [MethodImpl(Jit.Inline)]
    public ref BatchNode Change(int node, Changes changes = Changes.None)
    {
        ref var batch = ref Batches[node];
        if (batch.Changes == Changes.None)
        {
            before[changedCount] = batch;
            changed[changedCount++] = node;
        }

        batch.Changes |= changes | Changes.Logged;
        return ref batch;
    }

    /// <summary>Takes an operation out of its batch. A batch that is left empty goes.</summary>
    [MethodImpl(Jit.Hot)]
    public void Detach(int operation)
    {
        var node = Operations[operation].Batch;
        TakeOut(operation);
        if (Batches[node].Count > 0) return;
        Unlink(node);
        Batches[node].Machine = None;
    }

    [MethodImpl(Jit.Hot)]
    public void Attach(int operation, int node)
    {
        ref var batch = ref Change(node, Changes.Contents | Changes.Neighbours);
        Set(operation, node, batch.First);
        batch.First = operation;
        batch.Count++;
        batch.Load += x.Size[operation];
    }

    /// <summary>Two operations of one family trade their batches.</summary>
    [MethodImpl(Jit.Hot)]
    public void Exchange(int one, int other)
    {
        var ofOne = Operations[one].Batch;
        var ofOther = Operations[other].Batch;
        TakeOut(one);
        TakeOut(other);
        Attach(one, ofOther);
        Attach(other, ofOne);
    }

    /// <summary>Opens a batch for an operation that has none, before a node of the machine's list.</summary>
    [MethodImpl(Jit.Hot)]
    public int Open(int operation, int machine, int next)
    {
        var node = free[--freeCount];
        Change(node) = new() { Changes = Changes.Logged, First = None, Family = x.Family[operation], Cause = None };
        Attach(operation, node);
        Link(node, machine, next);
        return node;
    }

    /// <summary>Takes a batch out of its machine's list. It must be linked again.</summary>
    [MethodImpl(Jit.Hot)]
    public void Unlink(int node)
    {
        ref var batch = ref Change(node);
        Change(batch.Previous).Next = batch.Next;
        Change(batch.Next, Changes.Neighbours).Previous = batch.Previous;
    }

    /// <summary>Puts a batch before a node of the machine's list, and estimates its times there.</summary>
    [MethodImpl(Jit.Hot)]
    public void Link(int node, int machine, int next)
    {
        ref var batch = ref Change(node, Changes.Place | Changes.Neighbours);
        ref var after = ref Change(next, Changes.Neighbours);
        ref var previous = ref Change(after.Previous);
        if (batch.Machine != machine) batch.Changes |= Changes.Contents;
        batch.Machine = machine;
        batch.Previous = after.Previous;
        batch.Next = next;
        batch.Hold = 0;
        previous.Next = node;
        after.Previous = node;

        batch.Start = previous.End + SetupTime(machine, previous.Family, batch.Family);
        batch.Length = 0;
        for (var operation = batch.First; operation != None; operation = Operations[operation].Next)
        {
            batch.Start = Math.Max(batch.Start, Ready(operation));
            batch.Length = Math.Max(batch.Length, x.Duration(operation, machine));
        }

        batch.End = batch.Start + batch.Length;
        batch.Rank = IsHead(next) ? batch.Start : Math.Min(batch.Start, after.Rank - 1);
    }

    /// <summary>When the operation could start, given the present times of what it waits for.</summary>
    [MethodImpl(Jit.Inline)]
    public long Ready(int operation)
    {
        ref readonly var own = ref Operations[operation];
        var ready = x.Release[operation];
        if (own.FollowsStep) return Math.Max(ready, EndOf(operation - 1) + own.MinWait);
        if (!own.HasLinks) return ready;
        foreach (var earlier in links.Awaited[operation]) ready = Math.Max(ready, EndOf(earlier));
        return ready;
    }

    /// <summary>When the operation ends; 0 where it has no batch.</summary>
    [MethodImpl(Jit.Inline)]
    public long EndOf(int operation) => Operations[operation].Batch is not None and var node ? Batches[node].End : 0;

    /// <summary>Works out what each changed batch's contents ask of it. False where they break a rule.</summary>
    [MethodImpl(Jit.Hot)]
    public bool CheckContents()
    {
        foreach (var node in Changed)
        {
            ref var batch = ref Batches[node];
            if ((batch.Changes & Changes.Contents) == 0 || batch.Machine == None) continue;
            var contents = new BatchContents(x, batch.Machine, batch.Family);
            for (var operation = batch.First; operation != None; operation = Operations[operation].Next)
                if (!contents.TryAdd(operation)) return false;
            if (!contents.IsFullEnough) return false;
            batch.Length = contents.Length;
            batch.Release = batch.IsPinned ? batch.Start : contents.Release;
            batch.LastStart = batch.IsPinned ? batch.Start : contents.LastStart;
            batch.Deadline = Math.Min(contents.Deadline, Instance.Never - 1);
        }

        return true;
    }

    [MethodImpl(Jit.Hot)]
    public void Commit()
    {
        foreach (var node in Changed)
        {
            ref var batch = ref Batches[node];
            batch.Changes = Changes.None;
            batch.Timings = 0;
            batch.Rank = batch.Start;
            if (batch.Machine == None) free[freeCount++] = node;
        }

        committedFreeCount = freeCount;
        changedCount = 0;
        operationLog.Clear();
    }

    [MethodImpl(Jit.Hot)]
    public void Undo()
    {
        for (var i = 0; i < changedCount; i++) Batches[changed[i]] = before[i];
        for (var i = operationLog.Count - 1; i >= 0; i--)
        {
            var (operation, batch, next) = operationLog[i];
            Operations[operation].Batch = batch;
            Operations[operation].Next = next;
        }

        freeCount = committedFreeCount;
        changedCount = 0;
        operationLog.Clear();
    }

    private BatchNode Head(int machine) => new()
    {
        Machine = machine,
        Family = Placement.Initial(x, machine).Family,
        End = hasBreaks[machine] ? 0 : x.Calendar[machine].From[0],
        Previous = machine,
        Next = machine,
        First = None,
        Cause = None,
    };

    [MethodImpl(Jit.Hot)]
    private void TakeOut(int operation)
    {
        var own = Operations[operation];
        ref var batch = ref Change(own.Batch, Changes.Contents | Changes.Neighbours);
        if (batch.First == operation)
        {
            batch.First = own.Next;
        }
        else
        {
            var earlier = batch.First;
            while (Operations[earlier].Next != operation) earlier = Operations[earlier].Next;
            Set(earlier, own.Batch, own.Next);
        }

        batch.Count--;
        batch.Load -= x.Size[operation];
        Set(operation, None, None);

        // What it held back may now start sooner.
        if (!own.IsLast) Retime(operation + 1);
        if (!own.HasLinks) return;
        foreach (var later in links.Followers[operation]) Retime(later);
        foreach (var limit in links.LimitsTo[operation]) Retime(limit.From);
    }

    [MethodImpl(Jit.Inline)]
    private void Retime(int operation)
    {
        if (Operations[operation].Batch is not None and var node) Change(node, Changes.Neighbours);
    }

    [MethodImpl(Jit.Inline)]
    private void Set(int operation, int batch, int next)
    {
        ref var own = ref Operations[operation];
        operationLog.Add((operation, own.Batch, own.Next));
        own.Batch = batch;
        own.Next = next;
    }
}
