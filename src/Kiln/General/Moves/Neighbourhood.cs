using System.Runtime.CompilerServices;
using Kiln.Annealing;
using Kiln.Dispatching;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>The random choices that moves share: what to move, and to where.</summary>
internal sealed class Neighbourhood(PlanState state, PreviousPlan? previous, Rng rng)
{
    /// <summary>How many batches, on each side of a time, are searched for one of a family.</summary>
    private const int FamilyReach = 6;

    /// <summary>How many jobs are drawn in search of one that costs something.</summary>
    private const int CostlyDraws = 8;
    private const int LongestPath = 256;

    /// <summary>How often a move starts from a wait that is too long, where there is one.</summary>
    private const int BrokenLimitPercent = 20;

    public Rng Rng = rng;

    private readonly Instance x = state.Instance;
    private readonly BatchGraph graph = state.Graph;
    private readonly BatchNode[] batches = state.Graph.Batches;
    private readonly OperationNode[] operations = state.Graph.Operations;
    private readonly int[] path = new int[LongestPath];
    private int pathLength;

    public PlanState State => state;

    public PreviousPlan? Previous => previous;

    public OperationLinks Links { get; } = OperationLinks.Of(state.Instance);

    /// <summary>How often a move starts from the critical path, and not from any operation.</summary>
    public int CriticalPercent { get; set; }

    public double Temperature { get; set; }

    /// <summary>The most by which the next move may raise the cost.</summary>
    public double Threshold { get; set; }

    /// <summary>What a tick past a limit is taken to cost, where a place is chosen.</summary>
    public double LimitRate { get; set; }

    /// <summary>The least share of the slopes of <see cref="DelayCosts"/> that counts where a place is chosen.</summary>
    public double SlopeFactor { get; set; }

    /// <summary>Whether the present move has started from a wait that is too long.</summary>
    public bool MendsWait { get; set; }

    /// <summary>What it is taken to cost that the operation starts so much too late for the limits on its wait.</summary>
    [MethodImpl(Jit.Inline)]
    public double CostOfExcess(int operation, long ticks) =>
        ticks <= 0 ? 0 : LimitRate * (state.Waits?.PenaltyOf(operation, ticks) ?? ticks);

    /// <summary>A quick test that a batch of its family could take the operation.</summary>
    [MethodImpl(Jit.Inline)]
    public bool HasRoom(in BatchNode batch, int operation) => batch.Count < x.LoadLimits.MaxJobs[batch.Machine] && !batch.IsPinned
        && batch.Load + x.Size[operation] <= x.MaxLoad[x.Pair(batch.Family, batch.Machine)];

    /// <summary>Follows the causes back from the end of a job that costs something, or from the last batch.</summary>
    [MethodImpl(Jit.Hot)]
    public void TraceCriticalPath()
    {
        pathLength = 0;
        if (CriticalPercent == 0) return;
        var node = state.Pricer.Rates.Makespan > 0 ? LastBatch() : None;
        for (var draws = 0; draws < CostlyDraws && (node == None || draws == 0); draws++)
        {
            var job = Rng.Next(x.JobCount);
            if (state.Pricer.IsCostly(job) && (node == None || Rng.Toss()))
                node = operations[x.FirstOperation[job + 1] - 1].Batch;
        }

        for (; node >= x.MachineCount && batches[node].Machine != None && pathLength < path.Length; node = batches[node].Cause)
            path[pathLength++] = node;
    }

    /// <summary>A batch of the path that was last traced, or <see cref="None"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public int CriticalBatch() =>
        pathLength > 0 && path[Rng.Next(pathLength)] is var node && batches[node].Machine != None ? node : None;

    /// <summary>An operation that may move, or <see cref="None"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public int Operation()
    {
        if (state.Waits is { } waits && !waits.BrokenOperations.IsEmpty && Rng.Chance(BrokenLimitPercent))
            return EndOfBrokenLimit(waits.BrokenOperations);
        var node = Rng.Chance(CriticalPercent) ? CriticalBatch() : None;
        var operation = node != None ? Member(node) : Rng.Next(operations.Length);
        return CanMove(operation) ? operation : None;
    }

    /// <summary>A batch that may move, or <see cref="None"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public int Batch() => Operation() is not None and var operation && CanMoveBatch(operations[operation].Batch)
        ? operations[operation].Batch : None;

    [MethodImpl(Jit.Inline)]
    public bool CanMove(int operation) => operations[operation].Batch != None && !Links.IsFixed[operation];

