using System.Text.Json;

namespace Kiln.Files;

/// <summary>A guess that reading had to make, and that could change the plan.</summary>
/// <param name="Kind">What sort of guess it is.</param>
/// <param name="Place">The table, column or first cell that it concerns; null where it concerns the whole problem.</param>
/// <param name="Message">What was found and what was assumed, in sentences that name no option.</param>
/// <param name="Remedies">The options that settle it, any one of which will do. The likeliest comes first.</param>
public sealed record Doubt(DoubtKind Kind, CellPlace? Place, string Message, IReadOnlyList<Remedy> Remedies)
{
    /// <summary>The place, the message, then the remedies.</summary>
    public override string ToString() => AsError().ToString();

    internal InputError AsError() => new(Place?.ToString() ?? "", Message) { Remedies = Remedies };

    /// <summary>The remedy for an assumption that is right.</summary>
    internal static Remedy Accepting(DoubtKind kind) => new(OptionNames.Accept, NameOf(kind)) { Purpose = "If that is right" };

    /// <summary>A kind as options and JSON spell it, such as <c>noFamily</c>.</summary>
    internal static string NameOf(DoubtKind kind) => JsonNamingPolicy.CamelCase.ConvertName(kind.ToString());
}

/// <summary>The sorts of <see cref="Doubt"/>.</summary>
public enum DoubtKind
{
    /// <summary>A column that looks like a rule was not used.</summary>
    IgnoredColumn,

    /// <summary>A sheet or file that looks like a part of the problem was not used.</summary>
    IgnoredTable,

    /// <summary>A column was given a field on weak evidence, or another column could have given it.</summary>
    GuessedColumn,

    /// <summary>A unit is not stated, or does not agree with that of another column.</summary>
    Unit,

    /// <summary>A cell is empty in a column whose other cells have values.</summary>
    Blank,

    /// <summary>A row is hidden, as by a filter.</summary>
    HiddenRow,

    /// <summary>A sheet is hidden.</summary>
    HiddenSheet,

    /// <summary>A row's status does not show whether it is still to be planned.</summary>
    Status,

    /// <summary>No job has a family, so any jobs may share a batch.</summary>
    NoFamily,

    /// <summary>Two names differ so little that they may be one.</summary>
    Spelling,

    /// <summary>Time 0 was guessed, or lies in the past.</summary>
    Start,

    /// <summary>A value can be read in two ways.</summary>
    Value,

    /// <summary>A row may not be what it was read as: a repeat, a total, or a row that was cut short.</summary>
    Row,

    /// <summary>The prices can be read in more than one way.</summary>
    Prices,
}

/// <summary>What to do with the rows that a workbook hides, as a filter does.</summary>
public enum HiddenRows
{
    /// <summary>They count like any other.</summary>
    Read,

    /// <summary>They are left out.</summary>
    Skip,
}
