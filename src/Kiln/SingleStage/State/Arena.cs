using System.Runtime.InteropServices;

namespace Kiln.SingleStage;

/// <summary>
/// Zeroed native memory that is freed all at once. The search's records point at each other, so they must never move.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    private readonly List<nint> blocks = [];

    public T* Take<T>(long count)
        where T : unmanaged
    {
        // Whole cache lines, so that no two threads ever write to the same one.
        var bytes = (nuint)((count * sizeof(T)) + 127) & ~(nuint)63;
        var block = NativeMemory.AlignedAlloc(bytes, 64);
        NativeMemory.Clear(block, bytes);
        blocks.Add((nint)block);
        return (T*)block;
    }

    public BatchState** TakeList(long count) => (BatchState**)Take<nint>(count);

    public void Dispose()
    {
        foreach (var block in blocks) NativeMemory.AlignedFree((void*)block);
        blocks.Clear();
    }
}
