using Kiln.Bounds;
using Kiln.Dispatching;
using Kiln.Files;
using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.SingleStage;

public class TieTests
{
    [Fact]
    public void The_enumeration_settles_any_tie_break_at_once()
    {
        var mattered = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var problem = Draw(seed);
            var result = Scheduler.Solve(problem, Brief);
            Assert.Equal(Score(seed, problem, BruteForce.Optimum(problem)), Score(seed, problem, result.Schedule));
            Assert.Equal(0, result.Iterations);

            var context = Contexts.For(new(problem.Data with { TieBreak = Objective.None }));
            Dispatcher.Start(context);
            ExhaustiveSearch.TryProve(context, long.MaxValue);
            var unsettled = new PlanOrder(new(problem), null).TieOf(context.Best!);
            mattered += unsettled > (double)BruteForce.TieOf(problem, result.Schedule) + 1e-6 ? 1 : 0;
        }

        Assert.True(mattered > 15, $"The tie-break mattered only {mattered} times.");
    }

    [Fact]
    public void The_annealer_settles_any_tie_break()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var problem = Draw(seed);
            var found = Scheduler.Solve(problem, Engine.Options(8_000, audit: true) with { Method = "engine-and-ties" }).Schedule;
            Assert.Equal(Score(seed, problem, BruteForce.Optimum(problem)), Score(seed, problem, found));
        }
    }

    [Theory]
    [InlineData(60, 1)]
    [InlineData(60, 2)]
    [InlineData(1_800, 1)]
    public void With_nothing_late_the_loads_are_filled(int jobs, int threads)
    {
        var problem = Trickle(jobs);
        var options = Brief with { Iterations = 2_000_000, Threads = threads };
        var loose = Scheduler.Solve(new(problem.Data with { TieBreak = Objective.None }), options).Schedule;
        var full = Scheduler.Solve(problem, options).Schedule;
        Assert.Equal((ScheduleStatus.Optimal, 0), (full.Status, full.Objective));
        Assert.True(loose.Batches.Count > jobs / 4, $"{loose.Batches.Count} loads leave nothing to fill.");
        Assert.InRange(full.Batches.Count, jobs / 6, jobs / 6 * 21 / 20);
        Assert.Equal(full.Batches.Select(batch => batch.Start),
            Scheduler.Solve(problem, options).Schedule.Batches.Select(batch => batch.Start));
    }

    [Fact]
    public void A_proven_run_ends_when_its_tie_break_stalls()
    {
        // Due dates so near that few loads can be full, which the bound does not know.
        var result = Scheduler.Solve(Trickle(30, dueAfter: 14), Brief with { Iterations = 100_000_000 });
        Assert.Equal((0, 10), (result.Schedule.Objective, result.Schedule.Batches.Count));
        Assert.InRange(result.Iterations, 1, 1_000_000);
    }

    [Fact]
    public void A_replan_moves_no_job_for_the_tie_break()
    {
        var problem = Trickle(30);
        var loose = Scheduler.Solve(new(problem.Data with { TieBreak = Objective.None }), Brief).Schedule;
        var more = new Problem(problem.Data with { Jobs = [.. problem.Jobs, Lot("new") with { Due = 500 }] });
        var replanned = Scheduler.Solve(more, Brief with { Previous = loose, Iterations = 100_000 }).Schedule;
        Assert.Equal((0, loose.Batches.Count), (replanned.Run!.MovedJobs, replanned.Batches.Count));
    }

    [Fact]
    public void A_planners_week_ends_in_twelve_loads()
    {
        var problem = ProblemFile.Read(Path.Combine(Paths.Root, "tests", "Kiln.Files.Tests", "Tables", "Samples", "planner",
            "week.xlsx"));
        var schedule = Scheduler.Solve(problem, Brief with { Iterations = 1_000_000 }).Schedule;
        Assert.Equal((0, 12), (schedule.Objective, schedule.Batches.Count));
    }

    /// <summary>Lots that arrive one at a time at an oven for six.</summary>
    private static Problem Trickle(int jobs, int dueAfter = 80) => new(With(
        [.. Enumerable.Range(0, jobs).Select(i => Lot($"J{i}") with { Release = 4 * i, Due = (4 * i) + dueAfter })]) with
    {
        Machines = [Oven with { Capacity = 6 }],
    });

    /// <summary>Every third problem keeps the tie-break that it was drawn with.</summary>
    private static Problem Draw(int seed)
    {
        var problem = RandomProblems.DrawShop(seed);
        Measure[] measures =
            [.. Scope.ShopMeasures.Where(measure => measure != Measure.EnergyCost || problem.Tariff is not null)];
        return seed % 3 == 0 ? problem : new(problem.Data with { TieBreak = Objective.Of(measures[seed % measures.Length]) });
    }

    private static (int, int, decimal, decimal) Score(int seed, Problem problem, Schedule schedule) =>
        (seed, schedule.Unscheduled.Count, schedule.Objective, BruteForce.TieOf(problem, schedule));
}
