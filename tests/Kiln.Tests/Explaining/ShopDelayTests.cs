using Kiln.Explaining;

namespace Kiln.Tests.Explaining;

/// <summary>Lateness under shifts, routes, parts and the past.</summary>
public class ShopDelayTests
{
    private static readonly Machine DayOven = new()
    {
        Id = "M",
        Capacity = 1,
        Staffed = Staffing.ToLoadAndUnload,
        Shifts = [new() { From = new(8, 0), To = new(16, 0) }],
    };

    [Fact]
    public void A_job_ends_when_it_is_unloaded_and_closed_time_counts_once()
    {
        // B runs into the night and is unloaded at 32. A then runs to 42, and is unloaded at 56; alone, at 32.
        var problem = Of([DayOven], new() { Id = "A", Duration = 10, Due = 30 }, new() { Id = "B", Duration = 10 });
        var plan = Plan(problem, On("M", 8, "B"), On("M", 32, "A"));
        var delay = Assert.Single(Delays.Explain(problem, plan));
        Assert.Equal((56, 32, 2, 24), (delay.End, delay.EarliestEnd, delay.Unavoidable, delay.ForMachine));
        Assert.Equal((10, 22, 0), (delay.Worst.Wait.Busy, delay.Worst.Wait.Stopped, delay.Worst.Wait.Idle));
        var text = Told(problem, plan, "A");
        Assert.All(["(unloaded at 56)", "waits 14 hours to be unloaded", "outside its shifts for 22"],
            part => Assert.Contains(part, text));
    }

    [Fact]
    public void The_step_that_lost_the_time_is_named_with_its_wait_and_limit()
    {
        Step[] steps =
        [
            new() { Id = "wash", Duration = 1, Machines = ["W"] },
            new() { Id = "bake", Duration = 2, Machines = ["O"], MinWait = 1, MaxWait = 9 },
        ];
        var problem = Of([Plain("W"), Plain("O")], new() { Id = "A", Steps = steps, Due = 5 }, new() { Id = "B", Duration = 9 });
        var plan = Plan(problem, On("W", 2, "A", "wash"), On("O", 0, "B"), On("O", 9, "A", "bake"));
        var delay = Assert.Single(Delays.Explain(problem, plan));
        Assert.Equal((4, 0), (delay.EarliestEnd, delay.Unavoidable));
        Assert.Equal([1, 5], delay.Steps.Select(step => step.ForMachine));
        var text = Told(problem, plan, "A");
        Assert.Contains("Step \"bake\" loses the most: 5 hours.", text);
        Assert.Contains("It waits 6 hours after \"wash\", at least 1, at most 9.", text);
    }

    [Fact]
    public void A_divided_job_is_late_once_by_its_last_part()
    {
        var problem = Of([Plain("M")], new Job { Id = "A", Size = 2, SplitBy = 1, Duration = 3, Due = 2 });
        var delay = Assert.Single(Delays.Explain(problem, Plan(problem, On("M", 3, "A", part: 1), On("M", 0, "A", part: 2))));
        Assert.Equal((1, 3, 1), (delay.Unavoidable, delay.ForMachine, delay.Worst.Item.Part));
    }

    [Fact]
    public void Waiting_for_a_job_that_comes_first_is_charged_to_other_jobs()
    {
        var problem = Of([Plain("M"), Plain("N")],
            new() { Id = "A", Duration = 1, Due = 1, After = ["B"] }, new() { Id = "B", Duration = 4 });
        var delay = Assert.Single(Delays.Explain(problem, Plan(problem, On("N", 0, "B"), On("M", 4, "A"))));
        Assert.Equal((4, 0, "B"), (delay.ForJobs, delay.ForMachine, delay.Worst.Predecessor));
    }

