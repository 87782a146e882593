namespace Kiln.Files;

/// <summary>The present by the clock, to the minute. It is read once, so that every "now" of a reading is one instant.</summary>
internal sealed class Present(TimeProvider clock)
{
    public const string Word = "now";
    private DateTimeOffset? instant;

    /// <summary>The instant, as this computer's clock shows it.</summary>
    private DateTimeOffset Instant => instant ??= WholeMinute(clock.GetLocalNow());

    public static bool IsMeant(string text) => text.Trim().Equals(Word, StringComparison.OrdinalIgnoreCase);

    /// <summary>In a zone; else with this computer's offset, or with none where the problem's times have none.</summary>
    public Moment In(Zone? zone, bool hasOffset)
    {
        var shown = zone?.Show(Instant) ?? Instant;
        return new(shown.DateTime, zone is not null || hasOffset ? shown.Offset : null);
    }

    /// <summary>As a time of a problem that has dates.</summary>
    public decimal On(Clock own) =>
        new TimeFormat(own).ToTime(own.IsLocal ? new(Instant.DateTime, own.Start!.Value.Offset) : Instant);

    private static DateTimeOffset WholeMinute(DateTimeOffset time) => time.AddTicks(-(time.Ticks % TimeSpan.TicksPerMinute));
}
