using System.Globalization;

namespace Kiln.Files;

/// <summary>What the option <c>now</c> does to a problem in any format.</summary>
internal static class NowOption
{
    /// <summary>Gives a problem that has no dates the present as its time 0, where the present is a date-time.</summary>
    public static Clock Anchor(Clock clock, TableInput input)
    {
        if (clock.Start is not null || input.Options.Now is null) return clock;
        var dates = new DateReading(input);
        Zone? zone = null;
        if (clock.TimeZone is { } id && !Zone.TryFind(id, out zone, out _)) return clock;
        if (dates.NowOption(zone, hasOffset: false) is not { } now) return clock;
        var start = input.Options.Prices is null ? null : dates.StartOption(zone, hasOffset: false);
        return TimeFormat.ClockFrom([start ?? now], clock.Unit, zone)!;
    }

    /// <summary>The option as a time of the problem.</summary>
    public static decimal? Resolve(Clock clock, TableInput input)
    {
        if (input.Options.Now is not { } text) return null;
        if (Present.IsMeant(text)) return input.Present.On(clock);
        var times = new TimeFormat(clock);
        if (new DateReading(input).NowOption(null, hasOffset: false) is { } moment)
            return times.TryConvert(moment, out var time, out var fault) ? time
                : throw InputException.InOption(OptionNames.Now, fault);
        return times.TryParse(text, out var number, out var error) ? number
            : throw InputException.InOption(OptionNames.Now, error);
    }

    public static bool IsNumber(string text) => decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
}
