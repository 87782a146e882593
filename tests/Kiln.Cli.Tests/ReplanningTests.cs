using System.Diagnostics;
using System.Text.Json.Nodes;
using static Kiln.Cli.Tests.Sandbox;

namespace Kiln.Cli.Tests;

/// <summary>The cases of tests/replanning, through the command.</summary>
public sealed class ReplanningTests : IDisposable
{
    private const int EndedBySigterm = 143;

    private static readonly string[] OneMoreLot =
    [
        "solve", Case("one-more-lot.json"), "--previous", Case("one-more-lot.plan.json"), "--now", "2026-03-02T12:20",
        "--method", "search", "--threads", "1",
    ];

    private readonly Sandbox box = new();

    private string Plan => box.PathOf("plan.json");

    [Fact]
    public void A_cool_down_holds_through_a_chain_of_replans_although_the_hot_job_has_left()
    {
        Solve(Case("cool-down.json"));
        var problem = Without("cool-down.json", "H");
        foreach (var now in new[] { "4", "5", "6", "9.5" }) Assert.Equal("10", Start(Replan(problem, now), "C"));
    }

    [Fact]
    public void A_running_batch_stays_although_the_one_before_it_has_left()
    {
        Solve(Case("running-batch.json"));
        Assert.StartsWith("2026-03-02T13:00", Start(Replan(Without("running-batch.json", "H1"), "2026-03-02T14:00"), "H2"));
    }

    [Fact]
    public void A_setup_under_way_does_not_begin_again()
    {
        Solve(Case("setup-under-way.json"));
        foreach (var now in new[] { "1", "2", "3" }) Assert.Equal("6", Start(Replan(Case("setup-under-way.json"), now), "A"));
    }

    [Theory]
    [InlineData("2027-01-04T09:00")]
    [InlineData("2027-01-04T11:00")]
    public void A_typed_end_keeps_the_oven_full(string now)
    {
        var plan = Solve(
            Case("late-batch.csv"), "--machines", "1", "--capacity", "1", "--previous", Case("late-batch.plan.csv"), "--now",
                now);
        Assert.StartsWith("2027-01-04T14:00", (string?)BatchOf(plan, "A")["end"]);
        Assert.StartsWith("2027-01-04T14:00", Start(plan, "B"));
    }

    [Fact]
    public void Overtime_stands_and_only_a_check_without_the_present_judges_it()
    {
        const string now = "2027-01-05T06:00";
        var plan = Solve(Case("overtime.csv"), "--previous", Case("overtime.plan.csv"), "--now", now);
        Assert.StartsWith("2027-01-04T17:00", Start(plan, "A"));
        Assert.Equal(ExitCode.Done, Run("check", Case("overtime.csv"), Plan, "--now", now).ExitCode);
        Assert.Equal(ExitCode.Incomplete, Run("check", Case("overtime.csv"), Plan, "--now", "2027-01-04T16:00").ExitCode);
        var whole = Run("check", Case("overtime.csv"), Plan);
        Assert.Equal(ExitCode.Incomplete, whole.ExitCode);
        Assert.Contains("give --now", whole.Error);
    }

    [Fact]
    public void A_job_bridges_two_pins()
    {
        var plan = Solve(Case("pins-with-a-bridge.json"));
        Assert.Equal(("1", 3), (Start(plan, "b"), (int)plan["objective"]!));
    }

    [Fact]
    public void A_pin_may_lie_before_time_0()
    {
        var plan = Solve(Case("pin-in-the-past.csv"), "--now", "2027-01-04T08:00");
        Assert.StartsWith("2027-01-04T04:00", Start(plan, "A"));
        Assert.StartsWith("2027-01-04T16:00", (string?)BatchOf(plan, "B")["end"]);
    }

    [Fact]
    public void A_job_that_was_not_loaded_waits_for_the_next_batch()
    {
        var plan = Solve(Case("not-loaded.json"), "--previous", Case("not-loaded.plan.json"), "--now", "2");
        Assert.Equal(["0.5", "5", "5"], "ABC".Select(job => Start(plan, $"{job}")));
        Assert.Equal(5, (int)BatchOf(plan, "A")["end"]!);
        Assert.Equal(
            """[{"job":"B","fromMachine":"F","fromStart":0,"machine":"F","start":5},"""
            + """{"job":"C","fromMachine":"F","fromStart":4,"machine":"F","start":5}]""",
            plan["changes"]!["moved"]!.ToJsonString());
    }

    [Fact]
    public void The_summary_takes_a_started_batch_whose_jobs_have_left()
    {
        var outcome = Run("solve", Without("not-loaded.json", "A"), "--now", "2");
        Assert.Equal(ExitCode.Done, outcome.ExitCode);
        Assert.Contains("2: B by 5 h, C by 1 h", outcome.Output);
    }

