namespace Kiln.Files;

/// <summary>A row of dated prices. Without an end, it holds until the next; without a price, it is a gap.</summary>
internal readonly record struct PricePeriod(Row Row, DateTimeOffset From, DateTimeOffset? To, decimal? Price);

/// <summary>Works out the periods of prices that have one time each, which are in the order of that time.</summary>
internal static class PricePeriods
{
    /// <summary>
    /// Each time starts a period. Where rows come at a steady pace, each lasts one step, and a longer wait is a gap.
    /// </summary>
    public static List<PricePeriod> FromStarts(List<PricePeriod> stamps)
    {
        var lengths = Lengths(Waits(stamps));
        return [.. stamps.Select((stamp, i) => stamp with { To = stamp.From + lengths[i] })];
    }

    /// <summary>Each time ends a period. Null where nothing shows how long the first is.</summary>
    public static List<PricePeriod>? FromEnds(List<PricePeriod> stamps)
    {
        var waits = Waits(stamps);
        var lengths = Lengths([.. Enumerable.Reverse(waits)]);
        Array.Reverse(lengths);
        if (lengths[0] is null) return null;
        return [.. stamps.Select((stamp, i) => stamp with { From = stamp.From - (lengths[i] ?? waits[i - 1]), To = stamp.From })];
    }

    /// <summary>
    /// Whether the times run from one step after a midnight to a midnight, as the ends of whole days' periods do.
    /// </summary>
    public static bool LookLikeEnds(List<PricePeriod> stamps) => stamps is [var first, var second, _, ..]
        && first.From.TimeOfDay > TimeSpan.Zero && first.From.TimeOfDay == second.From - first.From
        && stamps[^1].From.TimeOfDay == TimeSpan.Zero;

    private static List<TimeSpan> Waits(List<PricePeriod> stamps) =>
        [.. stamps.Zip(stamps.Skip(1), (one, next) => next.From - one.From)];

    /// <summary>
    /// One length more than there are waits. Null for a period that lasts until the next, or for an unknown time.
    /// </summary>
    private static TimeSpan?[] Lengths(List<TimeSpan> waits)
    {
        var lengths = new TimeSpan?[waits.Count + 1];
        if (waits.Count == 0) return lengths;
        var (usual, count) = waits.CountBy(wait => wait).MaxBy(entry => (entry.Value, -entry.Key));
        if (usual == TimeSpan.Zero || 2 * count <= waits.Count)
        {
            if (waits.Max() > TimeSpan.Zero) lengths[^1] = Likely(waits.Max());
            return lengths;
        }

        // The pace may change, as from hours to quarters. A day with a clock change, or a long month, is no gap either.
        for (var i = 0; i < lengths.Length; i++)
        {
            var step = i == waits.Count ? (i > 1 && waits[i - 1] == waits[i - 2] ? waits[i - 1] : usual)
                : waits[i] < usual * 1.5 || (i + 2 < waits.Count && waits[i] == waits[i + 1] && waits[i] == waits[i + 2])
                    || (i > 0 && waits[i] == lengths[i - 1]) ? waits[i] : usual;
            lengths[i] = Likely(step > TimeSpan.Zero ? step : usual);
        }

        return lengths;
    }

    /// <summary>A longer step could leave the calendar.</summary>
    private static TimeSpan? Likely(TimeSpan step) => step.TotalDays < 300_000 ? step : null;
}
