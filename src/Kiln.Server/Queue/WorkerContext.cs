using Kiln.Server.Isolation;
using Kiln.Server.Store;
using Microsoft.Extensions.Logging;

namespace Kiln.Server.Queue;

/// <summary>What all attempts in one process work with.</summary>
internal sealed class WorkerContext(
    ServiceOptions options, RunStore runs, AttemptStore attempts, RunQueue queue, IRunSolver solver, ServiceMetrics metrics,
    ILogger<WorkerContext> log)
{
    /// <summary>How long every loop waits before it tries the store again, however long the outage has lasted.</summary>
    public static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    private readonly RepeatFilter outages = new();

    public static string Name { get; } = FormattableString.Invariant($"{Environment.MachineName}:{Environment.ProcessId}");

    public ServiceOptions Options => options;

    public RunStore Runs => runs;

    public AttemptStore Attempts => attempts;

    public RunQueue Queue => queue;

    public IRunSolver Solver => solver;

    public ServiceMetrics Metrics => metrics;

    public ILogger Log => log;

    /// <summary>Calls the store from a worker's own thread, again and again until an outage is over.</summary>
    public T Retry<T>(Func<Task<T>> call, CancellationToken shutdown)
    {
        while (true)
        {
            try
            {
                return call().GetAwaiter().GetResult();
            }
            catch (Exception fault) when (Database.IsOutage(fault))
            {
                LogOutage(fault);
                shutdown.WaitHandle.WaitOne(RetryDelay);
                shutdown.ThrowIfCancellationRequested();
            }
        }
    }

    public void LogOutage(Exception fault)
    {
        if (outages.Admits()) log.StoreUnavailable(fault.GetBaseException().Message);
    }

    /// <summary>Follows up the end of an attempt: a run that waits again is queued, and any other is counted.</summary>
    public void Ended(Run run)
    {
        var status = run.Status?.ToString().ToLowerInvariant();
        log.RunEnded(run.Id, run.State, run.Seconds, status, run.Objective, run.Unscheduled);
        if (run.State == RunState.Queued) queue.Return(run.Id);
        else metrics.Finished(run.State, run.Seconds);
    }
}
