using Kiln.Dispatching;
using Kiln.Literature.Makespan;

namespace Kiln.Literature.Tests.Makespan;

public class MakespanMethodTests
{
    private static readonly MethodCatalog Catalog = MethodCatalog.Core.With([.. DispatchMethods.All, .. LiteratureMethods.All]);

    public static TheoryData<string> Methods => ["mmas-mje", "mje", "ant-cycle", "ga-makespan"];

    [Fact]
    public void Mje_trades_a_long_job_for_two_short_ones()
    {
        // The job of 8 joins the job of 9, and the second batch falls from 8 to 3.
        var jobs = new SizedJobs(new(OneMachine((9, 4), (3, 3), (2, 3), (8, 6), (1, 4))));
        var exchanged = JobExchange.Apply(jobs, [[3, 4], [0, 1, 2]]);
        Assert.Equal([[0, 3], [4, 1, 2]], exchanged);
        Assert.Equal(12, JobExchange.Makespan(jobs, exchanged));
    }

    [Fact]
    public void Mje_also_trades_jobs_that_are_exactly_as_long() =>
        Assert.Equal([[0, 2], [1]], JobExchange.Apply(new(new(OneMachine((9, 4), (5, 3), (5, 6)))), [[0, 1], [2]]));

    [Fact]
    public void Mje_gains_on_bflpt_and_gains_more_when_it_goes_on_past_a_level_pass()
    {
        var runs = Draw(100, 20).Select(problem => (
            Rule: Solve(problem, "bflpt").Schedule.Objective,
            UntilLevel: Solve(problem, "mje", ("stagnation", "1")).Schedule.Objective,
            Default: Solve(problem, "mje").Schedule.Objective)).ToList();
        Assert.All(runs, run => Assert.True(run.Default <= run.UntilLevel && run.UntilLevel <= run.Rule));
        Assert.Contains(runs, run => run.UntilLevel < run.Rule);
        Assert.Contains(runs, run => run.Default < run.UntilLevel);
    }

    [Fact]
    public void Mje_stops_after_so_many_level_passes()
    {
        // BFLPT's 19 is optimal, the bound does not show it, and jobs 1 and 2 could change places for ever.
        var problem = OneMachine((9, 4), (5, 5), (5, 6), (5, 6));
        Assert.Equal(7, Solve(problem, "mje", ("stagnation", "7")).Iterations);
    }

    [Fact]
    public void Mje_leaves_batches_alone_where_one_would_overflow() =>
        Assert.Equal([[0, 1], [2, 3]], JobExchange.Apply(new(new(OneMachine((9, 5), (3, 3), (8, 6), (1, 4)))), [[0, 1], [2, 3]]));

    [Fact]
    public void Mje_keeps_batches_valid_and_never_lengthens_them()
    {
        var gains = 0;
        foreach (var problem in Draw(30, 40))
        {
            var instance = new Instance(problem);
            var jobs = new SizedJobs(instance);
            var start = new Batching(jobs).Pack([.. Enumerable.Range(0, jobs.Count)]);
            var report = Contexts.Check(instance, Batching.InLine(instance, JobExchange.Apply(jobs, start.Groups())));
            Assert.Equal(0, report.UnscheduledJobs);
            Assert.InRange(report.Objective, 0, instance.ToTime(start.Total));
            gains += report.Objective < instance.ToTime(start.Total) ? 1 : 0;
        }

        Assert.InRange(gains, 120, 240);
    }

    [Fact]
    public void The_dynamic_programme_agrees_with_enumeration() =>
        Assert.All(Draw(6, 4), problem => Assert.Equal(Enumeration.Optimum(problem).Objective, Optimum(problem)));

    [Theory]
    [InlineData("mmas-mje")]
    [InlineData("ant-cycle")]
    [InlineData("ga-makespan")]
    public void Problems_of_eight_jobs_are_solved_to_the_optimum(string method) =>
        Assert.All(Draw(8, 3), problem => Assert.Equal(Optimum(problem), Solve(problem, method).Schedule.Objective));

