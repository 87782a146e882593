namespace Kiln.Instances;

/// <summary>Converts between a problem's times and whole ticks.</summary>
/// <param name="clock">The problem's clock.</param>
/// <param name="stepsPerTick">The length of a tick, in the clock's smallest steps.</param>
internal sealed class TimeScale(Clock clock, long stepsPerTick)
{
    private readonly double steps = (double)clock.Steps;

    /// <summary>The length of a tick, in the problem's time unit.</summary>
    public decimal Tick { get; } = stepsPerTick / clock.Steps;

    /// <summary>A number in so many parts of 1, or <see cref="Instance.Never"/> for none.</summary>
    /// <remarks>Every number has at most four places and fifteen digits, so a double holds it exactly enough to round.</remarks>
    public static long Whole(decimal? value, double parts = (double)Limits.Places) =>
        value is { } known ? (long)Math.Round((double)known * parts) : Instance.Never;

    public decimal ToTime(long ticks) => clock.IsInWholeSeconds ? Limits.Round(ticks * stepsPerTick / clock.Steps) : ticks * Tick;

    /// <summary>The first tick at or after a time.</summary>
    public long ToTicks(decimal time) =>
        (long)Math.Ceiling(clock.IsInWholeSeconds ? Math.Round(time * clock.Steps) / stepsPerTick : time / Tick);

    /// <summary>A quicker form, for a time that is known to lie on a tick.</summary>
    public long ToWholeTicks(decimal time) => Whole(time, steps) / stepsPerTick;

    public long ToTicks(decimal? time) => time is { } known ? ToTicks(known) : Instance.Never;
}
