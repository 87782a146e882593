using System.Runtime.CompilerServices;
using Kiln.Annealing;
using Kiln.Dispatching;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// The limits on waits as a penalty, for a graph that is timed without them. Batches are held back to keep the limits as far as
/// no job then costs more, and what is still too long is the excess. With no excess, the held starts are a valid plan.
/// </summary>
internal sealed class SoftWaits
{
    /// <summary>The rules under which a batch can be held back by looking at its neighbours alone.</summary>
    public const Rules Honours =
        Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules | Rules.PastMaxima | Rules.Parts
        | Rules.Steps | Rules.WaitLimits | Rules.After | Rules.OperationDurations | Rules.Frozen;

    /// <summary>A broken limit counts as this many mean durations too long, beside its excess.</summary>
    private const double BreachInDurations = 0.6;

    private readonly Instance x;
    private readonly BatchGraph graph;
    private readonly BatchNode[] batches;
    private readonly OperationNode[] operations;
    private readonly OperationLinks links;
    private readonly bool mayEndByDue;
    private readonly double breach;
    private readonly Times[] times;
    private readonly TimeQueue backwards;
    private readonly TimeQueue forwards;
    private readonly List<(int Node, Times Before)> timeLog = [];

    /// <summary>For each operation, by how much it starts too late for its limits, and what that weighs.</summary>
    private readonly long[] excess;
    private readonly double[] weights;
    private readonly List<(int Operation, long Before)> excessLog = [];
    private readonly int[] limited;
    private readonly int[] broken;
    private int brokenListed;
    private (double Penalty, int Broken) committed;

    public SoftWaits(Instance instance, BatchGraph graph, in CostRates rates)
    {
        x = instance;
        this.graph = graph;
        batches = graph.Batches;
        operations = graph.Operations;
        links = OperationLinks.Of(x);
        mayEndByDue = rates.Completion + rates.Makespan + rates.Lateness == 0;
        breach = BreachInDurations * links.MeanDuration;
        times = new Times[batches.Length];
        backwards = new(batches.Length);
        forwards = new(batches.Length);
        excess = new long[x.OperationCount];
        weights = new double[x.OperationCount];
        Array.Fill(weights, 1);
        limited = [.. x.Precedences.WaitLimits.Select(limit => limit.To).Distinct()];
        broken = new int[limited.Length];
    }

    /// <summary>The weighted sum of the excesses, in ticks.</summary>
    public double Penalty { get; private set; }

    /// <summary>How many operations start too late.</summary>
    public int Broken { get; private set; }

    /// <summary>Those operations, as of the last <see cref="Reweigh"/>.</summary>
    public ReadOnlySpan<int> BrokenOperations => broken.AsSpan(0, brokenListed);

    /// <summary>What the operation adds to the penalty when it starts too late by so much.</summary>
    [MethodImpl(Jit.Inline)]
    public double PenaltyOf(int operation, long ticks) => ticks > 0 ? weights[operation] * (ticks + breach) : 0;

    public long HeldStart(int node) => times[node].Held;

    /// <summary>Works everything out afresh, between moves, for a plan that lies in this time.</summary>
    public void Reset(long from, long to)
    {
        backwards.Cover(-to, -from);
        forwards.Cover(from, to);
        for (var node = x.MachineCount; node < batches.Length; node++) QueueBoth(node);
        Update();
        Commit();
    }

    /// <summary>
    /// Multiplies the weight of each broken limit by one factor, and that of each other by another, but not to below 1. So a
    /// limit that stays broken comes to outweigh whatever is in its way.
    /// </summary>
    public void Reweigh(double ofBroken, double ofKept)
    {
        brokenListed = 0;
        Penalty = 0;
        foreach (var operation in limited)
        {
            weights[operation] = Math.Max(1, weights[operation] * (excess[operation] > 0 ? ofBroken : ofKept));
            Penalty += PenaltyOf(operation, excess[operation]);
            if (excess[operation] > 0) broken[brokenListed++] = operation;
        }

        Commit();
    }

    /// <summary>Follows a move that has been timed. It must have left out no job.</summary>
    [MethodImpl(Jit.Hot)]
    public void FollowMove()
    {
        foreach (var node in graph.Changed)
            if (!graph.IsHead(node)) QueueBoth(node);
        Update();
    }

    [MethodImpl(Jit.Inline)]
    public void Commit()
    {
        timeLog.Clear();
        excessLog.Clear();
        committed = (Penalty, Broken);
    }

    [MethodImpl(Jit.Hot)]
    public void Undo()
    {
        for (var i = timeLog.Count - 1; i >= 0; i--) times[timeLog[i].Node] = timeLog[i].Before;
        for (var i = excessLog.Count - 1; i >= 0; i--) excess[excessLog[i].Operation] = excessLog[i].Before;
        (Penalty, Broken) = committed;
        Commit();
    }

    [MethodImpl(Jit.Inline)]
    private static bool IsNew(in BatchNode batch) => (batch.Changes & (Changes.Contents | Changes.Place)) != 0;

    [MethodImpl(Jit.Inline)]
    private void QueueBoth(int node)
    {
        if (batches[node].Machine == None) return;
        QueueBackwards(node);
        QueueForwards(node);
    }

    [MethodImpl(Jit.Inline)]
    private void QueueBackwards(int node)
    {
        if (node >= x.MachineCount) backwards.Push(node, -batches[node].Start, mayFall: false);
    }

    [MethodImpl(Jit.Inline)]
    private void QueueForwards(int node)
    {
        if (node >= x.MachineCount) forwards.Push(node, batches[node].Start, mayFall: false);
    }

    [MethodImpl(Jit.Hot)]
    private void Update()
    {
        while (backwards.Count > 0) FindWanted(backwards.Pop());
        while (forwards.Count > 0) FindHeld(forwards.Pop());
    }

