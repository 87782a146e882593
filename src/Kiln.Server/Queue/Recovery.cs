using System.Diagnostics;
using Kiln.Server.Store;
using Microsoft.Extensions.Hosting;

namespace Kiln.Server.Queue;

/// <summary>
/// Brings back runs whose worker fell silent, or whose place in the queue was lost. Every process keeps this watch.
/// </summary>
internal sealed class Recovery(Database database, WorkerContext worker) : BackgroundService
{
    /// <summary>
    /// The oldest waiting run is queued a second time after this. That is harmless, since only one claim succeeds.
    /// </summary>
    private static readonly TimeSpan RequeueAfter = TimeSpan.FromSeconds(1.5);

    private Dictionary<(string Id, int Attempt, long Beat), long> silentSince = [];
    private (string Id, int Attempt, long Since, bool IsRequeued)? head;

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        if (!database.IsShared)
        {
            // The queue was in memory, and the lock on the folder shows that no earlier attempt still lives.
            var waiting = await worker.Runs.Oldest(RunState.Queued);
            foreach (var run in await worker.Runs.Oldest(RunState.Running)) await TakeBack(run);
            foreach (var run in waiting) worker.Queue.Add(run.Id);
        }

        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(worker.Options.WatchInterval);
        do
        {
            try
            {
                if (database.IsShared) await FindSilent();
                await FindForgotten();
            }
            catch (Exception fault) when (Database.IsOutage(fault))
            {
                // Workers could not speak either, so their silence starts anew.
                silentSince.Clear();
                worker.LogOutage(fault);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private async Task FindSilent()
    {
        var seen = new Dictionary<(string, int, long), long>();
        foreach (var run in await worker.Runs.Oldest(RunState.Running))
        {
            var key = (run.Id, run.Attempt, run.Beat);
            seen[key] = silentSince.GetValueOrDefault(key, Stopwatch.GetTimestamp());
            if (Stopwatch.GetElapsedTime(seen[key]) >= worker.Options.LostAfter) await TakeBack(run);
        }

        silentSince = seen;
    }

    // A process can die between storing a run and queueing it. Such a run sooner or later is the oldest, and stays so.
    private async Task FindForgotten()
    {
        if (await worker.Runs.Oldest(RunState.Queued, 1) is not [var run]) return;
        if (head is not { } known || (known.Id, known.Attempt) != (run.Id, run.Attempt))
        {
            head = (run.Id, run.Attempt, Stopwatch.GetTimestamp(), false);
        }
        else if (!known.IsRequeued && Stopwatch.GetElapsedTime(known.Since) >= RequeueAfter)
        {
            head = known with { IsRequeued = worker.Queue.Return(run.Id) };
        }
    }

    private async Task TakeBack(Run run)
    {
        if (await worker.Attempts.Lose(run) is not { } taken) return;
        worker.Log.RunLost(run.Id, run.Attempt, run.Worker);
        worker.Metrics.Lost();
        worker.Ended(taken);
    }
}
