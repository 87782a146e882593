using Kiln.Files;
using Kiln.Literature;

namespace Kiln.Cli.Tests;

public sealed class ResearchCommandTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void Generate_writes_the_same_problem_to_a_folder_a_file_and_standard_output()
    {
        string[] command =
            ["generate", "klemmt", "--set", "m=3,4", "--set", "j=20", "--set", "f=4", "--set", "u=0.7", "--seed", "5"];
        Assert.Equal(0, Sandbox.Run([.. command, "--out", sandbox.PathOf("u0.7")]).ExitCode);
        Assert.Equal(0, Sandbox.Run([.. command, "--out", sandbox.PathOf("one.json")]).ExitCode);
        Assert.Equal(4, Directory.GetFiles(sandbox.PathOf("u0.7")).Length);
        var text = File.ReadAllText(sandbox.PathOf("u0.7/m3-j20-f4-u0.7-1.json"));
        Assert.Equal(text, File.ReadAllText(sandbox.PathOf("one.json")));
        Assert.Equal(text, Sandbox.Run(command).Output);
        Assert.Equal(80, ProblemFile.Read(sandbox.PathOf("one.json")).Jobs.Count);
    }

    [Fact]
    public void Without_a_name_the_choices_are_listed()
    {
        Assert.Contains("utilisation (u)", Sandbox.Run("generate").Output);
        Assert.Contains("moench-almeder", Sandbox.Run("study").Output);
    }

    [Theory]
    [InlineData("generate klemt", "Did you mean \"klemmt\"")]
    [InlineData("generate klemmt --set machines", "FACTOR=LEVEL")]
    [InlineData("generate klemmt --set m=6", "from 2 to 5")]
    [InlineData("generate klemmt --set m=3 --set machines=4", "set twice")]
    [InlineData("generate klemmt --count 3", "Name a folder")]
    [InlineData("generate klemmt --count 100000", "at most 100000")]
    [InlineData("study klemmt --method acs", "does not run \"acs\"")]
    public void Bad_usage_is_refused_with_a_mend(string arguments, string message)
    {
        var outcome = Sandbox.Run(arguments.Split(' '));
        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void A_study_writes_its_tables_resumes_and_restarts()
    {
        string[] command = ["study", "klemmt", "--sample", "2", "--method", "batc-ii", "--out", sandbox.Folder];
        Assert.Equal(3, Sandbox.Run(new CancellationToken(canceled: true), command).ExitCode);
        var outcome = Sandbox.Run(command);
        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains("4 of 4 runs", outcome.Error);
        Assert.Contains("(0.999)", outcome.Output);
        Assert.Contains("| Overall", File.ReadAllText(sandbox.PathOf("tables.md")));
        Assert.StartsWith("table,row,column,", File.ReadAllText(sandbox.PathOf("tables.csv")));
        Assert.Equal(5, File.ReadAllLines(sandbox.PathOf("runs.csv")).Length);
        Assert.Contains("0 runs to make; resuming after 4", Sandbox.Run(command).Error);
        Assert.Contains("4 runs to make.", Sandbox.Run([.. command, "--restart"]).Error);
    }

    [Fact]
    public void A_study_draws_the_papers_figure_and_links_to_it()
    {
        var outcome = Sandbox.Run(
            "study", "klemmt", "--sample", "1", "--set", "j=2", "--set", "f=4", "--method", "mip-30s-1", "--out", sandbox.Folder);
        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains("1 figure as SVG", outcome.Error);
        Assert.Contains("](figure-2.svg)", File.ReadAllText(sandbox.PathOf("tables.md")));
        Assert.Contains(">MIP M1<", File.ReadAllText(sandbox.PathOf("figure-2.svg")));
    }

    [Fact]
    public void A_study_goes_on_to_its_follow_up_runs()
    {
        var outcome = Sandbox.Run(
            "study", "balasubramanian-tuning", "--sample", "1", "--set", "n=24", "--set", "t=0.6", "--method", "atc-ga1a-batc",
            "--out", sandbox.Folder);
        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains("| 80/0.7/0.005", outcome.Output);
        Assert.Contains("atc-ga1a-batc:step-3", File.ReadAllText(sandbox.PathOf("runs.csv")));
    }

    [Theory]
    [InlineData("2", "16", 0)]
    [InlineData("3", "24", 1)]
    public void ACS_seldom_misses_the_proven_optimum_of_the_papers_small_sizes(string machines, string jobs, int mostMisses)
    {
        var misses = 0;
        var levels = new Dictionary<string, string> { ["m"] = machines, ["f"] = machines, ["n"] = jobs, ["b"] = "4" };
        foreach (var problem in Research.FindDesign("moench-almeder").Cases(levels, 1).Select(each => each.Draw(1)))
        {
            var options = new SolveOptions { Catalog = Catalog.All, Threads = 1 };
            var proof = Scheduler.Solve(problem, options with { Method = "exact", TimeLimit = TimeSpan.FromMinutes(2) }).Schedule;
            Assert.Equal(ScheduleStatus.Optimal, proof.Status);
            var found = Scheduler.Solve(problem, options with { Method = "acs" }).Schedule.Objective;
            Assert.InRange(found, proof.Objective, proof.Objective * 1.05m);
            if (found > proof.Objective) misses++;
        }

        Assert.InRange(misses, 0, mostMisses);
    }
}
