namespace Kiln.Bounds;

/// <summary>The least that one kilowatt costs over a batch of a given length, wherever the batch starts.</summary>
internal sealed class CheapestWindows
{
    private const int MostLengths = 128;
    private const int MostWindows = 100_000;
    private readonly double cheapest;
    private readonly double dearest;
    private readonly long[] lengths;
    private readonly double[] costs;

    /// <summary>For each of the lengths, the least cost of any batch that is at least as long.</summary>
    private readonly double[] costsFrom;

    public CheapestWindows(Instance x, PriceCurve prices, JobBounds least)
    {
        cheapest = prices.PerTick.Min();
        dearest = prices.PerTick.Max();
        long[] durations = [0, .. x.OwnDuration, .. x.FamilyDuration];
        lengths = MeasureBounds.Sample(durations, Math.Min(MostLengths, MostWindows / prices.From.Length));
        var first = least.Start.Min();
        costs = Array.ConvertAll(lengths, length => Least(prices, first, length));
        costsFrom = [.. costs];
        for (var i = lengths.Length - 2; i >= 0; i--)
            costsFrom[i] = Math.Min(costsFrom[i + 1], costs[i] + Math.Min(0, cheapest * (lengths[i + 1] - lengths[i])));
    }

    /// <summary>The least that so much power costs over a batch of the instance that lasts at least this long.</summary>
    public double AtLeast(long length, double power)
    {
        if (power < 0) return power * dearest * (dearest > 0 ? lengths[^1] : length);
        var found = Array.BinarySearch(lengths, length);
        var below = found >= 0 ? found : ~found - 1;
        if (below == lengths.Length - 1) return power * costs[below];
        var longer = (cheapest < 0 ? lengths[below + 1] : length) - lengths[below];
        return power * Math.Min(costsFrom[below + 1], costs[below] + (cheapest * longer));
    }

    // The cost is piecewise linear in the start, so it is least where the batch starts or ends at a change of price.
    private static double Least(PriceCurve prices, long first, long length)
    {
        var least = double.MaxValue;
        foreach (var offset in (ReadOnlySpan<long>)[0, length])
        {
            var time = first + offset;
            for (var changes = 0; changes <= prices.From.Length && time < Instance.Never; changes++)
            {
                least = Math.Min(least, prices.Between(time - offset, time - offset + length));
                time = prices.NextChange(time);
            }
        }

        return least;
    }
}
