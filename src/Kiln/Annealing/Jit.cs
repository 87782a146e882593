using System.Runtime.CompilerServices;

namespace Kiln.Annealing;

/// <summary>Short names for the instructions to the compiler that an engine's inner loop needs.</summary>
internal static class Jit
{
    /// <summary>Optimise from the first call. Tiered compilation would spend much of a one-second run in slow code.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
