using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace Kiln.Files;

/// <summary>
/// Turns a problem's times into text and back: numbers, or date-times where its clock has a start. Thread-safe.
/// </summary>
internal sealed class TimeFormat(Clock clock)
{
    private static readonly long[] Steps = [TimeSpan.TicksPerMinute, TimeSpan.TicksPerSecond, 1_000_000, 100_000, 10_000, 1_000];
    private static readonly long FirstTick = new DateTime(2, 1, 2).Ticks;
    private static readonly long LastTick = new DateTime(9998, 12, 30).Ticks;
    private readonly Zone? zone = clock.TimeZone is null ? null : Zone.Find(clock.TimeZone, "timeZone");

    /// <summary>A ten-thousandth of the unit, which is the model's finest step.</summary>
    private readonly long ticksPerStep = clock.SecondsPerUnit * (TimeSpan.TicksPerSecond / 10_000);

    public Clock Clock => clock;

    public bool UsesDates => clock.Start is not null;

    /// <summary>The clock whose time 0 is the earliest of these moments; null where none names an instant.</summary>
    public static Clock? ClockFrom(IEnumerable<Moment> moments, TimeUnit unit, Zone? zone)
    {
        Clock? earliest = null;
        foreach (var moment in moments)
        {
            var instant = new DateTimeOffset(moment.Local.Ticks, moment.Offset ?? TimeSpan.Zero);
            // A time that the clocks skip or repeat is reported where it is read; here its nearest reading serves.
            if (moment.Offset is null) zone?.TryResolve(moment.Local, out instant, out _);
            if (earliest is null || instant < earliest.Start)
                earliest = new()
                {
                    Unit = unit,
                    Start = instant,
                    TimeZone = zone?.Id,
                    IsLocal =
                    zone is null && moment.Offset is null
                };
        }

        return earliest;
    }

    /// <summary>ISO 8601 with seconds, and with a fraction only where there is one.</summary>
    public static string Iso(DateTimeOffset instant, bool withOffset = true)
    {
        Span<char> text = stackalloc char[33];
        instant.TryFormat(text, out _, "O", CultureInfo.InvariantCulture);
        var offset = !withOffset ? [] : instant.Offset == TimeSpan.Zero ? "Z".AsSpan() : text[27..];
        return string.Concat(text[..19], text[19..27].TrimEnd('0').TrimEnd('.'), offset);
    }

    /// <summary>Reads a number of units or a date-time.</summary>
    public decimal Parse(string text, string place) =>
        TryParse(text, out var time, out var error) ? time : throw new InputException(place, error);

    /// <inheritdoc cref="Parse"/>
    public bool TryParse(string text, out decimal time, [NotNullWhen(false)] out string? error)
    {
        if (Moment.TryParse(text, out var moment)) return TryConvert(moment, out time, out error);
        if (decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out time) && Math.Abs(time) <= Limits.Number)
        {
            (time, error) = (Limits.Round(time), null);
            return true;
        }

        var wanted = UsesDates ? $"a date-time such as {Format(0)}" : "a number such as 12.5";
        error = $"{Wording.Quote(text)} is not a time. Give {wanted}.";
        return false;
    }

    /// <summary>The time of a date-time on this clock.</summary>
    public bool TryConvert(Moment moment, out decimal time, [NotNullWhen(false)] out string? error)
    {
        var instant = new DateTimeOffset(moment.Local.Ticks, moment.Offset ?? clock.Start?.Offset ?? TimeSpan.Zero);
        error = null;
        if (!UsesDates)
            error = $"{Shown()} is a date-time, but the problem has no date for time 0. Give it a \"start\", or write a number.";
        else if (moment.Offset is null && zone is not null)
            zone.TryResolve(moment.Local, out instant, out error);
        else if (moment.Offset is null != clock.IsLocal)
            error = $"{Shown()} has {(clock.IsLocal ? "an" : "no")} offset from UTC, unlike the problem's start. "
                + "Give a \"timeZone\", such as \"Europe/Berlin\".";
        time = error is null ? ToTime(instant) : 0;
        return error is null;

        string Shown() => Iso(instant, moment.Offset is not null);
    }

    /// <summary>The units from time 0 to an instant, rounded to four places. The clock must have a start.</summary>
    public decimal ToTime(DateTimeOffset instant) => StepsTo(instant.UtcTicks) / 10_000m;

    /// <summary>
    /// The simplest instant that rounds to this time (a whole minute, else a second, else a fraction), as the problem's
    /// clocks show it. Null where the problem has no dates, or the time lies outside the calendar.
    /// </summary>
    public DateTimeOffset? ToInstant(decimal time)
    {
        if (clock.Start is not { } start || Math.Abs(time) > 4e11m / clock.SecondsPerUnit) return null;
        var steps = (long)Math.Round(time * 10_000, MidpointRounding.AwayFromZero);
        var ticks = start.UtcTicks + (steps * ticksPerStep);
        if (ticks < FirstTick || ticks > LastTick) return null;
        foreach (var step in Steps)
        {
            var simple = (ticks + (step / 2)) / step * step;
            if (StepsTo(simple) != steps) continue;
            ticks = simple;
            break;
        }

        var instant = new DateTimeOffset(ticks, TimeSpan.Zero);
        return zone?.Show(instant) ?? instant.ToOffset(start.Offset);
    }

    /// <summary>The time as an ISO 8601 date-time; null where it is written as a number.</summary>
    public string? FormatDate(decimal time) => ToInstant(time) is { } instant ? Iso(instant, !clock.IsLocal) : null;

    /// <summary>The time as the problem's files write it.</summary>
    public string Format(decimal time) => FormatDate(time) ?? Wording.Number(time);

    private long StepsTo(long utcTicks)
    {
        var elapsed = utcTicks - clock.Start!.Value.UtcTicks;
        return (elapsed + (Math.Sign(elapsed) * (ticksPerStep / 2))) / ticksPerStep;
    }
}
