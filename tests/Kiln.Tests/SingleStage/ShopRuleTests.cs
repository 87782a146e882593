namespace Kiln.Tests.SingleStage;

public class ShopRuleTests
{
    [Fact]
    public void The_annealer_finds_the_optimum_under_any_mix_of_a_shops_rules()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var problem = RandomProblems.DrawShop(seed);
            var optimum = BruteForce.Optimum(problem);
            var found = Scheduler.Solve(problem, Engine.Options(8_000, audit: true)).Schedule;
            Assert.Equal((seed, optimum.Unscheduled.Count, optimum.Objective), (seed, found.Unscheduled.Count, found.Objective));
        }
    }

    [Fact]
    public void Larger_shops_pass_the_audit_and_the_checker()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = RandomProblems.DrawShop(seed, jobs: 25);
            var schedule = Scheduler.Solve(problem, Engine.Options(3_000, audit: true)).Schedule;
            Assert.Empty(Checker.Check(problem, schedule).Violations);
        }
    }

    [Fact]
    public void Regions_keep_a_shops_rules()
    {
        for (var seed = 0; seed < 8; seed++)
        {
            var problem = RandomProblems.DrawShop(seed, RandomProblems.ShopRules & ~(Rules.LatestStart | Rules.Deadline), 1_600);
            var result = Scheduler.Solve(problem, Engine.Options(60_000));
            Assert.Empty(Checker.Check(problem, result.Schedule).Violations);
        }
    }

    [Fact]
    public void A_front_begins_at_the_optimum_of_its_first_measure()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var problem = RandomProblems.DrawShop(seed, measures: [Measure.Makespan]);
            var optimum = BruteForce.Optimum(problem);
            var options = new SolveOptions { Method = "search", Iterations = 20_000, Threads = 1 };
            var first = FrontFinder.Find(problem, Measure.Makespan, Measure.RunningCost, options).Front.Schedules[0];
            Assert.Equal((seed, optimum.Measures[Measure.Makespan]), (seed, first.Measures[Measure.Makespan]));
        }
    }
}
