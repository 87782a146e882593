using System.Diagnostics;

namespace Kiln.Benchmarks;

/// <summary>Measurements of whole runs that no folder of problems covers.</summary>
internal static class Scenarios
{
    /// <summary>One size a process, since the peak of memory is the process's.</summary>
    public static void Scale(int jobs)
    {
        var problem = Fab.Draw(jobs, families: 20, machines: 50);
        TimeSpan? first = null;
        var result = Scheduler.Solve(problem, new()
        {
            Method = "search",
            TimeLimit = TimeSpan.FromSeconds(10),
            Threads = 2,
            Progress = progress => first ??= progress.Elapsed,
        });
        var memory = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;
        var rule = Scheduler.Solve(problem, new() { Method = "atc-batc" }).Schedule;
        var searching = TimeSpan.FromSeconds(result.Schedule.Run!.Seconds) - first!.Value;
        Console.WriteLine($"{jobs} jobs: first plan {first.Value.TotalSeconds:F2} s, peak {memory:F0} MB, "
            + $"{2 * searching.TotalNanoseconds / result.Iterations:F0} ns a move, "
            + $"{result.Schedule.Objective / rule.Objective:F4} of atc-batc");
    }

    /// <summary>
    /// A machine goes down after a 300-job plan is made. Compares replanning with solving afresh, for one second each.
    /// </summary>
    public static void Replan()
    {
        var options = new SolveOptions { Method = "search", TimeLimit = TimeSpan.FromSeconds(1), Threads = 2 };
        var rows = new List<(decimal Ratio, int Replanned, int Afresh)>();
        for (var seed = 1; seed <= 8; seed++)
        {
            var problem = Fab.Draw(300, families: 6, machines: 5, seed);
            var plan = Scheduler.Solve(problem, options).Schedule;
            var end = plan.Measures[Measure.Makespan];
            Interval outage = seed % 2 == 0 ? new(0, 10 * end) : new(Math.Round(end / 2), Math.Round(end * 0.8m));
            var down = problem.Machines[0] with { Downtime = [outage] };
            var changed = new Problem(problem.Data with { Machines = [down, .. problem.Machines.Skip(1)] });
            var replanned = Scheduler.Solve(changed, options with { Previous = plan }).Schedule;
            var afresh = Scheduler.Solve(changed, options).Schedule;
            rows.Add((replanned.Objective / afresh.Objective, Moved(plan, replanned), Moved(plan, afresh)));
            Console.WriteLine($"down {outage.From} to {outage.To}: {rows[^1].Ratio:F4} of afresh, "
                + $"moves {rows[^1].Replanned} against {rows[^1].Afresh}");
        }

        Console.WriteLine($"mean: {rows.Average(row => row.Ratio):F4} of afresh, "
            + $"moves {rows.Average(row => row.Replanned):F0} jobs against {rows.Average(row => row.Afresh):F0}");
    }

    /// <summary>
    /// One lot arrives after a 300-job plan is made. Compares a replan, in which a move costs 0.2 % of the objective, with
    /// solving afresh.
    /// </summary>
    public static void Arrival(SolveOptions options)
    {
        var rows = new List<(decimal Ratio, int Moved)>();
        for (var seed = 1; seed <= 8; seed++)
        {
            var problem = Fab.Draw(301, families: 6, machines: 5, seed);
            var plan = Scheduler.Solve(new(problem.Data with { Jobs = [.. problem.Jobs.SkipLast(1)] }), options).Schedule;
            var replanned =
                Scheduler.Solve(problem, options with { Previous = plan, MoveCost = plan.Objective * 0.002m }).Schedule;
            var afresh = Scheduler.Solve(problem, options).Schedule;
            rows.Add((replanned.Objective / afresh.Objective, Moved(plan, replanned)));
            Console.WriteLine($"{rows[^1].Ratio:F4} of afresh, moves {rows[^1].Moved} against {Moved(plan, afresh)}");
        }

        var median = rows.Select(row => row.Moved).Order().Skip(3).Take(2).Average();
        Console.WriteLine($"mean: {rows.Average(row => row.Ratio):F4} of afresh; median: moves {median} jobs");
    }

    private static int Moved(Schedule before, Schedule after) => Places(before).Except(Places(after)).Count();

    private static IEnumerable<(string Job, string Machine, decimal Start)> Places(Schedule schedule) =>
        schedule.Batches.SelectMany(batch => batch.Jobs.Select(job => (job, batch.Machine, batch.Start)));
}
