using Kiln.Dispatching;
using Kiln.Exact.ArcFlow;
using Kiln.Exact.Papers;
using Kiln.Exact.TimeIndexed;
using Kiln.Files;

namespace Kiln.Exact.Tests.Numbers;

public class NoFalseProofTests(ITestOutputHelper output)
{
    // A rough problem can take a solver long. Stopping it early leaves a bound that must hold all the same.
    private const long Steps = 1_000;
    private static readonly Scope Everything = new(Rules.Basic, Scope.BasicMeasures);

    [Theory]
    [InlineData("auto")]
    [InlineData("exact")]
    [InlineData("cp-sat")]
    [InlineData("mip")]
    public void Times_since_1970_are_proven_at_their_optimum(string method)
    {
        foreach (var (name, optimum) in new[] { ("far-from-zero", 200m), ("epoch-seconds", 209_879m) })
        {
            var problem = ProblemFile.Read(Paths.Case(name));
            Assert.Equal(optimum, Enumeration.Optimum(problem).Objective);
            Runs.AssertOptimal(problem, Runs.Solve(problem, method), 0);
        }
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("exact")]
    [InlineData("cp-sat")]
    public void A_method_never_bounds_above_the_optimum(string method) =>
        Check(Draws(Everything, 60), problem => Solve(problem, method));

    [Theory]
    [InlineData("moench-almeder")]
    [InlineData("klemmt")]
    [InlineData("li-wang")]
    [InlineData("jia")]
    public void A_published_model_never_bounds_above_the_optimum(string name) =>
        Check(Draws(PaperModels.All.Single(paper => paper.Name == name).Scope, 24, roughens: name != "jia"),
            problem => Solve(problem, "mip", ("formulation", name)));

    // Methods solve problems this small before they reach a model, so the next three tests call the models themselves.
    [Fact]
    public void The_time_indexed_model_never_bounds_above_the_optimum() =>
        Check(Draws(TimeGrid.Scope, 80, roughens: false), problem => Solve(problem, proof =>
        {
            if (TimeGrid.For(proof.Instance, proof.Context.Best!) is { } grid) TimeIndexedProof.Run(proof, grid, branch: true);
        }), provenShare: 0.3);

    [Fact]
    public void The_arc_flow_model_never_bounds_above_the_optimum() =>
        Check(Draws(Packings.Scope, 40, jobs: 6), problem => Solve(problem, proof =>
        {
            if (Packings.For(proof.Instance, proof.Context.Best!) is { } graphs) proof.Solve(() => new ArcFlowModel(graphs));
        }));

    [Fact]
    public void The_prover_of_auto_never_bounds_above_the_optimum() =>
        Check(Draws(Everything, 30), problem => Solve(problem, proof => new Prover(proof.Context).Run()));

    [Fact]
    public void A_window_over_everything_finds_the_same_optimum_at_any_time()
    {
        foreach (var seed in Runs.Seeds(10))
        {
            var plain = RandomProblems.Draw(seed, allowed: PaperModels.Klemmt.Honours, measures: [Measure.WeightedTardiness]);
            var problem = new Distortion(1_772_447_236, seed % 2 == 0 ? 3_600 : 1, 1_000, 1, 1).Apply(plain)!;
            var schedule = Runs.Solve(problem, "mip-window", ("window", "100"), ("pool", "100"));
            Runs.AssertOptimal(problem, schedule, seed, proven: false);
        }
    }

    [Fact]
    public void A_front_that_is_called_exact_has_every_point()
    {
        var exact = 0;
        foreach (var seed in Runs.Seeds(8))
        {
            var plain = RandomProblems.Draw(seed, 3, PaperModels.Jia.Honours, PaperModels.Jia.Measures);
            var distortion = Distortion.Draw(seed, shifts: true);
            if (distortion.Apply(plain) is not { } problem) continue;
            var result = FrontFinder.Find(problem, Measure.Makespan, Measure.EnergyCost, Runs.Options("mip"));
            if (!result.IsExact) continue;
            exact++;
            foreach (var text in new[] { "makespan", "energyCost", "makespan,energyCost", "makespan=5,energyCost" })
            {
                var objective = Objective.Parse(text);
                var best = distortion.Apply(Enumeration.Optimum(new(plain.Data with { Objective = objective })));
                var weighed = new Problem(problem.Data with { Objective = objective });
                Assert.Equal((seed, Checker.Check(weighed, best).Objective),
                    (seed, result.Front.Schedules.Min(point => Checker.Check(weighed, point).Objective)));
            }
        }

        Assert.True(exact >= 4, $"Only {exact} fronts were exact.");
    }

