using System.Text.Json.Nodes;
using static Kiln.Cli.Tests.Sandbox;

namespace Kiln.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly Sandbox box = new();

    [Theory]
    [InlineData(2, 7, 11, 3, 1670)]
    [InlineData(4, 9, 13, 5, 1530)]
    public void Check_prices_the_energy_example(int b2, int b3, int b1, int b4, int cost)
    {
        var outcome = Run("check", Paths.Case("energy-example"), EnergyPlan(b2, b3, b1, b4));
        Assert.Equal(0, outcome.ExitCode);
        Assert.Matches($@"energyCost +{cost}\s", outcome.Output);
    }

    [Fact]
    public void Check_lists_every_broken_rule_and_exits_with_3()
    {
        var plan = EnergyPlan(0, 4, 11, 3);
        var outcome = Run("check", Paths.Case("energy-example"), plan);
        Assert.Equal(3, outcome.ExitCode);
        Assert.Contains("not valid: 2 violations", outcome.Output);
        var verdict = JsonNode.Parse(Run("check", Paths.Case("energy-example"), plan, "--json").Output)!;
        Assert.Equal(["overlap", "release"],
            verdict["violations"]!.AsArray().Select(violation => (string?)violation!["rule"]).Order());
    }

    [Fact]
    public void Check_does_not_believe_a_stated_objective()
    {
        var outcome = Run("check", Paths.Case("energy-example"), EnergyPlan(2, 7, 11, 3, "\"objective\": 99,"));
        Assert.Contains("states an objective of 99, but it comes to 1670", outcome.Error);
    }

    [Fact]
    public void Convert_turns_a_benchmark_file_into_json()
    {
        Assert.Equal(0, Run("convert", box.Write("daste.txt", "1\n10\n7 8 1 19\n"), "--out", box.PathOf("p.json")).ExitCode);
        var text = File.ReadAllText(box.PathOf("p.json"));
        Assert.Contains("""{"id":"J1","size":8,"duration":7,"due":19}""", text);
        Assert.Equal(text, Run("convert", box.PathOf("p.json")).Output);
    }

    [Fact]
    public void Convert_makes_a_folder_of_tables_and_fills_it_again()
    {
        var (problem, folder) = (Paths.Case("queue-time"), box.PathOf("tables") + "/");
        Assert.Equal(0, Run("convert", problem, "--out", folder).ExitCode);
        Assert.Equal(0, Run("convert", problem, "--out", folder).ExitCode);
        Assert.Equal(Run("convert", problem).Output, Run("convert", folder).Output);
        Assert.Contains("would be lost", Run("convert", folder, "--out", box.PathOf("tables")).Error);
    }

    [Fact]
    public void A_plan_never_replaces_a_list_in_which_the_jobs_were_looked_up()
    {
        const string parts = "Part No,Recipe,Piece weight (kg)\nP-1,Harden,0.8\nP-2,Anneal,6";
        box.Write("orders.csv", "Order No,Part No,Qty,Hours\n1001,P-1,200,4\n1002,P-2,50,5");
        box.Write("furnaces.csv", "Furnace,Max load (kg)\nF1,600");
        var list = box.Write("parts.csv", parts);
        Assert.Contains("would be lost", Run("solve", box.Folder, "--iterations", "1", "--out", list).Error);
        Assert.Equal(parts, File.ReadAllText(list));
    }

    [Fact]
    public void A_bad_file_prints_a_line_for_each_error()
    {
        var path = box.Write("p.json",
            """{ "machines": [{ "id": "M", "capacity": 0 }], "jobs": [{ "id": "a", "duration": -1 }] }""");
        var outcome = Run("solve", path);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Collection(outcome.Error.TrimEnd().Split('\n'),
            line => Assert.StartsWith($"error: {path}, line 1, machines[0].capacity: 0", line),
            line => Assert.StartsWith($"error: {path}, line 1, jobs[0].duration: -1", line));
    }

    [Fact]
    public void Methods_lists_the_whole_catalogue()
    {
        var text = Run("methods").Output;
        Assert.All(["auto", "search", "cp-sat", "atc-batc", "mmas-mje", "paco"], name => Assert.Contains($"  {name} ", text));
        Assert.Contains("--set ants", Run("methods", "mmas-mje").Output);
        Assert.Equal(Catalog.All.Methods.Count, JsonNode.Parse(Run("methods", "--json").Output)!.AsArray().Count);
    }

    [Fact]
    public void Help_is_no_error_but_an_unknown_command_is()
    {
        Assert.Equal(0, Run("solve", "--help").ExitCode);
        Assert.Contains("bench", Run().Output);
        Assert.Equal(2, Run("solve").ExitCode);
        var outcome = Run("slove", "p.json", "--time", "1");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("Did you mean \"solve\"?", outcome.Error);
    }

    public void Dispose() => box.Dispose();

    private string EnergyPlan(int b2, int b3, int b1, int b4, string fields = "") => box.Write("plan.json", $$"""
        { {{fields}} "batches": [
          { "machine": "M1", "start": {{b2}}, "jobs": ["B2"] }, { "machine": "M1", "start": {{b3}}, "jobs": ["B3"] },
          { "machine": "M1", "start": {{b1}}, "jobs": ["B1"] }, { "machine": "M2", "start": {{b4}}, "jobs": ["B4"] },
          { "machine": "M2", "start": 12, "jobs": ["B5"] }] }
        """);
}
