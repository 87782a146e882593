using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Kiln.Bounds;

/// <summary>Vectors at any index of an array, for inner loops. Only Debug builds check the index.</summary>
internal static class Lanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Load<T>(T[] array, int index)
    {
        Debug.Assert(index >= 0 && index + Vector<T>.Count <= array.Length, "The vector lies within the array.");
        return Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(array), (nuint)index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store<T>(T[] array, int index, Vector<T> value)
    {
        Debug.Assert(index >= 0 && index + Vector<T>.Count <= array.Length, "The vector lies within the array.");
        value.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(array), (nuint)index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(T[] array, int index)
    {
        Debug.Assert((uint)index < (uint)array.Length, "The index lies within the array.");
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nint)(uint)index);
    }
}
