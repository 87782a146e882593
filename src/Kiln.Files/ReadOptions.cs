namespace Kiln.Files;

/// <summary>What a problem's file leaves open, or what should replace a part of it.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// How many equal machines there are, where the file lists none. One, if only <see cref="Capacity"/> is given.
    /// </summary>
    public int? Machines { get; init; }

    /// <summary>The capacity of those machines.</summary>
    public decimal? Capacity { get; init; }

    /// <summary>Replaces the file's objective.</summary>
    public Objective? Objective { get; init; }

    /// <summary>Replaces the file's tie-break. <see cref="Objective.None"/> breaks no ties.</summary>
    public Objective? TieBreak { get; init; }

    /// <summary>The fields of columns whose headers Kiln does not know, or would read otherwise.</summary>
    public IReadOnlyList<NameChoice> Columns { get; init; } = [];

    /// <summary>The tables that sheets or files hold, where their names and headers do not show it.</summary>
    public IReadOnlyList<NameChoice> Tables { get; init; } = [];

    /// <summary>The unit of a problem in tables, and so of each number whose header states none.</summary>
    public TimeUnit? TimeUnit { get; init; }

    /// <summary>The IANA zone of date-times in tables that have no offset.</summary>
    public string? TimeZone { get; init; }

    /// <summary>
    /// The date-time of time 0, or <c>now</c>, in place of the earliest release of a problem in tables. Where a problem's
    /// times are numbers, it says where they lie among the <see cref="Prices"/>.
    /// </summary>
    public string? Start { get; init; }

    /// <summary>
    /// The present: a date-time, a time of the problem, or <c>now</c>. It gives time 0 to tables that state none.
    /// <see cref="ReadAccount.Now"/> has it as a time of the problem, for the options of a run.
    /// </summary>
    public string? Now { get; init; }

    /// <summary>
    /// When all work must have ended: a date-time, a date for the end of that day, or a time of the problem. It becomes the
    /// deadline of every job that has no earlier one.
    /// </summary>
    public string? FinishBy { get; init; }

    /// <summary>
    /// Kilowatts while processing: <c>90</c> for every machine that has no power, or <c>Furnace 1=90</c> for that one.
    /// </summary>
    public IReadOnlyList<string> Powers { get; init; } = [];

    /// <summary>What <c>now</c> means, and what shows that a plan starts in the past.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>What the words of a status column mean: <c>plan</c> or <c>skip</c>, then the word.</summary>
    public IReadOnlyList<NameChoice> Statuses { get; init; } = [];

    /// <summary>Spellings of one family: the family, then another name for it.</summary>
    public IReadOnlyList<NameChoice> Families { get; init; } = [];

    /// <summary>What the empty cells of the jobs' columns stand for: a field, then its value.</summary>
    public IReadOnlyList<NameChoice> Blanks { get; init; } = [];

    /// <summary>What to do with hidden rows. Without it they are read, with a doubt.</summary>
    public HiddenRows? HiddenRows { get; init; }

    /// <summary>The kinds of doubt whose assumptions are right, and which are therefore not raised.</summary>
    public IReadOnlyList<DoubtKind> Accepted { get; init; } = [];

    /// <summary>Makes every doubt an error.</summary>
    public bool Strict { get; init; }

    /// <summary>How to read 03/04/2026, where no other date shows it.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>How to read 1,234 and 1.234, where no other number shows it.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The code page of tables that are not Unicode, such as <c>windows-1250</c>. Windows-1252 by default.</summary>
    public string? Encoding { get; init; }

    /// <summary>A file of electricity prices, which replaces the problem's tariff.</summary>
    public NamedContent? Prices { get; init; }

    /// <summary>The market area, where the prices are given for several.</summary>
    public string? PriceZone { get; init; }

    /// <summary>The unit of prices that state none: <c>kWh</c>, <c>MWh</c>, or <c>p/kWh</c> for pence and cents.</summary>
    public string? PriceUnit { get; init; }

    /// <summary>The IANA zone of a price file's times, where the file does not say.</summary>
    public string? PriceTimeZone { get; init; }

    /// <summary>Whether a lone time in a price file marks the end of its period, and not the start.</summary>
    public bool? PricesStampedAtEnd { get; init; }

    /// <summary>Is told how each table and column was read, and what was assumed.</summary>
    public ReadAccount? Account { get; init; }
}

/// <summary>The order of a date whose year comes last.</summary>
public enum DateOrder
{
    /// <summary>03/04/2026 is 3 April.</summary>
    DayFirst,

    /// <summary>03/04/2026 is 4 March.</summary>
    MonthFirst,
}

/// <summary>What parts a whole number from its fraction.</summary>
public enum DecimalMark
{
    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}
