using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>Lets a batch claim its shared resources before the batch that it waits for, or after those that follow it.</summary>
internal sealed class ReorderClaims(Neighbourhood around) : GraphMove(around)
{
    public override double Share(ShopTraits traits) => X.Has(Rules.Resources) ? 3 : 0;

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Around.Batch() is not (not None and var node)) return false;
        ref var batch = ref Graph.Change(node, Changes.Neighbours | Changes.Place);
        var ready = Math.Max(Batches[batch.Previous].End, Graph.Ready(batch.First));
        batch.Rank = Around.Rng.Next(3) switch
        {
            0 when batch.Cause >= X.MachineCount => Batches[batch.Cause].Rank - 1,
            1 => Around.Between(ready - batch.Length, batch.Start),
            _ => Around.Between(batch.Start, batch.End + batch.Length),
        };
        return true;
    }
}
