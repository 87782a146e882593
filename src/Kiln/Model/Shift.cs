namespace Kiln;

/// <summary>When a machine needs working time.</summary>
public enum Staffing
{
    /// <summary>The setup and the whole batch lie inside one stretch of working time.</summary>
    Throughout,

    /// <summary>The setup and the start do. The batch may then run on unattended.</summary>
    ToLoad,

    /// <summary>As <see cref="ToLoad"/>, and the batch stays in the machine until the next working moment.</summary>
    ToLoadAndUnload,
}

/// <summary>Working time that repeats each week, by the wall clock. Without dates, time 0 is a Monday at 00:00.</summary>
public sealed record Shift
{
    /// <summary>The days on which it begins; null for all.</summary>
    public IReadOnlyList<DayOfWeek>? Days { get; init; }

    /// <summary>When it begins.</summary>
    public required TimeOnly From { get; init; }

    /// <summary>When it ends. At or before <see cref="From"/>, that is on the next day.</summary>
    public required TimeOnly To { get; init; }
}