    [Fact]
    public void One_more_lot_is_added_to_the_old_plan()
    {
        var plan = Solve([.. OneMoreLot[1..], "--iterations", "1"]);
        Assert.InRange((double)plan["objective"]!, 121, 130);
        Assert.Equal(0, (int)plan["run"]!["movedJobs"]!);
    }

    [Fact]
    public void With_a_move_cost_one_more_lot_moves_few_jobs()
    {
        var plan = Solve([.. OneMoreLot[1..], "--iterations", "3000000", "--move-cost", "0.25"]);
        var objective = (double)plan["objective"]!;
        Assert.InRange(objective, 0, 123);
        Assert.InRange(plan["changes"]!["moved"]!.AsArray().Count, 1, 10);
        Assert.Equal(129.5 - objective, (double)plan["changes"]!["gain"]!);
    }

    [Fact]
    public void A_freeze_holds_the_next_day()
    {
        var plan = Solve([.. OneMoreLot[1..], "--iterations", "300000", "--freeze", "24"]);
        Assert.InRange((int)plan["changes"]!["frozenJobs"]!, 50, 200);
        Assert.All(plan["changes"]!["moved"]!.AsArray(),
            move => Assert.True(string.CompareOrdinal((string?)move!["fromStart"], "2026-03-03T12:20") > 0));
    }

    [Theory]
    [InlineData(121, "0.24")]
    [InlineData(20, null)]
    public void Where_many_jobs_move_for_little_the_summary_suggests_a_cost(int objective, string? cost)
    {
        var schedule = new Schedule
        {
            Batches = [],
            Objective = objective,
            Changes = new() { Moved = [.. Enumerable.Repeat(new MovedJob("L1", "OX-1", 0), 100)], Repaired = new(130, 0, 0) },
        };
        var summary = Summary.Of(Files.ProblemFile.Read(Case("one-more-lot.json")), new() { Schedule = schedule }, 100);
        Assert.Contains("over the repaired previous plan (130, which moves none)", summary);
        Assert.Equal(cost, summary.Split("--move-cost ").ElementAtOrDefault(1)?.TrimEnd().TrimEnd('.'));
    }

    [Fact]
    public async Task Sigterm_returns_the_previous_plan_or_a_better_one()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        var problem = Without("one-more-lot.json", "NEW");
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "Kiln.Cli.dll"), "solve", problem, "--previous",
                Case("one-more-lot.plan.json"),
            "--time", "600", "--threads", "1", "--json",
        ];

        // On a busy machine the signal may come before the command has read its files, and then it just ends.
        for (var wait = TimeSpan.FromSeconds(2); ; wait *= 2)
        {
            var dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
            using var process = Process.Start(new ProcessStartInfo(dotnet, arguments) { RedirectStandardOutput = true })!;
            await Task.Delay(wait);
            using (var kill = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"])) await kill.WaitForExitAsync();
            var output = await process.StandardOutput.ReadToEndAsync();
            await process.WaitForExitAsync();
            if (process.ExitCode == EndedBySigterm && wait < TimeSpan.FromMinutes(1)) continue;
            Assert.Equal(ExitCode.Done, process.ExitCode);
            var plan = JsonNode.Parse(output)!;
            Assert.InRange((double)plan["objective"]!, 0, 121);
            Assert.True((double)plan["objective"]! < 121 || (int)plan["run"]!["movedJobs"]! == 0);
            return;
        }
    }

    public void Dispose() => box.Dispose();

    private static string Case(string name) => Path.Combine(Paths.Root, "tests", "replanning", name);

    private static JsonNode BatchOf(JsonNode plan, string job) =>
        plan["batches"]!.AsArray().Single(batch => batch!["jobs"]!.AsArray().Any(id => (string?)id == job))!;

    private static string Start(JsonNode plan, string job) => BatchOf(plan, job)["start"]!.ToString();

    private string Without(string name, string job)
    {
        var problem = JsonNode.Parse(File.ReadAllText(Case(name)))!;
        Assert.Equal(1, problem["jobs"]!.AsArray().RemoveAll(each => (string?)each!["id"] == job));
        return box.Write(name, problem.ToJsonString());
    }

    private JsonNode Replan(string problem, string now) => Solve(problem, "--previous", Plan, "--now", now);

    private JsonNode Solve(params string[] arguments)
    {
        var outcome = Run(["solve", .. arguments, "--out", Plan]);
        Assert.True(outcome.ExitCode == ExitCode.Done, outcome.Error);
        return JsonNode.Parse(File.ReadAllText(Plan))!;
    }
}
