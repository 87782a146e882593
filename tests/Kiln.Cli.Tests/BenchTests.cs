using static Kiln.Cli.Tests.Sandbox;

namespace Kiln.Cli.Tests;

public sealed class BenchTests : IDisposable
{
    private readonly Sandbox box = new();

    [Fact]
    public void Ratios_hits_and_records_follow_from_the_best_known_values()
    {
        // Each problem is one job, so every method ends at its duration.
        List(("hit", 10, "10"), ("miss", 12, "10"), ("record", 9, "10"), ("zero", 5, "0"));
        var outcome = Bench("--method", "mip", "--out", box.PathOf("rows.csv"), "--parallel", "2");
        Assert.Equal(0, outcome.ExitCode);
        Assert.Matches(@"mean ratio to best known +1\.0333", outcome.Output);
        Assert.Matches("best known reached +2 of 4", outcome.Output);
        Assert.Matches("below best known +1 of 4", outcome.Output);
        Assert.Matches("miss.json .* BOUND ABOVE BEST KNOWN", outcome.Output);
        Assert.Contains(File.ReadAllLines(box.PathOf("rows.csv")),
            line => line.StartsWith("miss.json,mip,1,optimal,0,", StringComparison.Ordinal) && line.Contains(",12,10,1.2,"));
        Assert.Equal(0,
            Run("check", box.PathOf("record.json"), Assert.Single(Directory.GetFiles(box.PathOf("records")))).ExitCode);
    }

    [Fact]
    public void An_incomplete_plan_is_no_record()
    {
        box.Write("p.json",
            """{ "machines": [{ "id": "M", "capacity": 1 }], "jobs": [{ "id": "a", "duration": 1, "size": 2 }] }""");
        box.Write("best-known.csv", "file,bestKnown\np.json,5\n");
        var outcome = Bench("--method", "search");
        Assert.Equal(3, outcome.ExitCode);
        Assert.Matches("best known reached +0 of 1", outcome.Output);
        Assert.False(Directory.Exists(box.PathOf("records")));
    }

    [Fact]
    public void Methods_are_compared_in_pairs_and_a_refusal_loses()
    {
        File.Copy(Paths.Case("queue-time"), box.PathOf("p.json"));
        box.Write("best-known.csv", "\uFEFFfile,bestKnown\r\n\"p.json\", 63\r\n,\r\n");
        var output = Bench("--method", "search:60,mmas-mje", "--set", "ants=2").Output;
        Assert.Matches("p.json +mmas-mje +refused", output);
        Assert.Matches(@"at least as good as mmas-mje +1 of 1 \(100 %\) +-", output);
        Assert.Matches("at least as good as search:60 +- +0 of 1", output);
    }

    [Fact]
    public void A_sample_is_spread_evenly_over_what_the_filter_leaves()
    {
        var set = new BenchSet("", [.. Enumerable.Range(0, 20).Select(i => new BenchEntry($"{(i < 9 ? 'a' : 'b')}-{i}.json"))]);
        Assert.Equal(["a-1.json", "a-4.json", "a-7.json"], set.Choose(["a-*.json"], 3).Entries.Select(entry => entry.File));
        Assert.Equal(20, set.Choose([], 50).Entries.Count);
    }

    [Fact]
    public void Fronts_are_compared_by_hypervolume()
    {
        // The front is (1, 10) and (2, 4). From the reference (3.1, 11.8) it covers 10.38, and the listed one 12.58.
        box.Write("p.json", """
            { "machines": [{ "id": "M", "capacity": 1, "power": 1 }], "jobs": [{ "id": "a", "duration": 1 }],
              "tariff": { "prices": [{ "from": 0, "price": 10 }, { "from": 1, "price": 4 }] } }
            """);
        box.Write("p.front.csv", "makespan,energyCost\n1,10\n2,2\n");
        var output = Bench("--method", "mip").Output;
        Assert.Matches(@"mean hypervolume to published +0\.8251", output);
        Assert.Matches(@"published points covered +50\.0 %", output);
    }

    [Theory]
    [InlineData("No file matches", "--filter", "zzz")]
    [InlineData("not a number of seconds", "--method", "search:soon")]
    [InlineData("finds only fronts", "--method", "paco")]
    [InlineData("None of the methods has a parameter", "--set", "nonsense=1")]
    [InlineData("is not an address", "--service", "planner")]
    public void Bad_usage_is_refused_before_any_run(string expected, params string[] options)
    {
        List(("p", 1, "1"));
        var outcome = Bench(options);
        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(expected, outcome.Error);
    }

    [Fact]
    public void A_bad_list_names_its_lines()
    {
        List(("p", 1, "1"));
        box.Write("best-known.csv", "file,bestKnown\np.json,many\n\nabsent.json,1\n");
        Assert.Matches("(?s)line 2: \"many\".*line 4: There is no file \"absent.json\"", Bench().Error);
    }

    public void Dispose() => box.Dispose();

    private Outcome Bench(params string[] options) =>
        Run(["bench", box.Folder, "--iterations", "5000", "--threads", "1", "--save", box.PathOf("records"), .. options]);

    private void List(params (string Name, int Duration, string Best)[] problems)
    {
        foreach (var (name, duration, _) in problems)
            box.Write($"{name}.json",
                $$"""{ "machines": [{ "id": "M", "capacity": 1 }], "jobs": [{ "id": "a", "duration": {{duration}} }] }""");
        box.Write("best-known.csv",
            string.Concat(problems.Select(problem => $"{problem.Name}.json,{problem.Best}\n").Prepend("file,bestKnown\n")));
    }
}
