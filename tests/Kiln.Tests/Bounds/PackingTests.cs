using Kiln.Bounds;

namespace Kiln.Tests.Bounds;

public class PackingTests
{
    private const int Rounds = 120;

    [Fact]
    public void The_bound_never_passes_the_optimum_and_dives_mostly_reach_it()
    {
        var (raised, reached) = (0, 0);
        for (var seed = 0; seed < Rounds; seed++)
        {
            var measure = seed % 4 == 3 ? Measure.MachineTime : Measure.Makespan;
            var solved = SolvedProblem.Of(Draw(seed, 8, seed % 5 == 1 ? 2 : 1, measure, largeCapacity: 1_000_003))!;
            var context = solved.Context;

            // Little work makes the sizes coarse.
            var bound = PackingBound.Run(context, new(solved.Instance), solved.Ascent(seed % 5 == 0 ? 3e5 : 3e6).Budget);
            if (bound is not null) new PackingDive(context, bound).Run(solved.Ascent(1e6).Budget);
            Assert.True(context.LowerBound <= solved.Ceiling, $"Seed {seed}");
            Contexts.Check(solved.Instance, solved.Plan);
            raised += context.LowerBound > LowerBounds.Quick(solved.Instance) ? 1 : 0;
            reached += solved.Plan.Cost <= solved.Ceiling ? 1 : 0;
        }

        Assert.InRange(raised, Rounds / 10, Rounds);
        Assert.InRange(reached, Rounds * 0.9, Rounds);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1_000_003)]
    public void A_dive_packs_many_jobs_within_a_percent_of_the_bound(int capacity)
    {
        var context = Contexts.For(Draw(2, 200, 1, Measure.Makespan, capacity), new(null, 5_000_000, default));
        Kiln.Dispatching.Dispatcher.Start(context);
        var rule = context.Best!.Cost;
        LowerBounds.Improve(context, context.Budget);
        Contexts.Check(context.Instance, context.Best);
        Assert.InRange(context.Best.Cost, context.LowerBound, Math.Min(rule * 0.99, context.LowerBound * 1.01));
    }

    [Fact]
    public void Branching_on_lateness_proves_the_optimum_and_is_true_wherever_it_stops()
    {
        for (var seed = 0; seed < Rounds; seed++)
        {
            var problem = Draw(seed, 5 + (seed % 5), 1, Measure.MaxLateness, largeCapacity: 1_000);
            var solved = SolvedProblem.Of(problem)!;
            var context = solved.Context;
            Assert.True(LatenessBranching.Suits(solved.Instance));
            new LatenessBranching(context, solved.Ascent(1_000 * (1 + seed)).Budget).Run();
            Assert.True(context.LowerBound <= solved.Ceiling, $"Seed {seed}");
            new LatenessBranching(context, solved.Ascent().Budget).Run();
            Assert.True(context.IsProven, $"Seed {seed}");
            Assert.Equal(solved.Optimum, (double)Contexts.Check(solved.Instance, solved.Plan).Objective, 1e-9);
        }
    }

    private static Problem Draw(int seed, int jobs, int machines, Measure measure, int largeCapacity)
    {
        var rng = new Rng(seed, 2);
        var capacity = seed % 3 == 0 ? 10 : seed % 3 == 1 ? 100 : largeCapacity;
        return new(new()
        {
            Machines = [.. Enumerable.Range(0, machines).Select(i => new Machine { Id = $"M{i}", Capacity = capacity })],
            Jobs = [.. Enumerable.Range(0, jobs).Select(i => new Job
            {
                Id = $"J{i}",
                Size = i == 0 ? capacity - 1 : rng.Between(1, capacity * 4 / 5),
                Duration = rng.Between(1, 40) / 4m,
                Due = rng.Between(-20, 40 * (1 + (seed % 7))) / 10m,
            })],
            Objective = new(new Dictionary<Measure, decimal> { [measure] = seed % 2 == 0 ? 1 : 0.3m }),
        });
    }
}
