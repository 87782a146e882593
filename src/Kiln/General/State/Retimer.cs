using System.Runtime.CompilerServices;
using Kiln.Annealing;
using Kiln.Dispatching;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// Gives each batch its earliest start after a move. It times the changed batches, and then only those that a new time affects.
/// A limit on a wait is an arc backwards, which holds the earlier batch back. A move that closes a cycle fails.
/// </summary>
internal sealed class Retimer
{
    /// <summary>A batch that one move times this often is taken to lie on a cycle.</summary>
    private const int MostTimings = 24;

    /// <summary>How far a batch's causes are followed, to notice a cycle sooner.</summary>
    private const int LongestCycle = 64;

    private readonly Instance x;
    private readonly BatchGraph graph;
    private readonly BatchNode[] batches;
    private readonly OperationNode[] operations;
    private readonly OperationLinks links;
    private readonly TimeQueue queue;
    private readonly ResourceClaims? resources;
    private bool hasWaitLimits;
    private readonly bool hasHardLimits;

    /// <summary>Whether a batch may jump to a later free time, so that a chain of delays can come round and yet end.</summary>
    private readonly bool hasJumps;

    /// <summary>For each machine, the last move that changed it, by the count of <see cref="Steps"/> at that time.</summary>
    private readonly long[] changedAt;

    /// <summary>The affected batches on the other machines.</summary>
    private readonly List<int> frontier = [];

    public Retimer(Instance instance, BatchGraph graph)
    {
        x = instance;
        this.graph = graph;
        batches = graph.Batches;
        operations = graph.Operations;
        links = OperationLinks.Of(x);
        queue = new(batches.Length);
        changedAt = new long[x.MachineCount];
        resources = x.Has(Rules.Resources) ? new(x, graph, queue) : null;
        hasWaitLimits = x.Has(Rules.WaitLimits);
        hasHardLimits = x.Has(Rules.LatestStart | Rules.Deadline | Rules.Pins | Rules.Frozen);
        hasJumps = hasWaitLimits && (resources is not null || Enumerable.Range(0, x.MachineCount).Any(graph.HasBreaks));
    }

    /// <summary>How many batches it has timed in all, as a measure of work.</summary>
    public long Steps { get; private set; }

    /// <summary>Where given, a move is first timed on its own machines only, and its further effects are estimated.</summary>
    public CriticalWeights? Weights { get; set; }

    /// <summary>By how much that estimate must stay below the limit.</summary>
    public double Margin { get; set; }

    /// <summary>False while it times the plan as if waits had no limits.</summary>
    public bool KeepsWaits => hasWaitLimits || !x.Has(Rules.WaitLimits);

    /// <summary>Prepares for a plan that is newly loaded.</summary>
    public void Reset()
    {
        resources?.Clear();
        hasWaitLimits = x.Has(Rules.WaitLimits);
    }

    /// <summary>Takes no notice of the limits on waits until the next <see cref="Reset"/>.</summary>
    public void IgnoreWaits() => hasWaitLimits = false;

    public void Cover(long from, long to) => queue.Cover(from, to);

    /// <summary>
    /// Times the present move, and has the pricer follow it. False where it breaks a rule, or will cost more than the limit.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public bool Run(Pricer pricer, double limit)
    {
        foreach (var node in graph.Changed)
        {
            ref readonly var batch = ref batches[node];
            if (graph.IsHead(node)) continue;
            if (batch.Machine == None) pricer.Remove(node);
            else if ((batch.Changes & Changes.Neighbours) != 0) queue.Push(node, batch.Rank, mayFall: true);
            if (resources is not null && (batch.Changes & (Changes.Contents | Changes.Place)) != 0) resources.Release(node);
        }

        if (Weights is not null && limit < double.PositiveInfinity && !LooksPromising(pricer, limit - Margin)) return false;
        while (queue.Count > 0)
        {
            var node = queue.Pop();
            Steps++;
            if (!Time(node, pricer)) return false;
            if (queue.Falling > 0) continue;
            ref readonly var batch = ref batches[node];
            if (pricer.Floor(batch.End) > limit || IsLate(batch)) return false;
        }

        if (!hasHardLimits) return true;
        foreach (var node in graph.Changed)
            if (!graph.IsHead(node) && batches[node].Machine != None && IsLate(batches[node])) return false;
        return true;
    }

