namespace Kiln.Files;

/// <summary>What a workbook says that a cell holds. In a text file, every cell is text.</summary>
internal enum CellKind : byte
{
    Text,
    Number,
    DateTime,
    Span,
    Fault,
}

/// <summary>A trimmed cell. A typed one holds its value in an invariant form: <c>1.5</c>, ISO 8601, or <c>h:mm:ss</c>.</summary>
internal readonly struct Cell(string text, CellKind kind = CellKind.Text)
{
    private readonly string? text = text;

    public string Text => text ?? "";

    public CellKind Kind => kind;

    /// <summary>Whether a workbook shows the hours of this date-time, so that 00:00 is meant as a time.</summary>
    public bool ShowsTime { get; init; }

    public bool IsEmpty => string.IsNullOrEmpty(text);

    /// <summary>Also drops the invisible marks that pasting from web pages leaves behind.</summary>
    public static Cell Trimmed(string text)
    {
        var (from, to) = (0, text.Length);
        while (from < to && IsPadding(text[from])) from++;
        while (from < to && IsPadding(text[to - 1])) to--;
        return new(text[from..to]);
    }

    public static bool IsPadding(char c) => char.IsWhiteSpace(c) || c is '\u200b' or '\ufeff' or '\u200e' or '\u200f' or '\u001a';
}

/// <summary>A row that is not empty, with its number as a spreadsheet shows it.</summary>
internal readonly record struct Row(int Number, Cell[] Cells)
{
    public Cell this[int column] => (uint)column < (uint)Cells.Length ? Cells[column] : default;

    /// <summary>Whether the workbook hides it, by hand or by a filter.</summary>
    public bool IsHidden { get; init; }

    public int Filled => Cells.Count(cell => !cell.IsEmpty);
}

/// <summary>The cells of one sheet or text file, not yet understood.</summary>
internal sealed record Grid(string File, string? Sheet, List<Row> Rows)
{
    public const int MaxSheets = 1_000;
    public const int MaxRows = 2_000_000;
    public const int MaxColumns = 2_500;
    public const long MaxCells = 40_000_000;

    /// <summary>Titles and remarks may fill this many rows above a header.</summary>
    public const int HeaderRows = 50;

    /// <summary>What separates a text file's cells; null for a workbook.</summary>
    public char? Delimiter { get; init; }

    public bool IsHidden { get; init; }

    public string Name => Sheet ?? Path.GetFileNameWithoutExtension(File);

    public CellPlace Place => new(File, Sheet);

    public CellPlace At(Row row, int column, string? header = null) => new(File, Sheet, row.Number, Letter(column), header);

    public static string Letter(int column) => (column >= 26 ? Letter((column / 26) - 1) : "") + (char)('A' + (column % 26));

    /// <summary>Reads a workbook or a text file. The content tells which: exports often carry the wrong extension.</summary>
    public static List<Grid> Read(NamedContent file, ReadOptions options, ReadAccount account)
    {
        InputFile.RequireSize(file.Name, file.Content.Length);
        var grids = IsWorkbook(file.Content) ? WorkbookGrids.Read(file, account) : TextGrids.Read(file, options, account);
        return grids.Count <= MaxSheets ? grids
            : throw InputFile.Refuse(file.Name,
            $"There are {grids.Count} sheets; the limit is {MaxSheets}. Remove what the plan does not need.");
    }

    public static bool IsWorkbook(ReadOnlySpan<byte> content) =>
        content is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static void RequireSize(CellPlace place, int rows, int columns, long cells)
    {
        var excess = rows > MaxRows ? $"{MaxRows} rows" : columns > MaxColumns ? $"{MaxColumns} columns"
            : cells > MaxCells ? $"{MaxCells} cells" : null;
        if (excess is not null)
            throw new InputException(place.ToString(),
                $"There are more than {excess}, which is the limit. Remove what the plan does not need.");
    }
}
