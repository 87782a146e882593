using Kiln.Dispatching;
using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Evaluation;

/// <summary>The evaluation and the checker share no code, so each is the other's test.</summary>
public class EvaluationTests
{
    [Fact]
    public void A_batch_is_allowed_exactly_where_the_checker_allows_it()
    {
        var allowed = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var problem = RandomProblems.Draw(seed, 4, Rules.Basic | BatchContents.FurtherRules);
            var x = new Instance(problem);
            for (var set = 1; set < 16; set++)
            {
                int[] jobs = [.. Enumerable.Range(0, 4).Where(job => (set & (1 << job)) != 0)];
                var machine = seed % x.MachineCount;
                var contents = BatchContents.Of(x, machine, jobs);
                for (var start = 0L; start < 12 * x.Step; start += x.Step)
                {
                    var fits = contents is { IsFullEnough: true } batch
                        && Placement.EarliestStart(x, Placement.Initial(x, machine), batch, start) == start;
                    var planned = x.Batch(machine, start, jobs);
                    var violations = Checker.CheckBatches(problem,
                    [
                        new(problem.Machines[machine].Id, x.ToTime(start), x.ToTime(planned.End), null,
                            [.. jobs.Select(job => problem.Jobs[job].Id)]),
                    ]);
                    Assert.True(fits == (violations.Count == 0), $"Seed {seed}, set {set}, start {start}");
                    if (fits) allowed++;
                }
            }
        }

        Assert.InRange(allowed, 3_000, 40_000);
    }

    [Fact]
    public void Every_measure_equals_the_checkers_and_is_a_multiple_of_its_granularity()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var context = Contexts.For(RandomProblems.Draw(seed, 12));
            Dispatcher.Start(context);
            var plan = context.Best!;
            var report = Contexts.Check(context.Instance, plan);
            foreach (var (measure, value) in report.Measures) Assert.Equal((double)value, plan[measure], 1e-7);
            if (ObjectiveGranularity.Of(context.Instance).OfAnyPlan is > 0 and var step)
                Assert.Equal(Math.Round(plan.Cost / step), plan.Cost / step, 1e-4);
        }
    }

    [Theory]
    [InlineData(0, 0.0001, 0.0001)]
    [InlineData(1_700_000_000, 900, 1)]
    public void A_plan_that_is_one_step_better_is_better_whatever_the_size_of_the_costs(decimal from, decimal weight,
        decimal scale)
    {
        var data = With(Lot("a") with { Release = from, Weight = weight }, Lot("b", "cool") with
        {
            Release = from,
            Weight =
            scale
        });
        var x = new Instance(new(data with { Objective = new([new(Measure.WeightedCompletion, scale)]) }));
        var first = x.Batch(0, x.Release[0], [0]);
        var prompt = new Plan(x, [first, x.Batch(0, first.End, [1])]);
        var delayed = new Plan(x, [first, x.Batch(0, first.End + 1, [1])]);
        Assert.True(prompt.Beats(delayed));
        Assert.False(delayed.IsProvenBy(prompt.Cost));
        Assert.True(prompt.IsProvenBy(prompt.Cost));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1_800_000_000)]
    public void Energy_far_from_time_zero_keeps_its_digits(int? period)
    {
        const long far = 1_700_000_000;
        Rate[] rates = [new(0, 0.3m), new(far + 10, 0.1m), new(far + 20, 0.7m)];
        var curve = new PriceCurve(new() { Prices = rates, RepeatEvery = period }, time => (long)time, 1);
        Assert.Equal(0.9, curve.Between(far, far + 3), 1e-13);
        Assert.Equal(1.5 + 1 + 1.4, curve.Between(far + 5, far + 22), 1e-13);
    }
}
