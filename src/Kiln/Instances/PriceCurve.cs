namespace Kiln.Instances;

/// <summary>A tariff in ticks, for methods: what one kilowatt costs over any stretch of time.</summary>
internal sealed class PriceCurve
{
    private const int TableLimit = 1 << 18;
    private const int SmallestTable = 1 << 10;
    private const int TabledPeriods = 32;
    private readonly double[] sumBefore;

    /// <summary>The same sums from the second price on, as the first may reach back to a distant time 0.</summary>
    private readonly double[] sumSinceSecond;
    private readonly double periodSum;
    private readonly double sumAtZero;
    private readonly double[] table;

    public PriceCurve(Tariff tariff, Func<decimal, long> toTicks, double hoursPerTick)
    {
        From = [.. tariff.Prices.Select(rate => toTicks(rate.From))];
        PerTick = [.. tariff.Prices.Select(rate => (double)rate.Price * hoursPerTick)];
        Period = toTicks(tariff.RepeatEvery ?? 0);
        sumBefore = new double[From.Length];
        for (var i = 1; i < From.Length; i++) sumBefore[i] = sumBefore[i - 1] + (PerTick[i - 1] * (From[i] - From[i - 1]));
        sumSinceSecond = new double[From.Length];
        if (From.Length > 1) sumSinceSecond[0] = -sumBefore[1];
        for (var i = 2; i < From.Length; i++)
            sumSinceSecond[i] = sumSinceSecond[i - 1] + (PerTick[i - 1] * (From[i] - From[i - 1]));
        periodSum = sumBefore[^1] + (PerTick[^1] * (From[0] + Period - From[^1]));
        sumAtZero = SinceFirst(0);
        table = new double[Math.Clamp(Period > 0 ? TabledPeriods * Period : 2 * From[^1], SmallestTable, TableLimit)];
        for (var time = 0; time < table.Length; time++) table[time] = SinceFirst(time) - sumAtZero;
    }

    /// <summary>Where each price of the first period starts.</summary>
    public long[] From { get; }

    /// <summary>What one kilowatt costs for one tick, at each price.</summary>
    public double[] PerTick { get; }

    /// <summary>The period in ticks, or 0 where the last price holds on.</summary>
    public long Period { get; }

    /// <summary>What one kilowatt costs from time 0 to this time.</summary>
    public double Until(long time) => (ulong)time < (ulong)table.Length ? table[time] : SinceFirst(time) - sumAtZero;

    public double Between(long start, long end) => start < TableLimit ? Until(end) - Until(start) : FarBetween(start, end);

    /// <summary>The least of <see cref="Until"/> from this time on; negative infinity where it falls for ever.</summary>
    public double LeastUntil(long time)
    {
        if (Period > 0 ? periodSum < -1e-12 * Period * PerTick.Max(Math.Abs) : PerTick[^1] < 0) return double.NegativeInfinity;
        var least = Until(time);
        for (var changes = 0; changes <= From.Length && (time = NextChange(time)) < Instance.Never; changes++)
            least = Math.Min(least, Until(time));
        return least;
    }

    /// <summary>The first change of price after this time, or <see cref="Instance.Never"/>.</summary>
    public long NextChange(long time)
    {
        var (periods, i) = Locate(time);
        if (i + 1 < From.Length) return From[i + 1] + (periods * Period);
        return Period > 0 ? From[0] + ((periods + 1) * Period) : Instance.Never;
    }

    // Far from time 0, the difference of two huge sums would keep few digits.
    private double FarBetween(long start, long end)
    {
        var (startPeriods, first) = Locate(start);
        var (endPeriods, last) = Locate(end);
        if (first == last && startPeriods == endPeriods) return PerTick[first] * (end - start);
        var change = NextChange(start);
        var (changePeriods, second) = Locate(change);
        var whole = ((endPeriods - changePeriods) * periodSum) + (sumSinceSecond[last] - sumSinceSecond[second]);
        return (PerTick[first] * (change - start)) + whole + (PerTick[last] * (end - (endPeriods * Period) - From[last]));
    }

    private double SinceFirst(long time)
    {
        var (periods, i) = Locate(time);
        return (periods * periodSum) + sumBefore[i] + (PerTick[i] * (time - (periods * Period) - From[i]));
    }

    private (long Periods, int Index) Locate(long time)
    {
        var periods = Period == 0 ? 0 : (time >= From[0] ? time - From[0] : time - From[0] - Period + 1) / Period;
        var found = Array.BinarySearch(From, time - (periods * Period));
        return (periods, Math.Max(0, found >= 0 ? found : ~found - 1));
    }
}
