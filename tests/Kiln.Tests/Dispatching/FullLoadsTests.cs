using Kiln.Bounds;
using Kiln.Dispatching;

namespace Kiln.Tests.Dispatching;

public class FullLoadsTests
{
    [Fact]
    public void Its_plans_obey_every_rule_that_it_takes()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var context = Contexts.For(RandomProblems.Draw(seed, 30, LongestFirst.Honours & Rules.Basic, machines: 3));
            var plan = LongestFirst.RunFull(context.Instance, context.Budget);
            Assert.Equal(plan.Cost, (double)Contexts.Check(context.Instance, plan).Objective, 1e-5);
        }
    }

    [Theory]
    [InlineData(10, 2, 4)]
    [InlineData(100, 20, 40)]
    public void The_first_plan_comes_within_a_percent_of_the_bound_where_best_fit_does_not(int capacity, int least, int most)
    {
        var rng = new Rng(1);
        var jobs = Enumerable.Range(0, 5_000)
            .Select(j => new Job { Id = $"J{j}", Duration = rng.Between(1, 20), Size = rng.Between(least, most) });
        var context = Contexts.For(new(new()
        {
            Jobs = [.. jobs],
            Machines = [new() { Id = "M", Capacity = capacity }],
            Objective = Objective.Of(Measure.Makespan),
        }));
        Dispatcher.Start(context);
        var bound = LowerBounds.Quick(context.Instance);
        Assert.Equal(0, context.Best!.Missing);
        Assert.InRange((double)Contexts.Check(context.Instance, context.Best).Objective, bound, 1.01 * bound);
        Assert.True(context.Baseline!.Value.Plan.Cost > 1.02 * bound);
    }
}
