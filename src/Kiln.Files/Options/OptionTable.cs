namespace Kiln.Files;

/// <summary>
/// The one table of options. The command, the service, its OpenAPI document and the page are made from it, so a new option is
/// one row in the file of its group.
/// </summary>
internal static class OptionTable
{
    /// <summary>For everything that reads a problem.</summary>
    public static OptionGroup<ReadOptions> Reading { get; } =
        new() { SavedReading.Rows, ProblemOptionRows.All, TableOptionRows.All, PriceOptionRows.All, DoubtOptionRows.All };

    /// <summary>For everything that solves one.</summary>
    public static OptionGroup<SolveOptions> Solving { get; } =
        new() { RunOptionRows.All, SearchOptionRows.All, QuestionOptionRows.Margin, QuestionOptionRows.Baseline };

    /// <summary>Of the options for a problem, those that also hold for a plan of it.</summary>
    public static ReadOptions ForPlan(ReadOptions options) => new()
    {
        DateOrder = options.DateOrder,
        DecimalMark = options.DecimalMark,
        Encoding = options.Encoding,
        Accepted = options.Accepted,
        Strict = options.Strict,
        Account = options.Account,
    };
}
