using Kiln.Server.Isolation;

namespace Kiln.Cli;

/// <summary>
/// Says plainly that memory is running out. Left alone, the system kills the process without a word, or OR-Tools aborts it.
/// </summary>
internal static class MemoryWatch
{
    public const string Refusal = $"error: Kiln ran out of memory. {Advice}";

    private const string Advice = "Use the method auto or search, which need the least, or give it more memory.";

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);

    // Here, so that a command loads the service's library only after a fault.
    public static bool Explains(Exception fault) => ProcessMemory.RanOut(fault);

    /// <summary>Stops the work while there is still room to write its best result.</summary>
    public static void Begin(CancellationTokenSource work) =>
        new Thread(() =>
        {
            // A small run is over before the watch has loaded anything.
            Thread.Sleep(5 * Poll);
            StopWhenFull(work);
        })
        { IsBackground = true, Name = "Kiln memory watch" }.Start();

    private static void StopWhenFull(CancellationTokenSource work)
    {
        var self = Environment.ProcessId;
        var usable = ProcessMemory.Usable;
        while (ProcessMemory.Used(self) <= usable && !ProcessMemory.IsNearDataLimit(self)) Thread.Sleep(Poll);
        Console.Error.WriteLine($"warning: Kiln is running out of memory, and stops early with what it has. {Advice}");
        work.Cancel();
    }
}
