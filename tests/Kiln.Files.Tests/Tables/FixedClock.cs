namespace Kiln.Files.Tests;

/// <summary>A clock that stands still, on a computer that is one hour ahead of UTC.</summary>
internal sealed class FixedClock(DateTimeOffset now) : TimeProvider
{
    private static readonly TimeSpan Offset = TimeSpan.FromHours(1);

    public override TimeZoneInfo LocalTimeZone { get; } = TimeZoneInfo.CreateCustomTimeZone("test", Offset, "test", "test");

    /// <summary>Shows 09:30:45 on that day.</summary>
    public static FixedClock At(int year, int month, int day) => new(new(year, month, day, 9, 30, 45, Offset));

    public override DateTimeOffset GetUtcNow() => now.ToUniversalTime();
}
