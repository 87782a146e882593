using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Finds a grid's header row, its columns, and the rows that belong to it.</summary>
internal static class TableBody
{
    private const int MostHeadersJudged = 200;

    /// <summary>
    /// The row with the most known words. Of equals, the fuller one wins, since a title is a single cell. A header that only
    /// has a cue counts half, and only in a row with no number or date, since the rows below have such words too.
    /// </summary>
    public static int FindHeader(Grid grid, Func<string, bool> isKnown, Func<string, bool>? hasCue = null)
    {
        (int, int) Score(Row row)
        {
            var cells = row.Cells.Take(MostHeadersJudged).Where(cell => !cell.IsEmpty).ToList();
            var isWords = hasCue is not null && cells.Count > 1
                && cells.TrueForAll(cell => cell.Kind == CellKind.Text && !char.IsAsciiDigit(cell.Text[0]));
            return (cells.Sum(cell =>
                cell.Kind != CellKind.Text ? 0 : isKnown(cell.Text) ? 2 : isWords && hasCue!(cell.Text) ? 1 : 0),
                Math.Min(2, cells.Count));
        }

        return grid.Rows.Take(Grid.HeaderRows).Index().DefaultIfEmpty()
            .MaxBy(row => row.Item.Cells is null ? (0, 0) : Score(row.Item))
            .Index;
    }

    public static List<Column> Columns(Grid grid, Row header, List<Row> rows)
    {
        var width = grid.Delimiter is null && rows.Count > 0 ? Math.Max(header.Cells.Length, rows.Max(row => row.Cells.Length))
            : header.Cells.Length;
        var filled = new bool[width];
        if (header.Filled < width)
        {
            foreach (var row in rows)
                for (var i = 0; i < Math.Min(width, row.Cells.Length); i++) filled[i] |= !row.Cells[i].IsEmpty;
        }

        return
        [
            .. Enumerable.Range(0, width).Where(i => filled[i] || !header[i].IsEmpty)
                .Select(i => new Column(i, header[i].IsEmpty ? ColumnChoice.ByLetter(i) : header[i].Text)),
        ];
    }

    public static List<Row> Rows(Grid grid, int at, Row header, List<string> warnings)
    {
        // A report printed to a file repeats its header on each page.
        var key = Array.FindIndex(header.Cells, cell => !cell.IsEmpty);
        bool Repeats(Row row) => row[key].Text == header[key].Text && header.Filled > 1
            && header.Cells.Index().All(entry => row[entry.Index].Text == entry.Item.Text);
        var rows = grid.Rows.Skip(at + 1).Where(row => !Repeats(row)).ToList();
        void Drop(string what)
        {
            warnings.Add($"Row {rows[^1].Number}, {Quote(Label(rows[^1]))}, was left out as {what}.");
            rows.RemoveAt(rows.Count - 1);
        }

        // A remark stands apart from the table, alone in its row, and is a sentence.
        while (rows is [.., var before, var last] && header.Filled > 2 && last.Filled == 1 && last.Number > before.Number + 1
            && Label(last).Count(' ') > 1)
        {
            Drop("a remark");
        }

        if (rows.Count > 1 && SafeText.IsTotal(Label(rows[^1]))) Drop("a sum");
        return rows;
    }

    /// <summary>Whether a row has no digit and no id, but units or dashes.</summary>
    /// <param name="row">The first row below the header.</param>
    /// <param name="columns">The columns, with the fields that their headers or the options name.</param>
    public static bool HoldsUnits(Row row, List<Column> columns)
    {
        var filled = row.Cells.Select(UnitIn).Where(text => !NumberText.IsBlank(text)).ToList();
        if (filled.Count > 0 && row[0].IsEmpty && filled.TrueForAll(IsUnit)) return true;
        var bound = columns.Where(column => column.Field is not null)
            .ToLookup(column => column.Field!.Quantity == Quantity.Text, column => UnitIn(row[column.Index]));
        return !row.Cells.Any(cell =>
            cell.Kind != CellKind.Text || cell.Text.Any(char.IsAsciiDigit) || cell.Text == ListText.None)
            && bound[false].Any(text => text.Length > 0)
            && (bound[true].All(NumberText.IsBlank)
            || bound[false].Any(text => Units.IsKnown(text) || PriceUnits.FactorOf(text) is not null));
    }

    public static string UnitIn(Cell cell) => cell.Text.Trim('(', ')', '[', ']');

    public static string Label(Row row) => row.Cells.First(cell => !cell.IsEmpty).Text;

    private static bool IsUnit(string text) => Units.IsKnown(text) || SizeUnit.Named(text) is not null || text is "°C" or "%";
}
