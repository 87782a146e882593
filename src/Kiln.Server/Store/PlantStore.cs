using Microsoft.EntityFrameworkCore;

namespace Kiln.Server.Store;

/// <summary>The plants, their files, and which run is each one's plan.</summary>
internal sealed class PlantStore(Database database)
{
    public Task<List<Plant>> All() => database.Read(db => db.Plants.OrderByDescending(plant => plant.Saved).ToListAsync());

    public Task<Plant?> Find(string id) => database.Read(db => db.Plants.SingleOrDefaultAsync(plant => plant.Id == id));

    public Task<List<PlantFile>> Files(string id) =>
        database.Read(db => db.PlantFiles.Where(file => file.PlantId == id).OrderBy(file => file.Position).ToListAsync());

    /// <summary>Of its runs that have a plan, the one that was last submitted or adopted.</summary>
    public Task<Run?> Plan(string id) => database.Read(db =>
        db.Runs.Where(run => run.Plant == id && run.Revision > 0).OrderByDescending(run => run.Adopted).FirstOrDefaultAsync());

    /// <summary>Stores a plant in place of the one with its id. Returns false where another has its name.</summary>
    public Task<bool> Save(Plant saved, IEnumerable<PlantFile> files) => database.Write(async db =>
    {
        // One at a time on all machines, so that a name that is taken is an answer and not a broken constraint.
        if (database.IsShared) await db.Database.ExecuteSqlRawAsync("SELECT pg_advisory_xact_lock(hashtext('kiln plants'))");
        if (await db.Plants.AnyAsync(plant => plant.Name == saved.Name && plant.Id != saved.Id)) return false;
        await db.Plants.Where(plant => plant.Id == saved.Id).ExecuteDeleteAsync();
        db.Add(saved);
        db.AddRange(files);
        await db.SaveChangesAsync();
        return true;
    });

    /// <summary>Makes a run, or one point of its front, the plant's plan.</summary>
    public Task Adopt(string id, string runId, int? point)
    {
        var now = DateTimeOffset.UtcNow.UtcTicks;
        return database.Write(db => db.Runs.Where(run => run.Id == runId).ExecuteUpdateAsync(set =>
            set.SetProperty(run => run.Plant, id).SetProperty(run => run.Adopted, now).SetProperty(run => run.Point, point)));
    }

    /// <summary>Deletes a plant and its files. Its runs stay.</summary>
    public Task<bool> Delete(string id) => database.Write(async db =>
    {
        await db.Runs.Where(run => run.Plant == id).ExecuteUpdateAsync(set => set.SetProperty(run => run.Plant, (string?)null));
        return await db.Plants.Where(plant => plant.Id == id).ExecuteDeleteAsync() > 0;
    });
}
