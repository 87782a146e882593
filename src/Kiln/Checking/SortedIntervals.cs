namespace Kiln;

/// <summary>Intervals that may overlap, sorted so that a year of them does not slow the check of each batch.</summary>
internal sealed class SortedIntervals
{
    private readonly Interval[] sorted;
    private readonly Interval[] furthest;

    public SortedIntervals(IEnumerable<Interval> intervals)
    {
        sorted = [.. intervals.OrderBy(interval => interval.From)];
        furthest = [.. sorted];
        for (var i = 1; i < furthest.Length; i++)
            if (furthest[i - 1].To > furthest[i].To) furthest[i] = furthest[i - 1];
    }

    /// <summary>Of those that begin early enough, the one that ends last.</summary>
    public Interval? Furthest(Func<decimal, bool> isEarlyEnough) =>
        Count(isEarlyEnough) is > 0 and var count ? furthest[count - 1] : null;

    /// <summary>The first beginning after this time.</summary>
    public decimal? NextBeginning(decimal time) =>
        Count(begin => begin <= time) is var count && count < sorted.Length ? sorted[count].From : null;

    private int Count(Func<decimal, bool> isEarlyEnough)
    {
        var low = 0;
        var high = sorted.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (isEarlyEnough(sorted[middle].From)) low = middle + 1;
            else high = middle;
        }

        return low;
    }
}
