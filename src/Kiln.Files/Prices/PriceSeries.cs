using System.Globalization;
using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Reads prices that have dates, such as a market's day-ahead export, and lays them on a problem's clock.</summary>
internal sealed class PriceSeries(PriceTable prices, TableInput input, NumberReading numbers)
{
    private readonly DateReading dates = new(input);
    private readonly Column? day = prices.Table["days"];
    private int? firstHour;
    private Zone? zone;
    private TimeSpan offset;
    private bool hasOffsets;

    public static Remedy MoveStart { get; } = new(OptionNames.Start) { Purpose = "To move it", Example = "2026-03-02T06:00" };

    private Table Table => prices.Table;

    /// <summary>A row's period, with the date put before the times where that has a column of its own.</summary>
    public (string From, string To) Period(Row row)
    {
        var (from, to) = prices.Period(row);
        if (day is null || DateText.Parse(from) is not null) return (from, to);
        if (int.TryParse(from, CultureInfo.InvariantCulture, out var hour))
        {
            // Markets count a day's hours from 1.
            firstHour ??= Table.Rows.Exists(other => prices.Period(other).From is "0" or "00") ? 0 : 1;
            (from, to) = ($"{hour - firstHour}:00", "");
        }

        return ($"{row[day.Index].Text} {from}", to);
    }

    public Tariff? Read(Clock clock, DateOrder? known, decimal? repeatEvery)
    {
        var errors = input.Errors.Count;
        dates.Survey(Table, prices.From, row => Period(row).From);
        dates.Settle(_ => Header.Parse(prices.From.Header).Stem == "mtu" ? DateOrder.DayFirst : known);
        zone = prices.Clocks ?? ((clock.TimeZone ?? input.Options.TimeZone) is { } id ? Zone.OfOption(id, OptionNames.TimeZone) : null);
        offset = clock.Start?.Offset ?? TimeSpan.Zero;
        var entries = ReadEntries();
        if (input.Errors.Count > errors) return null;
        if (!entries.Exists(entry => entry.Price is not null))
            throw input.Stop(Table.Grid.Place, "There is no price with a time. See to the table.");
        if (zone is null && !hasOffsets && clock is { Start: not null, IsLocal: false })
            input.Account.Warn(
                $"{Table.Grid.Place}: The times name no zone, and were read at the offset of the problem's start.",
                new Remedy(OptionNames.PriceTimeZone) { Example = "Europe/Berlin" });
        if (zone is null && hasOffsets && clock.IsLocal)
            input.Account.Warn(
                $"{Table.Grid.Place}: The problem names no time zone, so its times were taken to be those that the prices show.");
        if (entries.TrueForAll(entry => entry.To is null)) EndByRhythm(entries);
        if (clock.Start is null) clock = Anchored(clock, entries.First(entry => entry.Price is not null).From);
        var tariff = PriceSteps.Join(OnClock(entries, clock), prices, clock, input, repeatEvery);

        // What ended before the plan starts is of no use to it.
        var past = repeatEvery is null ? tariff.Prices.Count(rate => rate.From <= 0) - 1 : 0;
        return tariff with { Prices = [.. tariff.Prices.Skip(past)] };
    }

    private List<Entry> ReadEntries()
    {
        // The order of the rows tells the two 02:00 of an autumn night apart, and some exports run backwards.
        var rows = Table.Rows.ConvertAll(row => (Row: row, Period: Period(row)));
        if (dates.Parse(rows[0].Period.From)?.Local > dates.Parse(rows[^1].Period.From)?.Local) rows.Reverse();
        var (entries, before) = (new List<Entry>(), DateTimeOffset.MinValue);
        foreach (var (row, period) in rows)
        {
            var price = prices.PriceOf(row, numbers);
            var from = dates.Parse(period.From);
            var to = dates.Parse(period.To);
            if (to is null && from is { } own && DateText.TimeOfDay(period.To) is { } time)
                to = own with { Local = own.Local.Date.AddDays(time <= own.Local.TimeOfDay ? 1 : 0) + time };
            if (from is null || (to is null && !NumberText.IsBlank(period.To)))
            {
                var (column, text) = from is null ? (prices.From, period.From) : (Table["to"] ?? prices.From, period.To);
                input.Fail(Table.At(row, column), $"{Quote(text)} is not a date-time. Write one such as 2026-03-02 14:30.");
                continue;
            }

            hasOffsets |= from.Value.Offset is not null;
            var start = Instant(from.Value, before, out var exists);
            if (!exists && price is not null)
                input.Fail(Table.At(row, prices.From),
                    $"{Quote(period.From)} does not exist in {zone!.Id}: the clocks go forward over it. Is that the file's zone?");
            if (!exists) continue;
            var end = to is null ? (DateTimeOffset?)null : Instant(to.Value, start, out _);

            // The first "02:00 - 03:00" of that night lasts one hour, not two.
            if (to?.Offset is null && to?.Local - from.Value.Local is { Ticks: > 0 and <= TimeSpan.TicksPerHour } length
                && start + length < end)
                end = start + length;
            entries.Add(new(row, before = start, end, price));
        }

        return [.. entries.OrderBy(entry => entry.From)];
    }

