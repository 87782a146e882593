using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// An array in an <see cref="Arena"/>. A debug build checks every index; in a release build it is a bare pointer.
/// </summary>
internal readonly unsafe struct NativeArray<T>
    where T : unmanaged
{
    private readonly T* items;

    /// <summary>The indices from <paramref name="first"/> to below <paramref name="end"/> may be used.</summary>
    [MethodImpl(Jit.Inline)]
    public NativeArray(T* items, int first, int end)
    {
        this.items = items;
#if DEBUG
        First = first;
        End = end;
#endif
    }

#if DEBUG
    private int First { get; }

    private int End { get; }
#else
    private static int First => 0;

    private static int End => 0;
#endif

    public ref T this[int index]
    {
        [MethodImpl(Jit.Inline)]
        get
        {
            Guard.InRange(index, First, End);
            return ref items[index];
        }
    }

    [MethodImpl(Jit.Inline)]
    public T* At(int index)
    {
        Guard.InRange(index, First, End);
        return items + index;
    }

    /// <summary>The same memory with this item as index 0. The items before it have negative indices.</summary>
    [MethodImpl(Jit.Inline)]
    public NativeArray<T> From(int index) => new(items + index, First - index, End - index);

    [MethodImpl(Jit.Inline)]
    public Span<T> AsSpan(int length)
    {
        Guard.InRange(0, First, End + 1);
        Guard.InRange(length, 0, End + 1);
        return MemoryMarshal.CreateSpan(ref *items, length);
    }

    [MethodImpl(Jit.Inline)]
    public Vector<T> Load(int index)
    {
        Guard.InRange(index, First, End - Vector<T>.Count + 1);
        return Vector.Load(items + index);
    }

    [MethodImpl(Jit.Inline)]
    public void Store(int index, Vector<T> values)
    {
        Guard.InRange(index, First, End - Vector<T>.Count + 1);
        values.Store(items + index);
    }
}

/// <summary>A <see cref="NativeArray{T}"/> of pointers, which C# does not allow as a type argument.</summary>
internal readonly unsafe struct PointerArray<T>(NativeArray<nint> items)
    where T : unmanaged
{
    public ref T* this[int index]
    {
        [MethodImpl(Jit.Inline)]
        get => ref *(T**)items.At(index);
    }

    /// <inheritdoc cref="NativeArray{T}.From"/>
    [MethodImpl(Jit.Inline)]
    public PointerArray<T> From(int index) => new(items.From(index));

    /// <summary>Copies items within the array. The two ranges may overlap.</summary>
    [MethodImpl(Jit.Inline)]
    public void Copy(int from, int to, int count) => items.From(from).AsSpan(count).CopyTo(items.From(to).AsSpan(count));
}