    [Fact]
    public void The_packing_is_that_of_the_dispatching_rules() => Assert.All(Draw(40, 3), problem =>
    {
        var instance = new Instance(problem);
        var jobs = new SizedJobs(instance);
        Assert.Equal(
            Solve(problem, "bflpt").Schedule.Objective, instance.ToTime(new Batching(jobs).Pack(jobs.LongestFirst()).Total));
        Assert.Equal(
            Solve(problem, "fflpt").Schedule.Objective,
            instance.ToTime(new Batching(jobs).Pack(jobs.LongestFirst(), false).Total));
    });

    [Fact]
    public void The_colony_does_better_with_its_trails_than_without()
    {
        var problems = Draw(60, 1).ToList();
        Assert.True(
            problems.Sum(problem => Solve(problem, "mmas-mje").Schedule.Objective)
            < problems.Sum(problem => Solve(problem, "mmas-mje", ("alpha", "0")).Schedule.Objective));
    }

    [Theory]
    [InlineData(1, 10, "mixed")]
    [InlineData(2, 4, "small")]
    [InlineData(4, 8, "large")]
    public void The_size_class_follows_from_the_sizes(int least, int most, string expected) => Assert.Equal(
        expected, BatchingAnt.SizeClass(
            new(OneMachine((1, least), (1, most))), new(new MmasMjeMethod(), new Dictionary<string, string>())));

    [Theory]
    [InlineData("mje", "all")]
    [InlineData("mje", "none")]
    [InlineData("deposit", "global-best")]
    [InlineData("gamma", "20")]
    public void Each_variant_runs_the_papers_eighty_cycles(string name, string value) =>
        Assert.Equal(80, Solve(Draw(12, 1).First(), "mmas-mje", (name, value)).Iterations);

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_seed_gives_one_schedule(string method)
    {
        var problem = Draw(40, 1).First();
        Assert.Equal(Solve(problem, method).Schedule.Batches.Select(Text), Solve(problem, method).Schedule.Batches.Select(Text));

        static string Text(Batch batch) => batch.ToString();
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_cancelled_run_and_a_single_job_still_give_whole_plans(string method)
    {
        var cancelled = Scheduler.Solve(Draw(40, 1).First(), new() { Catalog = Catalog, Method = method }, new(canceled: true));
        Assert.Empty(cancelled.Schedule.Unscheduled);
        Assert.Equal(7, Solve(OneMachine((7, 3)), method).Schedule.Objective);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Releases_and_too_many_jobs_are_refused_by_name(string method)
    {
        var problem = OneMachine((1, 1));
        var released = new Problem(problem.Data with { Jobs = [problem.Jobs[0] with { Release = 1 }] });
        Assert.Contains("release times", Assert.Throws<InputException>(() => Solve(released, method)).Message);
        var large = OneMachine([.. Enumerable.Repeat((1, 1), SizedJobs.Most + 1)]);
        Assert.Contains("more than 5000 jobs", Assert.Throws<InputException>(() => Solve(large, method)).Message);
    }

    private static decimal Optimum(Problem problem)
    {
        var instance = new Instance(problem);
        return instance.ToTime(LeastMakespan.Of(new(instance)));
    }

    private static IEnumerable<Problem> Draw(int jobs, int replicates) =>
        new LiWangDesign().Cases(new Dictionary<string, string> { ["jobs"] = $"{jobs}" }, replicates)
            .Select(each => each.Draw(7));

    private static SolveResult Solve(Problem problem, string method, params (string Name, string Value)[] settings) =>
        Scheduler.Solve(problem, new() { Catalog = Catalog, Method = method, Parameters = settings.ToDictionary() });

    private static Problem OneMachine(params (int Duration, int Size)[] jobs) => new(new()
    {
        Jobs = [.. jobs.Select((job, i) => new Job { Id = $"J{i}", Duration = job.Duration, Size = job.Size })],
        Machines = [new() { Id = "M", Capacity = 10 }],
    });
}
