namespace Kiln.Server.Queue;

/// <summary>The cores of this process that no run is using.</summary>
internal sealed class CorePool(int total)
{
    /// <summary>A run that names no threads takes no more, so that a large machine stays open to others.</summary>
    private const int LargestShare = 8;

    private readonly object sync = new();
    private int used;

    public int Total => total;

    /// <summary>Blocks until this many are free.</summary>
    public void WaitFor(int count, CancellationToken cancellation)
    {
        using var waking = cancellation.Register(() => Use(0));
        lock (sync)
        {
            while (total - used < count && !cancellation.IsCancellationRequested) Monitor.Wait(sync);
        }

        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>The threads for one of so many waiting runs: many for a lone run, one each in a rush.</summary>
    public int Share(int waiting) => Math.Clamp((total - Volatile.Read(ref used)) / Math.Max(1, waiting), 1, LargestShare);

    /// <summary>Takes cores, or with a negative count gives them back.</summary>
    public void Use(int count)
    {
        lock (sync)
        {
            used += count;
            Monitor.PulseAll(sync);
        }
    }
}
