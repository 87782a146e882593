using Kiln.Annealing;
using Kiln.Dispatching;
using Kiln.SingleStage;

namespace Kiln.Tests.SingleStage.Loads;

public class LoadDiveTests
{
    [Fact]
    public void Dives_and_splices_obey_every_rule_and_dives_mostly_match_the_dispatching_rule()
    {
        var dives = 0;
        var wins = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            Measure[] measures = seed % 5 == 0 ? [Measure.WeightedTardiness, Measure.EnergyCost] : [Measure.WeightedTardiness];
            var context = Contexts.For(seed % 2 == 0 ? RandomProblems.Draw(seed, 20, Rules.Basic, measures, machines: 3)
                : RandomProblems.DrawShop(seed, RandomProblems.ShopRules & LoadDive.Scope.Rules, 20, measures, machines: 3));
            Dispatcher.Start(context);
            var x = context.Instance;
            var start = context.Best!;
            var budget = new WorkerBudget(context.Budget, () => false);
            if (!LoadDiveSearch.Applies(x, start, budget) || DiveGrid.For(x, start) is not { } grid) continue;
            using var dive = new LoadDive(x, start, grid, budget, new(seed));
            Assert.True(dive.Settle(1));
            foreach (var kept in new[] { 0, start.Batches.Length / 3 })
            {
                var plan = dive.Run(start.Batches.OrderBy(batch => batch.Start).Take(kept), noise: 0.1, 1)!;
                Assert.Equal(plan.Cost, (double)Contexts.Check(x, plan).Objective, 1e-5);
                var time = start.Batches[seed % start.Batches.Length].Start;
                foreach (var spliced in new[] { Splice.Join(x, plan, start, time), Splice.Join(x, start, plan, time) })
                    Assert.Equal(spliced.Cost, (double)Contexts.Check(x, spliced).Objective, 1e-5);
                Assert.Equal(start.Missing, Splice.Join(x, start, start, time).Missing);
                dives++;
                wins += start.Beats(plan) ? 0 : 1;
            }
        }

        Assert.True(dives >= 30 && wins > 0.6 * dives, $"{wins} of {dives}");
    }

    [Fact]
    public void A_settled_round_allocates_nothing()
    {
        var context = Contexts.For(Shop());
        Dispatcher.Start(context);
        var grid = DiveGrid.For(context.Instance, context.Best!)!.Value;
        using var relaxation = new LoadRelaxation(context.Instance, context.Best!, grid);
        for (var round = 0; round < 300; round++) relaxation.Adjust(0.2f);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var round = 0; round < 20; round++) relaxation.Adjust(0.2f);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.InRange(relaxation.Shortfall, 0, 0.05);
    }

    [Fact]
    public void A_search_by_dives_beats_the_rule_and_repeats_under_a_count_of_moves()
    {
        var found = Search();
        Assert.True(found.Count > 2);
        Assert.Equal(found, Search());

        static List<double> Search()
        {
            var context = Contexts.For(Shop());
            Dispatcher.Start(context);
            var x = context.Instance;
            var start = context.Best!;
            var budget = new WorkerBudget(new(null, 1_000_000, default), () => false);
            using var run = new AnnealingRun(new(x, Region.Whole(x, start), SearchCosts.Of(x)), budget, new(1));
            var costs = new List<double>();
            new LoadDiveSearch(x, run, budget, new(2), plan =>
            {
                costs.Add((double)Contexts.Check(x, plan).Objective);
                return plan;
            }).Run(start, 0, 0.7);
            Assert.True(costs.Skip(1).Min() < 0.9 * start.Cost);
            return costs;
        }
    }

    [Fact]
    public void The_pool_keeps_the_best_of_plans_that_are_alike()
    {
        var x = new Instance(Shop());
        var pool = new PlanPool(x, 2);
        Plan[] plans = [Alone(0, 900), Alone(0, 500), Alone(0, 700), Alone(1, 800), Alone(2, 600)];
        foreach (var plan in plans) pool.Add(plan);
        Assert.Equal([plans[1], plans[4]], pool.Plans);

        Plan Alone(int job, long start) => new(x, [new(job, start, start + 1_000, [0])]);
    }

    private static Problem Shop()
    {
        var rng = new Rng(1);
        string[] families = ["A", "B", "C"];
        return new(new()
        {
            Families = [.. families.Select((id, f) => new Family { Id = id, Duration = 4 + (2 * f) })],
            Setups = [new() { From = "A", To = "B", Duration = 2 }, new() { From = "C", To = "A", Duration = 1 }],
            Machines = [.. Enumerable.Range(0, 3).Select(m => new Machine { Id = $"M{m}", Capacity = 60 + (20 * m) })],
            Jobs =
            [
                .. Enumerable.Range(0, 60).Select(j => new Job
                {
                    Id = $"J{j}",
                    Family = families[rng.Next(3)],
                    Size = rng.Between(5, 50),
                    Release = j / 2,
                    Due = (j / 2) + rng.Between(6, 20),
                    Weight = rng.Between(1, 5),
                }),
            ],
        });
    }
}
