using Kiln.Files;
using Kiln.Splitting;
using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Splitting;

public class DivisionTests
{
    private static readonly Machine Tank = new() { Id = "A", Capacity = 700 };

    [Theory]
    [InlineData("auto")]
    [InlineData("search")]
    public void Dividing_an_order_that_would_fit_saves_a_batch(string method)
    {
        var schedule = Scheduler.Solve(ProblemFile.Read(Paths.Case("split-orders")), new() { Method = method }).Schedule;
        Assert.Equal((100, ScheduleStatus.Optimal), (schedule.Objective, schedule.Status));
        Assert.Equal(["A (part 1: 200)", "A (part 2: 200)", "B", "C"], Items(schedule));
    }

    [Fact]
    public void An_order_that_is_too_large_is_divided_into_as_few_parts_as_it_needs()
    {
        var schedule = Solve(With(Order("A", 1_850, 1)));
        Assert.Equal(12, schedule.Objective);
        Assert.Equal(3, Items(schedule).Count);
    }

    [Fact]
    public void Jobs_stay_whole_where_dividing_gains_nothing()
    {
        var schedule = Solve(With([.. Enumerable.Range(0, 24).Select(job => Order($"J{job}", 350, 10))]));
        Assert.Equal(48, schedule.Objective);
        Assert.All(schedule.Batches.SelectMany(batch => batch.Items!), item => Assert.Null(item.Part));
    }

    [Fact]
    public void Many_orders_that_leave_room_fill_every_load()
    {
        var schedule = Solve(With([.. Enumerable.Range(0, 21).Select(job => Order($"J{job}", 400, 50))]));
        Assert.Equal((12, ScheduleStatus.Optimal), (schedule.Batches.Count, schedule.Status));
    }

    [Fact]
    public void Parts_are_evened_out_to_reach_a_minimum_load()
    {
        var data = With(Order("A", 1_500, 10)) with { Machines = [Tank with { MinLoad = 450 }] };
        Assert.Empty(Scheduler.Solve(new(data), Brief).Schedule.Unscheduled);
    }

    [Fact]
    public void A_part_that_has_started_keeps_its_number_and_its_size()
    {
        BatchItem item = new() { Job = "A", Part = 2, Size = 300 };
        var data = With(Order("A", 1_000, 100)) with
        {
            Machines = [Tank],
            Started =
            [new() { Machine = "A", Start = 0, Items = [item] }]
        };
        var schedule = Scheduler.Solve(new(data), Brief with { Now = 1 }).Schedule;
        Assert.Equal(["A 0 to 4 hot: A (part 2: 300)", "A 4 to 8 hot: A (part 1: 700)"],
            schedule.Batches.Select(batch => batch.ToString()));
    }

    [Fact]
    public void An_unchanged_replan_keeps_the_division()
    {
        var data = With([.. Enumerable.Range(0, 14).Select(job => Order($"J{job}", 400, 50))]) with { Machines = [Tank] };
        var first = Solve(data);
        var second = Scheduler.Solve(new(data), Brief with { Previous = first, Now = 5, Seed = 9 }).Schedule;
        Assert.Equal(0, second.Run!.MovedJobs);
        Assert.Equal(Items(first), Items(second));
    }

    [Fact]
    public void Too_many_parts_are_refused_by_the_job()
    {
        var error = Assert.Throws<InputException>(() => Solve(With(Order("A", 7_000_000, 1))));
        Assert.Contains("jobs[0].size: Job \"A\" of size 7000000 would need 10000 parts", error.Message);
    }

    [Fact]
    public void A_unit_that_is_too_large_is_the_reason()
    {
        var reason = Assert.Single(Solve(With(Order("A", 1_600, 800))).Unscheduled).Reason;
        Assert.Contains("Parts of 800 are too large as well", reason);
    }

    [Fact]
    public void A_published_method_refuses_it_by_name()
    {
        var problem = new Problem(With(Order("A", 400, 100)) with { Machines = [Tank] });
        Assert.Contains("splitBy",
            Assert.Throws<InputException>(() => Scheduler.Solve(problem, new() { Method = "bflpt" })).Message);
    }

    [Fact]
    public void A_front_has_the_plan_that_only_a_division_gives()
    {
        var problem = ProblemFile.Read(Paths.Case("split-orders"));
        var front = FrontFinder.Find(problem, Measure.Makespan, Measure.RunningCost, Brief).Front;
        Assert.Equal([new(2, 100)], front.Points);
    }

    [Theory]
    [InlineData(false, 120)]
    [InlineData(true, 70)]
    public void Under_any_rules_it_finds_the_optimum_and_no_bound_passes_it(bool withRoutes, int problems)
    {
        var divided = 0;
        for (var seed = 0; seed < problems; seed++)
        {
            var problem = RandomProblems.DrawShop(seed,
                RandomProblems.ShopRules | Rules.Splitting | (withRoutes ? RandomProblems.RouteRules : 0));
            var optimum = BruteForce.Optimum(problem);
            var schedule = Scheduler.Solve(problem, Brief with { Iterations = 20_000 }).Schedule;
            Assert.True((optimum.Unscheduled.Count, optimum.Objective) == (schedule.Unscheduled.Count, schedule.Objective),
                $"Seed {seed}");
            if (schedule.Batches.Any(batch => batch.Items?.Any(item => item.Part is not null) == true)) divided++;
            var context = Contexts.For(problem);
            if (optimum.Unscheduled.Count > 0 || !context.Instance.Has(Rules.Splitting)) continue;
            var bound = DivisionBound.Of(new(context.Instance), context, new(null, 20_000, default));
            Assert.True(bound <= (double)optimum.Objective + 1e-7, $"Seed {seed}: {bound} is above {optimum.Objective}");
        }

        Assert.InRange(divided, withRoutes ? 4 : 15, problems);
    }

    // The scheduler has the checker pass every plan, and fails where a plan breaks a rule.
    [Fact]
    public void On_larger_problems_every_plan_is_valid_and_within_its_bound()
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var problem = RandomProblems.DrawShop(seed, RandomProblems.ShopRules | Rules.Splitting, jobs: 25, machines: 3);
            var schedule = Scheduler.Solve(problem, Brief with { Iterations = 6_000 }).Schedule;
            var context = Contexts.For(problem);
            if (schedule.Unscheduled.Count > 0 || !context.Instance.Has(Rules.Splitting)) continue;
            Assert.InRange(DivisionBound.Of(new(context.Instance), context, new(null, 5_000, default)), double.NegativeInfinity,
                (double)schedule.Objective + 1e-7);
        }
    }

    private static Job Order(string id, decimal size, decimal unit) => Lot(id) with { Size = size, SplitBy = unit };

    private static Schedule Solve(ProblemData data) =>
        Scheduler.Solve(new(data with { Machines = [Tank] }), Brief with { Iterations = 100_000 }).Schedule;

    private static List<string> Items(Schedule schedule) =>
        [.. schedule.Batches.SelectMany(batch => batch.Items!).Select(item => item.ToString()).Order(StringComparer.Ordinal)];
}
