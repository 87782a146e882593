using System.Runtime.CompilerServices;
using Kiln.Annealing;
using Kiln.Dispatching;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// Inserts a run of steps where the job and those that it delays together cost least, by <see cref="DelayCosts"/>. It keeps a few
/// places for each step, since the cheapest may leave the next step waiting too long.
/// </summary>
internal sealed class BeamInserter(Neighbourhood around)
{
    public const int MostSteps = 17;

    private const int MostMachines = 8;

    /// <summary>How many places on a machine are looked at, once a step has some place.</summary>
    private const int MostPlaces = 20;

    /// <summary>How many places are kept for a step after which a wait is limited, and for another.</summary>
    private const int WideBeam = 5;
    private const int NarrowBeam = 2;

    /// <summary>
    /// In temperatures: how much dearer than the best a kept place may be, and the most that chance adds to one.
    /// </summary>
    private const double Margin = 4;
    private const double Noise = 3;

    /// <summary>
    /// While a job is on time, a tick counts this share of what it will once it is late, so that it keeps some slack.
    /// </summary>
    private const double EarlyShare = 0.35;

    /// <summary>So that repeated tries differ, each run raises the slopes by up to this many times their size.</summary>
    private const double SlopeSpread = 3;

    /// <summary>The steps that are still to come are expected to take this many times their shortest durations.</summary>
    private const double FlowFactor = 1.5;

    private readonly Instance x = around.State.Instance;
    private readonly BatchGraph graph = around.State.Graph;
    private readonly BatchNode[] batches = around.State.Graph.Batches;
    private readonly OperationNode[] operations = around.State.Graph.Operations;
    private readonly OperationLinks links = around.Links;
    private readonly bool hasMinLoads = around.State.Instance.Has(Rules.MinLoad);

    /// <summary>
    /// For each step of the run, its places from the cheapest on. The first row stands for what comes before the run.
    /// </summary>
    private readonly Place[] places = new Place[(MostSteps + 1) * WideBeam];

    private DelayCosts delays = null!;
    private int first;
    private int last;
    private double slopeFactor;
    private double noise;
    private bool countsGaps;

    // The step that is being placed.
    private int operation;
    private int row;
    private int earlierCount;
    private int count;
    private int width;
    private double steadyRate;
    private double lateRate;
    private long due;

    /// <summary>
    /// The least end that keeps the limits on the waits until steps after the run, and the step that asks for it.
    /// </summary>
    private (long End, int Operation) needed;

    /// <summary>The best of each that the earlier step's places offer, to pass over slots quickly.</summary>
    private (long Ready, long LastStart, double Cost) atBest;

    /// <summary>A place must cost less than this to be kept.</summary>
    private double cutOff;

    /// <summary>A batch that an operation must not join, or a node before which it must not open one.</summary>
    public (int Operation, int Node, bool Joins) Barred { get; set; }

    /// <summary>Inserts these operations of one job, which have no batch, the first no earlier than a time.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Insert(int first, int last, long from)
    {
        this.first = first;
        this.last = last;
        delays = around.State.Delays!;
        slopeFactor = around.SlopeFactor * (1 + (SlopeSpread * around.Rng.NextDouble() * around.Rng.NextDouble()));
        noise = Noise * around.Temperature * around.Rng.NextDouble();
        countsGaps = around.State.Pricer.Rates.Completion > 0 || around.Rng.Toss();
        places[0] = new() { Ready = Math.Max(from, graph.Ready(first)) };
        count = 1;
        for (operation = first; operation <= last; operation++)
        {
            Prepare();
            var machines = links.Machines[operation];
            var at = around.Rng.Next(machines.Length);
            for (var left = Math.Min(MostMachines, machines.Length); left > 0; left--)
            {
                Scan(machines[at]);
                at = at + 1 == machines.Length ? 0 : at + 1;
            }

            if (count == 0) return false;
        }

        return Apply();
    }

    [MethodImpl(Jit.Inline)]
    private int RowOf(int step) => (step - first + 1) * WideBeam;

