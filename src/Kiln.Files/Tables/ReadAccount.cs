namespace Kiln.Files;

/// <summary>
/// How the input was understood. Put a new one in the reading options: it is filled as reading goes on, so it is there to
/// look at also when reading fails. Not thread-safe.
/// </summary>
public sealed class ReadAccount
{
    private readonly List<TableReading> tables = [];
    private readonly List<string> warnings = [];
    private readonly List<Notice> notices = [];
    private readonly List<Doubt> doubts = [];
    private readonly Dictionary<string, CellPlace> places = [];

    /// <summary>Every sheet or text file that was found, in the order of the input.</summary>
    public IReadOnlyList<TableReading> Tables => tables;

    /// <summary>
    /// What was assumed or left out, each with the option that changes it. The <see cref="Doubts"/> are among them.
    /// </summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The guesses that could change the plan, each with the options that settle it.</summary>
    public IReadOnlyList<Doubt> Doubts => doubts;

    /// <summary><see cref="ReadOptions.Now"/> as a time of the problem; null where it was not given.</summary>
    public decimal? Now { get; internal set; }

    /// <summary>
    /// The options that read the next export of these files in the same way: those that were given, and what the files
    /// showed beyond doubt, such as the order of dates. It has no start, present, objective or prices.
    /// </summary>
    public ReadOptions Choices { get; internal set; } = new();

    /// <summary>The warnings that are not doubts, such as the count of finished orders.</summary>
    internal IReadOnlyList<Notice> Notices => notices;

    /// <summary>
    /// The files in which columns of the jobs were looked up. They are input, although they are no table of the problem.
    /// </summary>
    internal List<string> LookupFiles { get; } = [];

    /// <summary>The sheet, row and column of an error that reading threw; null where it lies in no table.</summary>
    public CellPlace? Locate(InputError error) => places.GetValueOrDefault(error.Place);

    internal void Add(TableReading table) => tables.Add(table);

    internal void Warn(string message, params Remedy[] remedies)
    {
        if (Enter(OptionWording.Query.Describe(message, remedies), notices.Count)) notices.Add(new(message, remedies));
    }

    internal void Raise(Doubt doubt)
    {
        if (doubt.Place is { } place) places[place.ToString()] = place;
        if (Enter(doubt.ToString(), doubts.Count)) doubts.Add(doubt);
    }

    internal InputError Error(CellPlace place, string message, params Remedy[] remedies)
    {
        places[place.ToString()] = place;
        return new(place.ToString(), message) { Remedies = remedies };
    }

    private bool Enter(string warning, int ofItsSort)
    {
        if (ofItsSort >= Limits.Errors || warnings.Contains(warning)) return false;
        warnings.Add(warning);
        return true;
    }
}

/// <summary>A warning, with the options that bear on it.</summary>
internal sealed record Notice(string Message, IReadOnlyList<Remedy> Remedies);

/// <summary>How one sheet or text file was read.</summary>
/// <param name="File">The file's name.</param>
/// <param name="Sheet">The sheet's name; null for a text file.</param>
/// <param name="Table">What it holds: <c>jobs</c>, <c>machines</c> and so on; null where it was left out.</param>
/// <param name="Rows">The number of rows below the header.</param>
/// <param name="Columns">Its columns, from left to right.</param>
/// <param name="Fields">The fields that a column of this table can be given.</param>
public sealed record TableReading(
    string File, string? Sheet, string? Table, int Rows, IReadOnlyList<ColumnReading> Columns, IReadOnlyList<string> Fields);

/// <summary>How one column was read.</summary>
/// <param name="Column">Its letter, as a spreadsheet shows it.</param>
/// <param name="Header">Its header, as written.</param>
/// <param name="Field">The field that it gives; null where it was ignored.</param>
/// <param name="Unit">The unit that its header states, if any.</param>
/// <param name="Sample">Its first value, if any.</param>
public sealed record ColumnReading(string Column, string Header, string? Field, string? Unit, string? Sample);

/// <summary>A place in a table.</summary>
/// <param name="File">The file's name.</param>
/// <param name="Sheet">The sheet's name; null for a text file.</param>
/// <param name="Row">The row, counted from 1 as a spreadsheet shows it; null for the whole table.</param>
/// <param name="Column">The column's letter; null for the whole row.</param>
/// <param name="Header">The column's header, where it has one.</param>
public sealed record CellPlace(string File, string? Sheet, int? Row = null, string? Column = null, string? Header = null)
{
    /// <summary>Such as <c>plan.xlsx, sheet "Lots", row 7, column C "Due"</c>.</summary>
    public override string ToString() => Wording.Printable(File)
        + (Sheet is null ? "" : $", sheet {Wording.Quote(Sheet)}")
        + (Row is null ? "" : $", row {Row}")
        + (Column is null ? "" : $", column {Column}")
        + (string.IsNullOrEmpty(Header) ? "" : $" {Wording.Quote(Header)}");
}
