using Kiln.Bounds;

namespace Kiln.Tests.Bounds;

/// <summary>Every relaxation, at every resolution, against the optimum.</summary>
public class TrueBoundTests
{
    private const int Rounds = 240;

    private static readonly Measure[][] Objectives =
    [
        Enum.GetValues<Measure>(),
        [Measure.WeightedTardiness, Measure.WeightedCompletion, Measure.SetupCost, Measure.SetupTime, Measure.Makespan],
        [Measure.EnergyCost, Measure.EnergyCost, Measure.WeightedTardiness, Measure.RunningCost, Measure.Makespan],
        [Measure.LateJobs, Measure.LateJobs, Measure.MachineTime, Measure.SetupCost],
    ];

    [Fact]
    public void No_bound_passes_the_brute_force_optimum_of_a_shop() => AssertTrue(seed =>
    {
        // Brute force is slow under prices, where it tries every start.
        var problem = RandomProblems.DrawShop(seed, measures: Objectives[seed % 2 == 0 ? 1 : 3]);
        return SolvedProblem.Of(problem, BruteForce.Optimum(problem));
    });

    [Fact]
    public void No_bound_passes_the_enumerated_optimum_under_prices_of_either_sign() => AssertTrue(seed =>
    {
        var problem = RandomProblems.Draw(seed, jobs: 2 + (seed % 3), measures: Objectives[2]);
        return SolvedProblem.Of(problem, Enumeration.Optimum(problem));
    });

    [Fact]
    public void No_bound_passes_the_optimum_with_started_batches_odd_sizes_and_odd_times() => AssertTrue(seed =>
    {
        var measures = Objectives[seed % Objectives.Length];
        var jobs = measures.Contains(Measure.EnergyCost) ? 5 : 7;
        var problem = seed % 8 < 4 ? RandomProblems.DrawShop(seed, jobs: jobs, measures: measures)
            : RandomProblems.Draw(seed, jobs, measures: measures, machines: 3);
        return SolvedProblem.Of(Roughen(problem, new(seed, 1)));
    });

    [Fact]
    public void No_bound_passes_the_optimum_of_jobs_that_run_alone()
    {
        var tried = 0;
        var met = 0;
        for (var seed = 0; seed < Rounds; seed++)
        {
            var data = RandomProblems.Draw(seed, 7, UnbatchedRelaxation.Scope.Rules, [.. UnbatchedRelaxation.Scope.Measures], 3)
                .Data;
            var problem = new Problem(data with
            {
                Machines = [.. data.Machines.Select(machine => machine with { MaxJobs = 1 })],
                Objective = seed % 3 == 0 ? data.Objective : Objective.Of(Measure.WeightedTardiness),
            });
            if (SolvedProblem.Of(problem) is not { } solved) continue;
            var objective = new PathObjective(solved.Instance, new(solved.Instance), countsLateJobsAlone: false);
            if (UnbatchedRelaxation.Of(objective, solved.Plan) is not { } relaxation) continue;
            var bound = Climb(solved, relaxation, PlanMultipliers.Of(objective, solved.Plan), seed);
            tried++;
            met += bound > solved.Optimum * 0.99 - 1e-3 ? 1 : 0;
        }

        Assert.InRange(tried, Rounds / 2, Rounds);
        Assert.InRange(met, tried * 0.8, tried);
    }

    private static void AssertTrue(Func<int, SolvedProblem?> draw)
    {
        var tried = 0;
        var near = 0;
        for (var seed = 0; seed < Rounds; seed++)
        {
            if (draw(seed) is not { } solved) continue;
            var x = solved.Instance;
            var quick = new MeasureBounds(x);
            quick = PackingBound.Run(solved.Context, quick, solved.Ascent(1e6).Budget)?.Bounds ?? quick;
            if (x.LeastMissing == 0) Assert.True(quick.Weighted() <= solved.Ceiling, $"Seed {seed}: the quick bound is false.");
            if (!LagrangianRelaxation.Suits(x)) continue;
            var rng = new Rng(seed, 3);
            var isLateAlone = CostRates.Of(x) is { LateJob: > 0, Tardiness: 0, Completion: 0 } && rng.Next(3) > 0;
            var builder = new RelaxationBuilder(x, new(x, quick, isLateAlone), solved.Plan);
            var coarse = new Resolution
            {
                StepsPerSlot = builder.FinestResolution.StepsPerSlot * rng.Between(1, 2),
                Stride = 1 << rng.Next(3),
                LoadUnits = LoadScale.FewestUnits << rng.Next(2),
                Lengths = rng.Between(2, 3),
                WithSetups = x.Has(Rules.Setups) && rng.Next(3) > 0,
            };
            if (builder.Build(coarse) is { } rough) Climb(solved, rough, builder.Start, seed);
            if (builder.Build(builder.FinestResolution) is not { } fine) continue;
            Assert.True(fine.Trivial <= solved.Ceiling, $"Seed {seed}: {fine.Trivial} is above {solved.Optimum}.");
            tried++;
            near += Climb(solved, fine, builder.Start, seed) > solved.Optimum - (0.02 * Math.Abs(solved.Optimum)) - 1e-3 ? 1 : 0;
        }

        // A bound that is far below the optimum would pass whatever its faults.
        Assert.InRange(tried, Rounds / 5, Rounds);
        Assert.InRange(near, tried * 0.4, tried);
    }

    /// <summary>Climbs with both ascents, sometimes branches, and holds every bound to the optimum.</summary>
    private static double Climb(SolvedProblem solved, ITimedRelaxation relaxation, double[] start, int seed)
    {
        var highest = double.NegativeInfinity;
        var volume = new VolumeAscent(relaxation);
        volume.Climb(solved.Ascent(3e6, Check), start, 0.3, 80);
        var dilation = new DilationAscent(relaxation, volume.Multipliers);
        dilation.Climb(solved.Ascent(5e5, Check));
        if (seed % 3 == 0) new Branching(relaxation).Run(solved.Ascent(2e6, Check), dilation.Multipliers, highest);
        return highest;

        void Check(double bound)
        {
            Assert.True(bound <= solved.Ceiling, $"Seed {seed}: {bound} is above {solved.Optimum}.");
            highest = Math.Max(highest, bound);
        }
    }

    /// <summary>Gives the sizes and the times no large common divisor, and starts a batch.</summary>
    private static Problem Roughen(Problem problem, Rng rng)
    {
        var data = problem.Data;
        var sizeStep = rng.Next(3) switch { 0 => 0, 1 => 0.02m, _ => 0.0001m };
        var timeStep = rng.Next(4) == 0 && data.Tariff is null ? 0.01m : 0;
        var pinned = data.Pinned.SelectMany(pin => pin.Jobs).ToHashSet();
        var jobs = new List<Job>();
        foreach (var job in data.Jobs)
        {
            jobs.Add(pinned.Contains(job.Id) ? job : job with
            {
                Size = job.Size * (sizeStep == 0.02m ? 1 - (sizeStep * rng.Next(9)) : 1) - (sizeStep < 0.02m
                    ? sizeStep * rng.Next(9) : 0),
                Release = job.Release + (timeStep * rng.Next(5)),
            });
        }

        StartedBatch[] started = pinned.Count > 0 || rng.Next(2) == 0 ? []
            : [new() { Machine = data.Machines[0].Id, Start = 0, End = jobs[0].Release + 1, Jobs = [jobs[0].Id] }];
        return new(data with { Jobs = jobs, Started = started });
    }
}
