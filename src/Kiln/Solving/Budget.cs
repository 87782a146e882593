using System.Diagnostics;

namespace Kiln.Solving;

/// <summary>What a run may spend. Its clock starts when it is made. Safe to read from any thread.</summary>
internal sealed class Budget(TimeSpan? time, long? iterations, CancellationToken cancellation)
{
    private readonly long began = Stopwatch.GetTimestamp();

    public TimeSpan? Time => time;

    public long? Iterations => iterations;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether there is a limit. Without one, a method stops by its own rule.</summary>
    public bool IsLimited => time is not null || iterations is not null;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(began);

    /// <summary>The time left, never negative; null without a time limit.</summary>
    public TimeSpan? Remaining => time - Elapsed is { } left ? (left > TimeSpan.Zero ? left : TimeSpan.Zero) : null;

    /// <summary>A budget of the same size, whose clock starts now.</summary>
    public Budget Again() => new(time, iterations, cancellation);

    /// <summary>Whether the time is up or the run is cancelled. Methods count their own iterations.</summary>
    public bool IsSpent => cancellation.IsCancellationRequested || (time is { } limit && Elapsed >= limit);
}
