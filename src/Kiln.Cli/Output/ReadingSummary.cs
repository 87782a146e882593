using Kiln.Files;

namespace Kiln.Cli;

/// <summary>Tells how the input was read, and what is in doubt.</summary>
internal static class ReadingSummary
{
    private const int IgnoredNamed = 12;

    public static void WriteTables(ReadAccount account, Terminal terminal)
    {
        foreach (var table in account.Tables.Where(table => table.Table is not null)) terminal.Error.WriteLine(Describe(table));
    }

    /// <param name="account">The reading.</param>
    /// <param name="terminal">Where to write.</param>
    /// <param name="withDoubts">False where they are errors, and are reported as such.</param>
    public static void WriteWarnings(ReadAccount account, Terminal terminal, bool withDoubts)
    {
        foreach (var notice in account.Notices) terminal.Warn(OptionWording.Command.Describe(notice.Message, notice.Remedies));
        foreach (var doubt in withDoubts ? account.Doubts : [])
            terminal.Error.WriteLine($"doubt: {Wording.Printable(OptionWording.Command.Describe(doubt.AsError()))}");
    }

    private static string Describe(TableReading table)
    {
        var used = table.Columns.Where(column => column.Field is not null).Select(Describe).DefaultIfEmpty("no column");
        var place = new CellPlace(Path.GetFileName(table.File), table.Sheet);
        var text = $"Read {place} as {table.Table}, {Figures.Count(table.Rows, "row")}: {string.Join(", ", used)}.";
        var ignored = table.Columns.Where(column => column.Field is null).Select(column => column.Header).ToList();
        if (ignored.Count > 0)
        {
            var fate = table.Table == Vocabulary.Jobs.Name ? "Ignored, and carried through to the plan" : "Ignored";
            var more = ignored.Count > IgnoredNamed ? $" and {ignored.Count - IgnoredNamed} more" : "";
            text += $" {fate}: {string.Join(", ", ignored.Take(IgnoredNamed))}{more}.";
        }

        return Wording.Printable(text);
    }

    private static string Describe(ColumnReading column)
    {
        var name = Header.KeyOf(column.Header) == Header.KeyOf(column.Field!)
            ? column.Header : $"{column.Header} as {column.Field}";
        return column.Unit is null || column.Header.Contains(column.Unit, StringComparison.OrdinalIgnoreCase)
            ? name
            : $"{name} ({column.Unit})";
    }
}
