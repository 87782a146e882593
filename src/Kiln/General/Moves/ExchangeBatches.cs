using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>Two batches trade their places, on one machine or on two.</summary>
internal sealed class ExchangeBatches(Neighbourhood around) : GraphMove(around)
{
    public override double Share(ShopTraits traits) => 2 * (0.3 + traits.Choice);

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Around.Batch() is not (not None and var one)) return false;
        var operation = Around.Member(one);
        var from = Batches[one].Machine;
        var to = Around.MachineFor(operation);
        var other = Around.NodeNear(to, Around.TimeFor(operation));
        if (other == one || !Around.CanMoveBatch(other)) return false;
        if (from != to && !(Around.MayTake(to, one) && Around.MayTake(from, other))) return false;
        var afterOne = Batches[one].Next;
        var afterOther = Batches[other].Next;
        if (afterOne == other || afterOther == one) return false;
        Graph.Unlink(one);
        Graph.Unlink(other);
        Graph.Link(one, to, afterOther);
        Graph.Link(other, from, afterOne);
        return true;
    }
}
