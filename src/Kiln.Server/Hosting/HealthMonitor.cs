using System.Diagnostics;
using Kiln.Server.Queue;
using Kiln.Server.Store;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace Kiln.Server.Hosting;

/// <summary>Whether runs can be stored and solved. The detail is safe for strangers to read.</summary>
internal sealed record Health(HealthStatus Status, string? Detail = null);

/// <summary>
/// Tells the store at each heartbeat that this process lives, and learns from the answer whether the service works.
/// </summary>
internal sealed class HealthMonitor(Database database, WorkerStore workers, QueueWorkers queueWorkers, WorkerContext worker)
    : BackgroundService
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>Anyone may ask for the health, and must not be able to make the store write without a pause.</summary>
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(100);

    private static readonly Health NoStore = new(HealthStatus.Unhealthy, "The run store does not answer, or takes no writes.");

    private readonly Lock sync = new();
    private Task<Health> latest = Task.FromResult(NoStore);
    private bool isLatestWaiting;
    private long lastEnded;

    /// <summary>The health as a probe finds it that begins after this call. Callers that come together share one.</summary>
    public async Task<Health> Check()
    {
        Task<Health> probe;
        lock (sync)
        {
            if (!isLatestWaiting)
            {
                isLatestWaiting = true;
                var earlier = latest;
                latest = Task.Run(() => ProbeAfter(earlier));
            }

            probe = latest;
        }

        try
        {
            return await probe.WaitAsync(Patience);
        }
        catch (TimeoutException)
        {
            worker.Metrics.IsStoreUp = false;
            return NoStore;
        }
    }

    /// <summary>Brings the gauges up to date before they are scraped.</summary>
    public async Task RefreshGauges(HttpContext context, RequestDelegate next)
    {
        await Check();
        await next(context);
    }

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await Check();
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        try
        {
            await latest.WaitAsync(WorkerContext.RetryDelay, cancellationToken);
            await workers.Leave().WaitAsync(WorkerContext.RetryDelay, cancellationToken);
        }
        catch (Exception fault) when (fault is TimeoutException || Database.IsOutage(fault))
        {
            // The row then stops counting after the usual silence.
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            var isWell = worker.Metrics.IsStoreUp && (queueWorkers.TakesRuns || worker.Options.Cores == 0);
            await Task.Delay(isWell ? worker.Options.Heartbeat : worker.Options.WatchInterval, stoppingToken);
            await Check().WaitAsync(stoppingToken);
        }
    }

    private async Task<Health> ProbeAfter(Task earlier)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (Stopwatch.GetElapsedTime(lastEnded) < ShortestPause) await Task.Delay(ShortestPause);
        lock (sync) isLatestWaiting = false;
        try
        {
            return await Probe();
        }
        catch (Exception fault) when (Database.IsOutage(fault))
        {
            worker.Metrics.IsStoreUp = false;
            worker.LogOutage(fault);
            return NoStore;
        }
        finally
        {
            lastEnded = Stopwatch.GetTimestamp();
        }
    }

    private async Task<Health> Probe()
    {
        var metrics = worker.Metrics;
        metrics.Workers = await workers.Announce(queueWorkers.TakesRuns);
        metrics.Stored = await worker.Runs.CountByState();
        metrics.IsStoreUp = !database.IsDiskFull;
        if (!metrics.IsStoreUp) return new(HealthStatus.Unhealthy, "The run store's disk is full, or cannot be written.");
        if (metrics.Workers > 0) return new(HealthStatus.Healthy);
        if (worker.Options.Cores > 0) return new(HealthStatus.Unhealthy, "The queue cannot be read, so nothing takes runs.");

        // A server without cores usually starts before its workers, and a script may be waiting for it in order to start them.
        var isWanted = metrics.Stored.ContainsKey(RunState.Queued) || metrics.Stored.ContainsKey(RunState.Running);
        return isWanted
            ? new(HealthStatus.Unhealthy, "Runs are waiting, and no worker takes them. Start kiln worker.")
            : new(HealthStatus.Degraded, "No worker takes runs. Start kiln worker.");
    }
}
