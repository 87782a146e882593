using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Solving;

public class FreezeTests
{
    private static readonly Job Rush = Lot("Rush", "cool") with { Due = 0, Weight = 100 };
    private static readonly Schedule Previous = PlanOf(Run("A", 1, 5, "J1", "J2"), Run("A", 5, 9, "J3"), Run("A", 9, 13, "J4"));
    private static readonly Job[] Jobs = [Lot("J1"), Lot("J2"), Lot("J3"), Lot("J4") with { Size = 2 }];

    [Fact]
    public void Frozen_batches_stay_and_others_use_their_spare_room()
    {
        var result = Solve(With([.. Jobs, Rush, Lot("New") with { Due = 0 }]));
        Assert.Equal(["A 1 to 5 hot: J1, J2", "A 5 to 9 hot: J3, New", "A 9 to 12 cool: Rush", "A 12 to 16 hot: J4"],
            Lines(result));
        Assert.Equal(3, result.Schedule.Changes!.FrozenJobs);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Others_use_the_idle_time_before_a_frozen_batch() =>
        Assert.Equal(["A 0 to 3 cool: Rush", "A 4 to 8 hot: J1"],
            Lines(Solve(With(Lot("J1"), Rush), PlanOf(Run("A", 4, 8, "J1")))));

    [Fact]
    public void Frozen_batches_slide_in_their_order_and_on_their_machine()
    {
        Machine[] machines = [Oven with { Downtime = [new(0, 3)] }, Oven with { Id = "B" }];
        var result = Solve(With([.. Jobs.Select(job => job with { Due = 0 })]) with { Machines = machines });
        Assert.Equal(["A 3 to 7 hot: J1, J2", "A 7 to 11 hot: J3", "B 0 to 4 hot: J4"], Lines(result));
        Assert.Equal(2, result.Warnings.Count);
        Assert.Equal("The freeze yields: the batch of \"J3\" on \"A\" at 5 slides to 7.", result.Warnings[1]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_frozen_batch_loses_a_job_that_is_gone_or_late(bool isGone)
    {
        var result = Solve(With([Jobs[0], Jobs[2], Jobs[3], .. isGone ? [] : new[] { Jobs[1] with { Release = 20 } }]));
        Assert.Equal(["A 1 to 5 hot: J1", "A 5 to 9 hot: J3"], Lines(result).Take(2));
        Assert.EndsWith("at 1 loses \"J2\".", Assert.Single(result.Warnings));
    }

    [Fact]
    public void A_batch_that_is_overdue_keeps_its_turn()
    {
        var result = Solve(With([.. Jobs, Rush]) with { Started = [] }, now: 2);
        Assert.Equal(["A 2 to 6 hot: J1, J2", "A 6 to 10 hot: J3", "A 10 to 13 cool: Rush"], Lines(result).Take(3));
    }

    [Fact]
    public void A_job_that_its_batch_left_behind_pushes_no_frozen_batch()
    {
        var result = Solve(With(Jobs) with { Started = [new() { Machine = "A", Start = 1, Jobs = ["J1"] }] }, now: 2);
        Assert.Equal(["A 1 to 5 hot: J1", "A 5 to 9 hot: J2, J3", "A 9 to 13 hot: J4"], Lines(result));
    }

    [Fact]
    public void The_batches_of_a_machine_that_is_gone_are_planned_anew()
    {
        var result = Solve(With(Jobs) with { Machines = [Oven with { Id = "B" }] });
        Assert.Empty(result.Schedule.Unscheduled);
        Assert.Equal(2, result.Warnings.Count(warning => warning.EndsWith("planned anew.", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_job_that_the_freeze_keeps_out_draws_a_warning()
    {
        var result = Solve(With([.. Jobs, Rush with { Deadline = 6 }]));
        Assert.Equal("Rush", Assert.Single(result.Schedule.Unscheduled).Job);
        Assert.Contains("A shorter one", Assert.Single(result.Warnings));
    }

    [Theory]
    [InlineData(null, "A 1 to 5 hot: J1 (1)", 0)]
    [InlineData(1, "A 0 to 3 cool: Rush", 1)]
    public void A_job_that_gains_a_step_stays_frozen_unless_it_could_then_not_finish(int? maxWait, string first, int warnings)
    {
        Step[] steps = [new() { Family = "hot", Machines = ["A"] }, new() { Duration = 1, Machines = ["B"], MaxWait = maxWait }];
        var previous = PlanOf(Run("A", 1, 5, "J1") with { Items = [new() { Job = "J1", Step = "1" }] });
        var data = With(new() { Id = "J1", Steps = steps }, Rush with { Machines = ["A"] });
        var result = Solve(data with { Machines = [Oven, Oven with { Id = "B", AvailableFrom = 20 }] }, previous);
        Assert.Empty(result.Schedule.Unscheduled);
        Assert.Equal(first, Lines(result).First());
        Assert.Equal(warnings, result.Warnings.Count);
    }

    [Fact]
    public void A_negative_freeze_or_move_cost_is_refused()
    {
        var refusal = Assert.Throws<InputException>(() => Scheduler.Solve(new(With(Jobs)), new() { Freeze = -1, MoveCost = -1 }));
        Assert.Equal(["moveCost", "freeze"], refusal.Errors.Select(error => error.Option));
    }

    private static SolveResult Solve(ProblemData data, Schedule? previous = null, decimal now = 0) =>
        Scheduler.Solve(new(data), Brief with { Previous = previous ?? Previous, Now = now, Freeze = 6 });

    private static IEnumerable<string> Lines(SolveResult result) => result.Schedule.Batches.Select(batch => batch.ToString());
}
