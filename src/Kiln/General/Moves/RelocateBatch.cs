using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>Moves a batch to any machine that takes it, at a time that suits one of its operations.</summary>
internal sealed class RelocateBatch(Neighbourhood around) : GraphMove(around)
{
    public override double Share(ShopTraits traits) => 2 * (0.3 + traits.Choice);

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Around.Batch() is not (not None and var node)) return false;
        var operation = Around.Member(node);
        var machine = Around.MachineFor(operation);
        if (!Around.MayTake(machine, node)) return false;
        var next = Around.NodeNear(machine, Around.TimeFor(operation));
        if (next == node || next == Batches[node].Next) return false;
        Graph.Unlink(node);
        Graph.Link(node, machine, next);
        return true;
    }
}
