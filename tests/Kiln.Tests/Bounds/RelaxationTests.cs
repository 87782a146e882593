using Kiln.Bounds;
using Kiln.Dispatching;

namespace Kiln.Tests.Bounds;

public class RelaxationTests
{
    [Fact]
    public void Every_true_load_lies_within_the_range_of_its_scale()
    {
        var random = new Random(1);
        for (var round = 0; round < 300; round++)
        {
            var capacity = random.Next(33, 400);
            var least = random.Next(capacity);
            long[] sizes = [.. Enumerable.Range(0, 8).Select(_ => random.NextInt64(1, capacity / (1 + (round % 4))))];
            var scale = LoadScale.Best(sizes, capacity);
            var range = scale.Range(least);
            for (var set = 0; set < 1 << sizes.Length; set++)
            {
                long[] load = [.. sizes.Where((_, i) => ((set >> i) & 1) == 1)];
                if (load.Sum() >= least && load.Sum() <= capacity) Assert.InRange(load.Sum(scale.Of), range.Least, range.Most);
            }
        }
    }

    [Fact]
    public void A_half_lot_does_not_fit_beside_six_full_ones()
    {
        var scale = LoadScale.Best([12, 12, 24, 25, 25, 25, 25, 25, 25], 150);
        Assert.True((6 * scale.Of(25)) + scale.Of(12) > scale.Range(0).Most);
    }

    [Fact]
    public void With_minimum_loads_a_bound_lies_between_zero_and_the_optimum_however_few_its_steps()
    {
        const Rules rules = Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Releases | Rules.MinLoad | Rules.Sizes;
        var incomplete = 0;
        var met = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var problem = RandomProblems.Draw(seed, jobs: 7, allowed: rules, measures: [Measure.WeightedTardiness]);
            var proof = Contexts.For(problem);
            var context = Contexts.For(problem);
            Assert.True(ExhaustiveSearch.TryProve(proof, 50_000_000));
            Dispatcher.Start(context);
            if (Relaxations.Climb(context, seed % 2 == 0 ? 1 : 2_000) is not var (relaxation, _, _)) continue;
            context.Offer(proof.Best!);
            if (proof.Best!.Missing != relaxation.Missing) continue;
            Assert.InRange(context.BoundOfBest, 0, proof.Best.Cost + 1e-7);
            if (relaxation.Missing > 0) incomplete++;
            if (context.IsProven && context.Instance.Has(Rules.MinLoad)) met++;
        }

