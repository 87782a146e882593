namespace Kiln.Files;

/// <summary>Puts rows into messages.</summary>
internal static class RowWording
{
    private const int MostListed = 10;

    /// <summary>Such as <c>rows 3 ("B") and 4 ("C")</c>.</summary>
    public static string Rows(Table table, List<Row> rows) => (rows.Count == 1 ? "row " : "rows ") + Join(rows,
        row => Table.TextOf(row, table["id"]) is { } id ? $"{row.Number} ({Wording.Quote(id)})" : $"{row.Number}");

    /// <summary>The rows' ids, or their numbers where they have none.</summary>
    public static string Names(Table table, List<Row> rows) =>
        Join(rows, row => Table.TextOf(row, table["id"]) is { } id ? Wording.Quote(id) : $"row {row.Number}");

    private static string Join(List<Row> rows, Func<Row, string> name)
    {
        var names = rows.Take(MostListed).Select(name).ToList();
        if (rows.Count > MostListed) names.Add($"{rows.Count - MostListed} more");
        return names.Count == 1 ? names[0] : $"{string.Join(", ", names[..^1])} and {names[^1]}";
    }
}
