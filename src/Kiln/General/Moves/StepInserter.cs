using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// Inserts steps where they end soon and delay others little. It judges by the present times, and by weights that it draws anew
/// for each job, so that repeated tries differ.
/// </summary>
internal sealed class StepInserter(Neighbourhood around)
{
    private const int MostMachines = 6;

    /// <summary>How many places on a machine are looked at. The end of its list is tried where none of them will do.</summary>
    private const int MostPlaces = 16;

    /// <summary>How often the steps before a wait that is too long are inserted again, later.</summary>
    private const int MostRetries = 3;

    /// <summary>What a tick of delay to another operation weighs beside a tick of the job's own.</summary>
    private static readonly double[] DelayWeights = [0.1, 0.3, 0.6, 1, 2, 4, 10, 100];

    private readonly double[] delayWeights = DelayWeights;
    private readonly Instance x = around.State.Instance;
    private readonly BatchGraph graph = around.State.Graph;
    private readonly BatchNode[] batches = around.State.Graph.Batches;
    private readonly long[] ends = new long[around.State.Instance.OperationCount];
    private readonly bool hasMinLoads = around.State.Instance.Has(Rules.MinLoad);
    private double delayWeight;
    private double noise;
    private Choice best;

    /// <summary>The most that chance adds to a place's score, in the step's durations.</summary>
    public double Noise { get; set; } = 0.5;

    /// <summary>Inserts those of these operations that have no batch, the first no earlier than a time.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Insert(int first, int last, long from)
    {
        delayWeight = delayWeights[around.Rng.Next(delayWeights.Length)];
        var delayed = first;
        var retries = 0;
        for (var operation = first; operation <= last; operation++)
        {
            ref readonly var own = ref graph.Operations[operation];
            ends[operation] = graph.EndOf(operation);
            if (own.Batch != None) continue;
            var ready = Math.Max(graph.Ready(operation), operation == delayed ? from : 0);
            if (own.FollowsStep && operation > first) ready = Math.Max(ready, ends[operation - 1] + own.MinWait);
            if (!graph.CanOpen || !Choose(operation, ready)) return false;
            if (own.HasLinks && retries < MostRetries && TooEarly(operation, first) is not None and var earlier)
            {
                from = ends[earlier] - around.Links.Shortest[earlier];
                delayed = earlier;
                retries++;
                for (; operation > earlier; operation--)
                    if (around.CanMove(operation - 1)) graph.Detach(operation - 1);
                operation--;
                continue;
            }

            ends[operation] = best.End;
            if (best.Joins) graph.Attach(operation, best.Node);
            else graph.Open(operation, batches[best.Node].Machine, best.Node);
        }

        return true;
    }

    /// <summary>
    /// An inserted step that the chosen place would leave waiting too long. Its end becomes the one that it needs.
    /// </summary>
    private int TooEarly(int operation, int first)
    {
        foreach (var (from, _, most) in around.Links.LimitsTo[operation])
        {
            if (from < first || best.Start - ends[from] <= most || !around.CanMove(from)) continue;
            ends[from] = best.Start - most;
            return from;
        }

        return None;
    }

    [MethodImpl(Jit.Hot)]
    private bool Choose(int operation, long ready)
    {
        var machines = around.Links.Machines[operation];
        best.Score = double.PositiveInfinity;
        noise = Noise * around.Links.Shortest[operation];
        var at = around.Rng.Next(machines.Length);
        for (var left = Math.Min(MostMachines, machines.Length); left > 0; left--)
        {
            Scan(operation, machines[at], ready);
            at = at + 1 == machines.Length ? 0 : at + 1;
        }

        return best.Score < double.PositiveInfinity;
    }

    [MethodImpl(Jit.Hot)]
    private void Scan(int operation, int machine, long ready)
    {
        var family = x.Family[operation];
        var pair = x.Pair(family, machine);
        var length = x.Duration(operation, machine);

        // A batch below its minimum load fails unless a later job of the same move joins it.
        var shortfall = hasMinLoads && x.Size[operation] < x.MinLoad[pair] ? length : 0;
        var node = around.State.Positions.At(machine, ready);
        for (var places = 1; ; places++)
        {
            ref readonly var next = ref batches[node];
            ref readonly var previous = ref batches[next.Previous];
            if (Math.Max(ready, previous.End) + length >= best.Score) return;
            var start = graph.HasBreaks(machine)
                ? Placement.EarliestStart(x, machine, new(previous.End, previous.Family), family, ready, length)
                : Math.Max(ready, previous.End + graph.SetupTime(machine, previous.Family, family));
            var delay = node == machine ? 0
                : Math.Max(0, start + length + graph.SetupTime(machine, family, next.Family) - next.Start);
            if (node == machine || next.Start + delay <= next.LastStart || (next.Changes & Changes.Place) != 0)
                Consider(operation, new(node, false, start, start + length), (delayWeight * delay) + shortfall);
            if (node == machine) return;

            if (next.Family == family && around.HasRoom(next, operation))
            {
                start = Math.Max(ready, next.Start);
                var end = start + Math.Max(length, next.Length);
                var isWanted = hasMinLoads && next.Load < x.MinLoad[pair];
                Consider(operation, new(node, true, start, end),
                    isWanted ? ready - end : (delayWeight * Math.Max(0, end - next.End) * next.Count) - (length / 4));
            }

            node = places < MostPlaces ? next.Next : machine;
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Consider(int operation, Choice choice, double penalty)
    {
        choice.Score = choice.End + penalty + (noise * around.Rng.NextDouble());
        if (choice.Score < best.Score && choice.Start <= Math.Min(x.LatestStart[operation], Instance.Never - 1)
            && choice.End <= x.Deadline[operation]) best = choice;
    }

    /// <summary>A batch to join, or the node before which to open one.</summary>
    private record struct Choice(int Node, bool Joins, long Start, long End)
    {
        public double Score { get; set; }
    }
}
