using System.Globalization;

namespace Kiln.Server.Isolation;

/// <summary>What Linux does when memory runs out: it kills a process, and tells nobody why.</summary>
internal static class OutOfMemoryKiller
{
    private const string Counter = "oom_kill ";

    /// <summary>How many processes it has killed on this machine; 0 where that is not known.</summary>
    public static long Kills()
    {
        if (!OperatingSystem.IsLinux()) return 0;
        try
        {
            var line = File.ReadLines("/proc/vmstat").FirstOrDefault(line => line.StartsWith(Counter, StringComparison.Ordinal));
            return line is null ? 0 : long.Parse(line.AsSpan(Counter.Length), CultureInfo.InvariantCulture);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return 0;
        }
    }

    /// <summary>Makes it choose the largest solver process, and not the service.</summary>
    public static void PreferThisProcess()
    {
        if (!OperatingSystem.IsLinux()) return;
        try
        {
            File.AppendAllText("/proc/self/oom_score_adj", "1000");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // A sandbox may forbid it. The largest process is then chosen, which is usually the same one.
        }
    }
}
