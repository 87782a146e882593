using Kiln.Files;

namespace Kiln.Server.Api;

/// <summary>
/// An option in a query or a form. The routes accept these and the OpenAPI document lists them, so the two agree.
/// </summary>
/// <param name="Name">Its name, in any letter case.</param>
/// <param name="Type">The type of its value; an array may be repeated.</param>
/// <param name="Meaning">What it does.</param>
internal sealed record Option(string Name, Type Type, string Meaning)
{
    public static readonly Option Point = new("point", typeof(int), "One schedule of a front, counted from 0.");

    public static readonly Option AsItIs =
        new("asItIs", typeof(bool), "Takes the previous plan without a search, repaired only where it breaks a rule.");

    public static readonly Option[] Reading = [.. Of(OptionTable.Reading)];

    /// <summary>The table's options, and those that concern the service's runs.</summary>
    public static readonly Option[] Solving =
    [
        .. Of(OptionTable.Solving),
        new(OptionNames.Objectives, typeof(string), "Two measures, such as makespan,energyCost. The run finds their front."),
        new("name", typeof(string), "A name, such as a line's, under which the run is listed and its plan is found again."),
        new("previous", typeof(string), "The id of an earlier run to replan from, or latest for the newest plan of this name."),
        Point with { Meaning = "Where the earlier run is a front, its schedule to replan from." },
        .. Reading,
        new("plant", typeof(string), "The id of a plant, whose plan this run becomes."),
        AsItIs,
        .. Of(QuestionOptionRows.Log),
    ];

    public static readonly Option[] Listing =
    [
        new("page", typeof(int), "Counted from 1."),
        new("pageSize", typeof(int), "From 1 to 500; 50 by default."),
        new("state", typeof(string), "Only runs in this state."),
    ];

    public static readonly Option[] Status = [new("schedule", typeof(bool), "With false, the schedule or front is left out.")];

    /// <summary>The options that are files, and so are parts of a form.</summary>
    public static IEnumerable<string> FileParts =>
        OptionTable.Reading.Where(row => row.Value.Kind == ValueKind.File).Select(row => row.Name);

    public static IEnumerable<Option> Of(IEnumerable<OptionRow> rows) => rows.Where(row => row.Value.Kind != ValueKind.File)
        .Select(row => new Option(row.Name, TypeOf(row.Value), $"{row.Meaning}.{FormOf(row.Value)}"));

    private static Type TypeOf(OptionValue value) => value switch
    {
        { IsRepeated: true } => typeof(string[]),
        { Kind: ValueKind.Whole } => value.Most > int.MaxValue ? typeof(long) : typeof(int),
        { Kind: ValueKind.Number } => typeof(double),
        { Kind: ValueKind.Flag } => typeof(bool),
        _ => typeof(string),
    };

    private static string FormOf(OptionValue value) => value switch
    {
        { Choices.Count: > 0 } => $" One of: {string.Join(", ", value.Choices.Select(choice => choice.Value))}.",
        { Kind: ValueKind.Text or ValueKind.Time } => $" Written as {value.Placeholder}.",
        _ => "",
    };
}
