namespace Kiln.Files.Tests;

/// <summary>
/// Tables that the first release wrote. They have times at midnight, and notes called Status, Treatment, Net kg and Locked.
/// </summary>
public sealed class ReleasedTablesTests
{
    [Theory]
    [InlineData("problem.xlsx", "problem.json")]
    [InlineData("problem.csv", "problem.json")]
    [InlineData("folder", "problem.json")]
    [InlineData("template.xlsx", "template.json")]
    public void They_keep_their_meaning_and_raise_no_doubt(string tables, string json)
    {
        var folder = Path.Combine(Paths.Root, "tests", "Kiln.Files.Tests", "Fixtures", "v1", "tables");
        var read = ProblemFile.Read(Path.Combine(folder, tables), Reading.Plain with { Strict = true });
        Assert.Equal(Sample.AsJson(ProblemFile.Read(Path.Combine(folder, json))), Sample.AsJson(read));
    }
}
