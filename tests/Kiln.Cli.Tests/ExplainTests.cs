using System.Text.Json;

namespace Kiln.Cli.Tests;

public sealed class ExplainTests : IDisposable
{
    private const string Problem = """
        { "machines": [{ "id": "M", "capacity": 2 }],
          "jobs": [{ "id": "[red]", "release": 1, "duration": 4, "due": 3 }, { "id": "B", "release": 4, "duration": 4,
              "due": 20 },
                   { "id": "C\u001b[2J", "duration": 10 }, { "id": "Huge", "size": 3, "duration": 1 }] }
        """;

    private const string Plan = """
        { "batches": [{ "machine": "M", "start": 0, "end": 10, "jobs": ["C\u001b[2J"] },
                      { "machine": "M", "start": 10, "end": 14, "jobs": ["[red]", "B"] }],
          "unscheduled": [{ "job": "Huge", "reason": "It fits no machine." }] }
        """;

    private readonly Sandbox sandbox = new();

    [Theory]
    [InlineData("[red]", "Job \"[red]\" is 11 hours late.")]
    [InlineData("[red]", "No plan could avoid: 2 hours")]
    [InlineData("[red]", "Waiting for the batch's other jobs: 3 hours\n  Job \"B\" is released last, at 4.")]
    [InlineData("[red]", "runs 1 other batch for 6 hours:\n      0 to 10: \"C\\u001b[2J\"")]
    [InlineData("B", "is on time, with 6 hours to spare")]
    [InlineData("C\u001b[2J", "has no due date")]
    [InlineData("Huge", "is unscheduled. It fits no machine.")]
    public void It_tells_what_happened_to_a_job(string job, string expected)
    {
        var outcome = Explain(Plan, job);
        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.Contains(expected, outcome.Output.ReplaceLineEndings("\n"), StringComparison.Ordinal);
        Assert.DoesNotContain('\u001b', outcome.Output);
    }

    [Fact]
    public void It_answers_programs_in_json()
    {
        var answer = JsonElement.Parse(Explain(Plan, "[red]", "--json").Output);
        string[] parts = ["lateness", "unavoidable", "waitingForJobs", "waitingForMachine"];
        Assert.Equal([11, 2, 3, 6], parts.Select(part => answer.GetProperty(part).GetInt32()));
        Assert.Equal("C\u001b[2J", answer.GetProperty("occupiedBy")[0].GetProperty("jobs")[0].GetString());
    }

    [Fact]
    public void An_unknown_job_gets_a_suggestion()
    {
        var outcome = Explain(Plan, "huge");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("Did you mean \"Huge\"?", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_broken_schedule_is_explained_with_a_warning()
    {
        var outcome = Explain(Plan.Replace("10, \"end\": 14", "0, \"end\": 4", StringComparison.Ordinal), "[red]");
        Assert.Equal(3, outcome.ExitCode);
        Assert.Contains("is 1 hour late", outcome.Output, StringComparison.Ordinal);
        Assert.Contains("breaks rules", outcome.Error, StringComparison.Ordinal);
    }

    public void Dispose() => sandbox.Dispose();

    private Outcome Explain(string plan, params string[] args) =>
        Sandbox.Run(["explain", sandbox.Write("problem.json", Problem), sandbox.Write("plan.json", plan), .. args]);
}
