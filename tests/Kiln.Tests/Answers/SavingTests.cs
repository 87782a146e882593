using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Answers;

public class SavingTests
{
    // Waiting an hour for b saves a load, and c is urgent.
    private static readonly ProblemData Day = With(
        Lot("a") with { Due = 9 }, Lot("b") with { Release = 1, Due = 9 }, Lot("c", "cool") with { Release = 2, Due = 5 }) with
    {
        Machines = [Oven with { BatchCost = 100, HourlyCost = 10 }],
    };

    [Theory]
    [InlineData("fcfs", "A 0 to 4 hot: a|A 4 to 8 hot: b|A 8 to 11 cool: c")]
    [InlineData("full-load", "A 1 to 5 hot: a, b|A 5 to 8 cool: c")]
    public void The_rules_load_as_a_shop_does(string rule, string batches) =>
        Assert.Equal(batches, string.Join('|', Scheduler.Solve(new(Day), new() { Method = rule }).Schedule.Batches));

    [Fact]
    public void The_saving_is_in_late_jobs_loads_hours_and_money() => Assert.Equal(
        new(3, new(6, 1, 3, 11, 410, 0), new(0, 0, 2, 7, 270, 0)) { Rule = "fcfs" },
        Scheduler.Solve(new(Day), Brief with { BaselineRule = "FCFS" }).Baseline!.Saving);

    [Fact]
    public void A_rule_that_misses_a_queue_time_still_runs_the_job()
    {
        var data = Day with { Jobs = [.. Day.Jobs.Select(job => job with { LatestStart = job.Id == "c" ? 3 : null })] };
        var saving = Scheduler.Solve(new(data), Brief with { BaselineRule = "fcfs" }).Baseline!.Saving!;
        Assert.Equal((3, 3, 1), (saving.Jobs, saving.Baseline.Loads, saving.Baseline.LoadsBreakingRules));
    }

    [Fact]
    public void A_log_is_priced_as_it_happened()
    {
        // It ran long, before b had come, and a a second time.
        var saving = Against(Run("A", 0, 5, "a", "b"), Run("A", 5, 8, "c"), Run("A", 8, 10, "a")).Baseline!.Saving!;
        Assert.Equal(new(4, 2, 3, 10, 400, 1), saving.Baseline);
    }

    [Fact]
    public void Both_sides_count_the_same_jobs()
    {
        var result = Against(Run("A", 1, 5, "a", "b"), Run("A", 5, 9, "stranger"), Run("Elsewhere", 0, 9, "other"));
        var saving = result.Baseline!.Saving!;
        Assert.Equal((2, 1), (saving.Jobs, saving.OnlyInPlan));
        Assert.Equal(saving.Baseline, saving.Plan);
        Assert.Contains(result.Warnings, warning => warning.Contains("leaves out \"c\""));
    }

    [Fact]
    public void A_log_need_not_name_steps_but_must_have_them_all()
    {
        Step[] steps = [new() { Family = "hot" }, new() { Family = "cool" }];
        var problem = new Problem(With(new() { Id = "a", Steps = steps, Due = 8 }, new() { Id = "b", Steps = steps }));
        var log = PlanOf(Run("A", 0, 4, "a", "b"), Run("A", 6, 9, "a"));
        var saving = Scheduler.Solve(problem, Brief with { BaselineLog = log }).Baseline!.Saving!;
        Assert.Equal((1, 1, 0), (saving.Jobs, saving.Baseline.LateJobs, saving.Baseline.LoadsBreakingRules));
    }

    [Fact]
    public void A_log_of_another_problem_is_refused()
    {
        Assert.Contains("none of the problem's jobs", Assert.Throws<InputException>(() => Against(Run("A", 0, 4, "x"))).Message);
        Assert.Contains("not a machine", Assert.Throws<InputException>(() => Against(Run("Z", 0, 4, "a"))).Message);
    }

    [Fact]
    public void The_rules_take_every_problem_and_a_plan_saves_nothing_against_itself()
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var problem = Plants.Draw(seed, 14);
            var options = new SolveOptions { Method = seed % 4 < 2 ? "fcfs" : "full-load" };
            var plan = Scheduler.Solve(problem, options).Schedule;
            if (seed % 3 == 0) options = options with { Previous = plan, Now = 2, Freeze = 2 };
            var result = Scheduler.Solve(problem, options with { BaselineRule = options.Method });
            Plants.AssertValid(problem, result.Schedule);
            Assert.Equal(0, result.Baseline!.Saving!.Plan.LoadsBreakingRules);
            if (result.Schedule.Batches.Count == 0) continue;
            var saving = Scheduler.Solve(problem, options with { BaselineLog = result.Schedule }).Baseline!.Saving!;
            Assert.Equal(saving.Plan, saving.Baseline with { LoadsBreakingRules = 0 });
            if (result.Schedule.Unscheduled.Count == 0) Assert.Equal(result.Schedule.Objective, saving.Plan.Objective);
        }
    }

    private static SolveResult Against(params Batch[] log) => Scheduler.Solve(new(Day), Brief with { BaselineLog = PlanOf(log) });
}
