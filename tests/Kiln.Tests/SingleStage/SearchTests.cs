using Kiln.Files;
using Kiln.SingleStage;

namespace Kiln.Tests.SingleStage;

public class SearchTests
{
    private const Rules Furnaces = Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Releases;

    [Theory]
    [InlineData("two-ovens", "720")]
    [InlineData("wait-to-fill", "7")]
    [InlineData("initial-state", "12")]
    [InlineData("decimal-sizes", "2.3")]
    [InlineData("shift-ends", "13")]
    [InlineData("queue-time", "63")]
    [InlineData("cheap-hours", "500")]
    public void Each_case_reaches_its_optimum_and_search_proves_it(string name, string optimum)
    {
        var problem = ProblemFile.Read(Paths.Case(name));
        var proven = Scheduler.Solve(problem, new() { Method = "search" }).Schedule;
        Assert.Equal((optimum, ScheduleStatus.Optimal), (Wording.Number(proven.Objective), proven.Status));
        Assert.Equal(optimum, Wording.Number(Scheduler.Solve(problem, Engine.Options(30_000)).Schedule.Objective));
    }

    [Fact]
    public void Moves_allocate_nothing()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var context = Contexts.For(RandomProblems.Draw(seed, 40, machines: 4));
            Kiln.Dispatching.Dispatcher.Start(context);
            var x = context.Instance;
            using var state = new SearchState(x, Region.Whole(x, context.Best!), SearchCosts.Of(x));
            var annealer = new Annealer(state, new(seed));
            annealer.Run(20_000, annealer.Typical.Largest);
            var before = GC.GetAllocatedBytesForCurrentThread();
            annealer.Run(20_000, annealer.Typical.Largest);
            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    [Fact]
    public void Times_at_the_limits_of_the_format_are_planned_exactly()
    {
        var problem = new Problem(new()
        {
            Machines = [.. Enumerable.Range(0, 7).Select(m => new Machine { Id = $"M{m}", Capacity = 1 })],
            Jobs =
                [.. Enumerable.Range(0, 45).Select(j => new Job { Id = $"J{j}", Duration = 9_999_999_999.0001m - j, Due = j })],
        });
        var result = Scheduler.Solve(problem, Engine.Options(20_000));
        Assert.Equal(0, Checker.Check(problem, result.Schedule).UnscheduledJobs);
    }

    [Fact]
    public void Cancelling_returns_the_last_plan_that_was_reported()
    {
        var problem = RandomProblems.Draw(3, 200, Furnaces, [Measure.WeightedTardiness], machines: 4);
        using var stop = new CancellationTokenSource();
        var reported = new List<double>();
        var result = Scheduler.Solve(problem, new() { Method = "search", TimeLimit = TimeSpan.FromHours(1), Progress = Report },
            stop.Token);
        Assert.Equal(reported.OrderDescending(), reported);
        Assert.Equal(reported[^1], (double)result.Schedule.Objective, 4);

        void Report(SolveProgress progress)
        {
            reported.Add(progress.Objective);
            stop.CancelAfter(100);
        }
    }

    [Fact]
    public void Replanning_an_unchanged_problem_moves_nothing_unless_it_finds_better()
    {
        var problem = RandomProblems.Draw(8, 40, Furnaces, [Measure.Makespan], machines: 3);
        var first = Scheduler.Solve(problem, Engine.Options(200_000)).Schedule;
        var again = Scheduler.Solve(problem, Engine.Options(50_000) with { Previous = first, Seed = 2 }).Schedule;
        Assert.Equal((first.Objective, 0), (again.Objective, again.Run!.MovedJobs));
    }

    [Fact]
    public void After_an_outage_replanning_is_as_good_as_solving_afresh_and_moves_fewer_jobs()
    {
        var problem = ProblemFile.Read(Path.Combine(Paths.Root, "examples", "diffusion-area.json"));
        var options = Engine.Options(1_000_000);
        var first = Scheduler.Solve(problem, options).Schedule;
        var lost = first.Batches.OrderBy(batch => batch.Start).ElementAt(first.Batches.Count * 3 / 4);
        var changed = new Problem(problem.Data with
        {
            Machines = [.. problem.Machines.Select(m =>
                m.Id == lost.Machine ? m with { Downtime = [.. m.Downtime, new(lost.Start, lost.End)] } : m)],
        });
        var replanned = Scheduler.Solve(changed, options with { Previous = first }).Schedule;
        var afresh = Scheduler.Solve(changed, options with { Seed = 2 }).Schedule;
        Assert.True(replanned.Objective <= afresh.Objective * 1.005m, $"{replanned.Objective} against {afresh.Objective}");
        Assert.InRange(replanned.Run!.MovedJobs!.Value, 1, Places(first).Except(Places(afresh)).Count() - 1);

        static IEnumerable<object> Places(Schedule plan) =>
            plan.Batches.SelectMany(b => b.Jobs.Select(job => (object)(job, b.Machine, b.Start)));
    }

    [Fact]
    public void Any_earlier_plan_is_a_safe_start_under_every_rule()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var earlier = Scheduler.Solve(RandomProblems.Draw(seed + 100, 24, machines: 3), Engine.Options(500)).Schedule;
            var problem = RandomProblems.Draw(seed, 20, machines: 3);
            var result = Scheduler.Solve(problem, Engine.Options(3_000, audit: true) with { Previous = earlier });
            Assert.True(Checker.Check(problem, result.Schedule).IsValid);
        }
    }

    [Theory]
    [InlineData(Measure.Makespan, Measure.EnergyCost)]
    [InlineData(Measure.WeightedTardiness, Measure.MachineTime)]
    [InlineData(Measure.MaxLateness, Measure.Makespan)]
    public void A_front_holds_the_optimum_of_each_weighted_sum(Measure first, Measure second)
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var problem = RandomProblems.Draw(seed, 4, measures: [second == Measure.EnergyCost ? second : first]);
            var front = FrontFinder.Find(problem, first, second,
                new() { Method = "search", Iterations = 60_000, Threads = 1 }).Front;
            foreach (var weight in new[] { 0.2m, 5m })
            {
                var best = Enumeration.Optimum(new(problem.Data with { Objective = new([new(first, weight), new(second, 1)]) }));
                var found = front.Schedules.Min(point => (weight * point.Measures[first]) + point.Measures[second]);
                Assert.True(found <= best.Objective + 1e-6m, $"seed {seed}, weight {weight}: {found}, not {best.Objective}");
            }
        }
    }
}