    [MethodImpl(Jit.Inline)]
    private void FindWanted(int node)
    {
        ref readonly var batch = ref batches[node];
        var lastEnd = graph.IsHead(batch.Next) ? batch.Deadline
            : Math.Min(batch.Deadline, times[batch.Next].Latest - batches[batch.Next].Setup);
        var wantedEnd = 0L;
        for (var operation = batch.First; operation != None; operation = operations[operation].Next)
        {
            ref readonly var own = ref operations[operation];
            if (own.IsLast) lastEnd = Math.Min(lastEnd, mayEndByDue ? Math.Max(batch.End, x.Due[operation]) : batch.End);
            else if (operations[operation + 1] is { Batch: not None } next)
                lastEnd = Math.Min(lastEnd, times[next.Batch].Latest - next.MinWait);
            if (!own.HasLinks) continue;
            foreach (var limit in links.LimitsFrom[operation])
                if (operations[limit.To].Batch is not None and var later)
                    wantedEnd = Math.Max(wantedEnd, times[later].Wanted - limit.Most);
            foreach (var follower in links.Followers[operation])
                if (operations[follower].Batch is not None and var later) lastEnd = Math.Min(lastEnd, times[later].Latest);
        }

        var latest = Math.Min(batch.LastStart, lastEnd - batch.Length);
        var wanted = wantedEnd - batch.Length;
        if (graph.HasBreaks(batch.Machine))
        {
            latest = x.Calendar[batch.Machine].LatestStart(batch.Setup, batch.LastStart, batch.Length, lastEnd);
            wanted = links.EndToLeaveAt(batch.Machine, wantedEnd) - batch.Length;
        }

        latest = Math.Max(batch.Start, latest);
        wanted = Math.Max(batch.Start, Math.Min(latest, wanted));
        ref var known = ref times[node];
        var isNew = IsNew(batch);
        var hasOtherLatest = isNew | (latest != known.Latest);
        var hasOtherWanted = isNew | (wanted != known.Wanted);
        if (!hasOtherLatest && !hasOtherWanted) return;
        timeLog.Add((node, known));
        known.Latest = latest;
        known.Wanted = wanted;
        if (hasOtherWanted) QueueForwards(node);
        if (hasOtherLatest) QueueBackwards(batch.Previous);
        for (var operation = batch.First; operation != None; operation = operations[operation].Next)
        {
            ref readonly var own = ref operations[operation];
            if (hasOtherLatest && own.FollowsStep) QueueBackwards(operations[operation - 1].Batch);
            if (!own.HasLinks) continue;
            foreach (var limit in links.LimitsTo[operation])
                if (hasOtherWanted) QueueBackwards(operations[limit.From].Batch);
            foreach (var earlier in links.Awaited[operation]) QueueBackwards(operations[earlier].Batch);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void FindHeld(int node)
    {
        ref readonly var batch = ref batches[node];
        ref var known = ref times[node];
        var start = known.Wanted;
        if (!graph.IsHead(batch.Previous)) start = Math.Max(start, times[batch.Previous].HeldEnd + batch.Setup);
        for (var operation = batch.First; operation != None; operation = operations[operation].Next)
        {
            ref readonly var own = ref operations[operation];
            if (own.FollowsStep) start = Math.Max(start, HeldEnd(operation - 1) + own.MinWait);
            else if (own.HasLinks)
                foreach (var earlier in links.Awaited[operation]) start = Math.Max(start, HeldEnd(earlier));
        }

        var end = start + batch.Length;
        if (graph.HasBreaks(batch.Machine))
        {
            start = x.Calendar[batch.Machine].EarliestStart(start - batch.Setup, batch.Setup, start, batch.Length);
            end = Placement.Completion(x, batch.Machine, start + batch.Length);
        }

        var hasOtherEnd = IsNew(batch) | (end != known.HeldEnd);
        if (hasOtherEnd | (start != known.Held)) timeLog.Add((node, known));
        known.Held = start;
        known.HeldEnd = end;
        if (hasOtherEnd) QueueForwards(batch.Next);
        for (var operation = batch.First; operation != None; operation = operations[operation].Next)
        {
            ref readonly var own = ref operations[operation];
            if (hasOtherEnd && !own.IsLast) QueueForwards(operations[operation + 1].Batch);
            if (!own.HasLinks) continue;
            var lastStart = Instance.Never;
            foreach (var limit in links.LimitsTo[operation]) lastStart = Math.Min(lastStart, HeldEnd(limit.From) + limit.Most);
            SetExcess(operation, Math.Max(0, start - lastStart));
            if (!hasOtherEnd) continue;
            foreach (var limit in links.LimitsFrom[operation]) QueueForwards(operations[limit.To].Batch);
            foreach (var follower in links.Followers[operation]) QueueForwards(operations[follower].Batch);
        }
    }

    [MethodImpl(Jit.Inline)]
    private long HeldEnd(int operation) => operations[operation].Batch is not None and var node ? times[node].HeldEnd : 0;

    [MethodImpl(Jit.Inline)]
    private void SetExcess(int operation, long ticks)
    {
        var before = excess[operation];
        if (ticks == before) return;
        excessLog.Add((operation, before));
        excess[operation] = ticks;
        Penalty += PenaltyOf(operation, ticks) - PenaltyOf(operation, before);
        Broken += Math.Sign(ticks) - Math.Sign(before);
    }

    private struct Times
    {
        /// <summary>The last start at which no job costs more.</summary>
        public long Latest;

        /// <summary>The start, up to the latest, that the limits on the waits after the batch ask for.</summary>
        public long Wanted;

        /// <summary>Its start once the batches before it are held back too.</summary>
        public long Held;
        public long HeldEnd;
    }
}
