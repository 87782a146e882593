namespace Kiln.Exact.Tests.Constraints;

public class CpSatTests
{
    [Fact]
    public void It_agrees_with_enumeration_under_every_rule_and_measure()
    {
        foreach (var seed in Runs.Seeds(80))
        {
            var problem = RandomProblems.Draw(seed, machines: 3);
            Runs.AssertOptimal(problem, Runs.Solve(problem, "cp-sat"), seed, PlanningHorizon.Holds(new(problem)));
        }
    }

    [Fact]
    public void Several_workers_repeat_their_plan_under_iterations()
    {
        var problem = RandomProblems.Draw(4, 32, Rules.SeveralMachines | Rules.Releases | Rules.Sizes,
            [Measure.WeightedCompletion]);
        var options = Runs.Options("cp-sat", ("workers", "3")) with { Iterations = 200 };
        var (first, second) = (Scheduler.Solve(problem, options).Schedule, Scheduler.Solve(problem, options).Schedule);
        Assert.Equal(Runs.Describe(first), Runs.Describe(second));
    }

    [Theory]
    [InlineData("cp-sat")]
    [InlineData("exact")]
    public void A_model_too_large_is_refused(string method)
    {
        var problem = new Problem(new()
        {
            Machines = [new() { Id = "M", Capacity = 4 }],
            Jobs = [.. Enumerable.Range(0, 1_000).Select(
                job => new Job { Id = $"J{job}", Duration = 1 + (job * job % 17), Size = 1 + (job % 3), Due = job * 37 % 900 })],
            Objective = Objective.Of(Measure.MaxLateness),
        });
        Assert.Contains("this large", Assert.Throws<InputException>(() => Runs.Solve(problem, method)).Message,
            StringComparison.Ordinal);
    }
}
