using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Kiln.Server.Isolation;

/// <summary>How much memory processes use, and how much there is.</summary>
internal static class ProcessMemory
{
    public const long MiB = 1 << 20;

    /// <summary>The runtime calls 90 % of the memory a high load. This share of that leaves room for code and for a burst.</summary>
    private const double UsableShare = 0.9;

    /// <summary>What Kiln's processes may use together: about four fifths of the machine's memory, or the container's.</summary>
    public static long Usable => (long)(GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes * UsableShare);

    /// <summary>The bytes that a process holds and shares with no other; 0 once it has ended.</summary>
    public static long Used(int processId)
    {
        try
        {
            if (OperatingSystem.IsLinux())
            {
                var pages = File.ReadAllText(FormattableString.Invariant($"/proc/{processId}/statm")).Split(' ');
                var resident = long.Parse(pages[1], CultureInfo.InvariantCulture);
                var shared = long.Parse(pages[2], CultureInfo.InvariantCulture);
                return (resident - shared) * Environment.SystemPageSize;
            }

            using var process = Process.GetProcessById(processId);
            return OperatingSystem.IsWindows() ? process.PrivateMemorySize64 : process.WorkingSet64;
        }
        catch (Exception fault) when (fault is IOException or ArgumentException or InvalidOperationException or Win32Exception)
        {
            return 0;
        }
    }

    /// <summary>Whether a failed allocation is the cause of a fault.</summary>
    public static bool RanOut(Exception? fault) =>
        fault is OutOfMemoryException
        || (fault is AggregateException all ? all.InnerExceptions.Any(RanOut) : fault is not null && RanOut(fault.InnerException));

    public static string Describe(long bytes) => $"{Wording.Number(bytes / MiB)} MiB";
}
