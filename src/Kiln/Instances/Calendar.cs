namespace Kiln.Instances;

/// <summary>When a machine may work: windows in ticks, ascending in both ends. They may touch or overlap.</summary>
internal sealed class Calendar
{
    public Calendar(Machine machine, Func<decimal, long> toTicks)
    {
        var first = Math.Max(0, toTicks(machine.AvailableFrom));
        (From, To) = machine.Availability is null && machine.Downtime.Count == 0
            ? ([first], [Instance.Never]) : Windows(machine, first, toTicks);
    }

    public long[] From { get; }

    public long[] To { get; }

    /// <summary>
    /// The first start of a batch whose setup begins at or after <paramref name="free"/>, or <see cref="Instance.Never"/>.
    /// </summary>
    public long EarliestStart(long free, long setup, long release, long length)
    {
        var start = Math.Max(free + setup, release);
        var from = From;
        var to = To;
        var low = 0;
        var high = to.Length;
        while (high - low > 8)
        {
            var middle = (low + high) >> 1;
            if (to[middle] < start + length) low = middle + 1;
            else high = middle;
        }

        for (var i = low; i < to.Length; i++)
        {
            var here = Math.Max(start, from[i] + setup);
            if (here + length <= to[i]) return here;
        }

        return Instance.Never;
    }

    /// <summary>When a batch whose processing ends at this time leaves the machine.</summary>
#pragma warning disable CA1822
    public long Unloading(long end) => end;
#pragma warning restore CA1822

    private static (long[] From, long[] To) Windows(Machine machine, long first, Func<decimal, long> toTicks)
    {
        var stops = machine.Downtime.Select(down => (From: toTicks(down.From), To: toTicks(down.To)))
            .Where(down => down.From < down.To).Order().ToList();
        var windows = new List<(long From, long To)>();
        var passed = 0;
        var entries = machine.Availability?.Select(entry => (From: toTicks(entry.From), To: toTicks(entry.To))).Order().ToList();
        foreach (var entry in entries ?? [(0, Instance.Never)])
        {
            var from = Math.Max(first, entry.From);
            while (passed < stops.Count && stops[passed].To <= from) passed++;
            for (var i = passed; i < stops.Count && stops[i].From < entry.To; i++)
            {
                if (from < stops[i].From) windows.Add((from, stops[i].From));
                from = Math.Max(from, stops[i].To);
            }

            if (from < entry.To) windows.Add((from, entry.To));
        }

        // A window inside another allows nothing new.
        var kept = new List<(long From, long To)>();
        foreach (var window in windows.OrderBy(window => window.From).ThenByDescending(window => window.To))
            if (kept.Count == 0 || window.To > kept[^1].To) kept.Add(window);
        return ([.. kept.Select(window => window.From)], [.. kept.Select(window => window.To)]);
    }
}
