using System.Globalization;
using System.Text.RegularExpressions;

namespace Kiln.Files;

/// <summary>Finds the columns of a table of prices whose headers are a market's own, by what they hold.</summary>
internal static partial class PriceColumns
{
    /// <summary>The rows that are enough to show what a column holds.</summary>
    private const int SampleRows = 20;

    private static readonly string[] StartWords = ["start", "begin", "from", "anfang", "von"];
    private static readonly string[] EndWords = ["end", "ende", "ending", "bis", "until", "settlementdate", "intervaldatetime"];
    private static readonly string[] QuantityWords = ["demand", "volume", "consumption", "generation", "verbrauch", "menge"];

    public static Field Field(string name) => Vocabulary.Prices.Fields.First(field => field.Name == name);

    /// <summary>Whether a header speaks of the end of a period, as in "Interval ending" or "DeliveryEnd (UTC)".</summary>
    public static bool MarksEnd(string header) => Words(header).Intersect(EndWords).Any() && !MarksStart(header);

    /// <summary>
    /// A header's words in lower case, also where they are run together, as in HourUTC or PERIODEND. The last is all of it.
    /// </summary>
    public static List<string> Words(string header)
    {
        var parted = string.Concat(header.Take(200).Select((c, i) =>
            !char.IsLetter(c) ? " " : i > 0 && char.IsUpper(c) && char.IsLower(header[i - 1]) ? $" {c}" : $"{c}"));
        var words = parted.ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(word =>
            RunTogether().Match(word) is { Success: true } match ? match.Groups[1].Captures.Select(part => part.Value) : [word]);
        return [.. words, Header.KeyOf(header)];
    }

    public static bool IsNumber(string text) =>
        NumberText.Parse(NumberText.WithoutCurrency(text), NumberText.MarkOf(text) ?? '.') is not null;

    /// <summary>The table with the start of each period, its end and its day bound, as far as it has them.</summary>
    public static Table WithTimes(Table table)
    {
        if (table.Rows.Count == 0) return table;
        var day = table["days"] is { } days && All(table, days, IsDate) ? days : null;
        if (table["from"] is null)
        {
            // Beside a column of dates, the period may be a time of day or a counted hour.
            var times = Open(table)
                .Where(column => All(table, column, IsDate) || (day is not null && IsTimeOfDay(table, column)));

            // Of a time in UTC and the same time on the wall, the first is never doubled or skipped.
            var from = times.OrderBy(column => MarksEnd(column.Header)).ThenBy(column => !PriceSource.IsUtc(column))
                .FirstOrDefault();
            if ((from ?? (day is null ? null : table["to"]) ?? day ?? LoneEnd(table)) is { } start)
                table = With(table, start, "from");
        }

        if (table["to"] is null && table["from"] is { } begins && !MarksEnd(begins.Header)
            && Open(table)
                .FirstOrDefault(column => MarksEnd(column.Header) && PriceSource.IsUtc(column) == PriceSource.IsUtc(begins)
                && (All(table, column, IsDate) || All(table, column, text => DateText.TimeOfDay(text) is not null))) is { } end)
            table = With(table, end, "to");
        return table;
    }

    /// <summary>
    /// The table with dates in place of the day counts that a spreadsheet leaves of them when their format is lost.
    /// </summary>
    public static Table WithoutSerialDates(Table table)
    {
        var serial = table.Columns.Where(column => column.Field?.Name is "from" or "to" or "days"
            || (column.Field is null && Words(column.Header).Intersect(["time", "date", "utc", "settlementdate"]).Any()))
            .Where(column => table.Rows.Count > 0 && table.Rows.TrueForAll(row => Serial(row[column.Index].Text) is not null))
                .ToList();
        if (serial.Count == 0) return table;
        var rows = table.Rows.ConvertAll(row =>
        {
            var cells = (Cell[])row.Cells.Clone();
            foreach (var column in serial) cells[column.Index] = new(Serial(cells[column.Index].Text)!);
            return row with { Cells = cells };
        });
        return Copy(table, table.Columns, rows);
    }

    /// <summary>The columns that could hold the prices. One with no number at all is no choice.</summary>
    public static List<Column> Prices(Table table)
    {
        var filled = table.Columns.Where(column => column.Field?.Name is null or "price"
            && table.Rows.Exists(row => IsNumber(row[column.Index].Text))).ToList();
        Predicate<Column>[] signs =
        [
            column => column.Field is not null,
            column => !IsQuantity(column) && PriceUnits.FactorOf(column.Header + column.Unit) is not null,
            column => Words(column.Header).Intersect(["price", "prices", "preis", "rrp", "lmp"]).Any(),
            column => !IsQuantity(column),
        ];
        return signs.Select(filled.FindAll).FirstOrDefault(found => found.Count > 0) ?? filled;
    }

    public static Table Copy(Table table, IReadOnlyList<Column> columns, List<Row> rows) =>
        new(table.Grid, table.Kind, table.Header, columns, rows) { Choices = table.Choices };

    public static bool MarksStart(string header) => Words(header).Intersect(StartWords).Any();

    private static bool IsQuantity(Column column) => Words(column.Header) is var words && !words.Contains("price")
        && QuantityWords.Any(word => words[^1].Contains(word, StringComparison.Ordinal));

    private static Column? LoneEnd(Table table) => table["to"] is { } end && All(table, end, IsDate) ? end : null;

    /// <summary>The columns that have no field, and that the user did not ask to ignore.</summary>
    private static IEnumerable<Column> Open(Table table) => table.Columns.Where(column =>
        column.Field is null && !table.Choices.Exists(choice => Header.IsNamed(column.Header, choice.Name)));

    private static bool IsDate(string text) => DateText.Parse(text) is not null;

    private static bool IsTimeOfDay(Table table, Column column) =>
        All(table, column, text => DateText.TimeOfDay(text) is not null)
        || (Words(column.Header).Intersect(["hour", "stunde"]).Any() && All(table, column, text => text.All(char.IsAsciiDigit)));

    private static bool All(Table table, Column column, Func<string, bool> test) =>
        table.Rows.Take(SampleRows).Select(row => row[column.Index].Text).Where(text => text.Length > 0).ToList() is [_, ..] texts
        && 2 * texts.Count(test) > texts.Count;

    private static Table With(Table table, Column column, string field) =>
        Copy(table, [.. table.Columns.Select(other => other == column ? other with { Field = Field(field) } : other)],
            table.Rows);

    /// <summary>To the minute, because a count of days is often saved with too few places for the second.</summary>
    private static string? Serial(string text)
    {
        if (!decimal.TryParse(text.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var days)
            || DateReading.FromNumber(days) is not { } moment) return null;
        var time = moment.Local.AddSeconds(30);
        return time.ToString(time is { Hour: 0, Minute: 0 } ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
    }

    [GeneratedRegex("^(hour|time|stamp|date|period|interval|delivery|settlement|start|begin|ending|end|utc|gmt|cest|cet|eest|eet"
        + "|spot|dayahead|price|eur|dkk|nok|sek|gbp|usd)+$")]
    private static partial Regex RunTogether();
}
