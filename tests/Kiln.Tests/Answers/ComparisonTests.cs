using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Answers;

public class ComparisonTests
{
    private static readonly ProblemData OneOven = With(Lot("a") with { Due = 4 }, Lot("b", "cool") with { Due = 4, Size = 2 });
    private static readonly ProblemData TwoOvens = OneOven with { Machines = [Oven, Oven with { Id = "B" }] };

    [Fact]
    public void A_second_oven_is_proven_better()
    {
        var scenarios = Compare(OneOven, TwoOvens, OneOven).Scenarios;
        Assert.Equal([(3, null, null), (0, -3, Verdict.Proven), (3m, 0m, Verdict.Proven)],
            scenarios.Select(each => (each.Schedule.Objective, each.Difference, each.Verdict)));
        Assert.Equal([new MachineUse("A", 2, 1, 0.75)], scenarios[0].Machines);
        Assert.Equal([0.75, 1], scenarios[1].Machines.Select(use => use.Use).Order());
    }

    [Fact]
    public void A_scenario_that_drops_a_job_does_not_look_better_for_it()
    {
        var smaller = Compare(OneOven, OneOven with { Machines = [Oven with { Capacity = 1 }] }).Scenarios[1];
        Assert.Equal((0, null, Verdict.Proven), (smaller.Schedule.Objective, smaller.Difference, smaller.Verdict));
    }

    [Fact]
    public void Other_jobs_are_warned_of_and_other_objectives_refused()
    {
        Assert.Contains("\"c\"", Assert.Single(Compare(OneOven, OneOven with { Jobs = [.. OneOven.Jobs, Lot("c")] }).Warnings));
        Assert.Contains("objective is makespan", Assert.Throws<InputException>(() =>
            Compare(OneOven, OneOven with { Objective = Objective.Of(Measure.Makespan) })).Message);
    }

    [Fact]
    public void Without_bounds_a_difference_is_likely_only_beyond_the_spread()
    {
        var problem =
            RandomProblems.Draw(5, 60, Rules.SeveralFamilies | Rules.Releases | Rules.Sizes, [Measure.WeightedCompletion]);
        var doubled = problem.Data with
        {
            Machines =
            [.. problem.Machines, .. problem.Machines.Select(each => each with { Id = each.Id + "'" })]
        };
        var scenarios = Questions.Compare(
            [new("now", problem), new("same", problem), new("doubled", new(doubled))], Plants.Quick with { Margin = 0.1m })
                .Scenarios;
        Assert.Equal((0, Verdict.Noise), (scenarios[1].Difference, scenarios[1].Verdict));
        Assert.Equal(Verdict.Likely, scenarios[2].Verdict);
        Assert.True(-scenarios[2].Difference > scenarios[0].Spread);
    }

    [Fact]
    public void More_capacity_never_looks_worse_and_each_plan_obeys_its_own_scenario()
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var problem = Plants.Draw(seed, seed % 2 == 0 ? 8 : 16);
            var spare = problem.Machines[0] with { Id = "spare", IdlePower = 0 };
            var more = new Problem(problem.Data with { Machines = [.. problem.Machines, spare] });
            var options = Plants.Quick with { Iterations = 30 };
            if (seed % 3 == 0) options = options with { Previous = Scheduler.Solve(problem, options).Schedule, Now = 2 };
            var scenarios = Questions.Compare([new("more", more), new("now", problem)], options).Scenarios;
            foreach (var each in scenarios) Plants.AssertValid(each.Scenario.Problem, each.Schedule);
            Assert.True(Rank(scenarios[0].Schedule).CompareTo(Rank(scenarios[1].Schedule)) <= 0, $"{seed}");
        }

        static (int, decimal) Rank(Schedule plan) => (plan.Unscheduled.Count, plan.Objective);
    }

    private static ComparisonResult Compare(params ProblemData[] all) =>
        Questions.Compare([.. all.Select((data, index) => new Scenario($"s{index}", new(data)))], Brief);
}
