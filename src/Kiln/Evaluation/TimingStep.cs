using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Kiln.Evaluation;

/// <summary>A window of a machine's <see cref="Calendar"/>, in doubles.</summary>
/// <param name="Opens">When its working time begins.</param>
/// <param name="Closes">When its working time ends.</param>
/// <param name="LastEnd">When a batch that starts in it must end. It is later only where batches run unattended.</param>
/// <param name="LongestLater">The longest setup and batch that any later window holds.</param>
/// <param name="WaitsForUnloading">Whether a batch that ends outside working time stays until that begins again.</param>
internal readonly record struct CalendarWindow(
    double Opens, double Closes, double LastEnd, double LongestLater, bool WaitsForUnloading);

/// <summary>
/// <see cref="Placement"/> for a search's inner loop, which times one machine's batches in order. It works in doubles, and goes
/// on from the window of the batch before in place of searching the calendar. A test holds the two to the same answers.
/// </summary>
internal static class TimingStep
{
    /// <summary>The start of a batch that fits no window.</summary>
    public const double Never = 1e18;

    /// <summary>
    /// The windows in which a batch could start between these times, and a last one that opens at <see cref="Never"/> and ends
    /// every search. A batch that would be unloaded after them is never unloaded.
    /// </summary>
    public static CalendarWindow[] Windows(Calendar calendar, long after, long until = Instance.Never)
    {
        var first = Math.Max(CountUpTo(calendar.To, after), CountUpTo(calendar.LastStart, after - 1));
        var count = Math.Max(0, CountUpTo(calendar.From, until) - first);
        var windows = new CalendarWindow[count + 1];
        windows[count] = new(Never, double.PositiveInfinity, double.PositiveInfinity, 0, false);
        var longest = 0L;
        for (var i = first + count - 1; i >= first; i--)
        {
            windows[i - first] =
                new(calendar.From[i], calendar.LastStart[i], calendar.To[i], longest, calendar.WaitsForUnloading);
            longest = Math.Max(longest, calendar.To[i] - calendar.From[i]);
        }

        return windows;
    }

    /// <summary>The first start of the machine's next batch.</summary>
    /// <param name="windows">What <see cref="Windows"/> gave.</param>
    /// <param name="window">The window to search from; it becomes the batch's.</param>
    /// <param name="free">When the batch before it has left the machine.</param>
    /// <param name="setup">Its setup time.</param>
    /// <param name="release">It starts no earlier.</param>
    /// <param name="duration">Its processing time.</param>
    /// <param name="completion">When its jobs end and the machine is free, as <see cref="Placement.Completion"/> has it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Place(
        ReadOnlySpan<CalendarWindow> windows, ref int window, double free, double setup, double release, double duration,
        out double completion)
    {
        var ready = double.MaxNative(free + setup, release);
        for (; ; window++)
        {
            ref readonly var here = ref At(windows, window);
            var start = double.MaxNative(ready, here.Opens + setup);
            completion = start + duration;
            if (completion <= here.Closes) return start;
            if (completion <= here.LastEnd && start <= here.Closes)
            {
                if (here.WaitsForUnloading) completion = Unloading(windows, window, completion);
                return start;
            }

            // Shifts give thousands of windows, and a batch that is too long for all of them must not visit each.
            if (setup + duration > here.LongestLater) window = windows.Length - 2;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Unloading(ReadOnlySpan<CalendarWindow> windows, int window, double end)
    {
        while (At(windows, window).Closes < end) window++;
        return double.MaxNative(end, At(windows, window).Opens);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref readonly CalendarWindow At(ReadOnlySpan<CalendarWindow> windows, int window)
    {
        Debug.Assert((uint)window < (uint)windows.Length, "The last window holds every batch.");
        return ref Unsafe.Add(ref MemoryMarshal.GetReference(windows), window);
    }

    /// <summary>How many of these ascending times are at or before this one.</summary>
    private static int CountUpTo(long[] times, long time)
    {
        var low = 0;
        var high = times.Length;
        while (low < high)
        {
            var middle = (low + high) >> 1;
            if (times[middle] <= time) low = middle + 1;
            else high = middle;
        }

        return low;
    }
}
