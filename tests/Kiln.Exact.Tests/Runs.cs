namespace Kiln.Exact.Tests;

internal static class Runs
{
    public static Measure[] Unpriced { get; } = [.. Enum.GetValues<Measure>().Except([Measure.EnergyCost])];

    public static MethodCatalog Catalog { get; } = MethodCatalog.Core.With(ExactMethods.All);

    /// <summary>KILN_SEEDS widens every property test, for a long run by hand.</summary>
    public static IEnumerable<int> Seeds(int count) =>
        Enumerable.Range(1, int.TryParse(Environment.GetEnvironmentVariable("KILN_SEEDS"), out var more) ? more : count);

    public static SolveOptions Options(string method, params (string Name, string Value)[] parameters) => new()
    {
        Method = method,
        Catalog = Catalog,
        Iterations = 100_000,
        Threads = 1,
        Parameters = parameters.ToDictionary(),
    };

    public static Schedule Solve(Problem problem, string method, params (string Name, string Value)[] parameters) =>
        Scheduler.Solve(problem, Options(method, parameters)).Schedule;

    /// <summary>
    /// A problem on which <see cref="BruteForce"/> is quick. With prices or limits on waits it tries every start, so those come
    /// without weekly shifts, and with fewer operations or an objective that rules out late starts.
    /// </summary>
    public static Problem DrawQuick(int seed, Rules rules) => (seed % 4) switch
    {
        0 => RandomProblems.DrawShop(seed, rules & ~Rules.Shifts, measures: [Measure.WeightedCompletion, Measure.Makespan]),
        1 => RandomProblems.DrawShop(seed, rules & ~(Rules.Shifts | Rules.Steps), jobs: 2),
        _ => RandomProblems.DrawShop(seed, rules & ~Rules.WaitLimits, measures: Unpriced),
    };

    public static SolveContext ContextOf(Instance x) =>
        new(x, new(null, null, default), new(Catalog.Find("cp-sat"), new Dictionary<string, string>()), 1, 1);

    public static string Describe(Schedule schedule) =>
        $"{schedule.LowerBound}: "
        + string.Join("; ", schedule.Batches.Select(batch => $"{batch.Machine} {batch.Start} {string.Join(' ', batch.Jobs)}"));

    /// <summary>The schedule equals the enumerated optimum, and says that it is optimal where every job has a place.</summary>
    public static void AssertOptimal(Problem problem, Schedule schedule, int seed, bool proven = true) =>
        AssertOptimal(Enumeration.Optimum(problem), schedule, seed, proven);

    public static void AssertOptimal(Schedule optimum, Schedule schedule, int seed, bool proven = true)
    {
        Assert.Equal((seed, optimum.Unscheduled.Count, optimum.Objective),
            (seed, schedule.Unscheduled.Count, schedule.Objective));
        if (proven && optimum.Unscheduled.Count == 0) Assert.Equal((seed, ScheduleStatus.Optimal), (seed, schedule.Status));
    }
}
