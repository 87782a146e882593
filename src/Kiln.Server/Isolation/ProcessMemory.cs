using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Kiln.Server.Isolation;

/// <summary>How much memory processes use, and how much there is.</summary>
internal static class ProcessMemory
{
    public const long MiB = 1 << 20;

    /// <summary>The runtime calls 90 % of the memory a high load. This share of that leaves room for code and a burst.</summary>
    private const double UsableShare = 0.9;

    private const double UsableShareOfDataLimit = 0.8;

    // Columns of /proc/PID/statm.
    private const int Resident = 1;
    private const int Shared = 2;
    private const int Data = 5;

    /// <summary>What <c>ulimit -d</c> allows this process, and each of its children.</summary>
    private static readonly long? DataLimit = ReadDataLimit();

    /// <summary>What Kiln's processes may use together: about four fifths of the machine's memory, or the container's.</summary>
    public static long Usable => (long)(GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes * UsableShare);

    /// <summary>The bytes that a process holds and shares with no other; 0 once it has ended.</summary>
    public static long Used(int processId)
    {
        if (OperatingSystem.IsLinux()) return Sizes(processId) is { } sizes ? sizes[Resident] - sizes[Shared] : 0;
        try
        {
            using var process = Process.GetProcessById(processId);
            return OperatingSystem.IsWindows() ? process.PrivateMemorySize64 : process.WorkingSet64;
        }
        catch (Exception fault) when (fault is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return 0;
        }
    }

    /// <summary>At that limit the runtime itself may fail, with a message that does not mention memory.</summary>
    public static bool IsNearDataLimit(int processId) =>
        DataLimit is { } limit && Sizes(processId)?[Data] > limit * UsableShareOfDataLimit;

    /// <summary>Whether a failed allocation is the cause of a fault.</summary>
    public static bool RanOut(Exception? fault) => fault switch
    {
        null => false,
        OutOfMemoryException => true,
        AggregateException all => all.InnerExceptions.Any(RanOut),
        _ => RanOut(fault.InnerException),
    };

    public static string Describe(long bytes) => $"{Wording.Number(bytes / MiB)} MiB";

    private static long[]? Sizes(int processId) => Read(FormattableString.Invariant($"/proc/{processId}/statm"))?.Split(' ')
        .Select(pages => long.Parse(pages, CultureInfo.InvariantCulture) * Environment.SystemPageSize).ToArray();

    private static long? ReadDataLimit()
    {
        var line = OperatingSystem.IsLinux() ? Read("/proc/self/limits")?.Split("Max data size").ElementAtOrDefault(1) : null;
        return long.TryParse(line?.TrimStart().Split(' ')[0], CultureInfo.InvariantCulture, out var bytes) ? bytes : null;
    }

    private static string? Read(string path)
    {
        try
        {
            return File.ReadAllText(path) is { Length: > 0 } text ? text : null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
