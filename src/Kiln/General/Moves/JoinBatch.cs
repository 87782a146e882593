using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>Moves an operation into another batch of its family that has room.</summary>
internal sealed class JoinBatch(Neighbourhood around) : GraphMove(around)
{
    public override double Share(ShopTraits traits) => 4 * traits.Batches;

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Around.Operation() is not (not None and var operation)) return false;
        var target = Around.FamilyBatchNear(operation, Around.MachineFor(operation), Around.TimeFor(operation),
            X.Size[operation]);
        if (target == None) return false;
        Graph.Detach(operation);
        Graph.Attach(operation, target);
        return true;
    }
}
