namespace Kiln.Files;

/// <summary>Splits a text file at lines such as <c>[ovens]</c>, whatever the name in the brackets.</summary>
internal static class Sections
{
    private const int LongestName = 60;

    public static List<Grid> Split(Grid grid)
    {
        // A title in brackets, alone above one table, is no section. Nor is a row of a table with one column.
        string? Opens(int index) => grid.Rows[index] is var row
            && row[0].Text is ['[', .. { Length: > 0 and <= LongestName } name, ']'] && row.Filled == 1
            && (TableMatching.Named(name) is not null
            || grid.Rows.ElementAtOrDefault(index + 1) is { Cells: not null, Filled: > 1 })
                ? name.Trim() : null;
        if (grid.Delimiter is null) return [grid];
        var starts = Enumerable.Range(0, grid.Rows.Count).Where(index => Opens(index) is not null).Take(Grid.MaxSheets).ToList();
        if (starts.Count == 0) return [grid];

        // Above the first section stands a title, or a table with no name of its own.
        var above = grid.Rows[..starts[0]];
        var isTitle = grid.Sheet is null && above.TrueForAll(row => row.Filled <= 1);
        var isDivided = isTitle ? starts.Count > 1 : starts.Exists(start => TableMatching.Named(Opens(start)!) is not null);
        if (grid.Sheet is null && !isDivided) return [grid];
        List<Grid> sections = isTitle || above.Count == 0 ? [] : [grid with { Rows = above }];
        foreach (var (start, end) in starts.Zip(starts.Skip(1).Append(grid.Rows.Count)))
            sections.Add(grid with { Sheet = Opens(start), Rows = grid.Rows[(start + 1)..end] });
        return sections;
    }
}
