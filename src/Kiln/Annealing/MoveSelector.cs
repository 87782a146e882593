using System.Runtime.CompilerServices;

namespace Kiln.Annealing;

/// <summary>Chooses the next kind of move at random, each in proportion to its share. Kinds are known by their index.</summary>
internal sealed class MoveSelector
{
    /// <summary>How often in a row a chosen kind is tried. Repeating it helps the processor to predict its branches.</summary>
    public const int Burst = 8;

    private const int TableSize = 512;

    /// <summary>Each kind fills as many entries as its share is worth.</summary>
    private readonly byte[] table = new byte[TableSize];

    /// <summary>The shares need not add up to anything, but one must be positive.</summary>
    public void SetShares(IReadOnlyList<double> shares)
    {
        var total = shares.Sum();
        if (!(total > 0)) throw new ArgumentException("No move has a share.", nameof(shares));
        var sum = 0.0;
        var filled = 0;
        for (var kind = 0; kind < shares.Count; kind++)
        {
            sum += shares[kind];
            while (filled < Math.Round(TableSize * sum / total)) table[filled++] = checked((byte)kind);
        }
    }

    [MethodImpl(Jit.Inline)]
    public int Next(ref Rng rng) => table[rng.Next(TableSize)];
}
