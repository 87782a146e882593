using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>Two machines trade runs of batches that begin at about one time. A run may be empty, or reach to the end.</summary>
internal sealed class ExchangeRuns(Neighbourhood around) : GraphMove(around)
{
    private const int LongestRun = 24;
    private const int ToTheEndPercent = 40;
    private readonly int[] ones = new int[LongestRun];
    private readonly int[] others = new int[LongestRun];

    public override double Share(ShopTraits traits) => 0.5 * traits.Choice;

    [MethodImpl(Jit.Hot)]
    public override bool Propose()
    {
        if (Around.Batch() is not (not None and var one)) return false;
        var from = Batches[one].Machine;
        var to = Around.MachineFor(Batches[one].First);
        if (from == to) return false;
        var other = Around.NodeNear(to, Batches[one].Start + (Batches[one].Length / 2));
        var length = Around.Rng.Chance(ToTheEndPercent) ? LongestRun : 2 + Around.Rng.Geometric();
        var given = Collect(ref one, to, ones.AsSpan(0, length));
        var taken = Collect(ref other, from, others.AsSpan(0, length == LongestRun ? length : length - Around.Rng.Next(3)));
        if (given.IsEmpty || given.Length + taken.Length < 2) return false;
        foreach (var node in given) Graph.Unlink(node);
        foreach (var node in taken) Graph.Unlink(node);
        foreach (var node in given) Graph.Link(node, to, other);
        foreach (var node in taken) Graph.Link(node, from, one);
        return true;
    }

    /// <summary>The batches from a node on that the machine may take. The node becomes the one after them.</summary>
    [MethodImpl(Jit.Inline)]
    private Span<int> Collect(ref int node, int machine, Span<int> run)
    {
        var count = 0;
        for (; count < run.Length && Around.CanMoveBatch(node) && Around.MayTake(machine, node); node = Batches[node].Next)
            run[count++] = node;
        return run[..count];
    }
}
