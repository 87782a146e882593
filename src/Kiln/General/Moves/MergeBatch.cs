using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>Empties a batch into nearby batches of its family, as far as they have room.</summary>
internal sealed class MergeBatch(Neighbourhood around) : GraphMove(around)
{
    public override double Share(ShopTraits traits) => 1 * traits.Batches;

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Around.Batch() is not (not None and var source) || Batches[source].Count == 1) return false;
        var target = None;
        var moved = 0;
        while (Batches[source].Count > 0 && Around.Member(source) is var operation && Around.CanMove(operation))
        {
            var size = X.Size[operation];
            if (target == None || !Around.HasRoom(Batches[target], operation))
                target = Around.FamilyBatchNear(operation, Around.MachineFor(operation), Around.TimeFor(operation), size);
            if (target == None) break;
            Graph.Detach(operation);
            Graph.Attach(operation, target);
            moved++;
        }

        return moved > 1;
    }
}
