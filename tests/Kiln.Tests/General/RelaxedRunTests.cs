using Kiln.Annealing;
using Kiln.Dispatching;
using Kiln.General;

namespace Kiln.Tests.General;

public class RelaxedRunTests
{
    private const Rules Drawn = (RandomProblems.ShopRules | RandomProblems.RouteRules) & ~Rules.Resources;
    private static readonly Budget NoLimit = new(null, null, default);

    [Fact]
    public void A_plan_without_a_broken_limit_is_valid_and_the_others_can_be_repaired()
    {
        var (from, to) = GeneralEngineTests.Seeds(80);
        var relaxed = 0;
        var broken = 0;
        for (var seed = from; seed < to; seed++)
        {
            var problem = RandomProblems.DrawShop(seed, Drawn, jobs: 8, machines: 3);
            var measure = seed % 3 == 0 ? Measure.WeightedCompletion : Measure.WeightedTardiness;
            var x = new Instance(new(problem.Data with { Objective = Objective.Of(measure) }));
            if (RouteDispatch.Run(x, NoLimit) is not { } start || Load(start) is not { MayRelaxWaits: true } annealer) continue;
            relaxed++;
            annealer.Accepted = () =>
            {
                GraphAudit.Verify(annealer, null);
                if (annealer.State.Waits is not { Broken: > 0 } || broken++ % 16 != 0) return;
                if (RouteRepair.From(annealer.PresentPlan()) is { } repaired) Contexts.Check(x, repaired);
            };
            Relax(annealer, 300);
            Contexts.Check(x, annealer.BestPlan());
        }

        Assert.True(relaxed >= (to - from) / 8
            && broken > 0, $"{relaxed} problems were relaxed, and {broken} plans broke a limit.");
    }

    [Fact]
    public void It_comes_back_to_a_valid_plan_that_is_better_than_the_rule()
    {
        var x = new Instance(GeneralEngineTests.Area(30));
        var start = RouteDispatch.Run(x, NoLimit)!;
        var annealer = Load(start);
        var mostBroken = 0;
        annealer.Accepted = () => mostBroken = Math.Max(mostBroken, annealer.State.Waits?.Broken ?? 0);
        Relax(annealer, 20_000);
        Contexts.Check(x, annealer.BestPlan());
        Assert.True(mostBroken > 0 && annealer.BestPlan().Cost < start.Cost);
    }

    [Fact]
    public void A_step_is_held_back_over_a_closed_time_where_that_costs_nothing()
    {
        var x = new Instance(new(new()
        {
            Machines =
            [
                new() { Id = "bench", Capacity = 1, Availability = [new(0, 4), new(10, 20)] },
                new() { Id = "furnace", Capacity = 1, AvailableFrom = 13 },
            ],
            Jobs =
            [
                new()
                {
                    Id = "J",
                    Due = 0,
                    Steps = [new() { Duration = 2, Machines = ["bench"] }, new() { Duration = 3, Machines = ["furnace"], MaxWait =
                        5 }],
                },
            ],
        }));
        var annealer = Load(RouteDispatch.Run(x, NoLimit)!);
        annealer.IgnoreWaits();
        Assert.Equal([0, 13], annealer.PresentPlan().Batches.Select(batch => batch.Start));
        Assert.Equal(0, annealer.ChargeForWaits(1).Broken);
        Assert.Equal([10, 13], annealer.PresentPlan().Batches.Select(batch => batch.Start));
    }

    private static GraphAnnealer Load(Plan plan)
    {
        var annealer = new GraphAnnealer(plan.Instance, null, new(1));
        annealer.Load(plan, new(CostRates.Of(plan.Instance)));
        return annealer;
    }

    private static void Relax(GraphAnnealer annealer, long moves)
    {
        var budget = new WorkerBudget(new(null, moves, default), () => false);
        new RelaxedRun(annealer, new(annealer, budget), budget).Cool(0, moves, 1);
    }
}
