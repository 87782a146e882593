using System.Diagnostics;

namespace Kiln.Benchmarks;

/// <summary>How long a promise and 1,000 replays take on 300 jobs. The targets are 2 s and 1 s.</summary>
internal static class QuestionTimes
{
    /// <summary>Times both on a problem, with a copy of one of its jobs as the new one.</summary>
    public static void Run(Problem problem)
    {
        var plan = Scheduler.Solve(problem, new() { TimeLimit = TimeSpan.FromSeconds(2) }).Schedule;
        for (var round = 1; round <= 3; round++)
        {
            var watch = Stopwatch.StartNew();
            var replays =
                Questions.Simulate(problem, plan, new() { Overrun = 0.1m, Spread = 0.05m, LateArrival = 1, Seed = round });
            Console.WriteLine($"{problem.Jobs.Count} jobs, {replays.Runs} replays: {watch.Elapsed.TotalSeconds:F3} s");

            var job = problem.Jobs[round * problem.Jobs.Count / 4] with { Id = "New" };
            var larger = new Problem(problem.Data with { Jobs = [.. problem.Jobs, job] });
            watch.Restart();
            var promise = Questions.Promise(larger, [job.Id], new() { Previous = plan });
            Console.WriteLine($"{problem.Jobs.Count} jobs, a promise: {watch.Elapsed.TotalSeconds:F3} s; harmless at "
                + $"{promise.Harmless.End}, soonest at {promise.Soonest.End} with {promise.Soonest.Delayed.Count} jobs delayed");
        }
    }
}
