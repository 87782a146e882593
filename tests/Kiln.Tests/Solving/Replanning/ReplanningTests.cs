using Kiln.Bounds;
using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Solving;

public class ReplanningTests
{
    private static readonly Job Rush = Lot("Rush", "cool") with { Due = 0, Weight = 100 };
    private static readonly ProblemData Cooling =
        With(Lot("J1"), Rush) with { Setups = [new() { From = "hot", To = "cool", Duration = 2 }] };

    [Fact]
    public void A_started_batch_stays_and_takes_no_more_jobs()
    {
        var previous = PlanOf(Run("A", 0, 4, "J1"), Run("A", 4, 8, "J2"));
        var schedule = Solve(With(Lot("J1"), Lot("J2"), Rush), previous, now: 1).Schedule;
        Assert.Equal(["A 0 to 4 hot: J1", "A 4 to 7 cool: Rush", "A 7 to 11 hot: J2"],
            schedule.Batches.Select(batch => batch.ToString()));
        Assert.Equal(1, schedule.Run!.MovedJobs);
    }

    [Theory]
    [InlineData(0, 3.9999, 20, 4)]
    [InlineData(0, 4.0001, 8, 4)]
    [InlineData(0, 9.9999, 8, 10)]
    [InlineData(5, 4.9999, 20, 5)]
    public void A_started_batch_stands_where_its_date_time_now_rounds_across_a_limit(
        double release, double start, double downFrom, double expected)
    {
        var data = With(Lot("J1"), Lot("J2") with { Release = (decimal)release }) with
        {
            Clock = new() { Start = DateTimeOffset.UnixEpoch },
            Machines = [Oven with { Downtime = [new((decimal)downFrom, (decimal)downFrom + 2)] }],
        };
        var result = Solve(data, PlanOf(Run("A", 0, 4, "J1"), Run("A", (decimal)start, (decimal)start + 4, "J2")), now: 11);
        Assert.Empty(result.Warnings);
        Assert.Equal(((decimal)expected, 0), (result.Schedule.BatchOf("J2").Start, result.Schedule.Run!.MovedJobs));
    }

    [Fact]
    public void No_new_setup_begins_in_the_past() =>
        Assert.Equal(12, Solve(Cooling, PlanOf(Run("A", 0, 4, "J1")), now: 10).Schedule.BatchOf("Rush").Start);

    [Fact]
    public void A_setup_that_is_under_way_carries_on() =>
        Assert.Equal(6,
            Solve(Cooling, PlanOf(Run("A", 0, 4, "J1"), Run("A", 6, 9, "Rush")), now: 5).Schedule.BatchOf("Rush").Start);

    [Fact]
    public void A_started_batch_on_a_machine_that_is_down_or_gone_is_planned_again_with_a_warning()
    {
        Machine[] machines = [Oven with { Downtime = [new(2, 20)] }, Oven with { Id = "C" }];
        var data = With(Lot("J1"), Lot("J2", "cool")) with { Machines = machines };
        var result = Solve(data, PlanOf(Run("A", 0, 4, "J1"), Run("B", 0, 3, "J2", "Gone")), now: 2);
        Assert.All(result.Schedule.Batches, batch => Assert.True(batch is { Machine: "C", Start: >= 2 }));
        Assert.Equal(2, result.Schedule.Run!.MovedJobs);
        Assert.Contains(result.Warnings, warning => warning.Contains("\"J1\"") && warning.Contains("downtime"));
        Assert.Contains(result.Warnings, warning => warning.Contains("\"J2\"") && warning.Contains("no longer in the problem"));
    }

    [Fact]
    public void The_users_pin_outranks_a_started_batch()
    {
        var data = With(Lot("J1"), Lot("J2")) with { Pinned = [new() { Machine = "A", Start = 3, Jobs = ["J2"] }] };
        var result = Solve(data, PlanOf(Run("A", 0, 4, "J1")), now: 1);
        Assert.Equal((7, 3), (result.Schedule.BatchOf("J1").Start, result.Schedule.BatchOf("J2").Start));
        Assert.Contains(result.Warnings, warning => warning.Contains("planned again"));
    }

    [Fact]
    public void A_queue_time_that_has_run_out_is_the_reason()
    {
        var schedule = Solve(With(Lot("J1") with { LatestStart = 5 }), PlanOf(Run("A", 7, 11, "J1")), now: 6).Schedule;
        Assert.StartsWith("Its latestStart at 5 is before the present time, 6.", Assert.Single(schedule.Unscheduled).Reason);
        Assert.Equal(1, schedule.Run!.MovedJobs);
    }

    [Fact]
    public void A_method_that_cannot_use_the_previous_plan_says_so()
    {
        var result = Scheduler.Solve(new(With(Lot("J1"))), new() { Method = "batc", Previous = PlanOf(Run("A", 1, 5, "J1")) });
        Assert.Contains("did not start from the previous plan", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Of_equally_good_plans_exhaustion_keeps_the_one_that_moves_nothing()
    {
        var problem = new Problem(With(Lot("J1") with { Due = 50 }, Lot("J2") with { Due = 50 }));
        var previous = PlanOf(Run("A", 2.5m, 6.5m, "J2"), Run("A", 9, 13, "J1"));
        var run = new Preparation(problem, MethodCatalog.Core.Find("search"), new() { Previous = previous }, default);
        var context = new SolveContext(run.Instance, run.Budget, Contexts.For(problem).Settings, 1, 1)
        { Previous = run.Previous };
        Assert.True(ExhaustiveSearch.TryProve(context, 100_000));
        Assert.Equal(0, run.Previous!.Moved(context.Best!));
    }

    [Fact]
    public void Under_any_rules_the_past_stays_and_nothing_new_lies_in_it()
    {
        for (var seed = 0; seed < 400; seed++)
        {
            var problem = RandomProblems.Draw(seed, jobs: 16, machines: 3);
            var previous = Scheduler.Solve(problem, new() { Method = "atc-batc" }).Schedule;
            var now = Math.Round(previous.Measures[Measure.Makespan] * (1 + (seed % 7)) / 8, 2);
            var result = Scheduler.Solve(problem, new() { Method = "atc-batc", Previous = previous, Now = now });
            var lines = result.Schedule.Batches.Select(batch => batch.ToString()).ToList();
            if (!result.Warnings.Any(warning => warning.Contains("planned again")))
                Assert.All(previous.Batches.Where(batch => batch.Start < now), batch => Assert.Contains(batch.ToString(), lines));
            foreach (var run in ResolvedBatch.Of(problem, result.Schedule).Where(run => run.SetupStart < now))
                Assert.Contains(run.Batch.ToString(), previous.Batches.Select(batch => batch.ToString()));
        }
    }

    private static SolveResult Solve(ProblemData data, Schedule previous, decimal now) =>
        Scheduler.Solve(new(data), Brief with { Previous = previous, Now = now });
}
