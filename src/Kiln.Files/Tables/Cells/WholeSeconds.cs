namespace Kiln.Files;

/// <summary>
/// Watches the times that are read. Four places of an hour cannot hold 2:40, so where a duration needs more, and every time is a
/// whole second, the problem's clock is told to take them so.
/// </summary>
internal sealed class WholeSeconds(Clock clock)
{
    /// <summary>A spreadsheet's fractions are off by less than this, in steps.</summary>
    private const decimal Noise = 0.001m;

    private readonly decimal steps = (clock with { IsInWholeSeconds = true }).Steps;
    private bool isNeeded;
    private bool isPossible = true;

    public bool Apply => isNeeded && isPossible;

    public void NoteDuration(decimal length)
    {
        NoteNumber(length);
        isNeeded |= Math.Abs(length - Limits.Round(length)) > Noise / steps;
    }

    public void NoteNumber(decimal time)
    {
        if (time.Scale > 0 && Math.Abs(time) <= Limits.Number)
            isPossible &= Math.Abs((time * steps) - Math.Round(time * steps)) < Noise;
    }

    public void NoteDate(DateTime local) =>
        isPossible &= (local - clock.Start!.Value.DateTime)
            .Ticks % (long)(clock.SecondsPerUnit / steps * TimeSpan.TicksPerSecond) == 0;
}
