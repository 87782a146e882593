using System.Text.Json.Nodes;
using Kiln.Files;

namespace Kiln.Cli.Tests;

public sealed class QuestionTests : IDisposable
{
    private static readonly string[] Brief = ["--method", "search", "--iterations", "3000", "--threads", "1"];
    private static readonly string Week = Sandbox.Example("questions/week.json");
    private static readonly string Rush = Sandbox.Example("questions/rush.json");
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void The_commands_of_the_manual_run_in_their_order()
    {
        var commands = File.ReadLines(Path.Combine(Paths.Root, "docs", "questions.md"))
            .Where(line => line.StartsWith("kiln ", StringComparison.Ordinal)).Select(line => line.Split(' ')[1..]).ToList();
        Assert.Equal(["compare", "promise", "simulate", "solve"], commands.Select(words => words[0]).Distinct().Order());
        var printed = "";
        foreach (var words in commands)
        {
            var run = Sandbox.Run([.. words.Select(Locate), .. Brief]);
            Assert.True(run.ExitCode == 0 && !run.Error.Contains("warning"), $"{string.Join(' ', words)}: {run.Error}");
            printed += run.Output;
        }

        Assert.All(["Harmless", "Job at risk", "in use, full", "Saving against the rule fcfs", "Saving against the plant's log"],
            text => Assert.Contains(text, printed));

        string Locate(string word) => word.StartsWith("examples/", StringComparison.Ordinal) ? Path.Combine(Paths.Root, word)
            : Path.GetExtension(word) is ".json" or ".html" ? box.PathOf(word) : word;
    }

    [Fact]
    public void A_promise_from_tables_gives_plans_that_pass_the_check()
    {
        var rush = box.PathOf("rush.xlsx");
        Sandbox.Run("convert", Rush, "--out", rush);
        string[] now = ["--now", "2026-05-04T10:00"];
        var answer = Json(["promise", rush, "WO-225", "--previous", Plan("plan.csv"), "--freeze", "1", .. now]);
        foreach (var name in new[] { "harmless", "soonest" })
        {
            Assert.StartsWith("2026-05-0", (string)answer[name]!["end"]!);
            Assert.Equal(
                0, Sandbox.Run(["check", rush, box.Write("p.json", answer[name]!["schedule"]!.ToJsonString()), .. now]).ExitCode);
        }

        Assert.IsType<JsonArray>(answer["soonest"]!["delayed"]);
    }

    [Fact]
    public void A_simulation_without_noise_gives_the_measures_of_the_plan()
    {
        var plan = Plan("plan.json");
        var answer = Json("simulate", Week, plan);
        foreach (var (name, value) in JsonNode.Parse(File.ReadAllText(plan))!["measures"]!.AsObject())
        {
            Assert.Equal((decimal)value!, (decimal)answer["measures"]![name]!["mean"]!);
            Assert.Equal((decimal)value!, (decimal)answer["measures"]![name]!["p90"]!);
        }

        Assert.Equal(("WO-201", 0), ((string)answer["jobs"]![0]!["job"]!, (int)answer["jobs"]![0]!["limitChance"]!));
    }

    [Fact]
    public void A_comparison_names_its_files()
    {
        var scenarios = Json("compare", Week, Rush)["scenarios"]!.AsArray();
        Assert.Equal([Week, Rush], scenarios.Select(each => (string)each!["file"]!));
        Assert.All(scenarios, each => Assert.True((decimal)each!["objective"]! >= (decimal)each["lowerBound"]!));
    }

    [Fact]
    public void The_saving_is_in_the_schedule_which_can_still_be_read()
    {
        var answer = Json("solve", Week, "--baseline", Sandbox.Example("questions/log.csv"));
        Assert.Equal(12, (int)answer["saving"]!["baseline"]!["loads"]!);
        Assert.NotEmpty(ScheduleFile.Read(box.Write("p.json", answer.ToJsonString()), ProblemFile.Read(Week)).Batches);
    }

    [Theory]
    [InlineData("promise WEEK WO-999 --previous PLAN", "no job \"WO-999\"")]
    [InlineData("promise WEEK WO-201", "--previous")]
    [InlineData("simulate WEEK PLAN --overrun 10", "such as 10%")]
    [InlineData("simulate WEEK PLAN --out PLAN", "would be lost")]
    [InlineData("simulate HEAT PLAN", "another problem")]
    [InlineData("compare WEEK HEAT", "--objective")]
    [InlineData("solve WEEK --baseline fifo", "\"fcfs\"")]
    [InlineData("solve HEAT --baseline PLAN", "none of the problem's jobs")]
    public void A_bad_question_gets_a_clear_error(string line, string error)
    {
        var run = Sandbox.Run([.. line.Split(' ').Select(word => word switch
        {
            "WEEK" => Week,
            "HEAT" => Sandbox.Example("heat-treatment.json"),
            "PLAN" => Plan("plan.json"),
            _ => word,
        })]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(error, run.Error);
    }

    private static JsonNode Json(params string[] args)
    {
        var run = Sandbox.Run([.. args, "--json", .. Brief]);
        Assert.True(run.ExitCode == 0, run.Error);
        return JsonNode.Parse(run.Output)!;
    }

    private string Plan(string name)
    {
        Sandbox.Run("solve", Week, "--method", "fcfs", "--out", box.PathOf(name));
        return box.PathOf(name);
    }
}