    [MethodImpl(Jit.Inline)]
    private void Prepare()
    {
        row = RowOf(operation);
        earlierCount = count;
        count = 0;
        cutOff = double.PositiveInfinity;
        width = operation == last ? 1 : links.LimitsFrom[operation].Length > 0 ? WideBeam : NarrowBeam;
        var final = links.LastStep[operation];
        lateRate = delays.LateRate(final);
        steadyRate = delays.SteadyRate(final) + (EarlyShare * lateRate);
        due = delays.Due(final) - (long)(FlowFactor * links.WorkAfter[operation]);
        if (operation == last && operation < final && operations[operation + 1] is { Batch: not None } next)
        {
            due = batches[next.Batch].Start + delays[next.Batch].Slack - next.MinWait;
            lateRate = double.MaxNative(lateRate, slopeFactor * delays[next.Batch].Slope);
        }

        needed = (0, operation);
        foreach (var (_, to, most) in links.LimitsFrom[operation])
        {
            if (to > last && operations[to].Batch is not None and var later && batches[later].Start - most > needed.End)
                needed = (batches[later].Start - most, to);
        }

        atBest = (Instance.Never, 0, double.PositiveInfinity);
        for (var at = RowOf(operation - 1); at < RowOf(operation - 1) + earlierCount; at++)
        {
            ref var earlier = ref places[at];
            earlier.LastStart = Instance.Never;
            foreach (var (from, _, most) in links.LimitsTo[operation])
                earlier.LastStart = Math.Min(earlier.LastStart, LatestEnd(from, at) + most);
            atBest.Ready = Math.Min(atBest.Ready, earlier.Ready);
            atBest.LastStart = Math.Max(atBest.LastStart, earlier.LastStart);
            atBest.Cost = double.MinNative(atBest.Cost, earlier.Cost);
        }
    }

    /// <summary>Until when an earlier step can be held back for nothing, given a place of the step before this one.</summary>
    [MethodImpl(Jit.Inline)]
    private long LatestEnd(int step, int at)
    {
        if (step < first)
        {
            return operations[step].Batch is not None and var node
                ? batches[node].End + Math.Min(delays[node].Slack, delays[node].LimitSlack) : Instance.Never;
        }

        for (var back = operation - 1; back > step; back--) at = places[at].Earlier;
        return places[at].LatestEnd;
    }

    [MethodImpl(Jit.Inline)]
    private double CostOfEnd(long end) => (steadyRate * end) + (lateRate * Math.Max(0, end - due));

    [MethodImpl(Jit.Hot)]
    private void Scan(int machine)
    {
        var family = x.Family[operation];
        var pair = x.Pair(family, machine);
        var length = x.Duration(operation, machine);
        var (ready, lastStart, leastCost) = atBest;
        var mostLoad = x.LoadLimits.MaxJobs[machine] > 1 ? x.MaxLoad[pair] - x.Size[operation] : 0;

        // A batch below its minimum load fails, unless a later job of the same move joins it.
        var ofMinLoad = hasMinLoads ? around.LimitRate * length : 0;
        var ofOpening = around.State.Pricer.OfOpening(machine, length) + (x.Size[operation] < x.MinLoad[pair] ? ofMinLoad : 0);
        var node = around.State.Positions.At(machine, ready - length);
        for (var seen = 0; seen < MostPlaces || count == 0; seen++, node = batches[node].Next)
        {
            ref readonly var next = ref batches[node];
            ref readonly var previous = ref batches[next.Previous];
            var soonest = Math.Max(ready, previous.End);
            var least = leastCost + CostOfEnd(soonest + length) + around.CostOfExcess(operation, soonest - lastStart);
            if (least >= cutOff) return;
            var gap = new Slot(node, false, length, previous.End, graph.SetupTime(machine, previous.Family, family), ofOpening);
            if (node == machine)
            {
                Consider(gap, Instance.Never, 0, Instance.Never);
                return;
            }

            ref readonly var estimate = ref delays[node];
            var slope = slopeFactor * estimate.Slope;
            var latest = next.Start + estimate.Slack;
            var limit = next.Start + estimate.LimitSlack;
            var need = length + graph.SetupTime(machine, family, next.Family);
            var free = countsGaps && estimate.Slack == 0 && next.Changes != Changes.None ? StartOnceRetimed(next) : latest;
            var pushedTo = Math.Max(ready, previous.End + gap.Setup) + need;
            if (least + (slope * Math.Max(0, pushedTo - free)) + (around.LimitRate * Math.Max(0, pushedTo - limit)) < cutOff)
                Consider(gap, free - need, slope, limit - need);
            if (next.Family != family || next.Load > mostLoad || !around.HasRoom(next, operation)) continue;
            var longer = Math.Max(0, length - next.Length);
            var joined = new Slot(node, true, next.Length + longer, next.Start - next.Setup, next.Setup,
                next.Load < x.MinLoad[pair] ? -ofMinLoad : 0);
            Consider(joined, latest - longer, slope, limit - longer);
        }
    }

    /// <summary>When a batch could start now that the move has taken steps away. To fill that gap again forgoes a gain.</summary>
    [MethodImpl(Jit.Inline)]
    private long StartOnceRetimed(in BatchNode batch)
    {
        var start = batches[batch.Previous].End + batch.Setup;
        for (var member = batch.First; member != None; member = operations[member].Next)
            start = Math.Max(start, graph.Ready(member));
        return Math.Min(start, batch.Start);
    }

