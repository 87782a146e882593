using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// Takes out a few steps that follow each other on a machine, with the steps that limits on waits tie to them, and inserts them
/// again in a random order.
/// </summary>
internal sealed class ReinsertQueue(Neighbourhood around) : GraphMove(around)
{
    private const int ToTheEndPercent = 33;
    private readonly StepRuns runs = new(around);

    public override double Share(ShopTraits traits) => traits.HasDelayCosts ? 8 : 0;

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Around.Batch() is not (not None and var node)) return false;
        var wanted = Math.Min(StepRuns.Most, 2 + Around.Rng.Geometric());
        var toTheEnd = Around.Rng.Chance(ToTheEndPercent);
        runs.Clear();
        node = Around.Walk(node, -Around.Rng.Next(wanted));
        for (var left = wanted; left > 0 && !Graph.IsHead(node) && runs.Count < wanted; left--, node = Batches[node].Next)
        {
            for (var draws = Batches[node].Count; draws > 0 && runs.Count < wanted; draws--)
                if (Around.Member(node) is var operation && runs.MayAdd(operation)) Add(operation, toTheEnd);
        }

        runs.Shuffle();
        return runs.Count > 0 && runs.Reinsert();
    }

    [MethodImpl(Jit.Inline)]
    private void Add(int operation, bool toTheEnd)
    {
        var limits = Around.Links.LimitsTo;
        var before = 0;
        var after = toTheEnd ? StepRuns.Reach : 1;
        while (before < StepRuns.Reach && limits[operation - before].Length > 0) before++;
        while (after < StepRuns.Reach && operation + after < Around.Links.LastStep[operation]
            && limits[operation + after + 1].Length > 0) after++;
        runs.Add(runs.Back(operation, before), runs.On(operation, after), 0);
    }
}
