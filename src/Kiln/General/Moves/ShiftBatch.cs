using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>Moves a batch a few places earlier or later on its machine.</summary>
internal sealed class ShiftBatch(Neighbourhood around) : GraphMove(around)
{
    public override double Share(ShopTraits traits) => 2;

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Around.Batch() is not (not None and var node)) return false;
        var places = 1 + Around.Rng.Geometric();
        var next = Around.Walk(node, Around.Rng.Toss() ? -places : places + 1);
        if (next == node || next == Batches[node].Next) return false;
        Graph.Unlink(node);
        Graph.Link(node, Batches[node].Machine, next);
        return true;
    }
}