    /// <summary>Keeps the slot, after the best of the earlier step's places, if it is among the cheapest.</summary>
    /// <param name="slot">Where the step would go.</param>
    /// <param name="free">Its last start that costs other jobs nothing.</param>
    /// <param name="slope">What each further tick costs them.</param>
    /// <param name="limit">Its last start that breaks none of their limits.</param>
    [MethodImpl(Jit.Hot)]
    private void Consider(in Slot slot, long free, double slope, long limit)
    {
        if (operation == Barred.Operation && slot.Node == Barred.Node && slot.Joins == Barred.Joins) return;
        var machine = batches[slot.Node].Machine;
        var ofSlot = slot.Cost + (noise * around.Rng.NextDouble());
        var best = new Place { Key = cutOff, Node = None };
        for (int at = RowOf(operation - 1), stop = at + earlierCount; at < stop; at++)
        {
            ref readonly var earlier = ref places[at];
            var start = Math.Max(earlier.Ready, slot.From + slot.Setup);
            var end = start + slot.Length;
            if (graph.HasBreaks(machine))
            {
                start = x.Calendar[machine].EarliestStart(slot.From, slot.Setup, start, slot.Length);
                end = Placement.Completion(x, machine, start + slot.Length);
                if (end >= Instance.Never) continue;
            }

            var latestEnd = end + Math.Max(0, Math.Min(Math.Min(free, limit), earlier.LastStart) - start);
            var cost = earlier.Cost + ofSlot + (slope * Math.Max(0, start - free))
                + (around.LimitRate * Math.Max(0, start - limit))
                + around.CostOfExcess(operation, start - earlier.LastStart)
                + around.CostOfExcess(needed.Operation, needed.End - latestEnd);
            var key = cost + CostOfEnd(end);
            if (key >= best.Key || start > x.LatestStart[operation] || end > x.Deadline[operation]) continue;
            best = new()
            {
                Node = slot.Node,
                Joins = slot.Joins,
                Earlier = at,
                End = end,
                Ready = operation < last ? end + operations[operation + 1].MinWait : end,
                LatestEnd = latestEnd,
                Cost = cost,
                Key = key,
            };
        }

        if (best.Node == None) return;
        var to = row + (count < width ? count++ : width - 1);
        for (; to > row && places[to - 1].Key > best.Key; to--) places[to] = places[to - 1];
        places[to] = best;
        cutOff = places[row].Key + (Margin * around.Temperature);
        if (count == width) cutOff = double.MinNative(cutOff, places[row + width - 1].Key);
    }

    [MethodImpl(Jit.Hot)]
    private bool Apply()
    {
        Span<int> chosen = stackalloc int[MostSteps];
        for (int step = last, at = RowOf(last); step >= first; step--, at = places[at].Earlier) chosen[step - first] = at;
        var final = links.LastStep[last];
        var ownSlack = Math.Max(0, delays.Due(final) - links.WorkAfter[last] - places[RowOf(last)].End);
        for (var step = first; step <= last; step++)
        {
            ref readonly var place = ref places[chosen[step - first]];
            if (place.Joins)
            {
                graph.Attach(step, place.Node);
                continue;
            }

            if (!graph.CanOpen) return false;
            var node = graph.Open(step, batches[place.Node].Machine, place.Node);

            // Further jobs of the same move need an estimate for the new batch.
            var untilNext = graph.IsHead(place.Node) ? Instance.Never
                : batches[place.Node].Start + delays[place.Node].Slack - place.End;
            delays[node] = new()
            {
                Slack = Math.Clamp(untilNext, 0, ownSlack),
                LimitSlack = place.LatestEnd - place.End,
                Slope = delays.LateRate(final) + delays.SteadyRate(final)
                    + (untilNext < delays.TypicalDelay ? delays[place.Node].Slope : 0),
            };
        }

        return true;
    }

    /// <summary>A batch to join, or the node before which to open one; its setup may begin at <paramref name="From"/>.</summary>
    private readonly record struct Slot(int Node, bool Joins, long Length, long From, long Setup, double Cost);

    /// <summary>A slot for one step, after a place of the step before it.</summary>
    private struct Place
    {
        public int Node;
        public int Earlier;
        public long End;

        /// <summary>Its end, were it held back as far as costs nothing.</summary>
        public long LatestEnd;

        /// <summary>When the next step can start, and when it must.</summary>
        public long Ready;
        public long LastStart;

        /// <summary>What the steps so far cost other jobs and the limits. The key adds the job's own time.</summary>
        public double Cost;
        public double Key;
        public bool Joins;
    }
}