    /// <summary>Call it before the graph is undone.</summary>
    [MethodImpl(Jit.Inline)]
    public void Undo()
    {
        queue.Clear();
        resources?.Undo();
    }

    [MethodImpl(Jit.Inline)]
    private static bool IsLate(in BatchNode batch) => batch.Start > batch.LastStart || batch.End > batch.Deadline;

    /// <summary>Times the machines that the move has changed. What it affects on the others stays in the queue.</summary>
    [MethodImpl(Jit.Hot)]
    private bool LooksPromising(Pricer pricer, double limit)
    {
        var move = ++Steps;
        for (var i = 0; i < graph.Changed.Length; i++)
        {
            ref readonly var batch = ref batches[graph.Changed[i]];
            if ((batch.Changes & (Changes.Contents | Changes.Place)) == 0) continue;
            if (batch.Machine != None) changedAt[batch.Machine] = move;
            if (graph.Before[i].Machine != None) changedAt[graph.Before[i].Machine] = move;
        }

        frontier.Clear();
        while (queue.Count > 0)
        {
            var node = queue.Pop();
            Steps++;
            if (changedAt[batches[node].Machine] != move) frontier.Add(node);
            else if (!Time(node, pricer)) return false;
        }

        var estimate = pricer.Total();
        foreach (var node in frontier)
        {
            if (queue.Holds(node)) continue;
            ref readonly var batch = ref batches[node];
            var start = Math.Max(batch.Release, batch.Hold);
            var cause = None;
            WaitForEarlier(batch, ref start, ref cause);
            queue.Push(node, batch.Rank, mayFall: start < batch.Start);
            estimate += Weights![node] * (start - batch.Start);
        }

        return estimate <= limit;
    }

    [MethodImpl(Jit.Inline)]
    private bool Time(int node, Pricer pricer)
    {
        ref var batch = ref batches[node];
        ref readonly var previous = ref batches[batch.Previous];
        var isDisturbed = (batch.Changes & Changes.Neighbours) != 0;
        if (isDisturbed) batch.Setup = graph.SetupTime(batch.Machine, previous.Family, batch.Family);
        var start = Math.Max(batch.Release, batch.Hold);
        var cause = None;
        if (hasWaitLimits) isDisturbed |= WaitForBothSides(node, ref start, ref cause);
        else WaitForEarlier(batch, ref start, ref cause);

        var end = start + batch.Length;
        if (resources is not null || graph.HasBreaks(batch.Machine))
        {
            (start, cause) = FindFreeTime(node, start, cause);
            end = Placement.Completion(x, batch.Machine, start + batch.Length);
            if (end >= Instance.Never) return false;
        }

        if (start == batch.Start && !isDisturbed)
        {
            if (cause != batch.Cause) graph.Change(node).Cause = cause;
            return true;
        }

        var isNew = (batch.Changes & (Changes.Contents | Changes.Place)) != 0;
        var hasFallen = start < batch.Start || (isNew && batch.Timings == 0);
        if (batch.Timings > 0 && (batch.Timings == MostTimings || (start > batch.Start && IsOwnCause(node, cause)))) return false;
        graph.Change(node).Changes &= ~Changes.Neighbours;
        batch.Timings++;
        batch.Start = start;
        batch.End = end;
        batch.Cause = cause;
        resources?.Claim(node);
        pricer.Reprice(node);
        QueueAffected(node, hasFallen);
        return true;
    }

