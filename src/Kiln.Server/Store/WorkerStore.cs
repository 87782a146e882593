using Microsoft.EntityFrameworkCore;

namespace Kiln.Server.Store;

/// <summary>A server's or a worker's last sign of life.</summary>
internal sealed class WorkerRecord
{
    public required string Id { get; init; }

    /// <summary>False for a process without cores, and for one that cannot read the queue.</summary>
    public bool TakesRuns { get; init; }

    /// <summary>In milliseconds since 1970 by the database's clock, so that machines' clocks need not agree.</summary>
    public long Seen { get; init; }
}

/// <summary>Which processes take runs. Each writes its own row, which also shows that the store takes writes.</summary>
internal sealed class WorkerStore(Database database, ServiceOptions options)
{
    private readonly string id = Guid.CreateVersion7().ToString("N");

    /// <summary>Records that this process lives, and returns how many that live take runs.</summary>
    public Task<int> Announce(bool takesRuns) => database.Write(async db =>
    {
        var now = await Now(db);
        var updated = await db.Workers.Where(worker => worker.Id == id).ExecuteUpdateAsync(set =>
            set.SetProperty(worker => worker.Seen, now).SetProperty(worker => worker.TakesRuns, takesRuns));
        if (updated == 0)
        {
            db.Add(new WorkerRecord { Id = id, TakesRuns = takesRuns, Seen = now });
            await db.SaveChangesAsync();
        }

        // A SQLite store has one process, so any other row is left from before a kill.
        if (!database.IsShared) return takesRuns ? 1 : 0;
        var silentSince = now - (long)options.LostAfter.TotalMilliseconds;
        return await db.Workers.CountAsync(worker => worker.TakesRuns && worker.Seen > silentSince);
    });

    /// <summary>Removes this process's row, and those of processes that were killed more than a day ago.</summary>
    public Task Leave() => database.Write(async db =>
    {
        var dayAgo = await Now(db) - TimeSpan.MillisecondsPerDay;
        return await db.Workers.Where(worker => worker.Id == id || worker.Seen < dayAgo).ExecuteDeleteAsync();
    });

    private async Task<long> Now(RunContext db) => database.IsShared
        ? await db.Database.SqlQuery<long>($"""SELECT (extract(epoch FROM now()) * 1000)::bigint AS "Value" """).SingleAsync()
        : DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
}
