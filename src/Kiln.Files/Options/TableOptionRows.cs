using static Kiln.Files.OptionValue;

namespace Kiln.Files;

/// <summary>The options that say how to read tables.</summary>
internal static class TableOptionRows
{
    private const int SecondsPerDay = 86_400;

    private static readonly OptionValue<TimeUnit> TimeUnits = Choice<TimeUnit>(
        [new("second", "seconds"), new("minute", "minutes"), new("hour", "hours"), new("day", "days")],
        text => Units.Seconds(text) is <= SecondsPerDay and var seconds ? Units.Time(seconds) : null);

    private static readonly OptionValue<DateOrder> DateOrders = Choice<DateOrder>(
        [new("dmy", "day first"), new("mdy", "month first")],
        text => text switch { "dmy" => DateOrder.DayFirst, "mdy" => DateOrder.MonthFirst, _ => null });

    private static readonly OptionValue<DecimalMark> DecimalMarks = Choice<DecimalMark>(
        [new("point", "point: 1.5"), new("comma", "comma: 1,5")],
        text => text switch { "point" or "dot" or "." => DecimalMark.Point, "comma" or "," => DecimalMark.Comma, _ => null });

    public static OptionGroup<ReadOptions> All { get; } = new()
    {
        {
            OptionNames.Column, Repeated("FIELD=HEADER", NameChoice.Parse),
            "What a column means, as in \"due=Ship by\"; ignore=HEADER skips it",
            (options, choice) => options with { Columns = [.. options.Columns, choice] }, options => options.Columns
        },
        {
            OptionNames.Table, Repeated("TABLE=NAME", NameChoice.Parse),
            "What a sheet or file holds, as in jobs=Week12; ignore=NAME skips it",
            (options, choice) => options with { Tables = [.. options.Tables, choice] }, options => options.Tables
        },
        {
            OptionNames.RowStatus, Repeated("plan|skip=WORD", NameChoice.Parse), "Whether rows with this status are still work",
            (options, choice) => options with { Statuses = [.. options.Statuses, choice] }, options => options.Statuses
        },
        {
            OptionNames.Family, Repeated("FAMILY=SPELLING", NameChoice.Parse), "Another spelling of a family's name",
            (options, choice) => options with { Families = [.. options.Families, choice] }, options => options.Families
        },
        {
            OptionNames.Blank, Repeated("FIELD=VALUE", NameChoice.Parse), "What the empty cells of a column of jobs stand for",
            (options, choice) => options with { Blanks = [.. options.Blanks, choice] }, options => options.Blanks
        },
        {
            OptionNames.HiddenRows, Named<HiddenRows>(), "What to do with the rows that a workbook hides (read, with a doubt)",
            (options, choice) => options with { HiddenRows = choice }, options => options.HiddenRows, "Hidden rows"
        },
        {
            OptionNames.TimeUnit, TimeUnits, "For tables: the unit of durations, where a header states none",
            (options, unit) => options with { TimeUnit = unit }, options => options.TimeUnit, "Unit of durations"
        },
        {
            OptionNames.DateOrder, DateOrders, "For tables: how to read 03/04/2026",
            (options, order) => options with { DateOrder = order }, options => options.DateOrder, "Order in dates"
        },
        {
            OptionNames.Decimal, DecimalMarks, "For tables: how to read 1,234 and 1.234",
            (options, mark) => options with { DecimalMark = mark }, options => options.DecimalMark, "Decimal mark"
        },
        {
            OptionNames.TimeZone, OptionValue.Zone(), "For tables: the zone of their date-times, such as Europe/Berlin",
            (options, zone) => options with { TimeZone = zone }, options => options.TimeZone, "Time zone"
        },
        {
            OptionNames.Start, Time("DATE-TIME|now"), "For tables and prices: when time 0 is",
            (options, start) => options with { Start = start }, "Time 0"
        },
        {
            OptionNames.Encoding, Text("NAME"), "For tables that are not Unicode: the code page (windows-1252)",
            (options, name) => options with { Encoding = name }, options => options.Encoding, "Code page"
        },
    };
}
