using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.Annealing;

/// <summary>The random choices that moves are made of.</summary>
internal static class RandomChoices
{
    private const ulong GeometricLimit = 1 << 12;

    [MethodImpl(Jit.Inline)]
    public static bool Chance(this ref Rng rng, int percent) => rng.Next(100) < percent;

    /// <summary>True half of the time.</summary>
    [MethodImpl(Jit.Inline)]
    public static bool Toss(this ref Rng rng) => rng.Chance(50);

    /// <summary>-1 or 1.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Sign(this ref Rng rng) => (rng.Next(2) * 2) - 1;

    /// <summary>0, 1, 2 and so on up to 12, each half as likely as the one before.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Geometric(this ref Rng rng) => BitOperations.TrailingZeroCount(rng.NextBits() | GeometricLimit);

    /// <summary>Another index below <paramref name="count"/> (at least 2): mostly a near one, sometimes any.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Near(this ref Rng rng, int index, int count, int farPercent)
    {
        // One draw serves three choices: bit 0 gives the direction, the bits from 8 the distance, and the top 7 near or far.
        var bits = rng.NextBits();
        var distance = 1 + BitOperations.TrailingZeroCount((bits >> 8) | GeometricLimit);
        var other = index + (distance * ((((int)bits & 1) * 2) - 1));
        if ((bits >> 57) * 100 >= (ulong)farPercent * 128)
        {
            if ((uint)other < (uint)count) return other;
            var mirrored = (2 * index) - other;
            if ((uint)mirrored < (uint)count) return mirrored;
        }

        other = rng.Next(count - 1);
        return other + (other >= index ? 1 : 0);
    }
}
