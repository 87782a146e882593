using System.Runtime.InteropServices;

namespace Kiln.SingleStage;

/// <summary>
/// Zeroed native memory that is freed all at once. The search's records point at each other, so they must never move.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    public const int CacheLine = 64;

    private readonly List<nint> blocks = [];

    public NativeArray<T> Array<T>(int length)
        where T : unmanaged => new((T*)Allocate((long)length * sizeof(T)), 0, length);

    public PointerArray<T> Pointers<T>(int length)
        where T : unmanaged => new(Array<nint>(length));

    public byte* Allocate(long bytes)
    {
        // Whole cache lines, so that no two threads ever write to the same one.
        var rounded = (nuint)(bytes + (2 * CacheLine) - 1) & ~(nuint)(CacheLine - 1);
        var block = NativeMemory.AlignedAlloc(rounded, CacheLine);
        NativeMemory.Clear(block, rounded);
        blocks.Add((nint)block);
        return (byte*)block;
    }

    public void Dispose()
    {
        foreach (var block in blocks) NativeMemory.AlignedFree((void*)block);
        blocks.Clear();
    }
}
