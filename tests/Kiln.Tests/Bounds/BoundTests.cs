using Kiln.Bounds;
using Kiln.Dispatching;

namespace Kiln.Tests.Bounds;

public class BoundTests
{
    private const int Rounds = 400;

    [Fact]
    public void No_bound_exceeds_the_enumerated_optimum_and_exhaustion_finds_it()
    {
        var (proven, met) = (0, 0);
        for (var seed = 0; seed < Rounds; seed++)
        {
            var problem = RandomProblems.Draw(seed, machines: 2 + (seed % 2));
            var (context, optimum) = (Contexts.For(problem), Enumeration.Optimum(problem));
            var (cost, missing) = ((double)optimum.Objective, optimum.Unscheduled.Count);
            Assert.True(context.LeastMissing <= missing, $"seed {seed}");
            if (missing == 0) Assert.True(LowerBounds.Quick(context.Instance) <= cost + 1e-7, $"seed {seed}");
            Dispatcher.Start(context);
            LowerBounds.Improve(context, context.Budget);
            if (context.Best!.Missing == missing) Assert.True(context.BoundOfBest <= cost + 1e-7, $"seed {seed}");
            if (SolveContext.Meets(context.BoundOfBest, cost)) met++;

            // Half of the proofs have a plan to beat, and half have none.
            var proof = Contexts.For(problem);
            if (seed % 4 < 2) proof.Offer(context.Best);
            if (!ExhaustiveSearch.TryProve(proof, 3_000_000)) continue;
            var report = Contexts.Check(proof.Instance, proof.Best!);
            Assert.Equal((seed, missing, optimum.Objective, true),
                (seed, report.UnscheduledJobs, report.Objective, proof.IsProven));
            proven++;
        }

        Assert.InRange(proven, Rounds * 0.97, Rounds);
        Assert.InRange(met, Rounds / 5, Rounds);
    }

    [Fact]
    public void No_bound_exceeds_the_proven_optimum_of_eight_jobs()
    {
        var measures = Enum.GetValues<Measure>().Where(measure => measure != Measure.EnergyCost).ToArray();
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = RandomProblems.Draw(seed, jobs: 8, measures: measures, machines: 3);

            // An odd release makes the grid so fine that the relaxation must coarsen it.
            if (seed % 4 == 0 && problem.Pinned.Count == 0)
                problem = new(problem.Data with { Jobs = [problem.Jobs[0] with { Release = 0.0007m }, .. problem.Jobs.Skip(1)] });
            var (proof, context) = (Contexts.For(problem), Contexts.For(problem));
            Assert.True(ExhaustiveSearch.TryProve(proof, 50_000_000), $"seed {seed}");
            Dispatcher.Start(context);
            context.Bound(LowerBounds.Quick(context.Instance));
            LowerBounds.Improve(context, context.Budget);
            context.Offer(proof.Best!);
            Assert.True(context.LeastMissing <= proof.Best!.Missing
                && context.BoundOfBest <= proof.Best.Cost + 1e-7, $"seed {seed}");
        }
    }

    [Fact]
    public void Exhaustion_gives_up_without_a_trace()
    {
        var context = Contexts.For(RandomProblems.Draw(3, jobs: 9, allowed: Rules.SeveralMachines | Rules.Releases));
        Assert.False(ExhaustiveSearch.TryProve(context, 5_000));
        Assert.Equal((null, false), (context.Best, context.IsProven));
    }
}
