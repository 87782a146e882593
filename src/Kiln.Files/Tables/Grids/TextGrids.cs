using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;

namespace Kiln.Files;

/// <summary>Reads delimited text: one table, or several that each begin with a line such as <c>[jobs]</c>.</summary>
internal static partial class TextGrids
{
    private const int MaxLineBytes = 32 << 20;

    public static List<Grid> Read(NamedContent file, ReadOptions options, ReadAccount account)
    {
        var place = new CellPlace(file.Name, null);
        RequireShortLines(file.Content, place);
        var text = TextDecoding.Decode(file, options.Encoding, account);
        if (text.Contains('\0'))
            throw new InputException([account.Error(place, "This is neither text nor a workbook. Save it as .xlsx or as CSV.")]);
        if (Markup().IsMatch(text))
            throw new InputException(
                [account.Error(place, "This is a web page or XML. Open it in a spreadsheet, and save it as .xlsx or as CSV.")]);

        var grid = Split(text, place, account);
        return Sections(QuotedAgain(grid) is { } inner ? Split(inner, place, account) : grid);
    }

    private static Grid Split(string text, CellPlace place, ReadAccount account)
    {
        var declared = Declaration().Match(text);
        if (declared.Success) text = text[declared.Length..];
        var delimiter = declared.Success ? declared.Groups[1].Value[0] : FindDelimiter(text);
        var (rows, cells) = (new List<Row>(), 0L);
        foreach (var row in Parse(text, delimiter, number => throw new InputException([account.Error(place with { Row = number },
            "A cell opens with a quotation mark, but does not close with one. Add it, or see whether the file was cut short.")])))
        {
            rows.Add(row);
            Grid.RequireSize(place, rows.Count, row.Cells.Length, cells += row.Cells.Length);
        }

        return new(place.File, null, rows) { Delimiter = delimiter };
    }

    /// <summary>A huge cell is refused before it is copied several times over.</summary>
    private static void RequireShortLines(ReadOnlySpan<byte> rest, CellPlace place)
    {
        while (rest.Length > MaxLineBytes)
        {
            var end = rest[..MaxLineBytes].LastIndexOfAny((byte)'\n', (byte)'\r');
            if (end < 0)
                throw new InputException(place.ToString(),
                    $"A row holds more than {MaxLineBytes >> 20} MB, which is the limit. Shorten it.");
            rest = rest[(end + 1)..];
        }
    }

    /// <summary>
    /// A spreadsheet that expects another delimiter opens each line as one cell, and saves it in quotation marks. Gives those
    /// lines back under their own numbers; null for any other table.
    /// </summary>
    private static string? QuotedAgain(Grid grid)
    {
        if (grid.Rows.Count < 2 || !grid.Rows.TrueForAll(row => row.Filled == 1 && !row[0].IsEmpty)) return null;
        var sample = string.Join('\n', grid.Rows.Take(Grid.HeaderRows).Select(row => row[0].Text));
        var widths = Parse(sample, FindDelimiter(sample), _ => { }).Select(row => row.Cells.Length).ToList();

        // A true table of one column has a header of one cell, whatever its values hold.
        if (2 * widths.Count(width => width > 1) <= widths.Count || (widths[0] == 1 && Vocabulary.IsHeader(grid.Rows[0][0].Text)))
            return null;
        var lines = new StringBuilder();
        var number = 1;
        foreach (var row in grid.Rows)
        {
            lines.Append('\n', row.Number - number).Append(row[0].Text);
            number = row.Number;
        }

        return lines.ToString();
    }

    public static string? SectionName(string text) =>
        text is ['[', .. var name, ']'] && Vocabulary.Tables.Any(table => table.Name == name) ? name : null;

    private static List<Grid> Sections(Grid whole)
    {
        static string? Opens(Row row) => SectionName(row[0].Text) is { } name && row.Filled == 1 ? name : null;
        if (whole.Rows.Count == 0 || Opens(whole.Rows[0]) is null) return [whole];
        var sections = new List<Grid>();
        foreach (var row in whole.Rows)
        {
            if (Opens(row) is { } name) sections.Add(whole with { Sheet = name, Rows = [] });
            else sections[^1].Rows.Add(row);
        }

        return sections;
    }

    // Lists in cells and decimal commas make a count of characters mislead, so a header that makes sense decides first.
    private static char FindDelimiter(string text)
    {
        var sample = text[..Math.Min(text.Length, 100_000)];
        return ",\t;|".Where(sample.Contains).DefaultIfEmpty(',').MaxBy(delimiter =>
        {
            var rows = Parse(sample, delimiter, _ => { }).Take(Grid.HeaderRows + 10).Where(row => row.Cells.Length > 1).ToList();
            var words = rows.Select(row => row.Cells.Take(60).Count(cell => Vocabulary.IsHeader(cell.Text))).DefaultIfEmpty()
                .Max();
            var (width, alike) = rows.CountBy(row => row.Cells.Length).DefaultIfEmpty().MaxBy(entry => entry.Value);
            return (words > 1 ? words : 0, alike, width);
        });
    }

    private static IEnumerable<Row> Parse(string text, char delimiter, Action<int> onOpenQuote)
    {
        var broken = false;
        using var parser = CsvReader.FromText(text, new()
        {
            Separator = delimiter,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = true,
            PoolStrings = true,

            // A mark inside a cell, as in 8" wafer, is ordinary text, unless it swallows the rows after it.
            OnMalformedRecord = bad =>
                broken |= bad.Reason == CsvMalformedReason.UnterminatedQuote || bad.RawRecord.AsSpan().ContainsAny('\n', '\r'),
        });
        for (var number = 1; parser.Read(); number++)
        {
            var (cells, filled) = (new Cell[Math.Min(parser.FieldCount, Grid.MaxColumns + 1)], false);
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = Cell.Trimmed(parser.GetString(i));
                filled |= !cells[i].IsEmpty;
            }

            if (broken) onOpenQuote(number);
            if (filled) yield return new(number, cells);
        }
    }

    [GeneratedRegex("""\A"?sep=([,;\t|])"?[,;\t ]*(\r\n|\n|\r)""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"\A\s*<(\?xml|!doctype|html|table)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Markup();
}
