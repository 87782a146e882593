namespace Kiln.Exact.Tests;

internal static class Runs
{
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

    public static string Describe(Schedule schedule) =>
        $"{schedule.LowerBound}: "
        + string.Join("; ", schedule.Batches.Select(batch => $"{batch.Machine} {batch.Start} {string.Join(' ', batch.Jobs)}"));

    /// <summary>The schedule equals the enumerated optimum, and says that it is optimal where every job has a place.</summary>
    public static void AssertOptimal(Problem problem, Schedule schedule, int seed, bool proven = true)
    {
        var optimum = Enumeration.Optimum(problem);
        Assert.Equal((seed, optimum.Unscheduled.Count, optimum.Objective),
            (seed, schedule.Unscheduled.Count, schedule.Objective));
        if (proven && optimum.Unscheduled.Count == 0) Assert.Equal((seed, ScheduleStatus.Optimal), (seed, schedule.Status));
    }
}
