using System.Text.Json.Nodes;

namespace Kiln.Cli.Tests.Commands;

public sealed class FrontCommandTests : IDisposable
{
    // One job of two hours, at each of three prices.
    private const string Saved = """
        { "version": 1, "objectives": ["makespan", "energyCost"], "schedules": [
          { "measures": { "makespan": 2, "energyCost": 200 },
              "batches": [{ "machine": "M", "start": 0, "end": 2, "jobs": ["A"] }] },
          { "measures": { "makespan": 4, "energyCost": 80 },
              "batches": [{ "machine": "M", "start": 2, "end": 4, "jobs": ["A"] }] },
          { "measures": { "makespan": 12, "energyCost": 40 },
              "batches": [{ "machine": "M", "start": 10, "end": 12, "jobs": ["A"] }] } ] }
        """;

    private const string Oven = """
        { "machines": [{ "id": "M", "capacity": 1, "power": 10 }], "jobs": [{ "id": "A", "duration": 2 }],
          "tariff": { "prices": [{ "from": 0, "price": 10 }, { "from": 2, "price": 4 }, { "from": 10, "price": 2 }] } }
        """;

    private static readonly string[] Search = ["front", Paths.Case("energy-example"), "--method", "paco", "--iterations", "3"];
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void The_summary_says_how_much_later_and_cheaper_and_marks_the_knee()
    {
        var output = FromSaved().Output;
        Assert.Contains("plan 3 against plan 1: 10 h later, 160 cheaper (80.0 %)", output);
        Assert.Contains("plan 2: 2 h later, 120 cheaper (60.0 %); that is 75.0 % of the whole gain", output);
        Assert.Matches(@"\n2 knee +4 h +80 ", output);
    }

    [Theory]
    [InlineData("first", 0)]
    [InlineData("Knee", 2)]
    [InlineData("3", 10)]
    [InlineData("last", 10)]
    public void Any_point_is_written_as_an_ordinary_schedule(string point, int start)
    {
        var outcome = FromSaved("--point", point, "--out", box.PathOf("plan.json"), "--json");
        Assert.Equal((0, start), (outcome.ExitCode, (int)JsonNode.Parse(outcome.Output)!["batches"]![0]!["start"]!));
        Assert.Equal(0, Sandbox.Run("check", box.PathOf("oven.json"), box.PathOf("plan.json")).ExitCode);
    }

    [Fact]
    public void A_front_is_ordered_by_its_first_measure_and_reads_back()
    {
        var outcome = Sandbox.Run([.. Search, "--objectives", "energyCost, makespan", "--json", "--out",
            box.PathOf("front.json")]);
        var front = JsonNode.Parse(outcome.Output)!;
        Assert.Equal(["energyCost", "makespan"], front["objectives"]!.AsArray().Select(name => (string)name!));
        var costs = front["schedules"]!.AsArray().Select(schedule => (decimal)schedule!["measures"]!["energyCost"]!).ToList();
        Assert.Equal(costs.Order(), costs);
        Assert.Equal(
            outcome.Output,
                Sandbox.Run("front", Paths.Case("energy-example"), "--from", box.PathOf("front.json"), "--json").Output);
    }

    [Fact]
    public void An_unscheduled_job_is_named_and_exits_3()
    {
        var problem = box.Write(
            "big.json", Oven.Replace("\"jobs\": [", "\"jobs\": [{ \"id\": \"Big\", \"duration\": 1, \"size\": 2 }, "));
        var outcome = Sandbox.Run("front", problem, "--method", "daco", "--iterations", "1");
        Assert.Equal(3, outcome.ExitCode);
        Assert.Contains("1 job in each plan. In plan 1, Big:", outcome.Output);
    }

    [Theory]
    [InlineData("--objectives", "makespan", "Name two measures")]
    [InlineData("--objectives", "makespan,energyCots", "Did you mean \"energyCost\"")]
    [InlineData("--objectives", "makespan,makespan", "named twice")]
    [InlineData("--point", "0", "a plan's number")]
    [InlineData("--point", "99", "There is no plan 99")]
    [InlineData("--out", "front.bmp", "front.bmp")]
    public void Bad_options_exit_2_with_a_mend(string option, string value, string expected)
    {
        var outcome = Sandbox.Run([.. Search, option, value]);
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(expected, outcome.Error);
    }

    [Theory]
    [InlineData("\"price\": 4", "\"price\": 5", "Plan 2 is not of this problem. Its energyCost has changed")]
    [InlineData("\"duration\": 2", "\"duration\": 3", "Plan 1 is not of this problem")]
    public void A_saved_front_of_another_problem_is_refused(string old, string changed, string expected)
    {
        var outcome = Sandbox.Run("front", box.Write("other.json", Oven.Replace(old, changed)), "--from",
            box.Write("front.json", Saved));
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(expected, outcome.Error);
    }

    [Fact]
    public void One_plan_is_not_written_over_its_front()
    {
        Assert.Equal(2, FromSaved("--point", "1", "--out", box.PathOf("front.json")).ExitCode);
        Assert.Equal(Saved, File.ReadAllText(box.PathOf("front.json")));
    }

    private Outcome FromSaved(params string[] more) =>
        Sandbox.Run(["front", box.Write("oven.json", Oven), "--from", box.Write("front.json", Saved), .. more]);
}
