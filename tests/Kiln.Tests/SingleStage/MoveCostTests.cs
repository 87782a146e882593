using Kiln.Files;
using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.SingleStage;

public class MoveCostTests
{
    [Theory]
    [InlineData("search", 7, 4, 1)]
    [InlineData("search", 9, 12, 0)]
    [InlineData("engine", 7, 4, 1)]
    [InlineData("engine", 9, 12, 0)]
    public void A_job_moves_only_where_that_gains_more_than_it_costs(string method, int cost, int objective, int moved)
    {
        // Going first saves the new lot 12, and costs the old one 4.
        var problem = new Problem(With(Lot("old") with { Due = 4 }, Lot("new") with { Due = 4, Weight = 3 }) with
        {
            Machines = [Oven with { Capacity = 1 }],
        });
        var options = Engine.Options(5_000) with { Method = method, Previous = PlanOf(Run("A", 0, 4, "old")), MoveCost = cost };
        var schedule = Scheduler.Solve(problem, options).Schedule;
        Assert.Equal((objective, moved), (schedule.Objective, schedule.Run!.MovedJobs));
        if (method != "search") return;
        Assert.Equal(4, schedule.LowerBound);
        Assert.Equal(moved == 1, schedule.Status == ScheduleStatus.Optimal);
    }

    [Fact]
    public void The_annealer_and_the_enumeration_agree_on_what_to_move_and_the_bound_is_the_objectives()
    {
        var held = 0;
        for (var seed = 0; seed < 70; seed++)
        {
            var (problem, previous) = Arrival(seed, 4);
            var cost = 1 + (seed % 4 * 3);
            var options = Engine.Options(12_000, audit: true) with { Previous = previous, MoveCost = cost };
            var annealed = Scheduler.Solve(problem, options).Schedule;
            var enumerated = Scheduler.Solve(problem, options with { Method = "search" }).Schedule;
            Assert.Equal((seed, Total(enumerated, cost)), (seed, Total(annealed, cost)));

            var optimum = Scheduler.Solve(problem, Brief).Schedule;
            Assert.Equal(optimum.Unscheduled.Count, enumerated.Unscheduled.Count);
            if (optimum.Unscheduled.Count > 0) continue;
            Assert.Equal((seed, optimum.Objective), (seed, enumerated.LowerBound));
            held += enumerated.Objective > optimum.Objective ? 1 : 0;
        }

        Assert.True(held > 3, $"The cost held back a move only {held} times.");
    }

    [Fact]
    public void A_frozen_job_is_never_given_up_for_others()
    {
        var frozen = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var (problem, previous) = Arrival(seed, seed % 2 == 0 ? 5 : 20);
            var options = Engine.Options(3_000, audit: true) with { Previous = previous, Now = 0, Freeze = 6 };
            var kept = previous.Batches.Where(batch => batch.Start is > 0 and < 6).ToList();
            var front = FrontFinder.Find(problem, Measure.Makespan, Measure.MachineTime, options with { Method = "search" })
                .Front;
            Schedule[] schedules =
            [
                Scheduler.Solve(problem, options).Schedule, Scheduler.Solve(problem, options with { Method = "search" }).Schedule,
                .. front.Schedules,
            ];
            frozen += kept.Count;
            foreach (var (old, job) in kept.SelectMany(batch => batch.Jobs, (batch, job) => (batch, job)))
            {
                Assert.All(schedules, schedule =>
                    Assert.Equal((seed, old.Machine, old.Start),
                        (seed, schedule.BatchOf(job).Machine, schedule.BatchOf(job).Start)));
            }
        }

        Assert.True(frozen > 15, $"Only {frozen} batches were frozen.");
    }

    [Fact]
    public void One_more_lot_moves_few_jobs()
    {
        var path = Path.Combine(Paths.Root, "tests", "replanning", "one-more-lot");
        var problem = ProblemFile.Read(path + ".json");
        var now = Math.Round((decimal)(new DateTime(2026, 3, 2, 12, 20, 0) - problem.Clock.Start!.Value.DateTime).TotalHours, 4);
        var options = Brief with { Previous = ScheduleFile.Read(path + ".plan.json", problem), Now = now, MoveCost = 0.25m };
        var schedule = Scheduler.Solve(problem, options with { Iterations = 2_000_000 }).Schedule;
        Assert.InRange(schedule.Objective, 0, 123);
        Assert.InRange(schedule.Run!.MovedJobs!.Value, 0, 10);
    }

    [Fact]
    public void Regions_weigh_moves_too()
    {
        var rng = new Rng(1);
        var lots = Enumerable.Range(0, 1_600).Select(i =>
            Lot($"J{i}", i % 3 == 0 ? "cool" : "hot") with { Release = i, Due = i + rng.Next(20), Weight = 1 + rng.Next(9) });
        var problem = new Problem(With([.. lots]) with { Machines = [Oven, Oven with { Id = "B" }] });
        var previous = Scheduler.Solve(problem, new() { Method = "batc" }).Schedule;
        var options = Brief with { Previous = previous, Iterations = 400_000 };
        var free = Scheduler.Solve(problem, options).Schedule;
        var steady = Scheduler.Solve(problem, options with { MoveCost = 3 }).Schedule;
        Assert.InRange(steady.Run!.MovedJobs!.Value, 1, free.Run!.MovedJobs!.Value / 2);
        Assert.True(Total(steady, 3).Cost < Math.Min(previous.Objective, Total(free, 3).Cost),
            $"{Total(steady, 3)} against {previous.Objective} and {Total(free, 3)}");
    }

    private static (int Missing, decimal Cost) Total(Schedule schedule, decimal cost) =>
        (schedule.Unscheduled.Count, schedule.Objective + (cost * schedule.Run!.MovedJobs!.Value));

    /// <summary>A problem, and a plan that was made before its last job arrived.</summary>
    private static (Problem Problem, Schedule Previous) Arrival(int seed, int jobs)
    {
        var problem = RandomProblems.DrawShop(seed, RandomProblems.ShopRules & ~Rules.Pins, jobs);
        return (problem, Scheduler.Solve(new(problem.Data with { Jobs = [.. problem.Jobs.SkipLast(1)] }), Brief).Schedule);
    }
}
