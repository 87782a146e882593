using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using static Kiln.Files.Tests.Json.Texts;

namespace Kiln.Files.Tests.Json;

public class SchemaTests
{
    private static readonly JsonSchema ProblemSchema = Load("problem");
    private static readonly JsonSchema ScheduleSchema = Load("schedule");
    private static readonly JsonSchema FrontSchema = Load("front");

    public static TheoryData<string> Problems =>
    [
        .. Directory.GetFiles(Path.Combine(Paths.Root, "examples"), "*.json")
            .Concat(Directory.GetFiles(Path.Combine(Paths.Root, "tests", "cases"), "*.json"))
            .Select(path => Path.GetRelativePath(Paths.Root, path)),
    ];

    [Theory]
    [MemberData(nameof(Problems))]
    public void Examples_and_cases_follow_the_schema_as_they_are_and_as_Kiln_writes_them(string path)
    {
        var text = File.ReadAllText(Path.Combine(Paths.Root, path));
        Assert.True(Follows(ProblemSchema, text));
        Assert.True(Follows(ProblemSchema, Write(Read(text))));
    }

    [Fact]
    public void Every_field_is_in_the_schemas()
    {
        Assert.Empty(SchemaCoverage.Missing(typeof(ProblemData), PathOf("problem")));
        Assert.Empty(SchemaCoverage.Missing(typeof(Schedule), PathOf("schedule")));
        Assert.Empty(SchemaCoverage.Missing(typeof(Front), PathOf("front")));
    }

    [Fact]
    public void A_property_that_the_schema_lacks_is_found_at_any_depth() =>
        Assert.Equal(["jobs.colour", "site"], SchemaCoverage.Missing(typeof(LargerProblem), PathOf("problem")));

    [Fact]
    public void Files_with_every_field_follow_the_schemas()
    {
        Assert.True(Follows(ProblemSchema, Fixture("problem.json")));
        Assert.True(Follows(ScheduleSchema, Fixture("schedule.json")));
        Assert.True(Follows(ProblemSchema, EveryRuleJsonTests.ProblemText));
        Assert.True(Follows(ScheduleSchema, EveryRuleJsonTests.ScheduleText));
        var front = $$"""{ "version": 1, "objectives": ["makespan", "energyCost"], "schedules": [{{Fixture("schedule.json")}}] }""";
        Assert.True(Follows(FrontSchema, front));
        Assert.False(Follows(FrontSchema, front.Replace("\"batches\"", "\"loads\"", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_schemas_know_every_measure()
    {
        Assert.Equal(MeasureNames.All, MeasuresIn("problem", "objective"));
        Assert.Equal(MeasureNames.All, MeasuresIn("schedule", "measures"));

        static IEnumerable<string> MeasuresIn(string schema, string field) =>
            JsonNode.Parse(File.ReadAllText(PathOf(schema)))!["properties"]![field]!["properties"]!.AsObject()
                .Select(entry => entry.Key);
    }

    [Theory]
    [InlineData("""{ "id": "a", "duraton": 1 }""")]
    [InlineData("""{ "id": "a", "duration": -1 }""")]
    [InlineData("""{ "id": "a", "duration": 1, "due": "Friday" }""")]
    [InlineData("""{ "duration": 1 }""")]
    public void The_schema_refuses_what_the_reader_refuses(string job)
    {
        Assert.NotEmpty(Errors(WithJobs(job)));
        Assert.False(Follows(ProblemSchema, WithJobs(job, "\"version\": 1")));
    }

    private static string PathOf(string name) => Path.Combine(Paths.Root, "schema", $"{name}.schema.json");

    private static JsonSchema Load(string name) => JsonSchema.FromFile(PathOf(name));

    private static bool Follows(JsonSchema schema, string text) => schema.Evaluate(JsonElement.Parse(text)).IsValid;

    private sealed record LargerProblem(IReadOnlyList<LargerJob> Jobs, string Site);

    private sealed record LargerJob(string Id, string? Colour);
}
