using NodaTime;
using NodaTime.TimeZones;

namespace Kiln;

/// <summary>Turns days and times of day into a problem's times. Day 0 is the one on which time 0 falls.</summary>
internal sealed class WallClock
{
    private const long SecondsPerDay = 86_400;

    // A time that the clocks skip is the moment of the change. One that they show twice is the first.
    private static readonly ZoneLocalMappingResolver Resolver =
        Resolvers.CreateMappingResolver(Resolvers.ReturnEarlier, Resolvers.ReturnStartOfIntervalAfter);

    private readonly decimal secondsPerUnit;
    private readonly DateTimeZone? zone;
    private readonly Instant origin;
    private readonly LocalDate firstDay = new(2024, 1, 1);
    private readonly decimal secondOfFirstDay;

    public WallClock(Clock clock)
    {
        secondsPerUnit = clock.SecondsPerUnit;
        if (clock.Start is not { } start) return;
        zone = FindZone(clock.TimeZone);
        origin = Instant.FromDateTimeOffset(start);
        var local = zone is null ? LocalDateTime.FromDateTime(start.DateTime) : origin.InZone(zone).LocalDateTime;
        firstDay = local.Date;
        secondOfFirstDay = (decimal)local.TickOfDay / TimeSpan.TicksPerSecond;
    }

    public static DateTimeZone? FindZone(string? id) => id is null ? null : DateTimeZoneProviders.Tzdb.GetZoneOrNull(id);

    /// <summary>The day on which a time falls. Near midnight after a change of the clocks, it may be one off.</summary>
    public long DayNear(decimal time) => (long)Math.Floor(((time * secondsPerUnit) + secondOfFirstDay) / SecondsPerDay);

    public DayOfWeek Weekday(long day) => (DayOfWeek)(((((int)firstDay.DayOfWeek + day) % 7) + 7) % 7);

    public decimal Time(long day, TimeOnly timeOfDay)
    {
        var seconds = (day * SecondsPerDay) + ((decimal)timeOfDay.Ticks / TimeSpan.TicksPerSecond) - secondOfFirstDay;

        // Zones know nothing of years outside the calendar.
        if (zone is not null && firstDay.Year + (day / 365.0) is > 2 and < 9_990)
        {
            var local = firstDay.PlusDays((int)day) + LocalTime.FromTimeOnly(timeOfDay);
            seconds = (decimal)(zone.ResolveLocal(local, Resolver).ToInstant() - origin)
                .BclCompatibleTicks / TimeSpan.TicksPerSecond;
        }

        return Limits.Round(seconds / secondsPerUnit);
    }
}
