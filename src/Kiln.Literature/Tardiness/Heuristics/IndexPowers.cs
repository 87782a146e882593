using System.Numerics;

namespace Kiln.Literature.Tardiness;

/// <summary>Turns logarithms of indices back into numbers that can be added.</summary>
internal static class IndexPowers
{
    // Nothing this far below the highest can matter, and smaller numbers are slow to compute with.
    private const double LowestLog = -500;

    /// <summary>
    /// Replaces each logarithm with (its index ÷ the highest index)^exponent, and returns the highest logarithm.
    /// </summary>
    /// <param name="logs">Has room for one vector past the count.</param>
    /// <param name="count">The logarithms in use.</param>
    /// <param name="exponent">The power.</param>
    public static double Relative(double[] logs, int count, double exponent)
    {
        var width = Vector<double>.Count;
        new Vector<double>(logs[0]).CopyTo(logs, count);
        var most = new Vector<double>(logs[0]);
        for (var i = 0; i < count; i += width) most = Vector.MaxNative(most, new(logs, i));
        var highest = most[0];
        for (var lane = 1; lane < width; lane++) highest = double.MaxNative(highest, most[lane]);
        for (var i = 0; i < count; i += width)
            Vector.Exp(Vector.MaxNative((new Vector<double>(logs, i) - new Vector<double>(highest)) * exponent, new(LowestLog)))
                .CopyTo(logs, i);
        return highest;
    }
}
