using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Rough powers and logarithms of two, from a float's exponent and a parabola through its mantissa.</summary>
internal static class FastPowers
{
    private const int MantissaBits = 23;
    private const int ExponentBias = 127;
    private const float LeastExponent = -110;

    /// <summary>Two to a power of zero or less, within 0.4 %; and 0 far below.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<float> OfTwo(Vector<float> exponent)
    {
        var whole = Vector.Floor(exponent);
        var part = exponent - whole;
        var mantissa = Vector<float>.One + (part * (new Vector<float>(0.6565f) + (part * 0.3435f)));
        var bits = Vector.AsVectorInt32(mantissa) + (Vector.ConvertToInt32Native(whole) << MantissaBits);
        return Vector.AsVectorSingle(bits) & Vector.GreaterThan<float>(exponent, new(LeastExponent));
    }

    /// <summary>The logarithm of a positive number, within 0.01.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector<float> Log2(Vector<float> value)
    {
        var bits = Vector.AsVectorInt32(value);
        var whole = Vector.ConvertToSingle((bits >> MantissaBits) - new Vector<int>(ExponentBias));
        var part = Vector.ConvertToSingle(bits & new Vector<int>((1 << MantissaBits) - 1)) * (1f / (1 << MantissaBits));
        return whole + (part * (new Vector<float>(1.3466f) - (part * 0.3466f)));
    }
}