    /// <summary>Whether the node is a batch, and not a pinned one. A frozen one fails by its limits if it is moved.</summary>
    [MethodImpl(Jit.Inline)]
    public bool CanMoveBatch(int node) => node >= x.MachineCount && !batches[node].IsPinned;

    [MethodImpl(Jit.Inline)]
    public int Member(int node)
    {
        var operation = batches[node].First;
        for (var skip = Rng.Next(batches[node].Count); skip > 0; skip--) operation = operations[operation].Next;
        return operation;
    }

    [MethodImpl(Jit.Inline)]
    public int MachineFor(int operation)
    {
        var machines = Links.Machines[operation];
        return machines[Rng.Next(machines.Length)];
    }

    /// <summary>A time for a placed operation: its own, or one from when it is ready until its next step starts.</summary>
    [MethodImpl(Jit.Hot)]
    public long TimeFor(int operation)
    {
        ref readonly var batch = ref batches[operations[operation].Batch];
        var ready = graph.Ready(operation);
        var next = operations[operation].IsLast ? None : operations[operation + 1].Batch;
        return Rng.Next(8) switch
        {
            < 3 => batch.Start + (batch.Length / 2),
            < 4 => ready,
            < 6 => Between(ready, batch.Start),
            _ => Between(batch.Start, next == None ? batch.End + (2 * batch.Length) : batches[next].Start),
        };
    }

    [MethodImpl(Jit.Inline)]
    public long Between(long from, long to) => from + (long)(Rng.NextDouble() * (to - from + 1));

    /// <summary>
    /// A node of the machine's list, mostly the one at this time. It may be the head, which stands for the end.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int NodeNear(int machine, long time)
    {
        var node = state.Positions.At(machine, time);
        return Rng.Toss() ? node : Walk(node, Rng.Sign() * (1 + (Rng.Geometric() / 2)));
    }

    /// <summary>The node so many places on or back in a list, but no further than its first batch or its end.</summary>
    [MethodImpl(Jit.Inline)]
    public int Walk(int node, int places)
    {
        for (; places > 0 && !graph.IsHead(node); places--) node = batches[node].Next;
        for (; places < 0 && !graph.IsHead(batches[node].Previous); places++) node = batches[node].Previous;
        return node;
    }

    /// <summary>
    /// Another batch of the operation's family near this time, with at least so much room; or <see cref="None"/>.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public int FamilyBatchNear(int operation, int machine, long time, long room)
    {
        var family = x.Family[operation];
        var own = operations[operation].Batch;
        var mostLoad = x.MaxLoad[x.Pair(family, machine)] - room;
        var mostCount = x.LoadLimits.MaxJobs[machine] - Math.Sign(room);
        if (mostLoad <= 0 || mostCount == 0) return None;
        var later = NodeNear(machine, time);
        var earlier = batches[later].Previous;
        for (var reach = 0; reach < FamilyReach && (later != machine || earlier != machine); reach++)
        {
            if (later != machine)
            {
                ref readonly var batch = ref batches[later];
                if (batch.Family == family && batch.Load <= mostLoad && batch.Count <= mostCount && later != own
                    && !batch.IsPinned)
                    return later;
                later = batch.Next;
            }

            if (earlier != machine)
            {
                ref readonly var batch = ref batches[earlier];
                if (batch.Family == family && batch.Load <= mostLoad && batch.Count <= mostCount && earlier != own
                    && !batch.IsPinned) return earlier;
                earlier = batch.Previous;
            }
        }

        return None;
    }

    /// <summary>
    /// A quick test that the machine may take the batch. <see cref="BatchGraph.CheckContents"/> has the last word.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public bool MayTake(int machine, int node) => batches[node].Count <= x.LoadLimits.MaxJobs[machine]
        && batches[node].Load <= x.MaxLoad[x.Pair(batches[node].Family, machine)] && x.Fits(batches[node].First, machine);

    private int EndOfBrokenLimit(ReadOnlySpan<int> broken)
    {
        MendsWait = true;
        var operation = broken[Rng.Next(broken.Length)];
        var limits = Links.LimitsTo[operation];
        if (Rng.Toss()) operation = limits[Rng.Next(limits.Length)].From;
        return CanMove(operation) ? operation : None;
    }

    private int LastBatch()
    {
        var last = None;
        var offset = Rng.Next(x.MachineCount);
        for (var i = offset; i < offset + x.MachineCount; i++)
        {
            var node = batches[i < x.MachineCount ? i : i - x.MachineCount].Previous;
            if (!graph.IsHead(node) && (last == None || batches[node].End > batches[last].End)) last = node;
        }

        return last;
    }
}
