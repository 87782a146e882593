using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Kiln.Evaluation;

/// <summary>A window of a machine's <see cref="Calendar"/>, in doubles.</summary>
internal readonly record struct CalendarWindow(double Opens, double Closes);

/// <summary>
/// <see cref="Placement"/> for a search's inner loop, which times one machine's batches in order. It works in doubles, and goes
/// on from the window of the batch before in place of searching the calendar. A test holds the two to the same answers.
/// </summary>
internal static class TimingStep
{
    /// <summary>The start of a batch that fits no window.</summary>
    public const double Never = 1e18;

    /// <summary>
    /// The windows that close after this time, and a last one that opens at <see cref="Never"/> and ends every search.
    /// </summary>
    public static CalendarWindow[] Windows(Calendar calendar, long after) =>
    [
        .. calendar.From.Zip(calendar.To).Where(window => window.Second > after)
            .Select(window => new CalendarWindow(window.First, window.Second)),
        new(Never, double.PositiveInfinity),
    ];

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
            Debug.Assert((uint)window < (uint)windows.Length, "The last window holds every batch.");
            ref readonly var here = ref Unsafe.Add(ref MemoryMarshal.GetReference(windows), window);
            var start = double.MaxNative(ready, here.Opens + setup);
            completion = start + duration;
            if (completion <= here.Closes) return start;
        }
    }
}