    [Fact]
    public void A_bound_is_withheld_where_short_jobs_lie_decades_apart()
    {
        var data = ProblemFile.Read(Paths.Case("far-from-zero")).Data;
        var problem = new Problem(data with { Jobs = [.. data.Jobs, new() { Id = "early", Family = "A", Due = 1 }] });
        var result = Scheduler.Solve(problem, Runs.Options("mip"));
        Assert.Equal((ScheduleStatus.Feasible, null), (result.Schedule.Status, result.Schedule.LowerBound));
        Assert.Contains(Proof.WideNumbers, result.Warnings);
    }

    private static IEnumerable<Draw> Draws(Scope scope, int count, bool roughens = true, int? jobs = null)
    {
        foreach (var seed in Runs.Seeds(count))
        {
            var plain = RandomProblems.Draw(seed, jobs, scope.Rules, [.. scope.Measures]);

            // With prices, enumeration tries every start time, and a rough problem has too many.
            if (roughens && seed % 2 == 1 && plain.Objective[Measure.EnergyCost] == 0) plain = Distortion.Roughen(plain, seed);
            var distortion = Distortion.Draw(seed, shifts: scope.Rules.HasFlag(Rules.Releases));
            if (distortion.Apply(plain) is not { } problem || !scope.Takes(new(problem))) continue;
            var best = distortion.Apply(Enumeration.Optimum(plain));
            var report = Checker.Check(problem, best);
            Assert.Empty(report.Violations);
            yield return new($"Seed {seed}, {distortion}", problem, best.Unscheduled.Count, report.Objective);
        }
    }

    private static Outcome Solve(Problem problem, string method, params (string Name, string Value)[] parameters)
    {
        var schedule = Scheduler.Solve(problem, Runs.Options(method, parameters) with { Iterations = Steps }).Schedule;
        return new(schedule.Unscheduled.Count, schedule.LowerBound, schedule.Status == ScheduleStatus.Optimal);
    }

    private static Outcome Solve(Problem problem, Action<Proof> prove)
    {
        var context = Contexts.For(problem, new(null, 20_000_000, default));
        Dispatcher.Start(context);
        prove(new(context, SolverLimits.Share(context, 1, Steps)));

        // A cast to decimal keeps 15 digits and the checker 8 places, so a bound that is no proof is lowered by as much.
        var value = context.BoundOfBest;
        var bound = context.IsProven ? Contexts.Check(context.Instance, context.Best!).Objective
            : double.IsFinite(value) ? (decimal?)(value - (1e-14 * Math.Abs(value)) - 1e-8)
            : null;
        return new(context.Best!.Missing, bound, context.IsProven);
    }

    /// <summary>Withholding every bound would pass too, so a share of the problems must be proven.</summary>
    private void Check(IEnumerable<Draw> draws, Func<Problem, Outcome> solve, double provenShare = 0.4)
    {
        var outcomes = draws.Select(draw => (Draw: draw, Outcome: solve(draw.Problem))).ToList();
        var wrong = outcomes.Where(run => run.Outcome.Missing == run.Draw.Missing
            ? run.Outcome.Bound > run.Draw.Optimum
            : run.Outcome.IsProven);
        var lines = wrong.Select(run => Logged($"{run.Draw.Name}: {run.Outcome.Bound} is above {run.Draw.Optimum}.")).ToList();
        Assert.Empty(lines);
        var proven = outcomes.Count(run => run.Outcome.IsProven);
        Assert.True(proven > provenShare * outcomes.Count, Logged($"{proven} of {outcomes.Count} were proven."));
    }

    private string Logged(string line)
    {
        output.WriteLine(line);
        return line;
    }

    private sealed record Draw(string Name, Problem Problem, int Missing, decimal Optimum);

    private sealed record Outcome(int Missing, decimal? Bound, bool IsProven);
}
