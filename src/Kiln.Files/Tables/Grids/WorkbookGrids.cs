using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Kiln.Files;

/// <summary>Reads the sheets of an .xlsx or .xls workbook, taking the saved value of each formula.</summary>
internal static partial class WorkbookGrids
{
    private const long MaxArea = 300_000_000;

    public static List<Grid> Read(NamedContent file, ReadAccount account)
    {
        try
        {
            var package = file.Content[0] == 'P' ? new WorkbookPackage(file) : null;
            using var stream = new MemoryStream(package?.Content ?? file.Content);
            if (package?.MayBeUncalculated == true)
            {
                account.Warn($"{Wording.Printable(file.Name)} asks to be calculated afresh, and some formulas are saved as 0. "
                    + "If they should not be, open it in a spreadsheet program and save it.");
            }

            // Asking for this registers the code pages, without which the library cannot even make its configuration.
            var western = TextDecoding.Western;
            using var reader = ExcelReaderFactory.CreateReader(stream, new() { FallbackEncoding = western });
            var (grids, cells, area) = (new List<Grid>(), 0L, 0L);
            for (var more = reader.ResultsCount > 0; more; more = reader.NextResult())
            {
                var grid =
                    new Grid(file.Name, reader.Name ?? "", []) { IsHidden = reader.VisibleState is "hidden" or "veryhidden" };
                if ((area += (long)reader.RowCount * Math.Max(20, reader.FieldCount)) > MaxArea)
                {
                    throw new InputException([account.Error(grid.Place, $"The used range has {reader.RowCount} rows and "
                        + $"{reader.FieldCount} columns, which is past the limit. Delete the empty rows and columns round the table.")]);
                }

                ReadRows(reader, grid, package?.Sheets.GetValueOrDefault(grid.Name), ref cells);
                FillMerged(grid, reader.MergeCells ?? []);
                grids.Add(grid);
            }

            return grids;
        }
        catch (InvalidPasswordException)
        {
            throw new InputException(
                [account.Error(new(file.Name, null), "The workbook has a password. Save a copy without one.")]);
        }
        catch (Exception e) when (e is not InputException)
        {
            // The libraries report a damaged file by whichever exception they happen to meet.
            throw new InputException([account.Error(new(file.Name, null),
                "The workbook is damaged or cut short, or is no Excel workbook. Save it again as .xlsx.")]);
        }
    }

    private static void ReadRows(IExcelDataReader reader, Grid grid, SheetSurvey? survey, ref long total)
    {
        var cells = new Cell[reader.FieldCount];
        for (var number = 1; reader.Read(); number++)
        {
            var width = 0;
            for (var column = 0; column < cells.Length; column++)
            {
                cells[column] = survey?.Faults.GetValueOrDefault((number, column)) is { } fault ? new(fault, CellKind.Fault)
                    : survey?.IsoDates.GetValueOrDefault((number, column)) is { } iso
                        ? IsoTime(iso, reader.GetNumberFormatString(column))
                    : ReadCell(reader, column);
                if (!cells[column].IsEmpty) width = column + 1;
            }

            if (width == 0) continue;
            grid.Rows.Add(
                new(number, cells[..width]) { IsHidden = survey?.HiddenRows.Contains(number) ?? reader.RowHeight == 0 });
            Grid.RequireSize(grid.Place, grid.Rows.Count, width, total += width);
        }
    }

    private static Cell ReadCell(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => default,
        string text => Cell.Trimmed(text),
        double number => Number(number, reader.GetNumberFormatString(column)),
        int number => Number(number, reader.GetNumberFormatString(column)),
        TimeSpan span => Span(span),
        DateTime time => Time(time, reader.GetNumberFormatString(column) ?? ""),
        var other => new(Convert.ToString(other, CultureInfo.InvariantCulture)?.ToUpperInvariant() ?? ""),
    };

