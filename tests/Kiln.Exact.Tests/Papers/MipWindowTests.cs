using Kiln.Exact.Linear;
using Kiln.Exact.Papers;

namespace Kiln.Exact.Tests.Papers;

public class MipWindowTests
{
    // A starts at once and B, released at 1, ends at 8; or both run from 1 to 5. Only B can be late.
    private static readonly Problem Wait = new(new()
    {
        Machines = [new() { Id = "M", Capacity = 2 }],
        Jobs = [new() { Id = "A", Duration = 4, Due = 9 }, new() { Id = "B", Duration = 4, Release = 1, Due = 5 }],
    });

    [Theory]
    [InlineData("0", 3)]
    [InlineData("0.25", 3)]
    [InlineData("0.5", 0)]
    public void It_waits_only_for_a_job_inside_the_window(string window, int tardiness) =>
        Assert.Equal(tardiness, Runs.Solve(Wait, "mip-window", ("window", window)).Objective);

    [Theory]
    [InlineData("5", "0.25", 3)]
    [InlineData("5", "0.5", 0)]
    [InlineData("5", "1", 0)]
    [InlineData("30", "0.25", 3)]
    [InlineData("30", "0.5", 0)]
    [InlineData("30", "1", 0)]
    public void Each_of_the_papers_columns_can_be_set(string seconds, string window, int tardiness)
    {
        var options = Runs.Options("mip-window", ("seconds", seconds), ("window", window)) with { Iterations = null };
        Assert.Equal(tardiness, Scheduler.Solve(Wait, options).Schedule.Objective);
    }

    [Fact]
    public void The_relaxation_of_a_window_sees_that_jobs_must_queue()
    {
        // Four jobs of 4 in batches of two end at 4, 4, 8 and 8. The paper's own rows let them all end at 0.
        var x = new Instance(new(new()
        {
            Machines = [new() { Id = "M", Capacity = 2 }],
            Jobs = [.. Enumerable.Range(0, 4).Select(job => new Job { Id = $"J{job}", Duration = 4 })],
        }));
        var window = new KlemmtWindowModel(x, [0, 1, 2, 3], [2], [0], penalty: 1);
        var relaxation = LinearRelaxation.Solve(window.Model, 0, new(new(null, null, default), 1, () => false), _ => { });
        Assert.Equal(24, relaxation!.Bound.Value, 1e-6);
    }

    [Fact]
    public void A_list_of_one_job_cannot_fill_a_batch() =>
        Assert.Equal(2, Runs.Solve(Wait, "mip-window", ("jobs", "1")).Batches.Count);

    [Fact]
    public void A_window_over_everything_finds_the_optimum()
    {
        foreach (var seed in Runs.Seeds(8))
        {
            var problem = RandomProblems.Draw(seed, allowed: PaperModels.Klemmt.Honours, measures: [Measure.WeightedTardiness]);
            Runs.AssertOptimal(problem, Runs.Solve(problem, "mip-window", ("window", "100"), ("pool", "100"),
                ("penalty", "100000")), seed, proven: false);
        }
    }

    [Fact]
    public void Without_time_the_rule_plans_the_rest_and_says_so()
    {
        var result = Scheduler.Solve(Wait, Runs.Options("mip-window") with { TimeLimit = TimeSpan.FromTicks(1) });
        Assert.Empty(result.Schedule.Unscheduled);
        Assert.Contains(result.Warnings, warning => warning.Contains("BATC", StringComparison.Ordinal));
    }
}
