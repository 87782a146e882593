using System.Runtime.CompilerServices;
using Kiln.Annealing;
using Kiln.Dispatching;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// Estimates what it costs to start each batch later: nothing within its slack, and then so much for each tick. The figures are
/// refreshed only now and then, and serve only to choose where steps go.
/// </summary>
internal sealed class DelayCosts
{
    private readonly Instance x;
    private readonly BatchGraph graph;
    private readonly BatchNode[] batches;
    private readonly OperationNode[] operations;
    private readonly OperationLinks links;
    private readonly CostRates rates;
    private readonly TimeQueue latestFirst;
    private readonly Estimate[] estimates;
    private readonly int[] order;
    private long makespan;

    public DelayCosts(Instance instance, BatchGraph graph, in CostRates rates)
    {
        x = instance;
        this.graph = graph;
        this.rates = rates;
        batches = graph.Batches;
        operations = graph.Operations;
        links = OperationLinks.Of(x);
        latestFirst = new(batches.Length);
        estimates = new Estimate[batches.Length];
        order = new int[batches.Length];
        TypicalDelay = (long)links.MeanDuration;
    }

    /// <summary>Slopes are the mean over a delay of this length beyond the slack.</summary>
    public long TypicalDelay { get; }

    public ref Estimate this[int node] => ref estimates[node];

    /// <summary>Whether a delay costs something, and only through each job's own end.</summary>
    public static bool Suit(in CostRates rates) =>
        rates.Tardiness + rates.Completion + rates.LateJob > 0 && rates.Makespan + rates.Lateness + rates.Energy == 0;

    /// <summary>What a tick costs a job that ends with this operation, once it is late.</summary>
    [MethodImpl(Jit.Inline)]
    public double LateRate(int last) => (rates.Tardiness * x.Weight[last]) + (rates.LateJob / TypicalDelay) + rates.Makespan;

    /// <summary>When such a job begins to be late. Under the makespan alone, that is at the last end.</summary>
    [MethodImpl(Jit.Inline)]
    public long Due(int last) => rates.Makespan > 0 ? makespan : x.Due[last];

    /// <summary>What a tick costs it at any time.</summary>
    [MethodImpl(Jit.Inline)]
    public double SteadyRate(int last) => rates.Completion * x.Weight[last];

    [MethodImpl(Jit.Hot)]
    public void Refresh(long from, long to, long lastEnd)
    {
        makespan = lastEnd;
        latestFirst.Cover(-to, -from);
        for (var machine = 0; machine < x.MachineCount; machine++)
        {
            for (var node = batches[machine].Next; node != machine; node = batches[node].Next)
                latestFirst.Push(node, -batches[node].Start, mayFall: false);
        }

        var count = latestFirst.Count;
        for (var i = 0; i < count; i++) FindSlackAndSlope(order[i] = latestFirst.Pop());
        for (var i = 0; i < count; i++) FindLimitSlack(order[i]);
    }

    [MethodImpl(Jit.Inline)]
    private long Gap(in BatchNode batch, int later, long lag) => batches[later].Start - lag - batch.End;

    [MethodImpl(Jit.Inline)]
    private long OwnSlack(in BatchNode batch, int last) =>
        rates.Completion > 0 ? 0 : Math.Clamp(Due(last) - batch.End, 0, Instance.Never);

    [MethodImpl(Jit.Inline)]
    private void FindSlackAndSlope(int node)
    {
        ref readonly var batch = ref batches[node];
        var afterNext = graph.IsHead(batch.Next) ? Instance.Never
            : Gap(batch, batch.Next, batches[batch.Next].Setup) + estimates[batch.Next].Slack;
        var slack = Math.Min(afterNext, Instance.Never);
        for (var operation = batch.First; operation != None; operation = operations[operation].Next)
        {
            if (operations[operation].IsLast) slack = Math.Min(slack, OwnSlack(batch, operation));
            else if (operations[operation + 1] is { Batch: not None } next)
                slack = Math.Min(slack, Gap(batch, next.Batch, next.MinWait) + estimates[next.Batch].Slack);
        }

        // The batches that this one holds back lead to different jobs, so their slopes add up. Other paths mostly meet again.
        var ofOwnJobs = 0.0;
        var sum = 0.0;
        var greatest = 0.0;
        if (!graph.IsHead(batch.Next)) Follow(node, batch.Next, afterNext - slack, ref sum, ref greatest);
        for (var operation = batch.First; operation != None; operation = operations[operation].Next)
        {
            if (operations[operation].IsLast)
            {
                var toDue = Math.Max(0, Due(operation) - batch.End);
                ofOwnJobs += SteadyRate(operation) + (LateRate(operation) * ShareFelt(toDue - slack));
            }
            else if (operations[operation + 1] is { Batch: not None } next)
            {
                var further = Gap(batch, next.Batch, next.MinWait) + estimates[next.Batch].Slack - slack;
                Follow(node, next.Batch, further, ref sum, ref greatest);
            }
        }

        var slope = rates.Makespan > 0 ? rates.Makespan : ofOwnJobs + double.MaxNative(sum, greatest);
        estimates[node] = new() { Slack = slack, Slope = slope, CountedBy = None };
    }

    [MethodImpl(Jit.Inline)]
    private void Follow(int node, int later, long furtherSlack, ref double sum, ref double greatest)
    {
        ref var estimate = ref estimates[later];
        var slope = estimate.Slope * ShareFelt(furtherSlack);
        greatest = double.MaxNative(greatest, slope);
        if (batches[later].Cause != node || estimate.CountedBy == node) return;
        estimate.CountedBy = node;
        sum += slope;
    }

    /// <summary>The share of a typical delay that is left after so much slack.</summary>
    [MethodImpl(Jit.Inline)]
    private double ShareFelt(long slack) => (double)Math.Max(0, TypicalDelay - slack) / TypicalDelay;

    [MethodImpl(Jit.Inline)]
    private void FindLimitSlack(int node)
    {
        ref readonly var batch = ref batches[node];
        var slack = Math.Min(batch.LastStart - batch.Start, Instance.Never);
        if (!graph.IsHead(batch.Next))
            slack = Math.Min(slack, Gap(batch, batch.Next, batches[batch.Next].Setup) + estimates[batch.Next].LimitSlack);
        for (var operation = batch.First; operation != None; operation = operations[operation].Next)
        {
            ref readonly var own = ref operations[operation];
            if (!own.IsLast && operations[operation + 1] is { Batch: not None } next)
                slack = Math.Min(slack, Gap(batch, next.Batch, next.MinWait) + estimates[next.Batch].LimitSlack);
            if (!own.HasLinks) continue;
            foreach (var limit in links.LimitsTo[operation])
            {
                if (operations[limit.From].Batch is not None and var earlier)
                    slack = Math.Min(slack, batches[earlier].End + estimates[earlier].Slack + limit.Most - batch.Start);
            }
        }

        estimates[node].LimitSlack = Math.Max(0, slack);
    }

    internal struct Estimate
    {
        /// <summary>By how much the batch can start later before a job costs more.</summary>
        public long Slack;

        /// <summary>By how much it can start later before some hard limit is broken, or can be kept only at a cost.</summary>
        public long LimitSlack;

        /// <summary>What each tick beyond the slack costs.</summary>
        public double Slope;

        /// <summary>The batch whose slope includes this one's, so that several arcs between the two count once.</summary>
        public int CountedBy;
    }
}
