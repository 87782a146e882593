using System.Globalization;

namespace Kiln.Files;

/// <summary>What tells one report or workbook from another. Every printed page carries it.</summary>
public sealed record ReportHeading
{
    /// <summary>The problem's name, such as that of its file.</summary>
    public string? Title { get; init; }

    /// <summary>When the plan was made. Without it, a report gives the date of its own file.</summary>
    public DateTimeOffset? Made { get; init; }

    /// <summary>Where the plan is one point of a front: that front's two measures, with which the report then leads.</summary>
    public IReadOnlyList<Measure>? Objectives { get; init; }

    /// <summary>Where the plan is one point of a front: its number there, from 1.</summary>
    public int? Point { get; init; }

    /// <summary>Where the plan is one point of a front: that front's schedules, whose charts share one time axis.</summary>
    internal IReadOnlyList<Schedule>? Fellows { get; init; }

    internal ReportHeading At(Front front, int index) =>
        this with { Objectives = front.Objectives, Point = index + 1, Fellows = front.Schedules };

    /// <summary>By the plant's clock, where the problem names its zone.</summary>
    internal string? MadeText(Clock clock)
    {
        if (Made is not { } made) return null;
        if (clock.TimeZone is { } id && Zone.TryFind(id, out var zone, out _)) made = zone.Show(made);
        return made.ToString("d MMM yyyy HH:mm", CultureInfo.InvariantCulture);
    }
}
