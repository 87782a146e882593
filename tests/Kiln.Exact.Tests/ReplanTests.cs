using Kiln.Exact.Export;
using Kiln.Exact.Papers;

namespace Kiln.Exact.Tests;

public class ReplanTests
{
    /// <summary>Whatever the past or a freeze fixes of a best plan, the rest can be found again, and nothing better.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_beginning_of_a_best_plan_leads_to_the_optimum(bool freezes)
    {
        // A setup under way belongs to a batch that has not begun, which these previous plans lack.
        const Rules rules = (RandomProblems.ShopRules | RandomProblems.RouteRules) & ~(Rules.Setups | Rules.MachineSetups);
        var compared = 0;
        foreach (var seed in Runs.Seeds(100))
        {
            var problem = Runs.DrawQuick(seed, rules);
            var optimum = BruteForce.Optimum(problem);
            var starts = optimum.Batches.Select(batch => batch.Start).Distinct().Order().ToList();
            if (starts.Count < 2 || optimum.Unscheduled.Count > 0) continue;
            var cut = 1 + (seed % (starts.Count - 1));
            var now = freezes ? starts[cut - 1] : starts[cut];
            var options = Runs.Options("cp-sat") with
            {
                Previous = optimum with { Batches = [.. optimum.Batches.Where(batch => batch.Start < starts[cut])] },
                Now = now,
                Freeze = freezes ? starts[cut] - now : 0,
            };
            var result = Scheduler.Solve(problem, options);

            // A batch that has slid is no longer the best plan's.
            if (result.Warnings.Any(warning => warning.Contains("slides", StringComparison.Ordinal))) continue;
            Runs.AssertOptimal(optimum, result.Schedule, seed);
            compared++;
        }

        Assert.True(compared > 0);
    }

    [Theory]
    [InlineData("cp-sat")]
    [InlineData("exact")]
    public void After_a_poor_past_it_agrees_with_the_exhaustive_search(string method)
    {
        foreach (var seed in Runs.Seeds(40))
        {
            var problem = RandomProblems.DrawShop(seed, jobs: 6, measures: Runs.Unpriced);
            AssertAgrees(problem, method, seed);
        }
    }

    [Fact]
    public void With_a_cost_for_moves_it_agrees_with_the_exhaustive_search()
    {
        const decimal moveCost = 1.3m;
        var moved = 0;
        foreach (var seed in Runs.Seeds(40))
        {
            var problem = RandomProblems.DrawShop(seed, jobs: 5, measures: Runs.Unpriced);
            var poor = Runs.Solve(new(problem.Data with { Objective = Objective.Of(Measure.MachineTime) }), "search");
            var optimum = Replan("search");
            var schedule = Replan("cp-sat");
            Assert.Equal((seed, optimum.Unscheduled.Count, Total(optimum)), (seed, schedule.Unscheduled.Count, Total(schedule)));
            moved += schedule.Run!.MovedJobs!.Value;

            Schedule Replan(string method) =>
                Scheduler.Solve(problem, Runs.Options(method) with { Previous = poor, MoveCost = moveCost }).Schedule;
        }

        Assert.True(moved > 0);

        static decimal? Total(Schedule schedule) => schedule.Objective + (moveCost * schedule.Run!.MovedJobs);
    }

    [Fact]
    public void The_published_models_plan_from_the_machines_outsets()
    {
        foreach (var seed in Runs.Seeds(8))
        {
            var problem = RandomProblems.Draw(seed, 5, PaperModels.Klemmt.Honours, [Measure.WeightedTardiness]);
            AssertAgrees(problem, "mip", seed);
            AssertAgrees(problem, "mip-window", seed, isExact: false);
        }
    }

    [Fact]
    public void A_problem_with_a_past_is_not_exported_without_it()
    {
        var problem = new Problem(new()
        {
            Machines = [new() { Id = "M", Capacity = 1 }],
            Jobs = [new() { Id = "A", Duration = 2, Due = 1 }, new() { Id = "B", Duration = 2, Due = 1 }],
            Started = [new() { Machine = "M", Start = 0, Jobs = ["A"] }],
        });
        var error = Assert.Throws<InputException>(() => new MipExport(problem, new Dictionary<string, string>()));
        Assert.Contains("no past", error.Message, StringComparison.Ordinal);
    }

    /// <summary>Replans from what a plan for another objective has begun by its second start.</summary>
    private static void AssertAgrees(Problem problem, string method, int seed, bool isExact = true)
    {
        var poor = Runs.Solve(new(problem.Data with { Objective = Objective.Of(Measure.MachineTime) }), "search");
        var now = poor.Batches.Select(batch => batch.Start).Distinct().Order().Take(2).LastOrDefault() + (seed % 2);
        var started = new Problem(problem.Data with
        {
            Started = [.. poor.Batches.Where(batch => batch.Start < now)
                .Select(batch => new StartedBatch { Machine = batch.Machine, Start = batch.Start, Jobs = batch.Jobs })],
        });
        var optimum = Scheduler.Solve(started, Runs.Options("search") with { Now = now }).Schedule;
        var schedule = Scheduler.Solve(started, Runs.Options(method) with { Now = now }).Schedule;
        Assert.NotEqual((seed, ScheduleStatus.Feasible), (seed, optimum.Status));
        if (isExact) Runs.AssertOptimal(optimum, schedule, seed);
        else Assert.True(schedule.Objective >= optimum.Objective && schedule.Unscheduled.Count == optimum.Unscheduled.Count);
    }
}
