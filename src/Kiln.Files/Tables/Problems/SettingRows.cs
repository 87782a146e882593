using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>The settings table: what a problem has once, a row for each.</summary>
internal sealed class SettingRows
{
    private static readonly string[] Known =
        ["objective", "timeUnit", "start", "timeZone", "repeatEvery", "knownUntil", "wholeSeconds", "tieBreak"];
    private readonly Dictionary<string, Row> rows = [];
    private readonly Table? table;
    private readonly TableInput input;

    public SettingRows(Table? table, TableInput input)
    {
        (this.table, this.input) = (table, input);
        foreach (var row in table?.Rows ?? [])
        {
            var (column, text) = (table!["setting"], Table.TextOf(row, table["setting"]) ?? "");
            var name = Array.Find(Known, known => Header.KeyOf(known) == Header.KeyOf(text));
            if (name is null) input.Fail(table.At(row, column), $"{Quote(text)} is not a setting.{Suggest(text, Known)}");
            else if (!rows.TryAdd(name, row))
                input.Fail(table.At(row, column), $"Row {rows[name].Number} sets {name} too. Keep one.");
        }
    }

    public string? this[string name] => rows.TryGetValue(name, out var row) ? Table.TextOf(row, table!["value"]) : null;

    public CellPlace? PlaceOf(string name) => rows.TryGetValue(name, out var row) ? table!.At(row, table["value"]) : null;

    public void Survey(DateReading dates)
    {
        if (table is not null) dates.Survey(table, table["value"]!);
    }

    public decimal? Duration(string name, CellReader cells) =>
        rows.TryGetValue(name, out var row) ? cells.Duration(table!, row, table!["value"]!) : null;

    public decimal? Time(string name, CellReader cells) =>
        rows.TryGetValue(name, out var row) ? cells.Time(table!, row, table!["value"]!) : null;

    public bool? Flag(string name)
    {
        if (this[name] is not { } text) return null;
        if (StatusWords.Flag(text) is null) input.Fail(PlaceOf(name)!, $"{Quote(text)} will not do. Write yes or no.");
        return StatusWords.Flag(text);
    }

    public Objective? Objective(string name, Func<string, Objective> parse)
    {
        try
        {
            return this[name] is { } text ? parse(text) : null;
        }
        catch (InputException invalid)
        {
            foreach (var error in invalid.Errors) input.Fail(PlaceOf(name)!, error.Message);
            return null;
        }
    }
}
