using System.Numerics;
using System.Runtime.InteropServices;

namespace Kiln.Literature.Makespan;

internal static class TrailRow
{
    /// <summary>Trails stop falling here: much lower, floats turn subnormal and arithmetic slows a hundredfold.</summary>
    public const float Smallest = 1e-30f;

    /// <summary>Multiplies each trail, then brings it within bounds.</summary>
    public static void Scale(Span<float> row, float factor, float least = Smallest, float most = float.MaxValue)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(row);
        foreach (ref var vector in vectors) vector = Vector.ClampNative(vector * factor, new(least), new(most));
        foreach (ref var trail in row[(vectors.Length * Vector<float>.Count)..]) trail = Math.Clamp(trail * factor, least, most);
    }
}
