namespace Kiln.Evaluation;

/// <summary>How far a search or a model must reach in time.</summary>
internal static class PlanningHorizon
{
    /// <summary>A time, in ticks, by which some best plan has ended, where <see cref="Holds"/>.</summary>
    public static long Of(Instance x) => Of(x, x.WeightOf(Measure.EnergyCost) > 0 ? x.Prices : null);

    /// <summary>The same for an objective that weighs energy at these prices, or not at all.</summary>
    public static long Of(Instance x, PriceCurve? prices)
    {
        // After the last event nothing is gained by waiting, but for up to a period before each batch where prices repeat.
        var lastEvent = Math.Max(x.Release.DefaultIfEmpty().Max(), prices is { Period: 0 } ? prices.From[^1] : 0);
        foreach (var pin in x.Pins) lastEvent = Math.Max(lastEvent, pin.End);
        var lastClosing = 0L;
        foreach (var calendar in x.Calendar.Where(calendar => calendar.From.Length > 0))
        {
            lastEvent = Math.Max(lastEvent, calendar.From[^1]);
            lastClosing = Math.Max(lastClosing, calendar.To[^1]);
        }

        foreach (var hold in x.Resources.Held) lastEvent = Math.Max(lastEvent, hold.To);
        lastEvent = Math.Max(lastEvent, x.PastMakespan);
        var gap = (double)x.LongestSetup + (prices?.Period ?? 0);
        return (long)Math.Min(lastEvent + LongestWork(x) + x.Precedences.MinWait.Sum() + (gap * x.OperationCount), lastClosing);
    }

    /// <summary>False where idle machines are paid for their power, so that a later end can always be cheaper.</summary>
    public static bool Holds(Instance x) =>
        x.WeightOf(Measure.EnergyCost) == 0 || x.Prices is not { } prices || x.IdlePower.Sum() == 0
        || (prices.Period > 0 ? prices.PerTick.Min() : prices.PerTick[^1]) >= 0;

    /// <summary>The machine time, in ticks, were every operation to run alone on its slowest machine.</summary>
    public static double LongestWork(Instance x)
    {
        var work = 0.0;
        for (var family = 0; family < x.FamilyCount; family++)
        {
            var longest = 0L;
            foreach (var duration in x.FamilyDuration.AsSpan(x.Pair(family, 0), x.MachineCount))
                longest = Math.Max(longest, duration);
            foreach (var operation in x.OperationsOfFamily[family])
                work += x.OwnDuration[operation] > 0 ? x.OwnDuration[operation] : longest;
        }

        return work;
    }
}
