namespace Kiln;

/// <summary>Converts a schedule's times for a problem whose time 0 or unit has changed.</summary>
internal static class ScheduleClock
{
    /// <summary>The schedule with its batches in this clock. Its measures are not converted.</summary>
    public static Schedule InClock(this Schedule schedule, Clock clock)
    {
        if (schedule.Clock is not { } own) return schedule;
        var seconds = (decimal)((own.Start - clock.Start)?.Ticks ?? 0) / TimeSpan.TicksPerSecond;
        if (seconds == 0 && own.Unit == clock.Unit) return schedule;
        return schedule with
        {
            Clock = clock,
            Batches = [.. schedule.Batches.Select(Move)],
            History = [.. schedule.History.Select(Move)],
            Changes = schedule.Changes is { } changes ? changes with { Moved = [.. changes.Moved.Select(Convert)] } : null,
            Run = schedule.Run is { Now: { } now } run ? run with { Now = Time(now) } : schedule.Run,
        };

        Batch Move(Batch batch) =>
            batch with
            {
                Start = Time(batch.Start),
                End = Time(batch.End),
                Unloaded =
                batch.Unloaded is { } time ? Time(time) : null
            };

        MovedJob Convert(MovedJob move) =>
            move with { FromStart = Time(move.FromStart), Start = move.Start is { } start ? Time(start) : null };

        decimal Time(decimal time) => Math.Abs(time) > Limits.Time
            ? time
            : Decimals.Tidy(Limits.Round(((own.Exact(time) * own.SecondsPerUnit) + seconds) / clock.SecondsPerUnit));
    }
}
