using System.Runtime.CompilerServices;

namespace Kiln.Annealing;

/// <summary>
/// The Metropolis rule: a move that raises the cost by d is accepted with the probability exp(-d / temperature).
/// It is applied as a random threshold on d, drawn before the move, so that a move can give up as soon as it is above it.
/// </summary>
internal readonly struct Acceptance()
{
    private const int QuantileCount = 1 << 12;

    /// <summary>Quantiles of the exponential distribution, which spare a logarithm for each move.</summary>
    private static readonly float[] Quantiles =
        [.. Enumerable.Range(0, QuantileCount).Select(i => (float)-Math.Log((i + 0.5) / QuantileCount))];

    // Fully optimised code would check on every read that the static field is initialised.
    private readonly float[] quantiles = Quantiles;

    /// <summary>The most by which a move may raise the cost. Uses only the lowest 12 of the random bits.</summary>
    [MethodImpl(Jit.Inline)]
    public double Threshold(double temperature, ulong randomBits) =>
        temperature * quantiles[(int)randomBits & (QuantileCount - 1)];
}
