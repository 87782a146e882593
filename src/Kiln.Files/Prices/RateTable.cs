using System.Globalization;
using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Reads rates that go by the time of day, and perhaps by the day of the week.</summary>
internal sealed class RateTable(PriceTable prices, TableInput input, NumberReading numbers)
{
    private Table Table => prices.Table;

    public static bool Fits(PriceTable prices) =>
        prices.Table.Has("days") || Header.KeyOf(prices.From.Header) is "hour" or "hours"
        || (prices.Table.Has("to")
        && prices.Table.Rows.Exists(row => prices.Period(row) is var (from, to) && Minute(to) < Minute(from)))
        || prices.Table.Rows.Exists(row => row[prices.From.Index].Text is var text
            && (prices.Period(row).From != text || DateText.TimeOfDay(text) is not null
            || (text.Length > 0 && Weekdays.Parse(text.Split(' ')[0]) is not null)));

    public Tariff? Read(ProblemData data)
    {
        var errors = input.Errors.Count;
        if (Table.Rows.Count > 7 * WeeklyRates.Day)
            throw input.Stop(Table.Grid.Place,
                $"There are {Table.Rows.Count} rates, which is more than a week has minutes. Give each its date.");

        // Hours 1 to 24 are counted, and not read off a clock.
        var shift = Table.Rows.Exists(row => prices.Period(row) is ("24", ""))
            && !Table.Rows.Exists(row => prices.Period(row).From == "0") ? 60 : 0;
        var bands = Table.Rows.Select(row => Read(row, shift)).OfType<Band>().ToList();
        if (input.Errors.Count > errors) return null;

        // "Mon-Fri 22:00 to 06:00" may mean those days' own nights, or run into the next morning. Only one will fit the other
        // rows.
        var week = Cover(bands, runsOver: false, out var fault) ?? Cover(bands, runsOver: true, out _);
        if (week is null) input.Fail(fault.Place, fault.Message);
        return week is null ? null : WeeklyRates.Lay(week, data, prices.Clocks, input);
    }

    private Band? Read(Row row, int shift)
    {
        var (from, to) = prices.Period(row);
        var (days, column) = (Table.CellOf(row, Table["days"]).Text, Table["days"]);
        if (from is [var letter, ..] && char.IsLetter(letter) && column is null)
        {
            var digit = from.AsSpan().IndexOfAnyInRange('0', '9') is >= 0 and var found ? found : from.Length;
            (days, from, column) = (from[..digit].Trim(), from[digit..], prices.From);
        }

        var (named, price) = (Weekdays.Parse(days), prices.PriceOf(row, numbers));
        var (start, end) = from.Length == 0 && to.Length == 0 && days.Length > 0 ? (0, WeeklyRates.Day)
            : (Minute(from) - shift, Minute(to));
        if (named is null)
            input.Fail(Table.At(row, column), $"{Quote(days)} names no days. Write Mon-Fri, Sat, weekend or the like.");
        if (start is null)
            input.Fail(Table.At(row, prices.From), $"{Quote(from)} is not a time of day. Write one such as 06:00.");
        if (end is null && to.Length > 0)
            input.Fail(Table.At(row, Table["to"] ?? prices.From), $"{Quote(to)} is not a time of day. Write one such as 22:00.");
        if (NumberText.IsBlank(row[Table["price"]!.Index].Text))
            input.Fail(Table.At(row, Table["price"]), "The price is missing. Fill it in.");

        // 21:59 is the last minute that counts.
        return named is null || start is null || price is null ? null
            : new(row, named, (start.Value + WeeklyRates.Day) % WeeklyRates.Day, end % 30 == 29 ? end + 1 : end, price.Value);
    }

    private static int? Minute(string text) =>
        DateText.TimeOfDay(text) is { } time ? (int)time.TotalMinutes
        : decimal.TryParse(text.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var hours)
        && hours <= 24
            ? (int)Math.Round(hours * 60)
            : null;

    /// <summary>The price of each minute of the week; null where a minute has none, or two.</summary>
    private decimal[]? Cover(List<Band> bands, bool runsOver, out (CellPlace Place, string Message) fault)
    {
        const int Day = WeeklyRates.Day, Week = 7 * Day;
        var owners = new Band?[Week];
        var isDaily = bands.TrueForAll(band => band.Days.Count == 7);
        string Name(int minute) =>
            (isDaily ? "" : Weekdays.Name(minute / Day % 7) + " ") + $"{minute % Day / 60:00}:{minute % 60:00}";
        foreach (var band in bands)
        {
            var length = band.To is { } to ? ((to - band.From + Day - 1) % Day) + 1 : 1;
            foreach (var minute in band.Days.SelectMany(day => Enumerable.Range(band.From, length)
                .Select(time => runsOver ? ((day * Day) + time) % Week : (day * Day) + (time % Day))))
            {
                if (owners[minute] is { } other && other.Price != band.Price)
                {
                    fault = (Table.At(band.Row, null),
                        $"Row {other.Row.Number} gives another price for {Name(minute)}. Make the periods meet.");
                    return null;
                }

                owners[minute] = band;
            }
        }

        // A rate with no end holds until the next, and the week's last runs into its first.
        for (var minute = 1; minute < 2 * Week; minute++)
            if (owners[(minute - 1) % Week] is { To: null } open) owners[minute % Week] ??= open;
        var gap = Array.IndexOf(owners, null);
        var resumes = gap < 0 ? 0 : Array.FindIndex(owners, gap, owner => owner is not null) is >= 0 and var next ? next : Week;
        fault = (Table.Grid.Place, gap < 0 ? "" : $"The rates have a gap from {Name(gap)} to {Name(resumes)}. Add a row for it.");
        return gap < 0 ? Array.ConvertAll(owners, owner => owner!.Price) : null;
    }

    /// <summary>A row, with its times in minutes of the day.</summary>
    private sealed record Band(Row Row, List<int> Days, int From, int? To, decimal Price);
}
