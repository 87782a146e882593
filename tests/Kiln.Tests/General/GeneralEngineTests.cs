using Kiln.Bounds;
using Kiln.Files;

namespace Kiln.Tests.General;

public class GeneralEngineTests
{
    private const Rules Drawn = RandomProblems.ShopRules | RandomProblems.RouteRules;
    private static readonly SolveOptions Quick = new() { Method = "search", Iterations = 60_000, Threads = 1 };
    private static readonly SolveOptions Audited = Quick with
    {
        Iterations = 1_500,
        Parameters = new Dictionary<string, string> { ["assert"] = "true" },
    };

    [Theory]
    [InlineData("harden-temper", 16)]
    [InlineData("clean-in-time", 21)]
    [InlineData("double-temper", 11)]
    [InlineData("split-route", 8)]
    [InlineData("parts-first", 4)]
    [InlineData("one-loader", 5)]
    public void A_small_case_reaches_its_optimum_and_ends_by_itself(string name, int optimum)
    {
        var result = Scheduler.Solve(ProblemFile.Read(Paths.Case(name)), Quick with { Iterations = 50_000_000 });
        Assert.Equal(optimum, result.Schedule.Objective);
        Assert.Empty(result.Schedule.Unscheduled);
        Assert.InRange(result.Iterations, 0, 5_000_000);
    }

    [Theory]
    [InlineData("harden-and-temper")]
    [InlineData("wet-benches-and-furnaces")]
    public void An_example_is_planned_whole_and_better_than_by_the_rule(string name)
    {
        var result = Scheduler.Solve(ProblemFile.Read(Path.Combine(Paths.Root, "examples", name + ".json")), Quick);
        Assert.Empty(result.Schedule.Unscheduled);
        Assert.True(result.Schedule.Objective < result.Baseline!.Objective);
    }