    // An id such as 007 is often the number 7 in the format 000.
    private static Cell Number(double number, string? format)
    {
        var padded = format is { Length: > 1 and < 30 } && !format.AsSpan().ContainsAnyExcept('0') && double.IsInteger(number);
        var digits = padded ? format : double.IsInteger(number) && Math.Abs(number) < 1e20 ? "0" : "G15";
        return new(number.ToString(digits, CultureInfo.InvariantCulture), CellKind.Number);
    }

    private static Cell IsoTime(string text, string? format)
    {
        if (Moment.TryParse(text, out var moment)) return Time(moment.Local, format ?? "y");
        if (text.StartsWith('P')) return Span(XmlConvert.ToTimeSpan(text));

        // Excel writes more places of a second than .NET reads.
        var time = text.TrimStart('T').TrimEnd('Z');
        time = time[..Math.Min(time.Length, "hh:mm:ss.fffffff".Length)];
        return TimeSpan.TryParse(time, CultureInfo.InvariantCulture, out var span) ? Span(span) : Cell.Trimmed(text);
    }

    // Excel keeps a time of day, or a duration, as a date at the start of its calendar.
    private static Cell Time(DateTime time, string format)
    {
        if (time.Date == new DateTime(1899, 12, 30)) return Span(time.TimeOfDay);
        if (time.Year <= 1900) return Span(time - new DateTime(1899, 12, 31));
        if (time.Year == 1904 && !format.Contains('y', StringComparison.OrdinalIgnoreCase))
            return Span(time - new DateTime(1904, 1, 1));
        time = new(ToSecond(time.Ticks));
        var form = time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : time.Second == 0 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss";
        return new(time.ToString(time.Millisecond == 0 ? form : "yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
            CellKind.DateTime)
        {
            ShowsTime = HourCode().IsMatch(format),
        };
    }

    private static Cell Span(TimeSpan span)
    {
        var length = new TimeSpan(ToSecond(Math.Abs(span.Ticks)));
        var rest = length.ToString(length.Milliseconds == 0 ? @"mm\:ss" : @"mm\:ss\.fff", CultureInfo.InvariantCulture);
        return new($"{(span.Ticks < 0 ? "-" : "")}{(long)length.TotalHours}:{rest}", CellKind.Span);
    }

    // Sums of fractions of a day drift by a millisecond or so from the second that Excel shows.
    private static long ToSecond(long ticks)
    {
        var nearest = (ticks + (TimeSpan.TicksPerSecond / 2)) / TimeSpan.TicksPerSecond * TimeSpan.TicksPerSecond;
        return Math.Abs(nearest - ticks) <= 5 * TimeSpan.TicksPerMillisecond ? nearest : ticks;
    }

    /// <summary>A cell merged downwards, such as one recipe beside several lots, holds for each of its rows.</summary>
    private static void FillMerged(Grid grid, CellRange[] ranges)
    {
        var numbers = grid.Rows.ConvertAll(row => row.Number);
        var budget = Grid.MaxCells;
        foreach (var range in ranges.Where(range => range.FromColumn == range.ToColumn && range.ToRow > range.FromRow))
        {
            var (first, column) = (numbers.BinarySearch(range.FromRow + 1), range.FromColumn);
            if (first < 0 || grid.Rows[first][column].IsEmpty) continue;
            for (var i = first + 1; i < numbers.Count && numbers[i] <= range.ToRow + 1; i++)
            {
                var cells = grid.Rows[i].Cells;
                Grid.RequireSize(grid.Place, 0, 0, Grid.MaxCells - (budget -= Math.Max(1, column + 1 - cells.Length)));
                if (cells.Length <= column) Array.Resize(ref cells, column + 1);
                cells[column] = grid.Rows[first][column];
                grid.Rows[i] = grid.Rows[i] with { Cells = cells };
            }
        }
    }

    /// <summary>An h in a number format, outside quoted text, brackets and escapes.</summary>
    [GeneratedRegex("""\A(?>"[^"]*"|\[[^\]]*\]|\\.|[^hH"\[\\])*[hH]""")]
    private static partial Regex HourCode();
}
