namespace Kiln.Tests.SingleStage;

public class SearchPropertyTests
{
    private const Rules Basic = Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Sizes | Rules.JobDurations | Rules.Releases
        | Rules.UnequalCapacities | Rules.Dedication;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Small_problems_reach_their_enumerated_optimum(bool allRules)
    {
        var missed = new List<string>();
        for (var seed = 0; seed < 150; seed++)
        {
            var problem = RandomProblems.Draw(seed, allowed: allRules ? Rules.Basic : Basic);
            var best = Enumeration.Optimum(problem);
            var found = Scheduler.Solve(problem, Engine.Options(60_000)).Schedule;
            if (found.Unscheduled.Count != best.Unscheduled.Count || Math.Abs(found.Objective - best.Objective) > 1e-6m)
                missed.Add($"seed {seed}, {problem.Objective}: {found.Objective} less {found.Unscheduled.Count} jobs, "
                    + $"not {best.Objective} less {best.Unscheduled.Count}");
        }

        Assert.True(missed.Count == 0, string.Join('\n', missed));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("search")]
    public void A_problem_too_large_to_enumerate_is_annealed_to_its_known_optimum(string method)
    {
        var annealed = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var (problem, unscheduled, objective) = Copies.Draw(seed);
            var result = Scheduler.Solve(problem, new() { Method = method, Iterations = 150_000, Threads = 1 });
            var first = Scheduler.Solve(problem, Engine.Options(1)).Schedule;
            Assert.Equal((seed, unscheduled, objective), (seed, result.Schedule.Unscheduled.Count, result.Schedule.Objective));
            if (result.Iterations > 0 && (first.Unscheduled.Count, first.Objective) != (unscheduled, objective)) annealed++;
        }

        Assert.True(annealed >= 8, $"Only {annealed} problems needed the annealer.");
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(false, true)]
    public void Incremental_and_full_costs_agree_after_every_move(bool allRules, bool tardiness)
    {
        for (var seed = 0; seed < 80; seed++)
        {
            var problem = RandomProblems.Draw(seed, 10 + (seed % 30), allRules ? Rules.Basic : Basic, tardiness
                ? [Measure.WeightedTardiness] : null, machines: 4);
            var result = Scheduler.Solve(problem, Engine.Options(3_000, audit: true));
            Assert.True(Checker.Check(problem, result.Schedule).IsValid);
        }
    }

    [Fact]
    public void Regions_of_a_large_problem_fit_together_under_every_rule()
    {
        for (var seed = 0; seed < 16; seed++)
        {
            var problem = RandomProblems.Draw(seed, 1_700, machines: 12);
            var result = Scheduler.Solve(problem, Engine.Options(150_000) with { Threads = 2 });
            Assert.True(Checker.Check(problem, result.Schedule).IsValid);
        }
    }

    [Theory]
    [InlineData(60)]
    [InlineData(1_700)]
    public void The_same_seed_and_threads_give_the_same_schedule(int jobs)
    {
        var problem = RandomProblems.Draw(5, jobs, Basic, [Measure.WeightedTardiness], machines: 6);
        var options = Engine.Options(200_000) with { Threads = 3 };
        Assert.Equal(Lines(Scheduler.Solve(problem, options)), Lines(Scheduler.Solve(problem, options)));

        static string[] Lines(SolveResult result) => [.. result.Schedule.Batches.Select(batch => batch.ToString())];
    }
}
