using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.General;

/// <summary>
/// Finds a time in a machine's list of batches. It remembers where it found nearby times before, and walks from there, so
/// moves need not keep it up to date.
/// </summary>
internal sealed class Positions(Instance x, BatchGraph graph)
{
    private const int HintsPerOperation = 2;
    private const int FewestHints = 8;

    private readonly int hintsPerMachine = HintsPerMachine(x);
    private readonly int[] hints = new int[HintsPerMachine(x) * x.MachineCount];
    private readonly BatchNode[] batches = graph.Batches;
    private long origin;
    private int shift;

    public void Cover(long from, long to)
    {
        origin = from;
        for (shift = 0; (to - from) >> shift >= hintsPerMachine;) shift++;
    }

    /// <summary>The machine's first batch that ends after this time, or else its head.</summary>
    [MethodImpl(Jit.Hot)]
    public int At(int machine, long time)
    {
        ref var hint = ref hints[(machine * hintsPerMachine) + (int)Math.Clamp((time - origin) >> shift, 0, hintsPerMachine - 1)];
        var node = batches[hint].Machine == machine ? hint : machine;
        while (batches[node].Previous is var previous && previous != machine && batches[previous].End > time) node = previous;
        while (node != machine && batches[node].End <= time) node = batches[node].Next;
        return hint = node;
    }

    private static int HintsPerMachine(Instance x) =>
        Math.Max(FewestHints, HintsPerOperation * x.OperationCount / x.MachineCount);
}
