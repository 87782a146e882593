using Microsoft.EntityFrameworkCore;

namespace Kiln.Server.Store;

/// <summary>
/// The runs as workers change them. Each write names its attempt, and does nothing once that has been replaced.
/// </summary>
internal sealed class AttemptStore(Database database)
{
    /// <summary>A run that has lost this many workers is probably what kills them.</summary>
    public const int MostLosses = 10;

    /// <summary>Begins a new attempt; null where the run no longer waits, as when the queue hands it out twice.</summary>
    public Task<Run?> Claim(string id, string worker) => database.Write(db => Claim(db, id, worker));

    /// <summary>Shows that the worker lives, and stores its plan where it has a new one. False for a stale attempt.</summary>
    public Task<bool> Save(Run attempt, double seconds, Snapshot? snapshot) =>
        database.Write(db => Save(db, attempt, seconds, snapshot));

    /// <summary>Ends the attempt, with its last plan. The state <see cref="RunState.Queued"/> hands the run back.</summary>
    /// <returns>The run as it is now; null for a stale attempt.</returns>
    public Task<Run?> End(
        Run attempt, RunState state, double seconds, Snapshot? snapshot, string? error = null, bool isLoss = false) =>
        database.Write(async db =>
        {
            if (!await Save(db, attempt, seconds, snapshot)) return null;
            if (isLoss) await CountLoss(Held(db, attempt));
            return (Run?)await End(db, attempt, state, error);
        });

    /// <summary>Takes a run from a silent worker.</summary>
    /// <returns>The run as it is now; null where the worker has spoken since the run was read.</returns>
    public Task<Run?> Lose(Run attempt) => database.Write(async db =>
    {
        if (await CountLoss(Held(db, attempt).Where(run => run.Beat == attempt.Beat)) == 0) return (Run?)null;
        return attempt.Losses + 1 < MostLosses
            ? await End(db, attempt, RunState.Queued, null)
            : await End(db, attempt, RunState.Failed,
                $"The run lost its worker {MostLosses} times. It may need more memory than they have.");
    });

    /// <summary>
    /// Takes a run from its start to its deletion in one transaction, so that nobody sees it. That compiles the queries.
    /// </summary>
    public Task WarmUp(Run run) => database.Write(async db =>
    {
        db.AddRange(run, new RunInput { Id = run.Id, Problem = [], Settings = "" });
        await db.SaveChangesAsync();
        var attempt = (await Claim(db, run.Id, ""))!;
        await Save(db, attempt, 0, new(new() { Id = run.Id, Result = [] }, ScheduleStatus.Optimal, 0, 0, 0, null, null));
        await End(db, attempt, RunState.Done, null);
        return await db.Runs.Where(other => other.Id == run.Id).ExecuteDeleteAsync();
    });

    private static async Task<Run?> Claim(RunContext db, string id, string worker)
    {
        var claimed = await db.Runs.Where(run => run.Id == id && run.State == RunState.Queued).ExecuteUpdateAsync(set => set
            .SetProperty(run => run.State, RunState.Running)
            .SetProperty(run => run.Attempt, run => run.Attempt + 1)
            .SetProperty(run => run.Worker, worker));
        if (claimed == 0) return null;
        var run = await Find(db, id);
        return run is { StartsFromLatest: true, Attempt: 1 } ? await CopyLatestPlan(db, run) : run;
    }

    private static Task<Run> Find(RunContext db, string id) => db.Runs.SingleAsync(run => run.Id == id);

    private static Task<int> CountLoss(IQueryable<Run> runs) =>
        runs.ExecuteUpdateAsync(set => set.SetProperty(run => run.Losses, run => run.Losses + 1));

    // A copy, so that every attempt replans from the same plan, whatever happens to its run.
    private static async Task<Run> CopyLatestPlan(RunContext db, Run claimed)
    {
        var latest = await db.Runs.Where(run =>
            run.Name == claimed.Name && !run.IsFront && run.Question == null && run.Id != claimed.Id)
            .Join(db.Plans, run => run.Id, plan => plan.Id, (run, plan) => new { run.Created, plan.Id, plan.Result })
            .OrderByDescending(found => found.Created).FirstOrDefaultAsync();
        if (latest is null) return claimed;
        await db.Inputs.Where(input => input.Id == claimed.Id)
            .ExecuteUpdateAsync(set => set.SetProperty(input => input.Previous, latest.Result));
        await Held(db, claimed).ExecuteUpdateAsync(set => set.SetProperty(run => run.Previous, latest.Id));
        return await Find(db, claimed.Id);
    }

    private static IQueryable<Run> Held(RunContext db, Run attempt) =>
        db.Runs.Where(run => run.Id == attempt.Id && run.Attempt == attempt.Attempt && run.State == RunState.Running);

    // The first update locks the row, so nobody can take the run before the transaction ends.
    private static async Task<bool> Save(RunContext db, Run attempt, double seconds, Snapshot? snapshot)
    {
        var held = await Held(db, attempt).ExecuteUpdateAsync(set =>
        {
            set.SetProperty(run => run.Beat, run => run.Beat + 1).SetProperty(run => run.Seconds, seconds);
            if (snapshot is null) return;
            set.SetProperty(run => run.Revision, run => run.Revision + 1)
                .SetProperty(run => run.Status, snapshot.Status)
                .SetProperty(run => run.Objective, snapshot.Objective)
                .SetProperty(run => run.LowerBound, snapshot.LowerBound)
                .SetProperty(run => run.Unscheduled, snapshot.Unscheduled)
                .SetProperty(run => run.Points, snapshot.Points)
                .SetProperty(run => run.Warnings, snapshot.Warnings);
        });
        if (held == 0 || snapshot is null) return held > 0;
        await db.Plans.Where(plan => plan.Id == attempt.Id).ExecuteDeleteAsync();
        db.Add(snapshot.Plan);
        await db.SaveChangesAsync();
        return true;
    }

    private static async Task<Run> End(RunContext db, Run attempt, RunState state, string? error)
    {
        if (state == RunState.Queued && await Held(db, attempt).AnyAsync(run => run.StopRequested)) state = RunState.Stopped;
        long? finished = state == RunState.Queued ? null : DateTimeOffset.UtcNow.UtcTicks;
        await Held(db, attempt).ExecuteUpdateAsync(set => set
            .SetProperty(run => run.State, state)
            .SetProperty(run => run.Finished, finished)
            .SetProperty(run => run.Error, error));
        return await Find(db, attempt.Id);
    }
}
