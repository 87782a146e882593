using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Kiln.Files;

namespace Kiln.Cli;

/// <summary>Runs every contender on every problem of a set.</summary>
internal sealed class BenchRunner(BenchSet set, IReadOnlyList<Contender> contenders, IBenchSolver solver, Records records)
{
    private static readonly TimeSpan WarmUpTime = TimeSpan.FromSeconds(0.5);

    /// <summary>Runs each timed method once, unrecorded, so that the first problem does not pay for compiling it.</summary>
    public void WarmUp(CancellationToken cancellation)
    {
        // A small problem may be proven before the hot code has been optimised.
        var largest = set.Entries.MaxBy(entry => new FileInfo(PathOf(entry)) is { Exists: true } file ? file.Length : 0)!;
        foreach (var contender in contenders.Where(contender => contender.Options.Iterations is null)
            .DistinctBy(contender => contender.Options.Method))
        {
            var time = contender.Options.TimeLimit < WarmUpTime ? contender.Options.TimeLimit : WarmUpTime;
            Measure(largest, ProblemFile.Read(PathOf(largest)),
                contender with { Options = contender.Options with { TimeLimit = time } }, null, cancellation);
        }
    }

    /// <summary>
    /// Reports each problem's rows together, one call at a time. A problem that is interrupted is not reported.
    /// </summary>
    public void Run(int atOnce, Action<BenchRow> report, CancellationToken cancellation)
    {
        var waiting = new ConcurrentQueue<BenchEntry>(set.Entries);
        var gate = new Lock();
        ExceptionDispatchInfo? failure = null;
        var threads = Enumerable.Range(0, Math.Min(atOnce, waiting.Count)).Select(_ => new Thread(Work)).ToList();
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
        failure?.Throw();

        void Work()
        {
            try
            {
                while (!cancellation.IsCancellationRequested && waiting.TryDequeue(out var entry))
                {
                    var problem = ProblemFile.Read(PathOf(entry));
                    var rows = contenders.Select(contender => Measure(entry, problem, contender, records, cancellation)).ToList();
                    if (cancellation.IsCancellationRequested) return;
                    lock (gate) rows.ForEach(report);
                }
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                failure = ExceptionDispatchInfo.Capture(error);
                waiting.Clear();
            }
            catch (OperationCanceledException)
            {
                waiting.Clear();
            }
        }
    }

    private string PathOf(BenchEntry entry) => Path.Combine(set.Folder, entry.File);

    private BenchRow Measure(
        BenchEntry entry, Problem problem, Contender contender, Records? keeper, CancellationToken cancellation)
    {
        var row = new BenchRow(entry, contender);
        try
        {
            if (entry.Front is { } known)
                return Measure(row, known, solver.FindFront(problem, known.First, known.Second, contender.Options, cancellation));
            var result = solver.Solve(problem, contender.Options, cancellation);
            var schedule = result.Schedule;
            row = row with
            {
                Objective = schedule.Objective,
                LowerBound = schedule.LowerBound,
                Gap = schedule.Gap,
                Unscheduled = schedule.Unscheduled.Count,
                IsProven = schedule.Status == ScheduleStatus.Optimal,
                Seconds = schedule.Run?.Seconds ?? 0,
                Iterations = result.Iterations,
            };
            if (row.IsRecord) keeper?.Keep(entry, problem, result);
            return row;
        }
        catch (InputException refused) when (refused.Errors is [{ Place: "method" } reason])
        {
            return row with { Refusal = reason.Message };
        }
    }

    private static BenchRow Measure(BenchRow row, KnownFront known, FrontResult result)
    {
        var (points, first) = (result.Front.Points, result.Front.Schedules[0]);
        var reference = FrontMetrics.Reference(known.Points);
        return row with
        {
            Points = points.Count,
            Hypervolume = FrontMetrics.Hypervolume(points, reference) / FrontMetrics.Hypervolume(known.Points, reference),
            Coverage = FrontMetrics.Coverage(points, known.Points),
            Unscheduled = first.Unscheduled.Count,
            IsProven = result.IsExact,
            Seconds = first.Run?.Seconds ?? 0,
            Iterations = result.Iterations,
        };
    }
}
