using System.Globalization;

namespace Kiln;

/// <summary>Puts times into messages, in the form that the problem uses.</summary>
internal static class ClockWording
{
    public static string Describe(this Clock clock, decimal time)
    {
        var seconds = (double)time * clock.SecondsPerUnit;
        if (clock.Start is not { } start
            || seconds > (DateTimeOffset.MaxValue - start).TotalSeconds - 86_400
            || seconds < (DateTimeOffset.MinValue - start).TotalSeconds + 86_400)
        {
            return Wording.Number(time);
        }

        var instant = start.AddSeconds(Math.Round(seconds));

        // Four places of a day are 8.64 s, so a whole minute is held a few seconds off.
        var offMinute = ((instant.Second + 30) % 60) - 30;
        if (Math.Abs(offMinute) <= clock.SecondsPerUnit / 20_000) instant = instant.AddSeconds(-offMinute);
        var format = instant.Second == 0 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss";
        if (clock.TimeZone is { } id && TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone))
        {
            instant = TimeZoneInfo.ConvertTime(instant, zone);
            if (zone.IsAmbiguousTime(instant)) format += "zzz";
        }

        return instant.ToString(format, CultureInfo.InvariantCulture);
    }
}