    [MethodImpl(Jit.Inline)]
    private void WaitForEarlier(in BatchNode batch, ref long start, ref int cause)
    {
        Raise(batch.Previous, batches[batch.Previous].End + batch.Setup, ref start, ref cause);
        for (var operation = batch.First; operation != None;)
        {
            ref readonly var own = ref operations[operation];
            if (own.FollowsStep)
            {
                if (operations[operation - 1].Batch is not None and var other)
                    Raise(other, batches[other].End + own.MinWait, ref start, ref cause);
            }
            else if (own.HasLinks)
            {
                foreach (var earlier in links.Awaited[operation])
                    if (operations[earlier].Batch is not None and var other)
                        Raise(other, batches[other].End, ref start, ref cause);
            }

            operation = own.Next;
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Raise(int other, long time, ref long start, ref int cause)
    {
        cause = time > start ? other : cause;
        start = Math.Max(start, time);
    }

    /// <summary>
    /// The same where later batches hold earlier ones back. Two batches could then keep each other late for no reason, so the
    /// first timing passes over a neighbour that only follows this batch. True where it did.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private bool WaitForBothSides(int node, ref long start, ref int cause)
    {
        ref readonly var batch = ref batches[node];
        var hasPassedOver = false;
        hasPassedOver |= RaiseOrPassOver(node, batch.Previous, batches[batch.Previous].End + batch.Setup, ref start, ref cause);
        for (var operation = batch.First; operation != None; operation = operations[operation].Next)
        {
            ref readonly var own = ref operations[operation];
            if (own.FollowsStep && operations[operation - 1].Batch is not None and var step)
                hasPassedOver |= RaiseOrPassOver(node, step, batches[step].End + own.MinWait, ref start, ref cause);
            if (!own.HasLinks) continue;
            foreach (var earlier in links.Awaited[operation])
                if (operations[earlier].Batch is not None and var other) Raise(other, batches[other].End, ref start, ref cause);
            foreach (var limit in links.LimitsFrom[operation])
            {
                if (operations[limit.To].Batch is not (not None and var later)) continue;
                var end = batches[later].Start - limit.Most;
                if (graph.HasBreaks(batch.Machine)) end = links.EndToLeaveAt(batch.Machine, end);
                hasPassedOver |= RaiseOrPassOver(node, later, end - batch.Length, ref start, ref cause);
            }
        }

        return hasPassedOver;
    }

    [MethodImpl(Jit.Inline)]
    private bool RaiseOrPassOver(int node, int other, long time, ref long start, ref int cause)
    {
        if (time <= start) return false;
        if (batches[other].Cause != node || batches[node].Timings > 0)
        {
            start = time;
            cause = other;
            return false;
        }

        // The neighbour checks this batch when its own turn comes.
        queue.Push(other, graph.Change(other, Changes.Neighbours).Rank, mayFall: true);
        return true;
    }

    /// <summary>The first start from this one on that lies in working time and finds its resources.</summary>
    private (long Start, int Cause) FindFreeTime(int node, long start, int cause)
    {
        ref readonly var batch = ref batches[node];
        var before = new MachineState(start - batch.Setup, batches[batch.Previous].Family);
        while (true)
        {
            start = Placement.EarliestStart(x, batch.Machine, before, batch.Family, start, batch.Length);
            if (resources is null || start == Instance.Never) return (start, cause);
            var chance = resources.NextChance(node, start, out var blocker);
            if (chance == start) return (start, cause);
            start = chance;
            cause = blocker;
        }
    }

    private bool IsOwnCause(int node, int cause)
    {
        if (hasJumps && hasWaitLimits) return false;
        for (var steps = 0; steps < LongestCycle && cause != None && cause != node && batches[cause].Timings > 0; steps++)
            cause = batches[cause].Cause;
        return cause == node;
    }

    /// <summary>Queues the neighbours that now start too early, or that this batch no longer holds back.</summary>
    [MethodImpl(Jit.Inline)]
    private void QueueAffected(int node, bool hasFallen)
    {
        ref readonly var batch = ref batches[node];
        var freed = hasFallen ? node : int.MaxValue;
        if (!graph.IsHead(batch.Next)) QueueIfAffected(batch.Next, batch.End + batches[batch.Next].Setup, freed);
        for (var operation = batch.First; operation != None;)
        {
            ref readonly var own = ref operations[operation];
            if (!own.IsLast && operations[operation + 1] is { Batch: not None } next)
                QueueIfAffected(next.Batch, batch.End + next.MinWait, freed);
            if (own.HasLinks) QueueLinked(batch, operation, freed);
            operation = own.Next;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void QueueLinked(in BatchNode batch, int operation, int freed)
    {
        foreach (var later in links.Followers[operation])
            if (operations[later].Batch is not None and var other) QueueIfAffected(other, batch.End, freed);
        if (!hasWaitLimits) return;
        foreach (var limit in links.LimitsTo[operation])
        {
            if (operations[limit.From].Batch is not (not None and var other)) continue;
            ref readonly var earlier = ref batches[other];
            QueueIfAffected(other, earlier.Start + (batch.Start - limit.Most - earlier.End), freed);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void QueueIfAffected(int other, long leastStart, int freed)
    {
        ref readonly var batch = ref batches[other];
        var mayFall = batch.Cause == freed;
        if (mayFall | (leastStart > batch.Start)) queue.Push(other, batch.Rank, mayFall);
    }
}
