namespace Kiln.Files;

/// <summary>
/// A row of prices in the problem's time. Without an end, it holds until the next; without a price, it is a gap.
/// </summary>
internal readonly record struct PriceStep(Row Row, decimal From, decimal? To, decimal? Price);

/// <summary>Joins rows of prices into a tariff, and names what they leave uncovered.</summary>
internal static class PriceSteps
{
    private const int GapsNamed = 10;

    /// <param name="steps">The rows, in any order.</param>
    /// <param name="prices">Their table.</param>
    /// <param name="clock">Puts their times into messages.</param>
    /// <param name="input">Takes the errors and warnings.</param>
    /// <param name="repeatEvery">The period after which they repeat, if they do.</param>
    public static Tariff Join(List<PriceStep> steps, PriceTable prices, Clock clock, TableInput input, decimal? repeatEvery)
    {
        var (table, rates, gaps) = (prices.Table, new List<Rate>(), new List<(Row Row, decimal From, decimal To)>());
        var (last, end) = (default(PriceStep), (decimal?)null);
        foreach (var step in steps.OrderBy(step => step.From).ThenBy(step => step.Price is null))
        {
            if (step.To <= step.From)
                input.Fail(table.At(step.Row, table["to"] ?? prices.From),
                    "The period ends before it begins. Are the two swapped?");
            if (step.Price is not { } price)
            {
                if (rates.Count > 0 && step.From > last.From) end ??= step.From;
            }
            else if (rates.Count > 0 && Limits.Round(step.From) == Limits.Round(last.From))
            {
                if (price != last.Price)
                    input.Fail(table.At(step.Row, prices.From),
                        $"Row {last.Row.Number} gives another price from {clock.Describe(step.From)}. Keep one.");
            }
            else
            {
                if (end < step.From && (step.From > 0 || repeatEvery is not null)) gaps.Add((step.Row, end.Value, step.From));
                rates.Add(new(step.From, price));
                (last, end) = (step, step.To);
            }
        }

        if (rates.Count == 0) throw input.Stop(table.Grid.Place, "There is no price with a time. See to the table.");
        if (repeatEvery is null && (rates[0].From > 0 || end <= 0))
        {
            throw input.Stop(table.Grid.Place,
                $"The prices run from {clock.Describe(rates[0].From)}{(end is null ? "" : $" to {clock.Describe(end.Value)}")}, "
                + $"but the plan starts at {clock.Describe(0)}. Give prices that cover it, or a table of daily or weekly rates.");
        }

        foreach (var (row, from, to) in gaps.Take(GapsNamed))
        {
            input.Doubt(DoubtKind.Prices, table.At(row, null),
                $"The prices have a gap from {clock.Describe(from)} to {clock.Describe(to)}. "
                + "The price before it was taken to hold on.");
        }

        if (gaps.Count > GapsNamed)
            input.Account.Warn($"{table.Grid.Place}: The prices have {gaps.Count - GapsNamed} more gaps.");
        return new() { Prices = rates, RepeatEvery = repeatEvery, KnownUntil = repeatEvery is null ? end : null };
    }
}
