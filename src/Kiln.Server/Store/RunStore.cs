using Microsoft.EntityFrameworkCore;

namespace Kiln.Server.Store;

/// <summary>The runs as clients see them. The store is the truth; the queue only wakes workers.</summary>
internal sealed class RunStore(Database database)
{
    public Task<Run?> Find(string id) => database.Read(db => db.Runs.SingleOrDefaultAsync(run => run.Id == id));

    public Task<Run?> FindByKey(string keyHash) =>
        database.Read(db => db.Runs.SingleOrDefaultAsync(run => run.KeyHash == keyHash));

    /// <summary>A run and its plan of the same moment.</summary>
    public Task<(Run? Run, RunPlan? Plan)> FindWithPlan(string id) => database.Read(async db =>
    {
        var found = await db.Runs.Where(run => run.Id == id)
            .LeftJoin(db.Plans, run => run.Id, plan => plan.Id, (run, plan) => new { Run = run, Plan = plan })
            .SingleOrDefaultAsync();
        return (found?.Run, found?.Plan);
    });

    public Task<RunInput?> FindInput(string id) => database.Read(db => db.Inputs.SingleOrDefaultAsync(input => input.Id == id));

    public Task<int> Count(RunState? state, string? name = null) => database.Read(db => In(db, state, name).CountAsync());

    /// <summary>How many runs <see cref="Newest"/> has to list.</summary>
    public Task<int> CountListed(RunState? state, string? name) => database.Read(db => Listed(db, state, name).CountAsync());

    public Task<Dictionary<RunState, int>> CountByState() => database.Read(db => db.Runs.GroupBy(run => run.State)
        .Select(runs => new { State = runs.Key, Count = runs.Count() }).ToDictionaryAsync(row => row.State, row => row.Count));

    public Task<List<Run>> Newest(RunState? state, string? name, int skip, int take) => database.Read(db =>
        Listed(db, state, name).OrderByDescending(run => run.Created).ThenBy(run => run.Id).Skip(skip).Take(take).ToListAsync());

    public Task<List<Run>> Oldest(RunState state, int take = int.MaxValue) =>
        database.Read(db => In(db, state).OrderBy(run => run.Created).Take(take).ToListAsync());

    /// <summary>Stores a run. Returns it, or the earlier run with its key, or null where the queue is full.</summary>
    public Task<Run?> Add(Run added, RunInput input, int maxQueue) => database.Write(async db =>
    {
        // One submission at a time on all machines keeps the limit and the keys exact.
        if (database.IsShared) await db.Database.ExecuteSqlRawAsync("SELECT pg_advisory_xact_lock(hashtext('kiln submission'))");
        if (added.KeyHash is { } key && await db.Runs.SingleOrDefaultAsync(run => run.KeyHash == key) is { } earlier)
            return earlier;
        if (await In(db, RunState.Queued).CountAsync() >= maxQueue) return null;
        db.AddRange(added, input);
        await db.SaveChangesAsync();
        return (Run?)added;
    });

    /// <summary>
    /// Ends a waiting run at once, and asks the worker of a running one to end it. Returns whether it ended here.
    /// </summary>
    public Task<bool> Stop(string id) => database.Write(async db =>
    {
        var open = db.Runs.Where(run => run.Id == id && run.State <= RunState.Running);
        var now = DateTimeOffset.UtcNow.UtcTicks;
        await open.ExecuteUpdateAsync(set => set.SetProperty(run => run.StopRequested, true));
        return await open.Where(run => run.State == RunState.Queued)
            .ExecuteUpdateAsync(set =>
                set.SetProperty(run => run.State, RunState.Stopped).SetProperty(run => run.Finished, now)) > 0;
    });

    public Task Rename(string id, string name) => database.Write(db =>
        db.Runs.Where(run => run.Id == id).ExecuteUpdateAsync(set => set.SetProperty(run => run.Name, name)));

    public Task<bool> Delete(string id) =>
        database.Write(async db => await db.Runs.Where(run => run.Id == id).ExecuteDeleteAsync() > 0);

    /// <summary>
    /// Deletes some of the runs that ended before a time, and returns how many. Of each name, the newest ended run with a
    /// schedule stays, and so does the newest with a front. So does each plant's plan.
    /// </summary>
    public async Task<int> DeleteEndedBefore(DateTimeOffset time, int most)
    {
        var ticks = time.UtcTicks;
        var ids = await database.Read(db => db.Runs
            .Where(run => run.Created < ticks && run.Finished < ticks)
            .Where(run => run.Name == null || run.Revision == 0 || run.Question != null || db.Runs.Any(newer =>
                newer.Name != null && newer.Question == null && newer.Name == run.Name && newer.Created > run.Created
                && newer.IsFront == run.IsFront && newer.Revision > 0 && newer.Finished != null))
            .Where(run => run.Plant == null || run.Revision == 0 || db.Runs.Any(newer =>
                newer.Plant != null && newer.Plant == run.Plant && newer.Adopted > run.Adopted && newer.Revision > 0))
            .OrderBy(run => run.Created).Select(run => run.Id).Take(most).ToListAsync());
        return ids.Count == 0 ? 0 : await database.Write(db => db.Runs.Where(run => ids.Contains(run.Id)).ExecuteDeleteAsync());
    }

    private static IQueryable<Run> Listed(RunContext db, RunState? state, string? name) =>
        In(db, state, name).Where(run => run.Question == null);

    private static IQueryable<Run> In(RunContext db, RunState? state, string? name = null)
    {
        var runs = state is { } only ? db.Runs.Where(run => run.State == only) : db.Runs;
        return name is null ? runs : runs.Where(run => run.Name == name);
    }
}
