namespace Kiln.Instances;

/// <summary>
/// When a machine may work, as windows in ticks. A batch's setup begins at or after a window's <see cref="From"/>, the batch
/// starts by its <see cref="LastStart"/>, and ends by its <see cref="To"/>. All three ascend. Windows may touch or overlap.
/// </summary>
internal sealed class Calendar
{
    private const int LinearSearch = 8;
    private readonly (long From, long To)[] stretches;
    private readonly (long From, long To)[] stops;
    private readonly Staffing staffing;

    /// <param name="stretches">The working time, in order.</param>
    /// <param name="stops">The times that no batch overlaps, in order.</param>
    /// <param name="staffing">When the machine needs working time.</param>
    public Calendar((long From, long To)[] stretches, (long From, long To)[] stops, Staffing staffing)
    {
        this.stretches = stretches;
        this.stops = stops;
        this.staffing = staffing;
        var windows = Windows();
        From = new long[windows.Count];
        LastStart = new long[windows.Count];
        To = staffing == Staffing.Throughout ? LastStart : new long[windows.Count];
        var stop = 0;
        for (var i = 0; i < windows.Count; i++)
        {
            From[i] = windows[i].From;
            while (stop < stops.Length && stops[stop].From < windows[i].To) stop++;
            To[i] = stop < stops.Length ? stops[stop].From : Instance.Never;
            LastStart[i] = windows[i].To;
        }
    }

    public long[] From { get; }

    /// <summary>Where the working time ends. It is <see cref="To"/>, unless batches run unattended.</summary>
    public long[] LastStart { get; }

    public long[] To { get; }

    /// <summary>Whether a batch may stay past its end. See <see cref="Unloading"/>.</summary>
    public bool WaitsForUnloading => staffing == Staffing.ToLoadAndUnload;

    /// <summary>The same with further times that no batch may overlap, such as those of pins.</summary>
    public Calendar Without(IEnumerable<(long From, long To)> taken) =>
        new(stretches, [.. stops.Concat(taken).Order()], staffing);

    /// <summary>
    /// The first start of a batch whose setup begins at or after <paramref name="free"/>, or <see cref="Instance.Never"/>.
    /// </summary>
    public long EarliestStart(long free, long setup, long release, long length)
    {
        var start = Math.Max(free + setup, release);
        var low = 0;
        var high = To.Length;
        while (high - low > LinearSearch)
        {
            var middle = (low + high) >> 1;
            if (To[middle] < start + length || LastStart[middle] < start) low = middle + 1;
            else high = middle;
        }

        for (var i = low; i < To.Length; i++)
        {
            var here = Math.Max(start, From[i] + setup);
            if (here + length <= To[i] && here <= LastStart[i]) return here;
        }

        return Instance.Never;
    }

    /// <summary>
    /// The last start, up to <paramref name="lastStart"/>, of a batch that must have left the machine by <paramref name="end"/>;
    /// negative where there is none.
    /// </summary>
    public long LatestStart(long setup, long lastStart, long length, long end)
    {
        var found = Array.BinarySearch(From, end);
        var window = found >= 0 ? found : ~found - 1;
        if (WaitsForUnloading && window >= 0) end = Math.Min(end, LastStart[window]);
        for (; window >= 0; window--)
        {
            var start = Math.Min(Math.Min(lastStart, LastStart[window]), Math.Min(end, To[window]) - length);
            if (start >= From[window] + setup) return start;
        }

        return -1;
    }

    /// <summary>When a batch whose processing ends at this time leaves the machine, or <see cref="Instance.Never"/>.</summary>
    public long Unloading(long end)
    {
        if (!WaitsForUnloading) return end;
        var found = Array.BinarySearch(LastStart, end);
        var window = found >= 0 ? found : ~found;
        return window < From.Length ? Math.Max(end, From[window]) : Instance.Never;
    }

    private List<(long From, long To)> Windows()
    {
        var windows = new List<(long From, long To)>();
        var passed = 0;
        foreach (var stretch in stretches)
        {
            var from = stretch.From;
            while (passed < stops.Length && stops[passed].To <= from) passed++;
            for (var i = passed; i < stops.Length && stops[i].From < stretch.To; i++)
            {
                if (from < stops[i].From) windows.Add((from, stops[i].From));
                from = Math.Max(from, stops[i].To);
            }

            // An unattended batch needs only a moment to start, as when the machine comes free just as a shift ends.
            if (from < stretch.To || (from == stretch.To && staffing != Staffing.Throughout && IsUpAfter(from)))
                windows.Add((from, stretch.To));
        }

        if (windows.Count < 2) return windows;

        // A window inside another allows nothing new.
        windows.Sort(static (a, b) => a.From != b.From ? a.From.CompareTo(b.From) : b.To.CompareTo(a.To));
        var kept = new List<(long From, long To)>(windows.Count);
        foreach (var window in windows)
            if (kept.Count == 0 || window.To > kept[^1].To) kept.Add(window);
        return kept;
    }

    private bool IsUpAfter(long time) => !Array.Exists(stops, stop => stop.From <= time && time < stop.To);
}
