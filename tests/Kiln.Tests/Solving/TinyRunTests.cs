namespace Kiln.Tests.Solving;

/// <summary>A limit of zero is used up on any computer, so these tests do not depend on the clock.</summary>
public class TinyRunTests
{
    private static readonly SolveOptions NoTime = new() { TimeLimit = TimeSpan.Zero, Threads = 1 };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Without_any_time_a_tiny_problem_still_gets_its_optimum(bool hasRoutes)
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var problem = RandomProblems.DrawShop(seed, RandomProblems.ShopRules | (hasRoutes ? RandomProblems.RouteRules : 0));
            var optimum = BruteForce.Optimum(problem);
            var schedule = Scheduler.Solve(problem, NoTime).Schedule;
            Assert.Equal((seed, optimum.Unscheduled.Count, optimum.Objective),
                (seed, schedule.Unscheduled.Count, schedule.Objective));
        }
    }

    [Fact]
    public void Six_jobs_whose_enumeration_is_long_are_proven_without_any_time()
    {
        var problem = new Problem(new()
        {
            Jobs = [.. Enumerable.Range(0, 6).Select(i =>
                new Job { Id = $"J{i}", Duration = 2 + i, Size = 1 + (i % 3), Due = 9 + i })],
            Machines = [.. Enumerable.Range(1, 3).Select(i => new Machine { Id = $"M{i}", Capacity = 2 + i, Power = 3 * i })],
            Tariff = new() { Prices = [.. Enumerable.Range(0, 48).Select(i => new Rate(i, 1 + (i * 7 % 11)))], RepeatEvery = 48 },
            Objective = Objective.Parse("energyCost,weightedTardiness,makespan"),
        });
        Assert.Equal(ScheduleStatus.Optimal, Scheduler.Solve(problem, NoTime).Schedule.Status);
    }
}
