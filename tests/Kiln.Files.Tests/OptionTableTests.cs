using System.Reflection;
using System.Text;

namespace Kiln.Files.Tests;

public class OptionTableTests
{
    private static readonly List<OptionRow> Rows =
        [.. OptionTable.Reading, .. OptionTable.Solving, .. QuestionOptionRows.Simulating, .. QuestionOptionRows.Log];

    [Fact]
    public void Every_name_that_a_message_can_give_is_one_row()
    {
        Assert.Distinct(Rows.Select(row => row.Name), StringComparer.OrdinalIgnoreCase);

        // The measures of a front are no option of a solve, and each program takes them in its own way.
        var names = typeof(OptionNames).GetFields().Select(field => (string)field.GetValue(null)!)
            .Except([OptionNames.Objectives]);
        Assert.Empty(names.Except(Rows.Select(row => row.Name)));
    }

    [Fact]
    public void Every_reading_option_of_the_library_has_a_row()
    {
        var (unset, set) = (new ReadOptions(), OptionTable.Reading.Apply(new(), Everything()));
        var untouched = Properties().Where(property => Equals(property.GetValue(unset), property.GetValue(set)));
        Assert.Equal([nameof(ReadOptions.Account), nameof(ReadOptions.Clock)],
            untouched.Select(property => property.Name).Order());
    }

    [Fact]
    public void A_saved_reading_gives_back_all_that_holds_from_day_to_day()
    {
        var options = OptionTable.Reading.Apply(new(), Everything());
        using var stream = new MemoryStream();
        SavedReading.Write(options with { Columns = [.. options.Columns, .. options.Columns] }, stream);
        var read = SavedReading.Read(new("reading.json", stream.ToArray()));
        string[] ofOneRun = ["Now", "FinishBy", "Start", "Strict", "Objective", "TieBreak", "Prices"];
        Assert.All(Properties(), property =>
            Assert.Equal(property.GetValue(ofOneRun.Contains(property.Name) ? new() : options), property.GetValue(read)));
    }

    [Fact]
    public void Options_beside_a_saved_reading_go_before_it()
    {
        var given = new GivenOptions();
        given.Add("reading", File("""{ "options": { "machines": 2, "capacity": "6", "column": ["due=A"] } }"""));
        given.Add("machines", ["3"]);
        given.Add("column", ["due=B"]);
        var options = OptionTable.Reading.Apply(new(), given);
        Assert.Equal((3, 6m), (options.Machines, options.Capacity));
        Assert.Equal(["A", "B"], options.Columns.Select(choice => choice.Name));
    }

    [Theory]
    [InlineData("Job,Duration", "r.json, line 1: This is not a saved reading")]
    [InlineData("[]", "r.json: This is not a saved reading")]
    [InlineData("""{ "jobs": [] }""", "r.json: This is not a saved reading")]
    [InlineData("""{ "version": 2, "options": {} }""", "A newer Kiln")]
    [InlineData("""{ "options": { "colunm": "due=A" } }""", "Did you mean \"column\"?")]
    [InlineData("""{ "options": { "prices": "p.csv" } }""", "keeps no option \"prices\"")]
    [InlineData("""{ "options": { "machines": [1, 2] } }""", "more than one value")]
    [InlineData("""{ "options": { "machines": null } }""", "neither a text nor a number")]
    [InlineData("""{ "options": { "dateOrder": "ymd" } }""", "r.json, dateOrder: \"ymd\" will not do. Give dmy or mdy.")]
    public void A_wrong_saved_reading_is_refused_with_its_cause(string json, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => SavedReading.Read(File(json))).Message);

    [Fact]
    public void Every_wrong_value_is_reported_with_its_option()
    {
        var given = new GivenOptions();
        given.Add("machines", ["1.5"]);
        given.Add("column", ["due"]);
        given.Add("accept", ["3"]);
        var errors = Assert.Throws<InputException>(() => OptionTable.Reading.Apply(new(), given)).Errors;
        Assert.Equal(["machines", "column", "accept"], errors.Select(error => error.Option));
    }

    [Fact]
    public void The_command_and_the_service_word_one_remedy_their_own_ways()
    {
        var error = InputError.InOption("timeZone", "It is wrong.",
            new("dateOrder", "dmy", "mdy"), new("column", "due=Ship by") { Purpose = "If it is due" },
            new("now") { Example = "8" });
        Assert.Equal(
            "--time-zone: It is wrong. Give --date-order dmy or --date-order mdy. If it is due, give --column \"due=Ship by\". "
                + "Give --now, as in --now 8.",
            OptionWording.Command.Describe(error));
        Assert.Equal(
            "timeZone: It is wrong. Give dateOrder=dmy or dateOrder=mdy. If it is due, give column=\"due=Ship by\". "
                + "Give the option now, as in now=8.",
            error.ToString());
    }

    private static PropertyInfo[] Properties() => typeof(ReadOptions).GetProperties();

    private static NamedContent File(string text) => new("r.json", Encoding.UTF8.GetBytes(text));

    private static GivenOptions Everything()
    {
        var given = new GivenOptions();
        foreach (var row in OptionTable.Reading)
        {
            if (row.Value.Kind == ValueKind.File) given.Add(row.Name, File("""{ "options": {} }"""));
            else given.Add(row.Name, [Sample(row.Value)]);
        }

        return given;
    }

    private static string Sample(OptionValue value) => value switch
    {
        { Choices: [.., var last] } => last.Value,
        { Kind: ValueKind.Flag } => "true",
        { Kind: ValueKind.Text } => "makespan=2",
        _ => "3",
    };
}
