using Kiln.Server.Queue;
using Kiln.Server.Store;
using Microsoft.Extensions.Hosting;

namespace Kiln.Server.Hosting;

/// <summary>Deletes old runs when the server starts, and from then on.</summary>
internal sealed class Retention(WorkerContext worker) : BackgroundService
{
    /// <summary>The runs deleted in one transaction, during which SQLite takes no other write.</summary>
    private const int RunsAtOnce = 50;

    /// <summary>It looks ten times in the time that runs are kept, within these limits.</summary>
    private const double ShortestSeconds = 1;

    private const double LongestSeconds = 3_600;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var keepFor = worker.Options.KeepFor!.Value;
        using var timer = new PeriodicTimer(
            TimeSpan.FromSeconds(Math.Clamp(keepFor.TotalSeconds / 10, ShortestSeconds, LongestSeconds)));
        do
        {
            try
            {
                await DeleteOlderThan(keepFor, stoppingToken);
            }
            catch (Exception fault) when (Database.IsOutage(fault))
            {
                worker.LogOutage(fault);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private async Task DeleteOlderThan(TimeSpan age, CancellationToken stoppingToken)
    {
        var total = 0;
        int deleted;
        do
        {
            deleted = await worker.Runs.DeleteEndedBefore(DateTimeOffset.UtcNow - age, RunsAtOnce);
            total += deleted;
        }
        while (deleted == RunsAtOnce && !stoppingToken.IsCancellationRequested);
        if (total > 0) worker.Log.RunsExpired(total, age.TotalDays);
    }
}
