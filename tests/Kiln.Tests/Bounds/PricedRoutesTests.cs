using Kiln.Bounds;
using Kiln.Dispatching;
using Kiln.Tests.General;

namespace Kiln.Tests.Bounds;

public class PricedRoutesTests
{
    private static readonly Measure[] OfJobs = [Measure.WeightedTardiness, Measure.WeightedCompletion, Measure.LateJobs];

    [Fact]
    public void With_all_rules_mixed_and_slots_of_any_length_it_stays_below_the_optimum()
    {
        var (from, to) = GeneralEngineTests.Seeds(60);
        var raised = 0;
        for (var seed = from; seed < to; seed++)
        {
            var drawn = RandomProblems.DrawShop(seed, RandomProblems.ShopRules | RandomProblems.RouteRules);
            var problem = new Problem(drawn.Data with { Objective = Objective.Of(OfJobs[seed % 3]) });
            var x = new Instance(problem);
            if (!x.Has(RandomProblems.RouteRules) || RouteDispatch.Run(x, new(null, null, default)) is not { Missing: 0 } plan)
                continue;
            var optimum = (double)BruteForce.Optimum(problem).Objective;
            var relaxation = new RouteRelaxation(x, new(x), plan.Batches.Max(batch => batch.End), x.Step * (1 + (seed % 5 / 2)));
            var run = new AscentRun(new(new(null, null, default), 1e9, () => false), () => ((2 * optimum) + 1, true));
            var bound = new VolumeAscent(relaxation).Climb(run, relaxation.Lowest, 0.1, steps: 200);
            Assert.True(bound <= optimum + 1e-6, $"Seed {seed}: the bound {bound} is above {optimum}.");
            if (bound > LowerBounds.Quick(x) + 1e-6) raised++;
        }

        Assert.True(raised > 0, "It never beat the quick bound.");
    }

    [Fact]
    public void Auto_gives_a_closer_bound_than_the_search_alone()
    {
        var options = new SolveOptions { Iterations = 100_000, Threads = 1 };
        var area = GeneralEngineTests.Area(8).Data;
        var problem = new Problem(area with
        {
            Machines = [.. area.Machines.Select(machine => machine with { Capacity = 1 })],
            Jobs = [.. area.Jobs.Select(job => job with { Due = job.Release + 12 })],
            Objective = Objective.Of(Measure.WeightedTardiness),
        });
        var quick = Scheduler.Solve(problem, options with { Method = "search" }).Schedule;
        var priced = Scheduler.Solve(problem, options with { Method = "auto" }).Schedule;
        Assert.InRange(priced.LowerBound!.Value, quick.LowerBound!.Value + 1, priced.Objective);
    }
}
