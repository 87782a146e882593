namespace Kiln.Files;

/// <summary>Lays a week of wall-clock rates on a problem's clock.</summary>
internal static class WeeklyRates
{
    public const int Day = 24 * 60;
    private const int MostDays = 5 * 366;

    /// <param name="week">The price of each minute, from Monday 00:00.</param>
    /// <param name="data">The problem.</param>
    /// <param name="stated">The zone that the rates' table names, if any.</param>
    /// <param name="input">The reading.</param>
    public static Tariff Lay(decimal[] week, ProblemData data, Zone? stated, TableInput input)
    {
        var period = week.AsSpan(Day).SequenceEqual(week.AsSpan(..^Day)) ? Day : week.Length;
        var plant = (data.Clock.TimeZone ?? input.Options.TimeZone) is { } id ? Zone.OfOption(id, OptionNames.TimeZone) : null;
        var zone = data.Clock.IsLocal ? null : stated ?? plant;
        if (data.Clock.IsLocal && stated is not null && (stated.Id == PriceSource.Utc || input.Options.PriceTimeZone is not null))
        {
            input.Doubt(DoubtKind.Prices, null,
                $"The rates are in {stated.Id}. The problem names no zone, and was taken to be so too.",
                new Remedy(OptionNames.TimeZone) { Purpose = "For the plant's zone", Example = "Europe/Berlin" });
        }

        var clock = data.Clock.Start is not null ? data.Clock
            : new DateReading(input).StartOption() is { } chosen ? TimeFormat.ClockFrom([chosen], data.Clock.Unit, plant ?? zone)!
            : null;
        if (clock is null)
        {
            input.Doubt(DoubtKind.Start, null,
                $"The problem's times are numbers, so for the rates time 0 is {(period == Day ? "midnight" : "Monday 00:00")}.",
                PriceSeries.MoveStart);
            (clock, zone) = (data.Clock with { Start = new(2024, 1, 1, 0, 0, 0, TimeSpan.Zero) }, null);
        }

        var start = zone?.Show(clock.Start!.Value) ?? clock.Start!.Value;
        var days = start.Year is < 10 or > 9_000
            ? throw InputException.InOption(OptionNames.Start,
                "The plan starts in no likely year. See to its dates.")
            : Reach(data);

        // 06:00 stays 06:00 when the clocks change, which a fixed period cannot say. The rates are then written out in full.
        var changes = zone is not null
            && Enumerable.Range(1, days).Any(day => zone.Show(start.AddDays(day)).Offset != start.Offset);
        var end = changes ? start.AddDays(days) : start.AddMinutes(period);
        var (times, rates) = (new TimeFormat(clock), new List<Rate>());
        var steps = Enumerable.Range(0, week.Length).Where(minute => minute == 0 || week[minute] != week[minute - 1]).ToList();
        for (var monday = start.Date.AddDays(-Weekdays.Of(start.Date)); monday <= end.DateTime; monday = monday.AddDays(7))
        {
            foreach (var minute in steps)
            {
                var instant = new DateTimeOffset(monday.AddMinutes(minute), start.Offset);
                if (changes) zone!.TryResolve(instant.DateTime, out instant, out _);
                var time = Math.Max(0, times.ToTime(instant));
                if (time >= times.ToTime(end)) break;
                while (rates.Count > 0 && rates[^1].From >= time) rates.RemoveAt(rates.Count - 1);
                if (rates.Count == 0 || rates[^1].Price != week[minute]) rates.Add(new(time, week[minute]));
            }
        }

        return changes ? new() { Prices = rates, KnownUntil = times.ToTime(end) }
            : new() { Prices = rates, RepeatEvery = times.ToTime(end) };
    }

    /// <summary>
    /// The days that a plan could well take: all work end to end after the last fixed time, with room to wait for cheap
    /// hours.
    /// </summary>
    private static int Reach(ProblemData data)
    {
        var longest = data.Families.Select(family => family.Duration ?? 0)
            .Concat(data.Machines.SelectMany(machine => machine.Durations?.Values ?? [])).DefaultIfEmpty().Max();
        var setup = data.Setups.Select(entry => entry.Duration).DefaultIfEmpty().Max();
        var work = data.Jobs.Sum(job => (double)(job.Duration ?? longest) + (double)setup);
        var latest = data.Jobs.Select(job => job.Release).Concat(data.Pinned.Select(pin => pin.Start))
            .Concat(data.Machines.SelectMany(machine =>
                machine.Downtime.Select(stop => stop.To).Concat(machine.Availability?.Select(shift => shift.From) ?? [])
                    .Append(machine.AvailableFrom)))
            .DefaultIfEmpty().Max();
        return 28 + (int)Math.Clamp(((double)latest + (4 * work)) * data.Clock.SecondsPerUnit / 86_400, 0, MostDays);
    }
}