        Assert.True(incomplete > 0 && met > 0, $"{incomplete} incomplete, {met} met");
    }

    [Theory]
    [InlineData((int)(Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Releases | Rules.Dedication | Rules.Sizes))]
    [InlineData((int)Rules.Basic)]
    public void Branching_raises_bounds_but_never_past_the_optimum(int rules)
    {
        var raised = 0;
        for (var seed = 0; seed < 120; seed++)
        {
            var problem = RandomProblems.Draw(seed, jobs: 9, allowed: (Rules)rules,
                measures: [Measure.WeightedTardiness, Measure.WeightedCompletion, Measure.LateJobs, Measure.MachineTime]);
            var proof = Contexts.For(problem);
            var context = Contexts.For(problem);
            if (!ExhaustiveSearch.TryProve(proof, 2_000_000)) continue;
            Dispatcher.Start(context);

            // Some grids are coarse.
            if (context.Best!.Missing != context.LeastMissing) continue;
            if (Relaxations.Climb(context, 500, stepsPerSlot: seed % 3 == 0 ? 2 : 1) is not { } climbed) continue;
            var before = context.BoundOfBest;
            Relaxations.Branch(context, climbed, 8_000);
            Assert.True(context.BoundOfBest <= proof.Best!.Cost + 1e-7, $"seed {seed}");
            if (context.BoundOfBest > before) raised++;
        }

        // So few jobs seldom leave a gap to close.
        Assert.True(raised > 0);
    }

    [Fact]
    public void A_small_count_of_moves_leaves_no_work_for_the_ascent()
    {
        var problem = RandomProblems.Draw(1, jobs: 60, allowed: Rules.Releases, measures: [Measure.WeightedCompletion]);
        Assert.Equal((false, true), (Bounds(10), Bounds(1_000_000)));

        bool Bounds(long moves)
        {
            var context = Contexts.For(problem, new(null, moves, default));
            Dispatcher.Start(context);
            LowerBounds.Improve(context, new(null, null, default));
            return double.IsFinite(context.LowerBound);
        }
    }

    [Fact]
    public void The_quick_energy_bound_prices_a_batch_at_its_cheapest_window()
    {
        // Two of the batch's five hours are cheap, and one of those is paid for.
        var problem = new Problem(new()
        {
            Machines = [new() { Id = "M", Capacity = 2, Power = 10 }],
            Jobs = [new() { Id = "A", Duration = 5 }, new() { Id = "B", Duration = 5 }],
            Tariff = new() { Prices = [new(0, 3), new(20, 1), new(21, -1), new(22, 3)], RepeatEvery = 24 },
            Objective = Objective.Of(Measure.EnergyCost),
        });
        Assert.Equal(90, LowerBounds.Quick(new(problem)), 1e-6);
    }

    [Fact]
    public void A_bound_that_has_stalled_leaves_most_of_its_budget()
    {
        const double work = 1e11;
        var problem = new Problem(new()
        {
            Machines = [new() { Id = "A", Capacity = 10 }, new() { Id = "B", Capacity = 12 }],
            Jobs = [.. Enumerable.Range(0, 120).Select(job => new Job
            {
                Id = $"J{job}",
                Family = $"F{job % 7}",
                Size = 1 + (job % 5),
                Duration = 3 + (job % 7),
                Release = job * 37 % 50,
                Due = 20 + (job * 13 % 60),
            })],
            Objective = Objective.Of(Measure.WeightedTardiness),
        });
        var context = Contexts.For(problem);
        Dispatcher.Start(context);
        var budget = new WorkBudget(context.Budget, work, () => false);
        new LagrangianBound(context, new(context.Instance), budget).Run();
        Assert.True(context.LowerBound > LowerBounds.Quick(context.Instance) && !context.IsProven);
        Assert.InRange(budget.Left, 0.98 * work, work);
    }

    [Fact]
    public void A_pin_may_spare_a_machine_its_first_setup()
    {
        var problem = new Problem(new()
        {
            Families = [new() { Id = "Cold", Duration = 2 }, new() { Id = "Warm", Duration = 2 }, new() { Id = "Hot", Duration =
                2 }],
            Machines = [new() { Id = "M", Capacity = 1, InitialFamily = "Cold" }],
            Setups = [new() { From = "Cold", To = "Hot", Duration = 3 }],
            Jobs = [new() { Id = "A", Family = "Warm" }, new() { Id = "B", Family = "Hot" }, new() { Id = "C", Family = "Hot" }],
            Pinned = [new() { Machine = "M", Start = 0, Jobs = ["A"] }],
            Objective = Objective.Of(Measure.WeightedCompletion),
        });
        AssertNear(2 + 4 + 6, problem, new());
    }

    [Fact]
    public void A_batch_may_start_at_the_cheapest_moment_of_a_long_slot()
    {
        var problem = new Problem(new()
        {
            Machines = [new() { Id = "M", Capacity = 1, Power = 1 }],
            Jobs = [new() { Id = "A", Duration = 4, Deadline = 12 }, new() { Id = "B", Duration = 4, Release = 20 }],
            Tariff = new() { Prices = [new(0, 5), new(5, 1), new(9, 5), new(20, 1)] },
            Objective = Objective.Of(Measure.EnergyCost),
        });
        AssertNear(4 + 4, problem, new() { StepsPerSlot = 2, WithSetups = false });
    }

    private static void AssertNear(double optimum, Problem problem, Resolution resolution)
    {
        var solved = SolvedProblem.Of(problem)!;
        var x = solved.Instance;
        var builder = new RelaxationBuilder(x, new(x, new(x), countsLateJobsAlone: false), solved.Plan);
        var bound = new VolumeAscent(builder.Build(resolution)!).Climb(solved.Ascent(), builder.Start, 0.3, 300);
        Assert.Equal(optimum, solved.Optimum, 1e-9);
        Assert.InRange(bound, 0.95 * optimum, solved.Ceiling);
    }
}
