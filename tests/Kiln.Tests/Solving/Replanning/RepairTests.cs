using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Solving;

public class RepairTests
{
    private static readonly CancellationToken Interrupted = new(canceled: true);

    public static TheoryData<long> RuleSets =>
    [
        (long)RandomProblems.ShopRules,
        (long)(RandomProblems.ShopRules | RandomProblems.RouteRules),
        (long)(RandomProblems.ShopRules | RandomProblems.RouteRules | Rules.Splitting),
    ];

    [Theory]
    [MemberData(nameof(RuleSets))]
    public void An_unchanged_plan_comes_back_whole_at_any_present_time(long rules)
    {
        for (var seed = 200; seed < 280; seed++)
        {
            var problem = RandomProblems.DrawShop(seed, (Rules)rules, jobs: 16, machines: 3);
            var previous = Scheduler.Solve(problem, Brief).Schedule;
            decimal? now = seed % 5 == 0 ? null : Math.Round(previous.Measures[Measure.Makespan] * (seed % 5) / 6, 2);
            var options = Brief with { Previous = previous, Now = now, Freeze = seed % 3 };
            var result = Scheduler.Solve(problem, options, Interrupted);
            var repaired = result.Schedule.Changes!.Repaired!;
            Assert.True(repaired.MovedJobs == 0
                || repaired.UnscheduledJobs < previous.Unscheduled.Count, $"Seed {seed} moves jobs.");
            Assert.True(result.Schedule.Unscheduled.Count < previous.Unscheduled.Count
                || (result.Schedule.Unscheduled.Count == previous.Unscheduled.Count
                && result.Schedule.Objective <= previous.Objective),
                $"Seed {seed} is worse.");
            Assert.Equal(result.Schedule.Run!.MovedJobs, result.Schedule.Changes.Moved.Count);
        }
    }

    [Theory]
    [MemberData(nameof(RuleSets))]
    public void The_plan_of_another_problem_is_repaired_to_a_valid_one_that_the_search_only_betters(long rules)
    {
        for (var seed = 200; seed < 280; seed++)
        {
            var problem = RandomProblems.DrawShop(seed, (Rules)rules & ~Rules.Pins, jobs: 16, machines: 3);
            var other = RandomProblems.DrawShop(seed + 1_000, (Rules)rules, jobs: 14, machines: 3);
            var previous = Scheduler.Solve(other, Brief).Schedule with { Clock = null };
            var options = Brief with { Previous = previous, Now = seed % 4 == 0 ? 2 : null, Freeze = seed % 3 * 2 };
            var run = new Preparation(problem, MethodCatalog.Core.Find("search"), options, default);
            var repaired = run.Build(run.Start!, double.NegativeInfinity, run.Info());
            Assert.False(run.Start!.LacksFrozen);
            Assert.Equal(run.Previous!.Moved(run.Start) + run.Previous.Excluded, repaired.Run!.MovedJobs);
            var found = Scheduler.Solve(problem, options).Schedule;
            Assert.True(found.Unscheduled.Count < repaired.Unscheduled.Count
                || found.Objective <= repaired.Objective, $"Seed {seed}");
            Assert.Equal((double)repaired.Objective, (double)found.Changes!.Repaired!.Objective, 0.0001);
        }
    }

    [Fact]
    public void New_jobs_take_spare_room_then_a_gap_then_the_end()
    {
        var data = With(Lot("J1"), Lot("J2"), Lot("Room"), Lot("Gap", "cool"), Lot("End") with { Size = 2 });
        Assert.Equal(["A 0 to 4 hot: J1, Room", "A 4 to 7 cool: Gap", "A 8 to 12 hot: J2", "A 12 to 16 hot: End"],
            Repaired(data with { Jobs = [.. data.Jobs.Take(4), data.Jobs[4] with { Release = 5 }] },
                Run("A", 0, 4, "J1"), Run("A", 8, 12, "J2")));
    }

