namespace Kiln;

/// <summary>The unit of a problem's times and durations.</summary>
public enum TimeUnit
{
    /// <summary>Hours, the default.</summary>
    Hour,

    /// <summary>Seconds.</summary>
    Second,

    /// <summary>Minutes.</summary>
    Minute,

    /// <summary>Days of 24 hours.</summary>
    Day,
}

/// <summary>What a problem's times mean. The model holds every time as a number of units elapsed since time 0.</summary>
public sealed record Clock
{
    /// <summary>The unit of every time and duration.</summary>
    public TimeUnit Unit { get; init; }

    /// <summary>The instant of time 0, where files write times as date-times; null where they write numbers.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>The IANA zone of date-times without an offset, such as <c>Europe/Berlin</c>.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Whether files write date-times with no offset: wall-clock times of a place that the user did not name.</summary>
    public bool IsLocal { get; init; }

    /// <summary>The length of one unit, in seconds.</summary>
    public int SecondsPerUnit => Unit switch { TimeUnit.Second => 1, TimeUnit.Minute => 60, TimeUnit.Day => 86_400, _ => 3_600 };

    /// <summary>
    /// Whether each time, held to four places, stands for the nearest whole second; in days, the nearest minute. Three batches of
    /// 2.6667 hours then end at 8.
    /// </summary>
    public bool IsInWholeSeconds { get; init; }

    /// <summary>Every time is a whole number of so many parts of a unit.</summary>
    internal decimal Steps => !IsInWholeSeconds ? Limits.Places : Unit == TimeUnit.Day ? 1_440 : SecondsPerUnit;

    /// <summary>The time that a number stands for.</summary>
    internal decimal Exact(decimal time) => IsInWholeSeconds ? Math.Round(time * Steps) / Steps : time;

    internal decimal? Exact(decimal? time) => time is { } known ? Exact(known) : null;

    internal decimal Sum(decimal time, decimal length) =>
        IsInWholeSeconds ? Limits.Round(Exact(time) + Exact(length)) : time + length;
}
