using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using NodaTime;

namespace Kiln.Files;

/// <summary>An IANA time zone. The zone database loads only when a problem names one.</summary>
internal sealed class Zone
{
    private readonly DateTimeZone zone;

    private Zone(string id) => zone = DateTimeZoneProviders.Tzdb[id];

    public string Id => zone.Id;

    /// <summary>Finds a zone by its name, in any letter case.</summary>
    public static bool TryFind(string id, [NotNullWhen(true)] out Zone? zone, [NotNullWhen(false)] out string? error)
    {
        var ids = DateTimeZoneProviders.Tzdb.Ids;
        var known = ids.FirstOrDefault(other => other.Equals(id.Trim(), StringComparison.OrdinalIgnoreCase));
        (zone, error) = (known is null ? null : new(known), null);
        if (zone is not null) return true;
        var near = ids.FirstOrDefault(other => other.EndsWith("/" + id.Replace(' ', '_'), StringComparison.OrdinalIgnoreCase))
            ?? NodaTime.TimeZones.TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.GetValueOrDefault(id)
            ?? Wording.Nearest(id, ids);
        error = $"{Wording.Quote(id)} is not an IANA time zone. "
            + (near is null ? "Give one such as \"Europe/Berlin\"." : $"Did you mean {Wording.Quote(near)}?");
        return false;
    }

    public static Zone Find(string id, string place) =>
        TryFind(id, out var zone, out var error) ? zone : throw new InputException(place, error);

    /// <summary>The zone that an option names.</summary>
    public static Zone OfOption(string id, string option) =>
        TryFind(id, out var zone, out var error) ? zone : throw InputException.InOption(option, error);

    /// <summary>The instant as this zone's clocks show it.</summary>
    public DateTimeOffset Show(DateTimeOffset instant) =>
        instant.ToOffset(Minutes(zone.GetUtcOffset(Instant.FromDateTimeOffset(instant))));

    /// <summary>The one instant at which the clocks show this time. A time that they skip or show twice has none.</summary>
    public bool TryResolve(DateTime local, out DateTimeOffset instant, [NotNullWhen(false)] out string? error)
    {
        var mapping = zone.MapLocal(LocalDateTime.FromDateTime(local));
        var early = Minutes(mapping.EarlyInterval.WallOffset);
        (instant, error) = (new(DateTime.SpecifyKind(local, DateTimeKind.Unspecified), early), null);
        if (mapping.Count == 1) return true;
        var text = local.ToString("yyyy-MM-dd'T'HH:mm", CultureInfo.InvariantCulture);
        var late = new DateTimeOffset(instant.DateTime, Minutes(mapping.LateInterval.WallOffset));
        error = mapping.Count == 0
            ? $"{text} does not exist in {Id}: the clocks go forward over it. Did you mean {TimeFormat.Iso(Show(instant))}?"
            : $"{text} happens twice in {Id}, as the clocks go back. "
                + $"Write {TimeFormat.Iso(instant)} for the first or {TimeFormat.Iso(late)} for the second.";
        return false;
    }

    // The mean solar times of the 1800s have offsets that ISO 8601 cannot write.
    private static TimeSpan Minutes(Offset offset) => TimeSpan.FromMinutes(Math.Clamp(offset.Seconds / 60, -14 * 60, 14 * 60));
}
