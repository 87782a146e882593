using System.Text.Json.Nodes;
using static Kiln.Cli.Tests.Sandbox;

namespace Kiln.Cli.Tests;

public sealed class DoubtTests : IDisposable
{
    private const string BlankSize = "Job,Recipe,Size (kg),Duration (h)\nA,x,600,2\nB,x,,2\n";
    private const string Quick = "--machines 1 --capacity 1000 --method search --iterations 1000 --threads 1";

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void A_doubt_names_its_flag_and_that_flag_settles_it()
    {
        var jobs = box.Write("jobs.csv", BlankSize);
        var run = Solve(jobs);
        Assert.Equal(0, run.ExitCode);
        Assert.Matches("doubt: .*row 3.*--blank", run.Error);
        var settled = Solve(jobs, "--blank", "size=500", "--strict", "--json");
        Assert.DoesNotContain("doubt", settled.Error + settled.Output);
        Assert.Equal(2, JsonNode.Parse(settled.Output)!["batches"]!.AsArray().Count);
    }

    [Fact]
    public void Strict_makes_a_doubt_an_error_and_writes_nothing()
    {
        var jobs = box.Write("jobs.csv", BlankSize);
        var run = Solve(jobs, "--strict", "--out", box.PathOf("plan.json"), "--save-reading", box.PathOf("reading.json"));
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Matches("error: .*row 3.*--blank", run.Error);
        Assert.DoesNotContain("doubt:", run.Error);
        Assert.Equal([jobs], Directory.GetFiles(box.Folder));
        Assert.Equal(0, Solve(jobs, "--strict", "--accept", "blank").ExitCode);
    }

    [Fact]
    public void Json_has_the_doubts_as_data_and_still_reads_back()
    {
        var jobs = box.Write("jobs.csv", BlankSize);
        var plan = box.Write("plan.json", Solve(jobs, "--json").Output);
        var front = Command("front", jobs, "--objectives", "makespan,machineTime", "--json").Output;
        string[] outputs =
        [
            File.ReadAllText(plan), front, Run("check", jobs, plan, "--capacity", "1000", "--json").Output,
            Run("explain", jobs, plan, "A", "--capacity", "1000", "--json").Output,
        ];
        Assert.All(outputs, output =>
        {
            var doubt = Assert.Single(JsonNode.Parse(output)!["doubts"]!.AsArray())!;
            Assert.Equal(("blank", 3, "C"), ((string?)doubt["kind"], (int?)doubt["row"], (string?)doubt["column"]));
            Assert.Equal("blank", (string?)doubt["remedies"]![0]!["option"]);
        });
        Assert.Equal(0, Command("front", jobs, "--from", box.Write("front.json", front)).ExitCode);
    }

    [Fact]
    public void A_saved_reading_reads_the_next_export_the_same_way()
    {
        const string Headers = "Job,Recipe,Xyz,Release\n";
        var reading = box.PathOf("plant.json");
        string[] choices = ["--capacity", "2", "--column", "duration=Xyz", "--save-reading", reading];
        Assert.Equal(0, Run(["convert", box.Write("monday.csv", Headers + "A,x,4,25/03/2086 06:00"), .. choices]).ExitCode);
        var saved = File.ReadAllText(reading);
        var next = Run("convert", box.Write("next.csv", Headers + "B,x,5,03/04/2086 06:00"), "--reading", reading, "--strict",
            "--save-reading", reading);
        var problem = JsonNode.Parse(next.Output)!;
        Assert.Equal(("2086-04-03T06:00:00", 5), ((string?)problem["start"], (int?)problem["jobs"]![0]!["duration"]));
        Assert.Equal(saved, File.ReadAllText(reading));
    }

    [Fact]
    public void A_reading_and_another_file_never_replace_each_other()
    {
        var jobs = box.Write("jobs.csv", BlankSize);
        var plan = box.Write("plan.json", """{ "batches": [] }""");
        var reading = box.Write("reading.json", """{ "options": {} }""");
        Assert.Contains("would be lost", Solve(jobs, "--save-reading", plan).Error);
        Assert.Contains("would be lost", Solve(jobs, "--reading", reading, "--out", reading).Error);
        Assert.Equal(["""{ "batches": [] }""", """{ "options": {} }"""], new[] { plan, reading }.Select(File.ReadAllText));
    }

    [Theory]
    [InlineData("--now")]
    [InlineData("--start")]
    public void The_present_is_taken_from_the_clock(string flag)
    {
        var before = DateTimeOffset.UtcNow;
        var jobs = box.Write("jobs.csv", "Job,Recipe,Duration (h),Due\nA,x,2,2086-01-01");
        var run = Solve(jobs, flag, "now", "--time-zone", "Asia/Tokyo", "--strict", "--json");
        var start = (DateTimeOffset)JsonNode.Parse(run.Output)!["batches"]![0]!["start"]!;
        Assert.InRange(start, before.AddMinutes(-1), DateTimeOffset.UtcNow.AddMinutes(1));
    }

    [Fact]
    public void Rows_that_are_not_work_are_counted()
    {
        var run = Solve(box.Write("jobs.csv", "Job,Recipe,Duration,Status\nA,x,2,Finished\nB,x,2,Finished\nC,x,2,Open"));
        Assert.Contains("Left out 2 rows", run.Error);
        Assert.Contains("1 job in 1 batch", run.Output);
    }

    private static Outcome Solve(string problem, params string[] options) => Command("solve", problem, options);

    private static Outcome Command(string name, string problem, params string[] options) =>
        Run([name, problem, .. Quick.Split(' '), .. options]);
}
