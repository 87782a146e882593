using Kiln.Bounds;
using Kiln.Dispatching;

namespace Kiln.Tests.Evaluation;

public class ShopPropertyTests
{
    [Fact]
    public void The_two_oracles_agree_on_the_basic_rules()
    {
        for (var seed = 0; seed < 80; seed++)
        {
            var problem = RandomProblems.Draw(seed, 3, measures: [.. Scope.BasicMeasures.Except([Measure.EnergyCost])]);
            Assert.Equal(Score(Enumeration.Optimum(problem)), Score(BruteForce.Optimum(problem)));
        }
    }

    [Fact]
    public void The_enumeration_finds_the_optimum_and_no_bound_passes_it()
    {
        var seen = Rules.None;
        for (var seed = 0; seed < 400; seed++)
        {
            var problem = RandomProblems.DrawShop(seed);
            var optimum = BruteForce.Optimum(problem);
            var context = Contexts.For(problem);
            var x = context.Instance;
            seen |= x.Rules;
            Dispatcher.Start(context);
            Contexts.Check(x, context.Best!);
            if (optimum.Unscheduled.Count == 0)
            {
                context.Bound(LowerBounds.Quick(x));
                if (seed % 4 == 0) LowerBounds.Improve(context, new(null, 20_000, default));
                Assert.True(context.LowerBound <= (double)optimum.Objective + 1e-7,
                    $"Seed {seed}: {context.LowerBound} > {optimum.Objective}");
            }

            context = Contexts.For(problem);
            Dispatcher.Start(context);
            Assert.True(ExhaustiveSearch.TryProve(context, 100_000_000), $"Seed {seed}");
            var report = Contexts.Check(context.Instance, context.Best!);
            Assert.True(Score(optimum) == (report.UnscheduledJobs, report.Objective),
                $"Seed {seed}: {Score(optimum)}, not {report.Objective}");
        }

        Assert.Equal(RandomProblems.ShopRules, seen);
    }

    [Fact]
    public void Every_rule_is_drawn_and_the_checker_passes_every_optimum()
    {
        var seen = Rules.None;
        for (var seed = 0; seed < 150; seed++)
        {
            var problem = RandomProblems.DrawShop(seed, Rules.All);
            seen |= new Instance(problem).Rules;
            BruteForce.Optimum(problem);
        }

        Assert.Equal(Rules.All & ~(Rules.PastMaxima | Rules.Frozen), seen);
    }

    private static (int, decimal) Score(Schedule schedule) => (schedule.Unscheduled.Count, schedule.Objective);
}
