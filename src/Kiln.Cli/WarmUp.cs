namespace Kiln.Cli;

/// <summary>
/// Solves a toy problem on a second core while the first parses and reads. Most of a small run's time goes on loading and
/// compiling the solver, and the real run then finds much of that done.
/// </summary>
internal static class WarmUp
{
    public static void Begin()
    {
        if (Environment.ProcessorCount > 1) new Thread(() => Run()) { IsBackground = true }.Start();
    }

    public static string Run()
    {
        var jobs = new Job[5];
        for (var i = 0; i < jobs.Length; i++)
            jobs[i] = new() { Id = $"J{i}", Family = $"F{i % 2}", Duration = 3, Release = i, Due = 4 };
        var problem = new Problem(new() { Jobs = jobs, Machines = [new() { Id = "M", Capacity = 2 }] });
        return Summary.Of(
            problem, Scheduler.Solve(problem, new() { Method = "search", Iterations = 1_000, Threads = 1 }), width: 80);
    }
}
