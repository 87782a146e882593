using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// Opens a new batch for one operation of a batch, and sometimes also for all that are ready sooner than it, or all that are
/// ready later.
/// </summary>
internal sealed class DivideBatch(Neighbourhood around) : GraphMove(around)
{
    public override double Share(ShopTraits traits) => 2 * traits.Batches;

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Around.Operation() is not (not None and var operation)) return false;
        var source = Operations[operation].Batch;
        if (Batches[source].Count == 1) return false;
        var machine = Around.MachineFor(operation);
        var next = Around.NodeNear(machine, Around.TimeFor(operation));
        Graph.Detach(operation);
        var target = Graph.Open(operation, machine, next);
        if (Around.Rng.Toss()) return true;

        var ready = Graph.Ready(operation);
        var side = Batches[target].Start < Batches[source].Start ? 1 : -1;
        for (var other = Batches[source].First; other != None && Batches[source].Count > 1;)
        {
            var following = Operations[other].Next;
            if (Around.CanMove(other) && side * (ready - Graph.Ready(other)) >= 0 && Around.Rng.Chance(75))
            {
                Graph.Detach(other);
                Graph.Attach(other, target);
            }

            other = following;
        }

        return true;
    }
}