    [Fact]
    public void No_plan_avoids_the_past_although_its_jobs_have_left()
    {
        var problem = new Problem(new()
        {
            Machines = [Plain("M")],
            Jobs = [new() { Id = "A", Duration = 1, Due = 1 }],
            Started = [new() { Machine = "M", Start = 1, End = 6, Jobs = ["gone"] }],
        });
        var plan = Plan(problem, On("M", 8, "A")) with { Run = new("search", 1, 1, 0) { Now = 3 } };
        var delay = Assert.Single(Delays.Explain(problem, plan));
        Assert.Equal((7, 6, 2), (delay.EarliestEnd, delay.Unavoidable, delay.ForMachine));
        Assert.Contains("1 to 6: \"gone\"", Told(problem, plan, "A"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_rush_job_behind_a_running_batch_and_its_setup_blames_nobody(bool knowsPresent)
    {
        var problem = new Problem(new()
        {
            Machines = [Plain("M")],
            Jobs =
            [
                new() { Id = "Old", Family = "hot", Duration = 8 },
                new() { Id = "Rush", Family = "cool", Duration = 2, Due = 9 },
            ],
            Setups = [new() { From = "hot", To = "cool", Duration = 1 }],
            Started = [new() { Machine = "M", Start = 4, Jobs = ["Old"] }],
        });
        var plan = Scheduler.Solve(problem, Solving.Shop.Brief with { Now = knowsPresent ? 6 : null }).Schedule;
        var delay = Assert.Single(Delays.Explain(problem, plan));
        Assert.Equal((6, 0, 0, 0), (delay.Unavoidable, delay.ForJobs, delay.ForMachine, delay.Worst.Wait.Idle));
        var text = Told(problem, plan, "Rush");
        Assert.Contains("\"M\" was already running a batch, until 12.", text);
        Assert.DoesNotContain("Old", text);
    }

    [Fact]
    public void Under_every_rule_the_parts_add_up_and_no_plan_beats_the_unavoidable_one()
    {
        var explained = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var problem = RandomProblems.DrawShop(
                seed, RandomProblems.ShopRules | RandomProblems.RouteRules, measures: [Measure.MachineTime]);
            var plan = BruteForce.Optimum(problem);
            var delays = Delays.Explain(problem, plan);
            Assert.Equal(plan.Measures.GetValueOrDefault(Measure.LateJobs), delays.Count);
            Assert.Equal(
                plan.Measures.GetValueOrDefault(Measure.WeightedTardiness),
                delays.Sum(delay => delay.Job.Weight * delay.Lateness));
            if (delays.Count == 0) continue;
            var soonest = new PlanOutline(
                problem, BruteForce.Optimum(new(problem.Data with { Objective = Objective.Of(Measure.WeightedCompletion) })));
            foreach (var delay in delays)
            {
                Assert.False(soonest.EndOf(problem.IndexOfJob(delay.Job.Id)) < delay.EarliestEnd, $"Seed {seed}");
                Assert.All(delay.Steps, step => Assert.True(
                    step is { ForJobs: >= 0, ForMachine: >= 0, Wait: { Setup: >= 0, Stopped: >= 0, Idle: >= 0 } },
                    $"Seed {seed}"));
                explained++;
            }
        }

        Assert.True(explained > 50, $"Only {explained} jobs were late.");
    }

    private static Machine Plain(string id) => new() { Id = id, Capacity = 1 };

    private static Problem Of(Machine[] machines, params Job[] jobs) => new(new() { Machines = machines, Jobs = jobs });

    private static Batch On(string machine, int start, string job, string? step = null, int? part = null) =>
        new(machine, start, 0, null, [job])
        {
            Items = [new() { Job = job, Step = step, Part = part, Size = part is null ? null : 1 }],
        };

    private static Schedule Plan(Problem problem, params Batch[] batches)
    {
        var plan = new Schedule { Batches = [.. batches.Select(problem.Complete)] };
        Assert.Empty(Checker.Check(problem, plan).Violations);
        return plan;
    }

    private static string Told(Problem problem, Schedule plan, string job) =>
        string.Join('\n', new DelayWording(problem).Describe(JobAccount.Of(problem, plan, problem.FindJob(job)!)));
}
