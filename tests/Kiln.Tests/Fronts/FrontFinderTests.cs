namespace Kiln.Tests.Fronts;

public class FrontFinderTests
{
    // An hour's job costs 40 - t from time t until hour 30, so every later start is cheaper. Then it costs 50.
    private static readonly Problem Falling = new(new()
    {
        Jobs = [new() { Id = "A", Duration = 1, Due = 0 }],
        Machines = [new() { Id = "M", Capacity = 1, Power = 1 }],
        Tariff = new() { Prices = [.. Enumerable.Range(0, 31).Select(hour => new Rate(hour, hour < 30 ? 40 - hour : 50))] },
    });

    [Fact]
    public void Dominated_and_repeated_plans_are_dropped_and_the_rest_ordered()
    {
        var front = Find(Falling, context => OfferStarts(context, 31, 5, 2, 5, 30, 9)).Front;
        Assert.Equal([new(3, 38), new(6, 35), new(10, 31)], front.Points);
        Assert.Equal([3m, 6, 10], front.Schedules.Select(schedule => schedule.Objective));
        Assert.All(front.Schedules, schedule => Assert.Equal(Checker.Check(Falling, schedule).Measures, schedule.Measures));
    }

    [Fact]
    public void Placing_a_job_outranks_both_measures()
    {
        var result = Find(Falling, context =>
        {
            Assert.True(context.Offer(new(context.Instance, [])));
            OfferStarts(context, 4);
            Assert.False(context.Offer(new(context.Instance, [])));
        });
        Assert.Equal([new(5, 36)], result.Front.Points);
    }

    [Fact]
    public void The_archive_agrees_with_a_plain_filter()
    {
        var (rng, plan) = (new Rng(1), new Plan(new(Falling), []));
        for (var round = 0; round < 100; round++)
        {
            var (archive, seen) = (Archive.Empty, new List<FrontPoint>());
            for (var i = 0; i < 30; i++)
            {
                var point = new FrontPoint(rng.Between(-5, 9), rng.Between(-5, 9));
                var accepted = archive.Accepts(point.First, point.Second, plan.Missing);
                Assert.Equal(!seen.Any(other => other.Covers(point)), accepted);
                seen.Add(point);
                if (accepted) archive = archive.With(plan, point);
                Assert.Equal(FrontMetrics.NonDominated(seen), archive.Points);
            }
        }
    }

    [Fact]
    public void Threads_may_offer_at_once_and_progress_hears_of_each_point()
    {
        var heard = new List<FrontProgress>();
        var options = Options(context => Parallel.For(0, 120, start => OfferStarts(context, start % 30)));
        var front = FrontFinder.Find(Falling, Measure.Makespan, Measure.EnergyCost, options, heard.Add, default).Front;
        Assert.Equal(Enumerable.Range(1, 30), heard.Select(progress => progress.Points.Count));
        Assert.Equal(front.Points, heard[^1].GetFront().Points);
        Assert.Equal(heard[3].Points, heard[3].GetFront().Points);
    }

    [Fact]
    public void A_front_too_long_for_the_time_is_thinned_between_its_ends_and_is_not_exact()
    {
        var options = Options(context =>
        {
            OfferStarts(context, [.. Enumerable.Range(0, 30)]);
            context.IsProven = true;
        });
        var search = new FrontRun(
            Falling, Measure.Makespan, Measure.EnergyCost, options with { TimeLimit = TimeSpan.FromHours(9) })
        {
            TimePerPoint = TimeSpan.FromHours(1),
        };
        var result = search.Run(default);
        Assert.Equal((5, 1, 30), (result.Front.Points.Count, result.Front.Points[0].First, result.Front.Points[^1].First));
        Assert.Contains("thinned to 5", Assert.Single(result.Warnings));
        Assert.False(result.IsExact);
    }

    [Fact]
    public void A_job_that_fits_nowhere_is_listed_in_every_point_and_unknown_prices_are_named()
    {
        var problem = new Problem(Falling.Data with
        {
            Jobs = [new() { Id = "Huge", Duration = 1, Size = 2 }, .. Falling.Jobs],
            Tariff = Falling.Tariff! with { KnownUntil = 31 },
        });
        Assert.All(Find(problem, context => OfferStarts(context, 0, 1)).Front.Schedules, schedule =>
            Assert.Equal((ScheduleStatus.Incomplete, "Huge"), (schedule.Status, Assert.Single(schedule.Unscheduled).Job)));
        Assert.Contains("known only until 31", Assert.Single(Find(problem, context => OfferStarts(context, 40)).Warnings));
    }

    [Fact]
    public void A_problem_without_jobs_has_one_empty_plan() =>
        Assert.Empty(Assert.Single(Find(new(Falling.Data with { Jobs = [] }), _ => Assert.Fail("It ran.")).Front.Schedules)
            .Batches);

    [Fact]
    public void What_cannot_make_a_front_is_refused()
    {
        var options = Options(_ => { });
        Assert.Contains("twice", Refusal(Falling, Measure.Makespan, options));
        Assert.Contains("tariff", Refusal(new(Falling.Data with { Tariff = null }), Measure.EnergyCost, options));
        Assert.Contains("scripted", Refusal(Falling, Measure.EnergyCost, options with { Method = "bflpt" }));

        static string Refusal(Problem problem, Measure second, SolveOptions options) =>
            Assert.Throws<InputException>(() => FrontFinder.Find(problem, Measure.Makespan, second, options)).Message;
    }

    private static void OfferStarts(FrontContext context, params int[] starts)
    {
        foreach (var start in starts) context.Offer(new(context.Instance, [context.Instance.Batch(0, start, [0])]));
    }

    private static FrontResult Find(Problem problem, Action<FrontContext> script) =>
        FrontFinder.Find(problem, Measure.Makespan, Measure.EnergyCost, Options(script));

    private static SolveOptions Options(Action<FrontContext> script) =>
        new() { Catalog = MethodCatalog.Core.With([new Scripted(script)]), Method = "scripted" };

    private sealed class Scripted(Action<FrontContext> script) : Method
    {
        public override string Name => "scripted";

        public override string Summary => "Offers what the test says.";

        public override bool FindsFronts => true;

        internal override Rules Honours => Rules.All;

        internal override IReadOnlyList<Measure> Measures => Enum.GetValues<Measure>();

        internal override void Solve(SolveContext context) => throw new NotSupportedException();

        internal override void FindFront(FrontContext context) => script(context);
    }
}
