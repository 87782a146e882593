using Kiln.Dispatching;

namespace Kiln.Tests.Dispatching;

public class RouteDispatchTests
{
    private const Rules Drawn = RandomProblems.ShopRules | RandomProblems.RouteRules | Rules.Splitting;
    private static readonly Budget NoLimit = new(null, null, default);

    [Theory]
    [InlineData(3, 600)]
    [InlineData(20, 60)]
    public void Its_plans_obey_every_rule_and_hold_jobs_whole(int jobs, int problems)
    {
        var placed = 0;
        for (var seed = 0; seed < problems; seed++)
        {
            var x = new Instance(RandomProblems.DrawShop(seed, Drawn, jobs, machines: 4));
            if (RouteDispatch.Run(x, NoLimit) is not { } plan) continue;
            Assert.Equal((double)Contexts.Check(x, plan).Objective, plan.Cost, 1e-6);
            var free = plan.Batches.SelectMany(batch => batch.Jobs).Except(x.Pins.SelectMany(pin => pin.Jobs));
            var all = plan.Batches.SelectMany(batch => batch.Jobs).ToHashSet();
            Assert.All(free, operation => Assert.All(OperationLinks.Of(x).OperationsOf(x.JobOf[operation]), step =>
                Assert.Contains(step, all)));
            placed += x.JobCount - plan.Missing;
        }

        Assert.True(placed > jobs * problems / 3, $"Only {placed} jobs were placed.");
    }

    [Fact]
    public void Without_hard_limits_every_job_is_placed()
    {
        const Rules rules = RandomProblems.RouteRules & ~Rules.Resources & ~Rules.OperationDurations & ~Rules.WaitLimits
            | Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Setups | Rules.Releases | Rules.Downtime;
        for (var seed = 0; seed < 50; seed++)
            Assert.Equal(0, RouteDispatch.Run(new(RandomProblems.DrawShop(seed, rules, 30)), NoLimit)!.Missing);
    }

    [Fact]
    public void Jobs_gather_for_minimum_loads_and_are_held_back_for_their_waits()
    {
        Step[] steps = [new() { Family = "clean" }, new() { Family = "oxide", MaxWait = 4 }, new() { Family = "clean" }];
        var x = new Instance(new(new()
        {
            Families = [new() { Id = "clean", Duration = 1 }, new() { Id = "oxide", Duration = 9, MinLoad = 3 }],
            Machines =
            [
                new() { Id = "bench", Capacity = 1, Families = ["clean"] },
                new() { Id = "furnace", Capacity = 5, Families = ["oxide"] },
            ],
            Jobs = [.. Enumerable.Range(0, 20).Select(i => new Job { Id = $"L{i}", Release = 3 * i, Steps = steps })],
        }));
        var plan = RouteDispatch.Run(x, NoLimit)!;
        Contexts.Check(x, plan);
        Assert.Equal(0, plan.Missing);
    }

    [Fact]
    public void A_repair_keeps_a_valid_plan_as_it_is_and_mends_any_other()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var problem = RandomProblems.DrawShop(seed, Drawn, 12, machines: 3);
            var x = new Instance(problem);
            if (RouteDispatch.Run(x, NoLimit) is not { } plan) continue;
            var schedule = new Schedule
            {
                Batches = [.. plan.Batches.Select(batch => new Batch(problem.Machines[batch.Machine].Id, x.ToTime(batch.Start),
                    x.ToTime(batch.End), null, [.. batch.Jobs.Select(operation => x.JobAt(operation).Id)])
                {
                    Items = problem.HasItems ? [.. batch.Jobs.Select(x.ItemOf)] : null,
                })],
            };
            var previous = new PreviousPlan(x, schedule);
            Assert.True(previous.Moved(RouteRepair.From(x, previous)!) == 0, $"Seed {seed} moves a job.");

            var later = new Instance(new(problem.Data with
            {
                Pinned = [],
                Machines = [problem.Machines[0] with { Downtime = [new(1, 3)] }, .. problem.Machines.Skip(1)],
            }));
            Contexts.Check(later, RouteRepair.From(later, new(later, schedule))!);
        }
    }
}
