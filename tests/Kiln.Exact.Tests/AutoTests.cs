using Kiln.Files;

namespace Kiln.Exact.Tests;

public class AutoTests
{
    public static TheoryData<string, string, decimal> Cases { get; } =
    [
        .. from method in new[] { "auto", "exact", "cp-sat" }
           from known in new[]
           {
               ("two-ovens", 720m), ("wait-to-fill", 7), ("initial-state", 12), ("decimal-sizes", 2.3m), ("shift-ends", 13),
               ("queue-time", 63), ("cheap-hours", 500),
           }
           select (method, known.Item1, known.Item2),
    ];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Each_case_is_proven(string method, string name, decimal optimum)
    {
        var schedule = Runs.Solve(ProblemFile.Read(Paths.Case(name)), method);
        Assert.Equal((ScheduleStatus.Optimal, optimum), (schedule.Status, schedule.Objective));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("exact")]
    public void It_agrees_with_enumeration(string method)
    {
        foreach (var seed in Runs.Seeds(25))
        {
            var problem = RandomProblems.Draw(1_000 + seed);
            Runs.AssertOptimal(problem, Runs.Solve(problem, method), seed, PlanningHorizon.Holds(new(problem)));
        }
    }

    [Fact]
    public void Its_search_agrees_with_enumeration_on_problems_too_large_to_enumerate()
    {
        var searched = 0;
        foreach (var seed in Runs.Seeds(40))
        {
            var (problem, unscheduled, objective) = Copies.Draw(seed);
            var result = Scheduler.Solve(problem, Runs.Options("auto"));
            Assert.Equal((seed, unscheduled, objective), (seed, result.Schedule.Unscheduled.Count, result.Schedule.Objective));
            searched += result.Iterations > 0 ? 1 : 0;
        }

        Assert.True(searched >= 5, $"Only {searched} problems reached the search.");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void It_stops_at_a_proof(int threads)
    {
        var options = Runs.Options("auto") with { Iterations = null, TimeLimit = TimeSpan.FromMinutes(5), Threads = threads };
        Assert.Equal(ScheduleStatus.Optimal, Scheduler.Solve(Sized(), options).Schedule.Status);
    }

    [Fact]
    public void Under_iterations_it_proves_the_same_plan_twice()
    {
        var options = Runs.Options("auto") with { Iterations = 1_300_000, Threads = 2 };
        var (first, second) = (Scheduler.Solve(Sized(), options).Schedule, Scheduler.Solve(Sized(), options).Schedule);
        Assert.Equal(ScheduleStatus.Optimal, first.Status);
        Assert.Equal(Runs.Describe(first), Runs.Describe(second));
    }

    [Fact]
    public void Replanning_a_best_plan_moves_nothing()
    {
        var options = Runs.Options("auto") with { Iterations = 1_300_000, Previous = Runs.Solve(Sized(), "exact") };
        var schedule = Scheduler.Solve(Sized(), options).Schedule;
        Assert.Equal((ScheduleStatus.Optimal, 0), (schedule.Status, schedule.Run!.MovedJobs));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("exact")]
    [InlineData("cp-sat")]
    [InlineData("mip")]
    [InlineData("mip-window")]
    public void Cancelling_ends_a_long_run_with_a_whole_plan(string method)
    {
        var problem = new Problem(new()
        {
            Machines = [new() { Id = "A", Capacity = 3 }, new() { Id = "B", Capacity = 4 }],
            Jobs = [.. Enumerable.Range(0, 120).Select(job => new Job { Id = $"J{job}", Family = $"F{job % 7}",
                Duration = 3 + (job % 7), Release = job * 37 % 50, Due = job * 13 % 60 })],
        });
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(400));
        var options = Runs.Options(method) with { Iterations = null, TimeLimit = TimeSpan.FromHours(1) };
        Assert.Equal(ScheduleStatus.Feasible, Scheduler.Solve(problem, options, cancellation.Token).Schedule.Status);
    }

    private static Problem Sized() => new(new()
    {
        Machines = [new() { Id = "M", Capacity = 10 }],
        Jobs = [.. Enumerable.Range(0, 40)
            .Select(job => new Job { Id = $"J{job}", Size = 4 + (job * 7 % 5), Duration = 1 + (job * job % 9) })],
    });
}
