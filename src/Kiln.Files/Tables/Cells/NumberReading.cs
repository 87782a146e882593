using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Reads numbers from cells. Where 1,234 could be either, the other numbers of the input decide.</summary>
internal sealed class NumberReading(TableInput input)
{
    private const int RowsForMark = 1_000;
    private readonly Dictionary<(Table, int), char> marks = [];

    /// <summary>The decimal mark that all the numbers written as text show; null where they show none, or both.</summary>
    public DecimalMark? ProvenMark =>
        Proven(input.Tables.Where(table => table.Kind != Vocabulary.Prices).SelectMany(Numeric), RowsForMark)
        is [var mark] ? (mark == ',' ? DecimalMark.Comma : DecimalMark.Point) : null;

    /// <summary>The number in a cell, or in a part of one; null where it is none.</summary>
    public decimal? Parse(Table table, Row row, Column column, string text)
    {
        if (row[column.Index].Kind == CellKind.Number) return NumberText.Parse(text, '.');
        text = NumberText.Plain(text);
        if (!NumberText.IsAmbiguous(text)) return NumberText.Parse(text, NumberText.MarkOf(text) ?? '.');
        if (!marks.TryGetValue((table, column.Index), out var mark))
            marks[(table, column.Index)] = mark = Decide(table, row, column, text);
        return NumberText.Parse(text, mark);
    }

    /// <summary>A cell that must be a number or empty.</summary>
    public decimal? Read(Table table, Row row, Column? column)
    {
        var cell = Table.CellOf(row, column);
        if (NumberText.IsBlank(cell.Text)) return null;
        var text = NumberText.WithoutCurrency(cell.Text);
        if (SizeReading.IsShare(column!)) text = text.TrimEnd('%', ' ');
        if (column!.Unit is { } unit && text.EndsWith(unit, StringComparison.OrdinalIgnoreCase))
            text = text[..^unit.Length].TrimEnd();
        return Parse(table, row, column, text)
            ?? Refuse(table, row, column, "a number", "Write one such as 12.5, with any unit in the header.");
    }

    public decimal? Refuse(Table table, Row row, Column column, string wanted, string mend, params Remedy[] remedies)
    {
        var cell = Table.CellOf(row, column);
        input.Fail(table.At(row, column), cell.Kind switch
        {
            CellKind.Fault =>
                $"The cell holds {cell.Text}. Mend the formula if need be, and save the workbook from a spreadsheet program.",
            CellKind.DateTime =>
                $"The date {cell.Text} is not {wanted}. The spreadsheet may have taken a number for a date: retype it.",
            _ when double.TryParse(cell.Text, System.Globalization.CultureInfo.InvariantCulture, out var large)
                && Math.Abs(large) > 1e17 =>
                $"{Quote(cell.Text)} is too large; the limit is {Number(Limits.Number)}.",
            _ => $"{Quote(cell.Text)} is not {wanted}. {mend}",
        }, remedies);
        return null;
    }

    private char Decide(Table table, Row row, Column column, string text)
    {
        if (input.Options.DecimalMark is { } chosen) return chosen == DecimalMark.Comma ? ',' : '.';
        var delimiter = table.Grid.Delimiter;
        var proven = Proven([(table, column)]);
        if (proven.Count == 0) proven = Proven(Numeric(table));
        if (proven.Count == 0)
            proven = Proven(input.Tables.Where(other => other.Grid.Delimiter == delimiter).SelectMany(Numeric));
        if (proven.Count == 1) return proven[0];

        // Semicolons are how spreadsheets save where the comma is the decimal mark.
        var (written, usual) = (text[^4], delimiter == ';' ? ',' : '.');
        var doubt = $"{Quote(text)} could be {text.Replace(',', '.')} or {text.Remove(text.Length - 4, 1)}";
        if (proven.Count > 1 || (written != usual && delimiter != ','))
        {
            input.Fail(table.At(row, column),
                $"{doubt}, and the other numbers do not show which.", new Remedy(OptionNames.Decimal, "point", "comma"));
        }
        else if (written != '.' || delimiter != ',')
        {
            input.Doubt(DoubtKind.Value, table.At(row, column),
                $"{doubt}, and was read as the {(written == usual ? "first" : "second")}.",
                new Remedy(OptionNames.Decimal, usual == '.' ? "comma" : "point") { Purpose = "For the other" },
                new Remedy(OptionNames.Decimal, usual == '.' ? "point" : "comma") { Purpose = "If that is right" });
        }

        return usual;
    }

    private static IEnumerable<(Table, Column)> Numeric(Table table) =>
        table.Columns.Where(column => column.Field is { Quantity: not Quantity.Text }).Select(column => (table, column));

    private static List<char> Proven(IEnumerable<(Table Table, Column Column)> columns, int rows = int.MaxValue) =>
    [
        .. (from entry in columns
            from row in entry.Table.Rows.Take(rows)
            where row[entry.Column.Index].Kind == CellKind.Text
            select NumberText.WithoutCurrency(row[entry.Column.Index].Text) into text
            let mark = NumberText.MarkOf(text)
            where mark is not null && NumberText.Parse(text, mark.Value) is not null
            select mark!.Value).Distinct(),
    ];
}
