using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Reads cells into a problem's units. A cell that cannot be read is reported, and counts as empty.</summary>
internal sealed class CellReader(TableInput input, NumberReading numbers, DateReading dates, Clock clock)
{
    private const int LastYear = 9998;
    private const int MostRemembered = 5_000;
    private readonly Dictionary<Column, Dictionary<string, (Cell Cell, decimal Value)>> remembered =
        new(ReferenceEqualityComparer.Instance);
    private readonly TimeFormat times = new(clock);
    private readonly Dictionary<(Table, int), bool> bareDates = [];
    private readonly Dictionary<(Table, int), bool> wholeDays = [];
    private readonly HashSet<(Table, int)> doubted = [];
    private SizeReading? sizes;

    public TableInput Input => input;

    public NumberReading Numbers => numbers;

    public DateReading Dates => dates;

    public Clock Clock => clock;

    /// <summary>Whether time 0 was given, so that a bare number among date-times can count from it.</summary>
    public bool HasOwnStart { get; init; }

    public WholeSeconds Seconds { get; } = new(clock);

    public string? Text(Table table, Row row, Column? column)
    {
        if (Table.CellOf(row, column).Kind != CellKind.Fault) return Table.TextOf(row, column);
        numbers.Refuse(table, row, column!, "text", "");
        return null;
    }

    /// <summary>A reference to an id. A dash or the like means none, unless it is an id.</summary>
    public string? Name(Table table, Row row, Column? column, Names known) =>
        Text(table, row, column) is { } text && !IsPlaceholder(text, known) ? known.Resolve(text) : null;

    /// <summary>Several references; null for all.</summary>
    public List<string>? List(Table table, Row row, Column? column, Names known) =>
        Text(table, row, column) is { } text && !IsPlaceholder(text, known) ? ListText.Split(text, known) : null;

    /// <summary>A number, size, power, duration or time, as the column's field has it.</summary>
    public decimal? Value(Table table, Row row, Column? column)
    {
        if (column?.Field is null) return null;
        if (column.UnitIndex is not null) return Read(table, row, column);

        // The dates, durations and sizes of a long table repeat.
        if (!remembered.TryGetValue(column, out var values)) remembered[column] = values = [];
        var cell = Table.CellOf(row, column);
        if (values.TryGetValue(cell.Text, out var known) && known.Cell.Kind == cell.Kind
            && known.Cell.ShowsTime == cell.ShowsTime)
            return known.Value;
        var errors = input.Errors.Count;
        var value = Read(table, row, column);
        if (value is not null && errors == input.Errors.Count && values.Count < MostRemembered)
            values[cell.Text] = (cell, value.Value);
        return value;
    }

    /// <summary>Numbers or durations by name, such as <c>F1=3; F2=4</c>.</summary>
    public Dictionary<string, decimal>? Map(Table table, Row row, Column? column, Names? known, Quantity quantity)
    {
        if (Text(table, row, column) is not { } text || NumberText.IsBlank(text)) return null;
        var map = new Dictionary<string, decimal>();
        foreach (var (name, written) in MapText.Split(text) ?? [("", "")])
        {
            // No list of these has thousands separators.
            decimal? Plain(string part) => NumberText.Parse(part.Replace(',', '.'), '.');
            var number = Plain(written);
            if (quantity == Quantity.Duration)
            {
                number = number is null ? NumberText.Seconds(written, minutesFirst: false, Plain) / clock.SecondsPerUnit
                    : number * (Units.Seconds(column!.Unit) ?? clock.SecondsPerUnit) / clock.SecondsPerUnit;
                if (number is { } length) Seconds.NoteDuration(length);
            }

            if (number is not null && map.TryAdd(known?.Resolve(name) ?? name, number.Value)) continue;
            input.Fail(table.At(row, column),
                $"{Quote(text)} will not do. Write each name once, with its number, as in A=3; B=4.");
            return null;
        }

        return map;
    }

    /// <summary>A range with one end is open at the other.</summary>
    public ValueRange? Range(Table table, Row row, Column? from, Column? to)
    {
        var least = Value(table, row, from);
        var most = Value(table, row, to);
        return least is null && most is null ? null : new(least ?? -Limits.Number, most ?? Limits.Number);
    }

    /// <summary>Reports an empty cell too.</summary>
    public decimal? Required(Table table, Row row, Column column)
    {
        if (NumberText.IsBlank(Table.CellOf(row, column).Text)) Empty(table, row, column);
        return Value(table, row, column);
    }

    public void Empty(Table table, Row row, Column column) =>
        input.Fail(table.At(row, column), $"The {column.Field!.Name} is missing. Fill it in, or delete the row.");

    public decimal? Duration(Table table, Row row, Column column)
    {
        var text = Table.CellOf(row, column).Text;
        if (NumberText.IsBlank(text)) return null;
        if (Length(table, row, column, text) is not { } length)
            return numbers.Refuse(table, row, column, "a duration", "Write one such as 1.5, 1:30 or 90 min.");
        Seconds.NoteDuration(length);
        return length;
    }

