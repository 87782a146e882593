using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Solving;

public class PinBridgeTests
{
    /// <summary>A change of family takes 50, but along a, b, c, d it takes no time.</summary>
    private static readonly ProblemData Chain = new()
    {
        Machines = [Oven],
        Families = [.. "abcd".Select(id => new Family { Id = $"{id}", Duration = 1 })],
        Jobs = [.. "abcd".Select(id => Lot($"{id}", $"{id}"))],
        Setups =
        [
            .. from before in "abcd"
               from after in "abcd"
               where after != before && after != before + 1
               select new Setup { From = $"{before}", To = $"{after}", Duration = 50 },
        ],
        Pinned = [new() { Machine = "A", Start = 0, Jobs = ["a"] }, new() { Machine = "A", Start = 3, Jobs = ["d"] }],
    };

    [Fact]
    public void Two_batches_bridge_two_pins_and_nothing_is_claimed()
    {
        var options = Brief with { Progress = progress => Assert.Null(progress.LowerBound) };
        var schedule = Scheduler.Solve(new(Chain), options).Schedule;
        Assert.Equal(["a", "b", "c", "d"], schedule.Batches.SelectMany(batch => batch.Jobs));
        Assert.Equal((ScheduleStatus.Feasible, null), (schedule.Status, schedule.LowerBound));
        Assert.False(FrontFinder.Find(new(Chain), Measure.Makespan, Measure.WeightedCompletion, Brief).IsExact);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(1.5)]
    [InlineData(2)]
    [InlineData(2.5)]
    public void A_replan_keeps_the_bridge_as_it_runs(double now)
    {
        var previous = Scheduler.Solve(new(Chain), Brief).Schedule;
        var result = Scheduler.Solve(new(Chain), Brief with { Previous = previous, Now = (decimal)now });
        Assert.Equal((4, 0), (result.Schedule.Objective, result.Schedule.Run!.MovedJobs));
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("planned again"));
    }

    [Fact]
    public void Pins_are_refused_where_no_job_could_shorten_the_setup_or_none_is_ready()
    {
        var plain = Assert.Throws<InputException>(() =>
            new Problem(Chain with { Jobs = [Chain.Jobs[0], Chain.Jobs[1], Chain.Jobs[3]] }));
        Assert.Contains("contradicts pinned[0]", plain.Message);
        var late = new Problem(Chain with
        { Jobs = [.. Chain.Jobs.Select(job => job.Id == "c" ? job with { Release = 9 } : job)] });
        var error = Assert.Single(Assert.Throws<InputException>(() => Scheduler.Solve(late, Brief)).Errors);
        Assert.Equal("pinned[1]", error.Place);
        Assert.Contains("no room for its setup of 50", error.Message);
    }

    [Fact]
    public void Any_batches_of_a_valid_plan_can_be_pinned()
    {
        var bridged = 0;
        for (var seed = 400; seed < 600; seed++)
        {
            var data = RandomProblems.DrawShop(seed, RandomProblems.ShopRules & ~Rules.Pins, jobs: 10).Data;
            var rng = new Rng(seed);
            data = data with
            {
                Setups =
                [
                    .. from before in data.Families
                       from after in data.Families
                       select new Setup { From = before.Id, To = after.Id, Duration =
                           rng.Next(3) == 0 ? 9 * after.Duration!.Value : 0 },
                ],
            };
            var plan = Scheduler.Solve(new(data), Brief).Schedule;
            Pin[] pins =
            [
                .. plan.Batches.Where(_ => rng.Next(2) == 0)
                    .Select(batch => new Pin { Machine = batch.Machine, Start = batch.Start, Jobs = batch.Jobs }),
            ];
            var problem = new Problem(data with { Pinned = pins });
            var schedule = Scheduler.Solve(problem, Brief).Schedule;
            Assert.Empty(Checker.Check(problem, schedule).Violations);
            if (plan.Unscheduled.Count == 0 && schedule.Unscheduled.Count == 0)
                Assert.False(schedule.LowerBound > plan.Objective);
            var again = Scheduler.Solve(problem, Brief with { Previous = plan }).Schedule;
            var repaired = again.Changes!.Repaired!;
            Assert.True(repaired.MovedJobs == 0 || repaired.UnscheduledJobs < plan.Unscheduled.Count, $"Seed {seed}");
            if (PinValidation.Violations(problem, pins).Any()) bridged++;
        }

        Assert.InRange(bridged, 5, 200);
    }
}
