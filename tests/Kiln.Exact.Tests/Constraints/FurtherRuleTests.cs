using Kiln.Dispatching;
using Kiln.Exact.Constraints;
using Kiln.Exact.TimeIndexed;
using Kiln.Files;

namespace Kiln.Exact.Tests.Constraints;

public class FurtherRuleTests
{
    private const Rules EveryRule = RandomProblems.ShopRules | RandomProblems.RouteRules;

    [Theory]
    [InlineData("cp-sat", (long)RandomProblems.ShopRules, 120)]
    [InlineData("cp-sat", (long)(RandomProblems.RouteRules | Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Sizes), 24)]
    [InlineData("cp-sat", (long)EveryRule, 120)]
    [InlineData("exact", (long)EveryRule, 30)]
    public void It_proves_the_enumerated_optimum(string method, long rules, int seeds)
    {
        foreach (var seed in Runs.Seeds(seeds))
        {
            var problem = Runs.DrawQuick(seed, (Rules)rules);
            Runs.AssertOptimal(BruteForce.Optimum(problem), Runs.Solve(problem, method), seed);
        }
    }

    [Fact]
    public void The_time_indexed_model_holds_or_relaxes_the_rules_of_a_shop()
    {
        const Rules rules = (RandomProblems.ShopRules | Rules.OperationDurations) & ~(Rules.Sizes | Rules.Setups);
        var built = 0;
        foreach (var seed in Runs.Seeds(80))
        {
            var problem = RandomProblems.DrawShop(seed, rules, measures: [.. TimeGrid.Scope.Measures]);
            var context = Contexts.For(problem);
            Dispatcher.Start(context);
            if (TimeGrid.For(context.Instance, context.Best!) is not { } grid) continue;
            built++;
            TimeIndexedProof.Run(new(context, SolverLimits.Of(context)), grid, branch: grid.IsExact);
            Contexts.Check(context.Instance, context.Best!);
            Assert.True(context.LowerBound <= (double)BruteForce.Optimum(problem).Objective + 1e-6, $"Seed {seed}");
            Assert.True(context.IsProven || !grid.IsExact, $"Seed {seed}");
        }

        Assert.True(built > 0);
    }

    [Fact]
    public void A_job_in_parts_ends_with_its_last()
    {
        var divided = 0;
        foreach (var seed in Runs.Seeds(60))
        {
            // Each job is divided into two parts that fill the largest machine, which is the only division that fits.
            var drawn = RandomProblems.DrawShop(seed, EveryRule & ~(Rules.Pins | Rules.Steps | Rules.MaxJobs | Rules.MaxLoad
                | Rules.NamedLimits | Rules.UnequalCapacities), jobs: 2, Runs.Unpriced);
            var room = drawn.Machines.Max(machine => machine.Capacity);
            var problem = new Problem(drawn.Data with
            {
                Jobs = [drawn.Jobs[0] with { Size = 2 * room, SplitBy = room }, drawn.Jobs[1]],
            });
            var whole = new Instance(problem);
            if (!whole.Has(Rules.Parts)) continue;
            divided++;
            var context = Solve(new(problem, whole.Work with { Divisible = new Dictionary<int, IReadOnlySet<int>>() }));
            var optimum = BruteForce.Optimum(problem);
            Assert.Equal((seed, optimum.Unscheduled.Count, optimum.Objective, true),
                (seed, context.Best!.Missing, Contexts.Check(context.Instance, context.Best).Objective, context.IsProven));
        }

        Assert.True(divided > 0);
    }

    [Theory]
    [InlineData("joined-shifts", 39)]
    [InlineData("run-overnight", 29)]
    [InlineData("wait-for-unloading", 43)]
    [InlineData("two-limits", 6)]
    [InlineData("load-by-recipe", 2)]
    [InlineData("common-range", 10)]
    [InlineData("warm-up", 6)]
    [InlineData("setups-by-oven", 5)]
    [InlineData("holiday-overtime", 64)]
    [InlineData("harden-temper", 16)]
    [InlineData("clean-in-time", 21)]
    [InlineData("double-temper", 11)]
    [InlineData("parts-first", 4)]
    [InlineData("one-loader", 5)]
    [InlineData("split-orders", 100)]
    [InlineData("split-route", 8)]
    public void It_reaches_the_optimum_of_a_small_case(string name, int optimum)
    {
        var schedule = Runs.Solve(ProblemFile.Read(Paths.Case(name)), "cp-sat");
        Assert.Equal(optimum, schedule.Objective);
        if (!name.StartsWith("split", StringComparison.Ordinal)) Assert.Equal(ScheduleStatus.Optimal, schedule.Status);
    }

    [Theory]
    [InlineData("cp-sat")]
    [InlineData("exact")]
    public void Where_nothing_is_late_it_fills_the_loads(string method)
    {
        var problem = new Problem(new()
        {
            Machines = [new() { Id = "M", Capacity = 4 }],
            Jobs = [.. Enumerable.Range(0, 8)
                .Select(job => new Job { Id = $"J{job}", Duration = 1, Release = 3 * job, Due = 99 })],
        });
        var schedule = Runs.Solve(problem, method);
        Assert.Equal((ScheduleStatus.Optimal, 2), (schedule.Status, schedule.Batches.Count));
    }

    [Fact]
    public void Many_weeks_of_shifts_still_give_a_proof()
    {
        // Until the due date only one oven is there. It takes one job a day, so nine of the twelve are late.
        var problem = new Problem(new()
        {
            Clock = new() { Unit = TimeUnit.Hour },
            Machines = [.. Enumerable.Range(0, 6).Select(machine => new Machine
            {
                Id = $"M{machine}",
                Capacity = 1,
                AvailableFrom = machine == 0 ? 0 : 72,
                Shifts = [new() { From = new(8, 0), To = new(16, 0) }],
            })],
            Jobs = [.. Enumerable.Range(0, 12).Select(job => new Job { Id = $"J{job}", Duration = 5, Due = 72 })],
            Objective = Objective.Of(Measure.LateJobs),
        });
        Assert.True(ModelSize.Choices(new(problem), PlanningHorizon.Of(new(problem))) > 5_000);
        var schedule = Runs.Solve(problem, "cp-sat");
        Assert.Equal((9, ScheduleStatus.Optimal), (schedule.Objective, schedule.Status));
    }

    private static SolveContext Solve(Instance x)
    {
        var context = Runs.ContextOf(x);
        Dispatcher.Start(context);
        CpSat.Run(new(context, SolverLimits.Of(context)), workers: 1);
        return context;
    }
}
