using System.Globalization;

namespace Kiln.Literature.Designs;

/// <summary>Something that a design varies.</summary>
/// <param name="Name">Its name on the command line, such as <c>machines</c>.</param>
/// <param name="Symbol">Its short name in file names and table rows, such as <c>m</c>.</param>
/// <param name="Meaning">What it is.</param>
/// <param name="Levels">The paper's levels: numbers or words.</param>
internal sealed record Factor(string Name, string Symbol, string Meaning, params string[] Levels)
{
    /// <summary>The numbers that a user may give beyond the paper's levels; null where only those are allowed.</summary>
    public (decimal Least, decimal Most)? Range { get; init; }

    /// <summary>Whether the numbers of <see cref="Range"/> may have decimals.</summary>
    public bool Decimals { get; init; }

    /// <summary>
    /// Whether it chooses between readings of the paper, where the first level is the text's. A problem's name shows only the
    /// other levels, and all of them get the same random numbers, so that readings are compared on the same jobs.
    /// </summary>
    public bool IsReading { get; init; }

    /// <summary>The level in its one spelling, or null where the text is none.</summary>
    public string? Read(string text)
    {
        if (Levels.FirstOrDefault(level => level.Equals(text, StringComparison.OrdinalIgnoreCase)) is { } known) return known;
        return Range is var (least, most)
            && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && value >= least && value <= most && (Decimals || value == Math.Floor(value))
            ? Wording.Number(value)
            : null;
    }

    public string Allowed => Range is var (least, most)
        ? (IsReading ? $"{Levels[0]} or " : "")
            + $"a {(Decimals ? "" : "whole ")}number from {Wording.Number(least)} to {Wording.Number(most)}"
        : string.Join(" or ", Levels);
}
