using System.Globalization;
using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Reads prices that have dates, such as a market's day-ahead export, and lays them on a problem's clock.</summary>
internal sealed class PriceSeries(PriceTable prices, TableInput input, NumberReading numbers)
{
    private readonly DateReading dates = new(input);
    private readonly Column? day = prices.Table["days"];
    private int? firstHour;

    /// <summary>The zone of those times in the file that have no offset.</summary>
    private Zone? zone;

    /// <summary>The zone that the problem or an option gives the plant.</summary>
    private Zone? plantZone;

    /// <summary>The zone whose wall clock the problem keeps: the plant's, or else the market's.</summary>
    private Zone? wallZone;

    private TimeSpan offset;
    private bool hasOffsets;

    public static Remedy MoveStart { get; } = new(OptionNames.Start) { Purpose = "To move it", Example = "2026-03-02T06:00" };

    private Table Table => prices.Table;

    private bool IsUtc => prices.Clocks?.Id == PriceSource.Utc;

    /// <summary>Whether a row's one time ends its period. A counted hour is a whole period, whatever its header says.</summary>
    private bool MarksEnds =>
        firstHour is null && (input.Options.PricesStampedAtEnd ?? PriceColumns.MarksEnd(prices.From.Header));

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
        dates.Settle(_ =>
            Header.Parse(prices.From.Header).Stem == "mtu" ? DateOrder.DayFirst : prices.Source?.DateOrder ?? known);
        plantZone = (clock.TimeZone ?? input.Options.TimeZone) is { } id ? Zone.OfOption(id, OptionNames.TimeZone) : null;
        zone = prices.Clocks ?? plantZone;
        wallZone = plantZone ?? (!IsUtc ? zone : prices.Source is { } source ? Zone.Find(source.Market, "") : null);
        hasOffsets = IsUtc;
        offset = clock.Start?.Offset ?? TimeSpan.Zero;
        var entries = ReadEntries();
        if (input.Errors.Count > errors) return null;
        if (!entries.Exists(entry => entry.Price is not null))
            throw input.Stop(Table.Grid.Place, "There is no price with a time. See to the table.");
        DoubtZones(clock);
        if (entries.TrueForAll(entry => entry.To is null)) entries = Periods(entries);
        if (clock.Start is null) clock = Anchored(clock, entries.First(entry => entry.Price is not null).From);
        var tariff = PriceSteps.Join(OnClock(entries, clock), prices, clock, input, repeatEvery);

        // What ended before the plan starts is of no use to it.
        var past = repeatEvery is null ? tariff.Prices.Count(rate => rate.From <= 0) - 1 : 0;
        return tariff with { Prices = [.. tariff.Prices.Skip(past)] };
    }

    private List<PricePeriod> ReadEntries()
    {
        // The order of the rows tells the two 02:00 of an autumn night apart, and some exports run backwards.
        var rows = Table.Rows.ConvertAll(row => (Row: row, Period: Period(row)));
        if (dates.Parse(rows[0].Period.From)?.Local > dates.Parse(rows[^1].Period.From)?.Local) rows.Reverse();
        var (entries, before) = (new List<PricePeriod>(), DateTimeOffset.MinValue);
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

            // The period before the clocks go forward may be said to end at a time that they never show.
            if (!exists && to is null && MarksEnds)
                start = Instant(from.Value with { Local = from.Value.Local.AddSeconds(-1) }, before, out exists).AddSeconds(1);
            if (!exists && price is not null)
                input.Fail(Table.At(row, prices.From),
                    $"{Quote(period.From)} does not exist in {zone!.Id}: the clocks go forward over it. Is that the file's zone?",
                    new Remedy(OptionNames.PriceTimeZone) { Purpose = "If not", Example = PriceSource.Utc });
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

    /// <summary>Says what was assumed where the prices or the problem name no zone.</summary>
    private void DoubtZones(Clock clock)
    {
        var place = Table.Grid.Place;
        if (zone is null && !hasOffsets && clock is { Start: not null, IsLocal: false })
        {
            input.Doubt(DoubtKind.Prices, place, "The times name no zone, and were read at the offset of the problem's start.",
                new Remedy(OptionNames.PriceTimeZone) { Example = "Europe/Berlin" });
        }

        // A market's own clock is most likely the plant's too. UTC, or a zone that the user had to name, is not.
        var isForeign = (hasOffsets && wallZone is null) || prices.Source?.IsElsewhere == true
            || input.Options.PriceTimeZone is not null;
        if (isForeign && plantZone is null && (clock.IsLocal || (clock.Start is null && dates.StartOption() is { Offset: null })))
        {
            input.Doubt(DoubtKind.Prices, place,
                "The problem names no time zone, so its times were taken to be those that the prices show.",
                new Remedy(OptionNames.TimeZone) { Purpose = "For the plant's zone", Example = "Europe/Berlin" });
        }
    }

    /// <summary>Gives a period to prices that have one time each.</summary>
    private List<PricePeriod> Periods(List<PricePeriod> stamps)
    {
        var place = Table.At(Table.Header, prices.From);
        if (MarksEnds)
            return PricePeriods.FromEnds(stamps)
                ?? throw input.Stop(place, "One time does not show when its period began. Add a From column.");
        if (input.Options.PricesStampedAtEnd is null && !hasOffsets && firstHour is null
            && !PriceColumns.MarksStart(prices.From.Header)
            && PricePeriods.LookLikeEnds(stamps))
        {
            input.Doubt(DoubtKind.Prices, place,
                "Each time was taken as the start of its period, but they run from just after a midnight to another, as ends do.",
                new Remedy(OptionNames.PriceStamps, "end", "start"));
        }

        return PricePeriods.FromStarts(stamps);
    }

    /// <summary>
    /// A problem whose times are numbers has no date, so it begins at the start that is given, or else with the prices.
    /// </summary>
    private Clock Anchored(Clock clock, DateTimeOffset first)
    {
        offset = first.Offset;
        zone = wallZone;
        var start = dates.StartOption() is { } chosen ? Instant(chosen, DateTimeOffset.MinValue, out _) : first;
        clock = clock with { Start = zone?.Show(start) ?? start, TimeZone = zone?.Id };
        if (input.Options.Start is null)
            input.Doubt(DoubtKind.Start, null,
                $"The problem's times are numbers, so time 0 was put at the first price, {clock.Describe(0)}.", MoveStart);
        return clock;
    }

    private List<PriceStep> OnClock(List<PricePeriod> entries, Clock clock)
    {
        // A problem with no zone has a clock that never changes, so prices go by what the clock on the wall shows.
        var times = new TimeFormat(clock);
        DateTime Wall(DateTimeOffset instant) => (wallZone?.Show(instant) ?? instant).DateTime;
        decimal Time(DateTimeOffset instant) =>
            times.ToTime(clock.IsLocal ? new(Wall(instant), clock.Start!.Value.Offset) : instant);
        var (steps, before) = (new List<PriceStep>(), default(PricePeriod));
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
                    + $"no time zone is named, so {(repeats ? "the repeated hour counts once" : "the skipped hour counts too")}.",
                    new Remedy(OptionNames.TimeZone) { Purpose = "To be exact", Example = "Europe/Berlin" });
            }

            var to = entry.To is { } end ? Time(end) : (decimal?)null;
            if (to <= from && entry.To > entry.From)
                to = times.ToTime(new(wall + (entry.To.Value - entry.From), clock.Start!.Value.Offset));
            if (!repeats) steps.Add(new(entry.Row, from, to, entry.Price));
            before = entry;
        }

        return steps;
    }
}
