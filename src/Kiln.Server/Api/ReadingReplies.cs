using Kiln.Files;

namespace Kiln.Server.Api;

/// <summary>How a problem was read.</summary>
/// <param name="Problem">Null where there are errors.</param>
/// <param name="Tables">Each sheet or file.</param>
/// <param name="Errors">What must be mended.</param>
/// <param name="Warnings">The notices and the doubts, as sentences.</param>
/// <param name="Notices">What was left out or converted for a plain reason.</param>
/// <param name="Doubts">The guesses that could change the plan.</param>
/// <param name="Reading">
/// The choices, to be sent in the part <c>reading</c> with the next export. Null where there are errors.
/// </param>
internal sealed record ReadingReply(
    RawJson? Problem, IReadOnlyList<TableReply> Tables, IReadOnlyList<ErrorReply> Errors, IReadOnlyList<string> Warnings,
    IReadOnlyList<NoticeReply> Notices, IReadOnlyList<DoubtReply> Doubts, RawJson? Reading);

/// <summary>An error. Its message is its cause followed by its remedies, worded as options of a query.</summary>
internal sealed record ErrorReply(
    string Place, string Message, string? File, string? Sheet, int? Row, string? Column, string? Option, string Cause,
    IReadOnlyList<Remedy> Remedies)
{
    public static ErrorReply Of(InputError error, CellPlace? cell = null) => new(
        error.Place, OptionWording.Query.Describe(error.Message, error.Remedies),
        cell?.File, cell?.Sheet, cell?.Row, cell?.Column, error.Option, error.Message, error.Remedies);
}

internal sealed record VerdictReply(
    bool Valid, decimal Objective, IReadOnlyDictionary<string, decimal> Measures, int Unscheduled,
    IReadOnlyList<Violation> Violations, IReadOnlyList<DoubtReply> Doubts);

internal sealed record NoticeReply(string Cause, IReadOnlyList<Remedy> Remedies);

internal sealed record DoubtReply(
    string Kind, string Place, string Message, string? File, string? Sheet, int? Row, string? Column, string Cause,
    IReadOnlyList<Remedy> Remedies)
{
    public static DoubtReply Of(Doubt doubt) => new(
        Doubt.NameOf(doubt.Kind), doubt.Place?.ToString() ?? "", OptionWording.Query.Describe(doubt.Message, doubt.Remedies),
        doubt.Place?.File, doubt.Place?.Sheet, doubt.Place?.Row, doubt.Place?.Column, doubt.Message, doubt.Remedies);
}

/// <summary>A row of the table of options.</summary>
internal sealed record OptionReply(
    string Name, string Group, string Kind, string Meaning, string? Label, bool Repeated, decimal? Least, decimal? Most,
    IReadOnlyList<OptionChoice> Choices)
{
    public static IEnumerable<OptionReply> All =>
        [.. OptionTable.Reading.Select(row => Of(row, "reading")), .. OptionTable.Solving.Select(row => Of(row, "solving"))];

    private static OptionReply Of(OptionRow row, string group) => new(
        row.Name, group, row.Value.Kind.ToString().ToLowerInvariant(), row.Meaning, row.Label, row.Value.IsRepeated,
        row.Value.Least, row.Value.Most, row.Value.Choices);
}
