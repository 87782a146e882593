namespace Kiln;

/// <summary>A tariff's price integrated over time, in exact decimals.</summary>
internal sealed class PriceIntegral
{
    private readonly Tariff tariff;
    private readonly decimal[] from;
    private readonly decimal[] sumBefore;

    public PriceIntegral(Tariff tariff, Clock? clock = null)
    {
        this.tariff = tariff with { RepeatEvery = clock?.Exact(tariff.RepeatEvery) ?? tariff.RepeatEvery };
        from = [.. tariff.Prices.Select(rate => clock?.Exact(rate.From) ?? rate.From)];
        sumBefore = new decimal[from.Length];
        for (var i = 1; i < from.Length; i++)
            sumBefore[i] = sumBefore[i - 1] + (tariff.Prices[i - 1].Price * (from[i] - from[i - 1]));
    }

    public decimal Between(decimal start, decimal end) => SinceFirst(end) - SinceFirst(start);

    private decimal SinceFirst(decimal time)
    {
        if (tariff.RepeatEvery is not { } period) return InFirstPeriod(time);
        var periods = Math.Floor((time - from[0]) / period);
        return (periods * InFirstPeriod(from[0] + period)) + InFirstPeriod(time - (periods * period));
    }

    private decimal InFirstPeriod(decimal time)
    {
        var found = Array.BinarySearch(from, time);
        var i = Math.Max(0, found >= 0 ? found : ~found - 1);
        return sumBefore[i] + (tariff.Prices[i].Price * (time - from[i]));
    }
}