    /// <summary>Of a time that the clocks show twice, the first showing after another instant.</summary>
    private DateTimeOffset Instant(Moment moment, DateTimeOffset after, out bool exists)
    {
        exists = true;
        if (moment.Offset is not null || zone is null) return new(moment.Local, moment.Offset ?? offset);
        if (zone.TryResolve(moment.Local, out var first, out _)) return first;
        exists = zone.Show(first).DateTime == moment.Local;
        return exists && first <= after ? new(moment.Local, zone.Show(first.AddHours(6)).Offset) : first;
    }

    /// <summary>Where rows come at a steady pace, each lasts one step, and a longer wait is a gap.</summary>
    private static void EndByRhythm(List<Entry> entries)
    {
        var waits = entries.Zip(entries.Skip(1), (one, next) => next.From - one.From).ToList();
        if (waits.Count == 0) return;
        var (usual, count) = waits.CountBy(wait => wait).MaxBy(entry => (entry.Value, -entry.Key));
        if (usual == TimeSpan.Zero || 2 * count <= waits.Count)
        {
            if (waits.Max() > TimeSpan.Zero) entries[^1] = entries[^1] with { To = Later(entries[^1].From, waits.Max()) };
            return;
        }

        // The pace may change, as from hours to quarters. A day with a clock change, or a long month, is no gap either.
        for (var i = 0; i < entries.Count; i++)
        {
            var step = i == waits.Count ? (i > 1 && waits[i - 1] == waits[i - 2] ? waits[i - 1] : usual)
                : waits[i] < usual * 1.5 || (i + 2 < waits.Count && waits[i] == waits[i + 1] && waits[i] == waits[i + 2])
                    || (i > 0 && waits[i] == entries[i - 1].To - entries[i - 1].From) ? waits[i] : usual;
            entries[i] = entries[i] with { To = Later(entries[i].From, step > TimeSpan.Zero ? step : usual) };
        }
    }

    private static DateTimeOffset? Later(DateTimeOffset from, TimeSpan step) => step.TotalDays < 300_000 ? from + step : null;

    /// <summary>A problem whose times are numbers has no date, so it begins at <c>--start</c>, or else with the prices.</summary>
    private Clock Anchored(Clock clock, DateTimeOffset first)
    {
        offset = first.Offset;
        var start = dates.StartOption() is { } chosen ? Instant(chosen, DateTimeOffset.MinValue, out _) : first;
        clock = clock with { Start = zone?.Show(start) ?? start, TimeZone = zone?.Id };
        if (input.Options.Start is null)
            input.Account.Warn(
                $"The problem's times are numbers, so time 0 was put at the first price, {clock.Describe(0)}.", MoveStart);
        return clock;
    }

    private List<PriceStep> OnClock(List<Entry> entries, Clock clock)
    {
        // A problem with no zone has a clock that never changes, so prices go by what the clock on the wall shows.
        var times = new TimeFormat(clock);
        DateTime Wall(DateTimeOffset instant) => (zone?.Show(instant) ?? instant).DateTime;
        decimal Time(DateTimeOffset instant) =>
            times.ToTime(clock.IsLocal ? new(Wall(instant), clock.Start!.Value.Offset) : instant);
        var (steps, before) = (new List<PriceStep>(), default(Entry));
        foreach (var entry in entries)
        {
            var (from, wall) = (Time(entry.From), Wall(entry.From));
            var repeats = steps.Count > 0 && from <= steps[^1].From
                && (entry.From > before.From || (zone is null && wall is { DayOfWeek: DayOfWeek.Sunday, Hour: < 4 }));
            var skips = steps.Count > 0 && clock.IsLocal && wall - Wall(before.From) > entry.From - before.From;
            if ((repeats || skips) && from > 0 && from * clock.SecondsPerUnit < 31 * 86_400)
            {
                input.Account.Warn(
                    $"{Table.Grid.Place}: The clocks change on {wall.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)}, but "
                    + $"no time zone is named, so {(repeats ? "the repeated hour counts once" : "the skipped hour counts too")}. Name one to be exact.");
            }

            var to = entry.To is { } end ? Time(end) : (decimal?)null;
            if (to <= from && entry.To > entry.From)
                to = times.ToTime(new(wall + (entry.To.Value - entry.From), clock.Start!.Value.Offset));
            if (!repeats) steps.Add(new(entry.Row, from, to, entry.Price));
            before = entry;
        }

        return steps;
    }

    private readonly record struct Entry(Row Row, DateTimeOffset From, DateTimeOffset? To, decimal? Price);
}
