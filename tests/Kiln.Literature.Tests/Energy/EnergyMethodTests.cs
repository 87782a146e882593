using Kiln.Literature.Energy;

namespace Kiln.Literature.Tests.Energy;

public class EnergyMethodTests
{
    private static readonly SolveOptions Short =
        new() { Catalog = MethodCatalog.Core.With(LiteratureMethods.All), Iterations = 4 };

    public static TheoryData<string> Methods => ["paco", "daco", "nsga2", "spea2"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_point_is_a_whole_checked_schedule_above_the_bound(string method) => Assert.All(Draw(20), problem =>
    {
        var front = Find(problem, method).Front;
        Assert.Equal(FrontMetrics.NonDominated(front.Points), front.Points);
        Assert.All(front.Points, point => Assert.True(JiaBound.Of(problem).Covers(point)));
        Assert.All(front.Schedules, schedule =>
        {
            var report = Checker.Check(problem, schedule);
            Assert.Equal((true, 0, report.Objective), (report.IsValid, report.UnscheduledJobs, schedule.Objective));
        });
    });

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_measures_may_come_in_either_order_and_a_seed_gives_one_front(string method)
    {
        var problem = Draw(20).First();
        var mirrored = FrontFinder.Find(problem, Measure.EnergyCost, Measure.Makespan, Short with { Method = method }).Front;
        Assert.Equal(
            Find(problem, method).Front.Points,
            mirrored.Points.Reverse().Select(point => new FrontPoint(point.Second, point.First)));
    }

    [Theory]
    [InlineData("paco")]
    [InlineData("daco")]
    public void The_colonies_match_the_worked_example_in_the_papers_200_cycles(string method)
    {
        var result = FrontFinder.Find(
            JiaExample.Problem, Measure.Makespan, Measure.EnergyCost, Short with { Method = method, Iterations = null });
        Assert.Contains(result.Front.Points, point => point.Covers(new(17, 1530)));
        Assert.Equal(200, result.Iterations);
    }

    [Fact]
    public void Paco_fills_a_batch_with_jobs_that_are_there_before_it_waits_for_others()
    {
        // Whichever early job opens a batch must take the other, though the late jobs are far more like it in duration.
        var problem = new Problem(JiaExample.Problem.Data with
        {
            Jobs = [Job("A", 0, 1), Job("B", 0, 40), Job("C", 100, 1), Job("D", 100, 40)],
            Machines = [new() { Id = "M", Capacity = 2, Power = 1 }],
        });
        var instance = new Instance(problem);
        var ant = new PacoAnt(instance, new(instance), new(new PacoMethod(), new Dictionary<string, string>()));
        var rng = new Solving.Rng(1);
        var openedEarly = 0;
        for (var i = 0; i < 400; i++)
        {
            ant.Build(ref rng);
            openedEarly += ant.Batching.Groups()[0] is [0, 1] ? 1 : 0;
        }

        Assert.InRange(openedEarly, 160, 240);

        static Job Job(string id, int release, int duration) => new() { Id = id, Release = release, Duration = duration };
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Negative_prices_one_job_and_a_cancelled_run_still_give_fronts(string method)
    {
        var problem = Draw(20).First();
        var paid = new Problem(problem.Data with { Tariff = new() { Prices = [new(0, -3), new(10, 0)], RepeatEvery = 20 } });
        Assert.All(Find(paid, method).Front.Points, point => Assert.True(point.Second < 0));
        Assert.Single(Find(Draw(1).First(), method).Front.Schedules);
        var cancelled = FrontFinder.Find(
            problem, Measure.Makespan, Measure.EnergyCost, Short with { Method = method }, new(canceled: true));
        Assert.Empty(Assert.Single(cancelled.Front.Schedules).Unscheduled);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Other_measures_and_rules_are_refused_by_name(string method)
    {
        var problem = JiaExample.Problem;
        var options = Short with { Method = method };
        Assert.Contains(
            "lateJobs", Assert.Throws<InputException>(
                () => FrontFinder.Find(problem, Measure.Makespan, Measure.LateJobs, options)).Message);
        var down = new Problem(problem.Data with { Machines = [problem.Machines[0] with { Downtime = [new(1, 2)] }] });
        Assert.Contains("downtime", Assert.Throws<InputException>(() => Find(down, method)).Message);
        Assert.Contains("finds fronts, not one schedule",
            Assert.Throws<InputException>(() => Scheduler.Solve(problem, options)).Message);
    }

    [Fact]
    public void The_bound_sets_large_jobs_apart_and_cuts_the_rest()
    {
        // Size 9 runs alone for 7. The rest fill batches of 6 and 5, so 18 hours of work fall on two machines from hour 1.
        Job[] jobs =
        [
            .. new[] { (9, 7), (6, 6), (6, 5), (2, 4) }
                .Select((job, i) => new Job { Id = $"J{i}", Size = job.Item1, Duration = job.Item2, Release = 1 }),
        ];
        var data = JiaExample.Problem.Data;
        var problem = new Problem(
            data with { Jobs = jobs, Machines = [.. data.Machines.Select(machine => machine with { Capacity = 10 })] });
        Assert.Equal(new(10, 5 * ((8 * 18) + 2)), JiaBound.Of(problem));
    }

    [Fact]
    public void Releases_are_drawn_up_to_the_bound_of_the_same_jobs_without_them() => Assert.All(Draw(100), problem =>
    {
        var bound = JiaBound.Makespan([.. problem.Jobs.Select(job => job with { Release = 0 })], problem.Machines.Count, 40);
        Assert.InRange(problem.Jobs.Min(job => job.Release), 1, 0.1m * bound);
        Assert.InRange(problem.Jobs.Max(job => job.Release), 0.9m * bound, bound);
    });

    private static IEnumerable<Problem> Draw(int jobs) =>
        new JiaDesign().Cases(new Dictionary<string, string> { ["jobs"] = $"{jobs}" }, 1).Select(each => each.Draw(7));

    private static FrontResult Find(Problem problem, string method) =>
        FrontFinder.Find(problem, Measure.Makespan, Measure.EnergyCost, Short with { Method = method });
}
