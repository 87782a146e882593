using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Kiln.SingleStage;

/// <summary>Checks on native memory. The compiler removes each call, with its arguments, unless DEBUG is defined.</summary>
internal static class Guard
{
    /// <summary>Throws unless the index is at least <paramref name="first"/> and below <paramref name="end"/>.</summary>
    [Conditional("DEBUG")]
    public static void InRange(int index, int first, int end)
    {
        if (index < first || index >= end) Fail(index, first, end);
    }

    [DoesNotReturn]
    private static void Fail(int index, int first, int end) =>
        throw new InvalidOperationException($"The search used index {index}, outside {first} to {end - 1}.");
}
