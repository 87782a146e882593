using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Reads date-times from cells. It first surveys them all, since one 25/03 settles every 03/04.</summary>
internal sealed class DateReading(TableInput input)
{
    public const string Example = "2026-03-02T06:00";
    private const int MostRemembered = 5_000;
    private readonly List<DateText> unsettled = [];
    private readonly Dictionary<DateOrder, (CellPlace Place, string Text)> proofs = [];
    private (CellPlace Place, string Text)? doubt;
    private DateOrder? stated;

    public static Remedy OtherOrder { get; } = new(OptionNames.DateOrder, "dmy", "mdy")
    { Purpose = "If day and month were swapped" };

    /// <summary>Whether any date-time of the survey has an offset from UTC.</summary>
    public bool HasOffsets { get; private set; }

    /// <summary>The order of day and month, once it is settled; null where nothing showed it.</summary>
    public DateOrder? Order { get; private set; }

    /// <summary>The first date-time that the survey met.</summary>
    public CellPlace? First { get; private set; }

    public void Survey(Table table, Column column, Func<Row, string>? textOf = null)
    {
        if (column.Unit?.Contains("yy", StringComparison.OrdinalIgnoreCase) == true)
            stated = char.ToUpperInvariant(column.Unit[0]) switch
            {
                'D' => DateOrder.DayFirst,
                'M' => DateOrder.MonthFirst,
                _ =>
                stated
            };
        var seen = new HashSet<string>();
        foreach (var row in table.Rows.Concat(table.LeftOut))
        {
            var text = textOf?.Invoke(row) ?? Table.CellOf(row, column).Text;
            if (seen.Contains(text) || DateText.Parse(text) is not { } date) continue;
            if (seen.Count < MostRemembered) seen.Add(text);
            First ??= table.At(row, column);
            HasOffsets |= date.Offset is not null || column.Unit is "UTC" or "utc" or "GMT";
            if (date.Order is not null) continue;
            unsettled.Add(date);
            if (date.Proves is { } order && !proofs.ContainsKey(order) && date.In(order) is not null)
                proofs[order] = (table.At(row, column), text);
            if (date.IsAmbiguous) doubt ??= (table.At(row, column), text);
        }
    }

    /// <summary>Ends the survey.</summary>
    /// <param name="likely">Asked where neither an option, a date nor a header shows the order.</param>
    public void Settle(Func<IEnumerable<DateText>, DateOrder?>? likely = null)
    {
        Order = input.Options.DateOrder ?? (proofs.Count == 1 ? proofs.Keys.First() : proofs.Count == 0 ? stated : null);
        if (Order is null && proofs.Count > 1)
        {
            var (day, month) = (proofs[DateOrder.DayFirst], proofs[DateOrder.MonthFirst]);
            throw input.Stop(month.Place,
                $"{Quote(month.Text)} has the month first, but {Quote(day.Text)} ({day.Place}) has the day first. "
                + "Write all dates one way, best as 2026-03-25.");
        }

        if (Order is null && doubt is var (place, text) && (Order = likely?.Invoke(unsettled)) is null)
        {
            throw input.Stop(place, $"{Quote(text)} could have the day or the month first, and no other date shows which.",
                new Remedy(OptionNames.DateOrder, "dmy", "mdy"));
        }
    }

    /// <summary>Null where the text is no date-time, or names a day that does not exist.</summary>
    public Moment? Parse(string text) => DateText.Parse(text)?.In(Order ?? DateOrder.DayFirst);

    /// <summary>The value of the option <c>start</c>, if it is given. The zone and the offset concern only "now".</summary>
    public Moment? StartOption(Zone? zone = null, bool hasOffset = true) =>
        input.Options.Start is { } text ? Option(text, OptionNames.Start, zone, hasOffset) : null;

    /// <summary>The value of the option <c>now</c>, where it is a date-time.</summary>
    public Moment? NowOption(Zone? zone, bool hasOffset) =>
        input.Options.Now is { } text && !Files.NowOption.IsNumber(text) ? Option(text, OptionNames.Now, zone, hasOffset) : null;

    /// <summary>A value of the option <c>finishBy</c> that is no number.</summary>
    public Moment FinishByOption(string text) => OptionDate(text) ?? throw InputException.InOption(
        OptionNames.FinishBy, $"{Quote(text)} is not a time. Give a date-time such as {Example}, a date, or a number.");

    /// <summary>A date that has lost its format: Excel's count of days, or digits such as 20260302.</summary>
    public static Moment? FromNumber(decimal number)
    {
        if (number is >= 36_526 and < 73_051)
            return new(new DateTime(1899, 12, 30).AddSeconds((double)Math.Round(number * 86_400)));
        if (number is < 2000_01_01 or >= 2100_01_01 || !decimal.IsInteger(number)) return null;
        var digits = (int)number;
        return new DateText(digits / 10_000, digits / 100 % 100, digits % 100, DateOrder.MonthFirst, default, null).In(default);
    }

    private Moment Option(string text, string option, Zone? zone, bool hasOffset)
    {
        if (Present.IsMeant(text)) return input.Present.In(zone, hasOffset);
        return OptionDate(text) ?? throw InputException.InOption(option, option == OptionNames.Now
            ? $"{Quote(text)} is not a time. Give a date-time such as {Example}, a number, or now."
            : $"{Quote(text)} is not a date-time. Give one such as {Example}, or now.");
    }

    private Moment? OptionDate(string text)
    {
        var order = input.Options.DateOrder ?? Order ?? input.Account.Choices.DateOrder;
        return DateText.Parse(text.Trim()) is { } date && (!date.IsAmbiguous || order is not null)
            ? date.In(date.Proves ?? order ?? default) : null;
    }
}
