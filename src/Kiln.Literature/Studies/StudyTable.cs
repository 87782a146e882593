using System.Globalization;

namespace Kiln.Literature.Studies;

/// <summary>Our figure and the paper's, as it prints it. Either may be missing.</summary>
internal sealed record StudyCell(Estimate? Ours, decimal? Paper);

internal sealed record StudyRow(string Label, IReadOnlyList<StudyCell> Cells)
{
    /// <summary>A row with each column's mean over the problems, and none of the paper's figures.</summary>
    public static StudyRow Of(string label, IReadOnlyList<CaseResult> results, IEnumerable<Column> columns) =>
        new(label, [.. columns.Select(column => new StudyCell(Estimate.Mean(results.Select(column.Figure)), null))]);
}

/// <summary>A row of a table: its label, and which problems count in it.</summary>
internal sealed record Group(string Label, Func<Designs.Case, bool> Holds)
{
    public static Group Overall { get; } = new("Overall", _ => true);

    /// <summary>The problems at these levels, as in <c>Of(("m", "3"))</c>, labelled <c>m = 3</c>.</summary>
    public static Group Of(params (string Factor, string Level)[] levels) => new(
        string.Join(", ", levels.Select(each => $"{each.Factor} = {each.Level}")),
        problem => levels.All(each => problem[each.Factor] == each.Level));

    /// <summary>A row for each level.</summary>
    public static IEnumerable<Group> Each(string factor, params string[] levels) => levels.Select(level => Of((factor, level)));
}

/// <summary>A column of a table: its heading, and the figure that it takes from a problem, or null where there is none.</summary>
internal sealed record Column(string Heading, Func<CaseResult, double?> Figure);

/// <summary>One of a paper's tables, with our figures beside its own.</summary>
internal sealed record StudyTable(string Title, IReadOnlyList<string> Columns, IReadOnlyList<StudyRow> Rows)
{
    public int Decimals { get; init; } = 3;

    /// <summary>What a reader must know to compare the figures.</summary>
    public string Note { get; init; } = "";

    /// <summary>A row for each group and a cell for each column.</summary>
    /// <param name="title">Its title.</param>
    /// <param name="results">The runs.</param>
    /// <param name="groups">The rows.</param>
    /// <param name="columns">The columns.</param>
    /// <param name="paper">
    /// The paper's figures: a line for each row, spaces between them, a dash for none. Lines may end early.
    /// </param>
    /// <param name="summary">How a group's figures become one; by default <see cref="Estimate.Mean"/>.</param>
    public static StudyTable Of(
        string title, IReadOnlyList<CaseResult> results, IEnumerable<Group> groups, IReadOnlyList<Column> columns,
        string paper = "", Func<IEnumerable<double?>, Estimate?>? summary = null)
    {
        var printed = Array.ConvertAll(paper.Split('\n'), line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return new(title, [.. columns.Select(column => column.Heading)], [.. groups.Select(Row)]);

        StudyRow Row(Group group, int row) => new(group.Label, [.. columns.Select((column, index) => new StudyCell(
            (summary ?? Estimate.Mean)(results.Where(result => group.Holds(result.Case)).Select(column.Figure)),
            printed.ElementAtOrDefault(row)?.ElementAtOrDefault(index) is { } text and not "-"
                ? decimal.Parse(text, CultureInfo.InvariantCulture)
                : null))]);
    }
}
