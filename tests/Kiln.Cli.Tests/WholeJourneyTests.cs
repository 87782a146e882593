using System.Globalization;
using Kiln.Files;

namespace Kiln.Cli.Tests;

/// <summary>Random problems with every rule go through the commands in turn, each reading what the last one wrote.</summary>
public sealed class WholeJourneyTests : IDisposable
{
    private static readonly string[] Formats = ["json", "csv", "xlsx"];
    private static readonly string[] Brief = ["--iterations", "3000", "--threads", "1"];
    private readonly Sandbox box = new();

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 18)];

    public void Dispose() => box.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_problem_is_solved_checked_explained_replanned_and_traded_off(int seed)
    {
        var problem = Draw(seed);
        var (source, plan) = (box.PathOf($"problem.{Formats[seed % 3]}"), box.PathOf($"plan.{Formats[seed / 3 % 3]}"));
        ProblemFile.Write(problem, source);
        var first = Solve(problem, source, "--out", plan, "--out", box.PathOf("plan.html"), "--out", box.PathOf("plan.svg"));
        Assert.Matches("^The schedule (is valid|breaks no rule)", Sandbox.Run("check", source, plan).Output);
        Assert.Equal(0, Sandbox.Run("explain", source, plan, problem.Jobs[^1].Id).ExitCode);

        var now = first.Batches.Select(batch => batch.End).DefaultIfEmpty().Max() * (seed % 5) / 5;
        var second = Solve(problem, source, "--previous", plan, "--now", now.ToString(CultureInfo.InvariantCulture));
        Assert.Equal(Past(first), Past(second));
        Assert.True((second.Unscheduled.Count, second.Objective).CompareTo((first.Unscheduled.Count, first.Objective)) <= 0,
            $"Nothing changed, but the replan costs {second.Objective} against {first.Objective}.");

        var front = box.PathOf("front.json");
        var run = Sandbox.Run(["front", source, "--objectives", "makespan,weightedCompletion", "--out", front, .. Brief]);
        Assert.True(run.ExitCode is 0 or 3, run.Error);
        Assert.All(ScheduleFile.ReadFront(front, problem).Schedules, point =>
            Assert.Empty(Checker.Check(problem, point).Violations));

        string[] Past(Schedule schedule) =>
        [
            .. schedule.Batches.Where(batch => batch.Start < now)
                .SelectMany(batch => batch.Jobs.Select(job => $"{job} {batch.Machine} {Wording.Number(batch.Start)}")).Order(),
        ];
    }

    // Half of them run through the night on which the clocks go back.
    private static Problem Draw(int seed)
    {
        var problem = RandomProblems.Draw(seed, jobs: 3 + (seed % 23), machines: 3);
        var night = new Clock { Start = new(2026, 10, 24, 22, 0, 0, TimeSpan.FromHours(2)), TimeZone = "Europe/Berlin" };
        return seed % 2 == 0 ? problem : new(problem.Data with { Clock = night });
    }

    private Schedule Solve(Problem problem, string source, params string[] options)
    {
        var run = Sandbox.Run(["solve", source, "--json", .. Brief, .. options]);
        Assert.True(run.ExitCode is 0 or 3, run.Error);
        var schedule = ScheduleFile.Read(box.Write("printed.json", run.Output), problem);
        var report = Checker.Check(problem, schedule);
        Assert.Empty(report.Violations);
        Assert.Equal(Math.Round(report.Objective, 4), Math.Round(schedule.Objective, 4));
        Assert.Equal(schedule.Unscheduled.Count > 0 ? 3 : 0, run.ExitCode);
        return schedule;
    }
}
