using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>Has a batch, and perhaps the next few on its machine, wait for another time or no longer wait.</summary>
internal sealed class ChangeHold(Neighbourhood around) : GraphMove(around)
{
    private readonly bool hasPrices = around.State.Instance.Prices is not null;

    public override double Share(ShopTraits traits) => traits.WeighsPrices ? 6 : traits.WeighsMoves ? 1.5 : 0.02;

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Around.Batch() is not (not None and var node)) return false;
        var hold = Choose(node);
        if (hold == Batches[node].Hold) return false;
        var sooner = Batches[node].Start - hold;
        Graph.Change(node, Changes.Neighbours).Hold = hold;

        // Its neighbours would otherwise keep it, or stay, where they are.
        var isBackwards = Around.Rng.Toss();
        for (var left = sooner > 0 && Around.Rng.Toss() ? 1 + Around.Rng.Geometric() : 0; left > 0; left--)
        {
            node = isBackwards ? Batches[node].Previous : Batches[node].Next;
            if (!Around.CanMoveBatch(node)) break;
            Graph.Change(node, Changes.Neighbours).Hold = Math.Max(0, Batches[node].Start - sooner);
        }

        return true;
    }

    /// <summary>Gives each batch that another move has put in a new place a start that may suit there.</summary>
    [MethodImpl(Jit.Hot)]
    public void FollowMove()
    {
        for (var i = 0; i < Graph.Changed.Length; i++)
        {
            var node = Graph.Changed[i];
            ref var batch = ref Batches[node];
            if ((batch.Changes & Changes.Place) == 0 || batch.Machine == None || batch.Hold > 0) continue;
            var next = Graph.IsHead(batch.Next) ? batch.End : Batches[batch.Next].Start;
            batch.Hold = Math.Max(0, Around.Rng.Next(hasPrices ? 6 : 2) switch
            {
                0 => 0,
                1 => FormerStart(batch.First),
                2 => next - batch.Length,
                3 => Batches[batch.Next].Hold,
                4 => Graph.Before[i].Start,
                _ => Choose(node),
            });
        }
    }

    private long FormerStart(int operation) => Around.Previous?.Start[operation] is < Instance.Never and var start ? start : 0;

    [MethodImpl(Jit.Hot)]
    private long Choose(int node)
    {
        ref readonly var batch = ref Batches[node];
        var weighsPrices = Around.State.Pricer.Rates.Energy > 0 || Around.State.TiePricer?.Rates.Energy > 0;
        var kind = Around.Rng.Next(weighsPrices ? 8 : 2);
        var time = kind switch
        {
            0 => 0,
            1 => FormerStart(Around.Member(node)),
            < 4 => batch.Start + (Around.Rng.Sign() * (X.Step << Around.Rng.Geometric())),
            _ => PriceChangeNear(batch) - (kind < 6 ? 0 : batch.Length),
        };
        return time is > 0 and < Instance.Never / 2 ? time : 0;
    }

    private long PriceChangeNear(in BatchNode batch)
    {
        var prices = X.Prices!;
        var reach = Math.Max(prices.Period, batch.Length) << Math.Max(0, Around.Rng.Geometric() - 1);
        var time = prices.NextChange(Math.Max(0, Around.Between(batch.Start - reach, batch.Start + reach)) - 1);
        for (var skip = Around.Rng.Geometric(); skip > 0 && time < Instance.Never; skip--) time = prices.NextChange(time);
        return time;
    }
}
