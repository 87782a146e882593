using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// Where a batch of the critical path waits for its machine, lets it pass one or more of the batches that it waits for, or lets
/// one of those give way to it.
/// </summary>
internal sealed class PassOnCriticalPath(Neighbourhood around) : GraphMove(around)
{
    private const int Draws = 4;
    private const int FurtherPercent = 35;

    public override double Share(ShopTraits traits) =>
        traits.WeighsOnlyMakespan ? 0 : 2 + (40 * (1 - traits.Choice) * (1 - traits.Choice) * (1 - traits.Batches));

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        var node = None;
        for (var draws = 0; draws < Draws && !WaitsForMachine(node); draws++) node = Around.CriticalBatch();
        if (!WaitsForMachine(node)) return false;
        var earlier = Batches[node].Previous;
        while (WaitsForMachine(earlier) && Around.Rng.Chance(FurtherPercent)) earlier = Batches[earlier].Previous;
        var givesWay = earlier != Batches[node].Previous && Around.Rng.Toss();
        var moved = givesWay ? earlier : node;
        var next = givesWay ? Batches[node].Next : earlier;
        Graph.Unlink(moved);
        Graph.Link(moved, Batches[moved].Machine, next);
        return true;
    }

    [MethodImpl(Jit.Inline)]
    private bool WaitsForMachine(int node) =>
        Around.CanMoveBatch(node) && Batches[node].Cause == Batches[node].Previous && Around.CanMoveBatch(Batches[node].Cause);
}
