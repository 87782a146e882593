using Kiln.Dispatching;
using Kiln.Fronts;
using Kiln.SingleStage;
using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Fronts;

public class StretchingTests
{
    // Eight cheap hours in each day.
    private static readonly Tariff Nights = new() { Prices = [new(0, 1), new(8, 3)], RepeatEvery = 24 };

    [Fact]
    public void Retiming_finds_the_cheapest_starts_of_all_under_every_limit()
    {
        var rng = new Rng(5);
        for (var round = 0; round < 20; round++)
        {
            var problem = new Problem(new()
            {
                Jobs = [.. Enumerable.Range(0, 3).Select(i =>
                    new Job { Id = $"J{i}", Duration = rng.Between(1, 3), Release = rng.Between(0, 4) })],
                Machines = [new() { Id = "M", Capacity = 1, Power = 2, Setup = rng.Between(0, 1), Downtime = [new(7, 9)] }],
                Tariff = new()
                {
                    Prices = [.. Enumerable.Range(0, 9).Select(i => new Rate(i, rng.Between(-1, 9)))],
                    RepeatEvery = 9,
                },
            });
            var x = new Instance(problem);
            var retiming = Retiming.Of(x, Enumerable.Range(0, 3).Select(job => x.Batch(0, 0, [job])))!;
            var all = Starts(x, 0, Placement.Initial(x, 0), retiming.EarliestEnd + 8).Select(each => new Plan(x, each)).ToList();
            for (var limit = retiming.EarliestEnd; limit <= retiming.EarliestEnd + 8; limit++)
            {
                Assert.Equal(all.Where(plan => plan[Measure.Makespan] <= limit).Min(plan => plan[Measure.EnergyCost]),
                    retiming.EndingBy(limit)[Measure.EnergyCost], 1e-9);
            }
        }
    }

    [Fact]
    public void Under_every_rule_of_one_stage_a_stretched_plan_passes_the_checker()
    {
        var stretched = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var drawn = RandomProblems.DrawShop(seed, RandomProblems.ShopRules, measures: [Measure.Makespan]);
            var problem = new Problem(drawn.Data with
            {
                Machines = [.. drawn.Machines.Select((machine, i) => machine with { Power = 1 + (3 * i) })],
                Tariff = new() { Prices = [new(0, 5), new(3, 1), new(6, 3)], RepeatEvery = 11 },
            });
            var method = MethodCatalog.Core.Find("search");
            var run = new Preparation(problem, method, Brief, default);
            if (!SearchEngine.Scope.Takes(run.Instance) || !run.HasWork) continue;
            var settings = new Settings(method, Brief.Parameters);
            var start = new SolveContext(run.Instance, run.Budget, settings, 1, 1);
            Dispatcher.Start(start);
            var front = new FrontContext(run.Instance, Measure.Makespan, Measure.EnergyCost, run.Budget, settings, 1, 1);
            new Stretching(front, () => false).OfferAll(start.Best!, threads: 1);

            // Building a schedule checks it.
            Assert.All(front.Archive.Plans, plan => Assert.Equal(
                plan[Measure.EnergyCost], (double)run.Build(plan, 0, run.Info()).Measures[Measure.EnergyCost], 1e-6));
            stretched += front.Archive.Plans.Count > 1 ? 1 : 0;
        }

        Assert.True(stretched > 50, $"Only {stretched} plans were stretched.");
    }

    [Fact]
    public void A_large_front_has_many_points_and_reaches_the_cheapest_hours_of_the_thriftiest_machine()
    {
        var problem = new Problem(new()
        {
            Jobs = [.. Enumerable.Range(0, 2_000).Select(i => new Job { Id = $"J{i}", Duration = 4 })],
            Machines = [.. Enumerable.Range(1, 3).Select(i => new Machine { Id = $"M{i}", Capacity = 10, Power = 10 * i })],
            Tariff = Nights,
        });
        var points = FrontFinder.Find(problem, Measure.Makespan, Measure.EnergyCost, Brief).Front.Points;
        Assert.True(points.Count >= 10);
        Assert.Equal((67 * 4, 200 * 4 * 10), (points[0].First, points[^1].Second));
    }

    private static IEnumerable<PlannedBatch[]> Starts(Instance x, int job, MachineState before, long limit) => job == 3 ? [[]] :
        from start in Enumerable.Range(0, (int)limit)
        let batch = x.Batch(0, start, [job])
        where start >= x.Release[job] && batch.End <= limit && Placement.CanFollow(x, before, batch)
        from rest in Starts(x, job + 1, Placement.After(x, batch), limit)
        select (PlannedBatch[])[batch, .. rest];
}