    /// <summary>A time. Where the field ends something, a date without a time means the end of that day.</summary>
    public decimal? Time(Table table, Row row, Column column, int daysLater = 0)
    {
        var cell = Table.CellOf(row, column);
        var text = cell.Text;
        if (NumberText.IsBlank(text)) return null;
        var moment = dates.Parse(text);
        var endsDay = column.Field is { EndsDay: true };
        if (endsDay && moment is { Local.TimeOfDay.Ticks: 0 } && (column.HoldsDays || (!cell.ShowsTime && DateText.IsDay(text))))
            daysLater++;
        if (moment is null && times.UsesDates && Units.Seconds(column.Unit) is null
            && numbers.Parse(table, row, column, text) is { } number)
        {
            if (number == 0 || (HasOwnStart && !HoldsBareDates(table, column))) return Counted(number);
            if ((moment = DateReading.FromNumber(number)) is null)
            {
                return numbers.Refuse(table, row, column, "a date-time, as the other times are", "Write it as one.",
                    new Remedy(OptionNames.Start) { Example = DateReading.Example, Purpose = "To say what numbers count from" });
            }

            if (endsDay && HoldsWholeNumbers(table, column)) daysLater++;
        }

        if (moment is not { } found)
        {
            if ((times.UsesDates && text.Contains(':') ? null : Length(table, row, column, text)) is { } length)
                return Counted(length);
            return DateText.Parse(text) is not null
                ? numbers.Refuse(table, row, column, "a time", "There is no such day.", DateReading.OtherOrder)
                : numbers.Refuse(table, row, column, "a time",
                    $"Write {(times.UsesDates ? "" : "a number, or ")}a date with its year, such as 2026-03-02 14:30.");
        }

        if (found.Offset is null && column.Unit is "UTC" or "utc" or "GMT") found = found with { Offset = TimeSpan.Zero };
        if (found.Local.Year < LastYear) found = found with { Local = found.Local.AddDays(daysLater) };
        if (times.UsesDates) Seconds.NoteDate(found.Local);
        if (times.TryConvert(found, out var time, out var error)) return time;
        var mend = error.IndexOf(" Give ", StringComparison.Ordinal);
        if (mend < 0) input.Fail(table.At(row, column), error);
        else if (times.UsesDates)
            input.Fail(table.At(row, column), error[..mend], new Remedy(OptionNames.TimeZone) { Example = "Europe/Berlin" });
        else input.Fail(table.At(row, column), error[..mend], new Remedy(OptionNames.Start) { Example = DateReading.Example });
        return null;
    }

    private decimal? Read(Table table, Row row, Column column) => column.Field!.Quantity switch
    {
        Quantity.Time => Time(table, row, column),
        Quantity.Duration => Duration(table, row, column),
        Quantity.Power => numbers.Read(table, row, column) * (Units.Kilowatts(column.Unit) ?? 1),
        Quantity.Size => (sizes ??= new(input, numbers)).Read(table, row, column),
        Quantity.Number or Quantity.Text => numbers.Read(table, row, column),
    };

    private decimal Counted(decimal time)
    {
        Seconds.NoteNumber(time);
        return time;
    }

    private bool HoldsWholeNumbers(Table table, Column column) =>
        wholeDays.TryGetValue((table, column.Index), out var known) ? known
        : wholeDays[(table, column.Index)] = table.Rows.TrueForAll(row =>
            numbers.Parse(table, row, column, row[column.Index].Text) is not { } number || decimal.IsInteger(number));

    /// <summary>
    /// Whether every number in a column is a date near time 0 that has lost its format, and so no count from time 0.
    /// </summary>
    private bool HoldsBareDates(Table table, Column column)
    {
        if (bareDates.TryGetValue((table, column.Index), out var known)) return known;
        return bareDates[(table, column.Index)] =
            table.Rows.Select(row => numbers.Parse(table, row, column, row[column.Index].Text))
            .All(number => number is null or 0
                || (DateReading.FromNumber(number.Value)?.Local - clock.Start!.Value.DateTime)?.Duration().TotalDays < 3 * 366);
    }

    private static bool IsPlaceholder(string text, Names known) =>
        NumberText.IsBlank(text) && !text.Equals("none", StringComparison.OrdinalIgnoreCase) && !known.Has(text);

    private decimal? Length(Table table, Row row, Column column, string text)
    {
        var stated = column.UnitIndex is { } index && !row[index].IsEmpty ? row[index].Text : column.Unit;
        var unit = Units.Seconds(stated);
        if (numbers.Parse(table, row, column, text) is { } number)
        {
            if (unit is null && stated is not null && !stated.Contains(':') && doubted.Add((table, column.Index)))
            {
                input.Doubt(DoubtKind.Unit, table.At(column),
                    $"{Quote(stated)} is no unit of time, so numbers were read as {Units.Name(clock.Unit)}s.");
            }

            unit ??= stated?.StartsWith("h", StringComparison.OrdinalIgnoreCase) == true && stated.Contains(':') ? 3_600 : null;
            return unit is null || unit == clock.SecondsPerUnit ? number : number * unit / clock.SecondsPerUnit;
        }

        var minutesFirst = stated?.ToLowerInvariant() is "mm:ss" or "m:ss" or "min:s" or "min:sec";
        var seconds = NumberText.Seconds(text, minutesFirst, part => numbers.Parse(table, row, column, part));
        if (seconds is not null && unit <= 60 && text.Count(':') == 1 && doubted.Add((table, column.Index)))
        {
            input.Doubt(DoubtKind.Value, table.At(column), "Values such as 1:30 were read as hours and minutes.",
                table.Choose($"{column.Field?.Name} (mm:ss)", column, "For minutes and seconds"),
                table.Choose($"{column.Field?.Name} (h:mm)", column, "If that is right"));
        }

        return seconds / clock.SecondsPerUnit;
    }
}