    [Fact]
    public void New_jobs_share_a_batch_to_reach_a_minimum_load() =>
        Assert.Equal(["A 0 to 4 hot: J1, J2", "A 6 to 9 cool: N1, N2"], Repaired(
            With(Lot("J1"), Lot("J2"), Lot("N1", "cool"), Lot("N2", "cool") with { Release = 6 }) with
            {
                Machines = [Oven with { MinLoad = 2 }],
            },
            Run("A", 0, 4, "J1", "J2")));

    [Fact]
    public void Batches_slide_for_a_new_job_whose_deadline_no_gap_meets() =>
        Assert.Equal(["A 0 to 3 cool: Rush", "A 3 to 7 hot: J1", "A 20 to 24 hot: J2"], Repaired(
            With(Lot("J1"), Lot("J2"), Lot("Rush", "cool") with { Deadline = 5 }), Run("A", 0, 4, "J1"), Run("A", 20, 24, "J2")));

    [Fact]
    public void The_jobs_of_a_machine_that_is_down_for_long_go_elsewhere_and_no_others_move() =>
        Assert.Equal(["B 0 to 3 cool: J2", "B 3 to 7 hot: J1"], Repaired(
            With(Lot("J1"), Lot("J2", "cool")) with
            { Machines = [Oven with { Downtime = [new(0, 100)] }, Oven with { Id = "B" }] },
            Run("A", 0, 4, "J1"), Run("B", 0, 3, "J2")));

    [Fact]
    public void Ten_thousand_new_jobs_join_ten_thousand_in_full_batches_and_move_none()
    {
        var rng = new Rng(1);
        var data = With([.. Enumerable.Range(0, 20_000).Select(job => Lot($"J{job}", rng.Next(2) == 0 ? "hot" : "cool"))]) with
        {
            Machines = [.. Enumerable.Range(0, 20).Select(machine => Oven with { Id = $"M{machine}", Capacity = 5 })],
        };
        var previous =
            Scheduler.Solve(new(data with { Jobs = [.. data.Jobs.Take(10_000)] }), new() { Method = "bflpt" }).Schedule;
        var run = new Preparation(new(data), MethodCatalog.Core.Find("search"), new() { Previous = previous }, default);
        Assert.Equal((0, 0), (run.Start!.Missing, run.Previous!.Moved(run.Start)));
        Assert.InRange(run.Start.Batches.Length, 4_000, 4_002);
    }

    [Fact]
    public void An_interrupted_front_has_the_previous_plan_or_a_better_one()
    {
        var problem = RandomProblems.Draw(3, jobs: 60, Rules.SeveralFamilies | Rules.Releases | Rules.Sizes,
            [Measure.WeightedTardiness]);
        var previous = Scheduler.Solve(problem, Brief with { Iterations = 100_000 }).Schedule;
        var front = FrontFinder.Find(problem, Measure.WeightedTardiness, Measure.Makespan, new()
        { Previous = previous }, Interrupted);
        Assert.Equal(previous.Objective, front.Front.Schedules[0].Objective);
    }

    [Fact]
    public void A_resumed_replan_starts_from_its_attempt_but_counts_moves_from_the_previous_plan()
    {
        var problem = new Problem(With(Lot("J1") with { Size = 2, Due = 50 }, Lot("J2") with { Size = 2, Due = 4 }));
        var options = Brief with
        {
            Previous = PlanOf(Run("A", 0, 4, "J1"), Run("A", 4, 8, "J2")),
            Resumed = PlanOf(Run("A", 0, 4, "J2"), Run("A", 9, 13, "J1")),
        };
        var run = new Preparation(problem, MethodCatalog.Core.Find("search"), options, default);
        var changes = run.Build(run.Start!, 0, run.Info()).Changes!;
        Assert.Equal(new(4, 0, 0), changes.Repaired);
        Assert.Equal([new("J1", "A", 0) { Machine = "A", Start = 9 }, new("J2", "A", 4) { Machine = "A", Start = 0 }],
            changes.Moved);
    }

    private static IEnumerable<string> Repaired(ProblemData data, params Batch[] previous)
    {
        var run = new Preparation(new(data), MethodCatalog.Core.Find("search"), new() { Previous = PlanOf(previous) }, default);
        return run.Build(run.Start!, 0, run.Info()).Batches.Select(batch => batch.ToString());
    }
}
