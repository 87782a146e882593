using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>A copy of the graph's plan that is quick to take: each operation's machine and start.</summary>
internal sealed class PlanSnapshot(Instance x)
{
    private readonly int[] machines = new int[x.OperationCount];
    private readonly long[] starts = new long[x.OperationCount];

    [MethodImpl(Jit.Hot)]
    public void Take(PlanState state)
    {
        var graph = state.Graph;
        for (var operation = 0; operation < machines.Length; operation++)
        {
            var node = graph.Operations[operation].Batch;
            machines[operation] = node == None ? None : graph.Batches[node].Machine;
            starts[operation] = node == None ? 0 : state.StartOf(node);
        }
    }

    public Plan ToPlan() => new(x, Enumerable.Range(0, machines.Length).Where(operation => machines[operation] != None)
        .GroupBy(operation => (Machine: machines[operation], Start: starts[operation]))
        .Select(batch => x.Batch(batch.Key.Machine, batch.Key.Start, [.. batch])));
}