    [Fact]
    public void With_all_rules_mixed_it_agrees_with_enumeration_and_its_bound_is_true()
    {
        var faults = new List<string>();
        var (from, to) = Seeds(80);
        for (var seed = from; seed < to; seed++)
        {
            var problem = RandomProblems.DrawShop(seed, Drawn);
            if (!IsGeneral(problem) || TrySolve(problem, Quick) is not { } found) continue;
            var best = BruteForce.Optimum(problem);
            var expected = (best.Unscheduled.Count, best.Objective, BruteForce.TieOf(problem, best));
            var actual = (found.Unscheduled.Count, found.Objective, BruteForce.TieOf(problem, found));
            if (expected != actual) faults.Add($"Seed {seed}, {problem.Objective}: {actual} for {expected}.");
            if (best.Unscheduled.Count == 0 && LowerBounds.Quick(new(problem)) > (double)best.Objective + 1e-6)
                faults.Add($"Seed {seed}: the bound is above {best.Objective}.");
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public void After_every_move_the_plan_is_valid_and_has_the_cost_that_the_search_thinks()
    {
        var (from, to) = Seeds(30);
        for (var seed = from; seed < to; seed++)
        {
            var problem = RandomProblems.DrawShop(seed, Drawn, jobs: 10, machines: 4);
            if (!IsGeneral(problem) || TrySolve(problem, Audited) is not { } first) continue;
            var late = new Problem(problem.Data with
            {
                Jobs = [.. problem.Jobs, problem.Jobs[seed % problem.Jobs.Count] with { Id = "new" }],
            });
            TrySolve(late, Audited with { Previous = first, Now = seed % 3, MoveCost = seed % 2, Freeze = seed % 4 });
        }
    }

    [Fact]
    public void Under_a_count_of_moves_a_run_is_repeatable()
    {
        var problem = Area(30);
        var options = Quick with { Threads = 2, Iterations = 20_000 };
        var results = new[] { options, options, options with
        { Seed = 2 } }.Select(each => Scheduler.Solve(problem, each)).ToList();
        Assert.Equal(Starts(results[0].Schedule), Starts(results[1].Schedule));
        Assert.NotEqual(Starts(results[0].Schedule), Starts(results[2].Schedule));
        Assert.True(results[0].Schedule.Objective < results[0].Baseline!.Objective);
        Assert.InRange(results[0].Schedule.LowerBound!.Value, 1, results[0].Schedule.Objective);
    }

    [Fact]
    public void A_cost_for_moving_keeps_jobs_where_they_were()
    {
        var first = Scheduler.Solve(Area(30), Quick).Schedule;
        var more = new Problem(Area(30).Data with
        {
            Jobs =
            [.. Area(30).Jobs, Area(30).Jobs[0] with { Id = "rush", Weight = 20 }]
        });
        var free = Scheduler.Solve(more, Quick with { Previous = first }).Schedule;
        var dear = Scheduler.Solve(more, Quick with { Previous = first, MoveCost = 1e6m }).Schedule;
        Assert.Equal(0, dear.Run!.MovedJobs);
        Assert.Empty(dear.Unscheduled);
        Assert.True(free.Run!.MovedJobs > 0 && free.Objective < dear.Objective);
    }

    [Fact]
    public void A_front_trades_full_loads_against_early_ends()
    {
        var front = FrontFinder.Find(Area(8), Measure.WeightedCompletion, Measure.MachineTime, Quick).Front;
        Assert.True(front.Schedules.Count >= 3, $"The front has {front.Schedules.Count} points.");
        Assert.All(front.Schedules, schedule => Assert.Empty(schedule.Unscheduled));

        // Eight cleans, and two full loads at each of the two furnace steps.
        Assert.Equal(8 + (2 * 6) + (2 * 4), front.Schedules.Min(schedule => schedule.Measures[Measure.MachineTime]));
    }

    /// <summary>Lots that are cleaned, and then go through two furnace steps, the first within three hours.</summary>
    internal static Problem Area(int lots) => new(new()
    {
        Families = [new() { Id = "clean", Duration = 1 }, new() { Id = "oxide", Duration = 6 }, new() { Id = "anneal", Duration =
            4 }],
        Machines =
        [
            new() { Id = "bench", Capacity = 1, Families = ["clean"] },
            new() { Id = "F1", Capacity = 4, Families = ["oxide", "anneal"] },
            new() { Id = "F2", Capacity = 4, Families = ["oxide", "anneal"] },
        ],
        Jobs = [.. Enumerable.Range(0, lots).Select(i => new Job
        {
            Id = $"L{i}",
            Release = i * 7 % 23,
            Weight = 1 + (i % 3),
            Steps = [new() { Family = "clean" }, new() { Family = "oxide", MaxWait = 3 }, new() { Family = "anneal" }],
        })],
        Objective = Objective.Of(Measure.WeightedCompletion),
    });

    /// <summary>KILN_SEEDS=FROM-TO draws other problems.</summary>
    internal static (int From, int To) Seeds(int count) =>
        Environment.GetEnvironmentVariable("KILN_SEEDS")?.Split('-').Select(int.Parse).ToArray() is [var from, var to]
            ? (from, to) : (0, count);

    private static bool IsGeneral(Problem problem) => new Instance(problem).Has(RandomProblems.RouteRules);

    /// <summary>Null where a pinned job comes after one that cannot be finished, which is bad input.</summary>
    private static Schedule? TrySolve(Problem problem, SolveOptions options)
    {
        try
        {
            return Scheduler.Solve(problem, options).Schedule;
        }
        catch (InputException error) when (error.Errors[0].Place.StartsWith("pinned", StringComparison.Ordinal))
        {
            return null;
        }
    }

    private static string Starts(Schedule schedule) =>
        string.Join(' ', schedule.Batches.Select(batch => $"{batch.Machine}@{batch.Start}:{string.Join(',', batch.Jobs)}"));
}
