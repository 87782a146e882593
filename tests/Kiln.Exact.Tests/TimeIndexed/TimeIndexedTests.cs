using Kiln.Dispatching;
using Kiln.Exact.TimeIndexed;

namespace Kiln.Exact.Tests.TimeIndexed;

public class TimeIndexedTests
{
    private static readonly Measure[] Sums = [Measure.WeightedTardiness, Measure.WeightedCompletion, Measure.LateJobs];

    [Theory]
    [InlineData((int)(Rules.SeveralMachines | Rules.SeveralFamilies | Rules.MaxLoad), 7)]
    [InlineData((int)(Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Releases | Rules.Dedication
        | Rules.UnequalCapacities), 6)]
    [InlineData((int)(Rules.Basic & ~(Rules.Sizes | Rules.Setups)), 5)]
    public void From_a_rule_alone_it_proves_the_enumerated_optimum(int rules, int jobs)
    {
        foreach (var (seed, context, optimum) in Solved((Rules)rules, jobs))
        {
            Assert.Equal((seed, optimum), (seed, Contexts.Check(context.Instance, context.Best!).Objective));
            Assert.Equal((seed, Math.Round((double)optimum, 6)), (seed, Math.Round(context.LowerBound, 6)));
        }
    }

    [Fact]
    public void With_sizes_and_setups_its_bound_still_holds()
    {
        foreach (var (seed, context, optimum) in Solved(Rules.Basic, 5))
            Assert.True(double.IsFinite(context.LowerBound) && context.LowerBound <= (double)optimum + 1e-7,
                $"Seed {seed}: {context.LowerBound} > {optimum}.");
    }

    [Fact]
    public void Branching_on_prices_never_passes_the_optimum_that_it_proves()
    {
        const Rules rules = Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Releases | Rules.Dedication | Rules.Downtime;
        var raised = 0;
        foreach (var seed in Runs.Seeds(60))
        {
            var problem = RandomProblems.Draw(seed, 24, rules, Sums);
            var context = Contexts.For(problem);
            var proof = Contexts.For(problem);
            Dispatcher.Start(context);
            if (Relaxations.Climb(context, 1_000) is not { } climbed) continue;
            var before = context.LowerBound;
            Relaxations.Branch(context, climbed, 6_000);
            Dispatcher.Start(proof);
            if (context.LowerBound == before || TimeGrid.For(proof.Instance, proof.Best!) is not { } grid) continue;
            TimeIndexedProof.Run(new(proof, SolverLimits.Of(proof)), grid, branch: true);
            Assert.True(proof.IsProven && context.LowerBound <= proof.Best!.Cost + 1e-7, $"Seed {seed}");
            raised++;
        }

        Assert.True(raised > 0);
    }

    private static List<(int Seed, SolveContext Context, decimal Optimum)> Solved(Rules rules, int jobs)
    {
        var solved = new List<(int, SolveContext, decimal)>();
        foreach (var seed in Runs.Seeds(30))
        {
            var problem = RandomProblems.Draw(seed, jobs, rules, Sums);
            var context = Contexts.For(problem);
            Dispatcher.Start(context);
            if (TimeGrid.For(context.Instance, context.Best!) is not { } grid) continue;
            TimeIndexedProof.Run(new(context, SolverLimits.Of(context)), grid, branch: true);
            solved.Add((seed, context, Enumeration.Optimum(problem).Objective));
        }

        Assert.True(solved.Count >= 10);
        return solved;
    }
}
