using Kiln.Server.Store;

namespace Kiln.Server.Tests.Store;

/// <summary>
/// Kiln 1.0 wrote version-1.db, and the database of which version-1.sql is a dump. Each time it was killed with one run under way
/// and one waiting. Never write them again: every later version must open them.
/// </summary>
public class FixtureTests(Postgres postgres)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_version_1_store_opens_and_its_open_runs_finish(bool isShared)
    {
        var fixture = Path.Combine(Paths.Root, "tests", "Kiln.Server.Tests", "Store", "version-1");
        await using var service = await TestService.Start(postgres.Choose(isShared), options =>
        {
            options.LostAfter = TimeSpan.FromSeconds(2);
            if (options.Postgres is { } database) Postgres.Execute(database, File.ReadAllText(fixture + ".sql"));
            else File.Copy(fixture + ".db", Path.Combine(options.DataFolder, Database.FileName));
        });
        var client = service.Client;
        var list = await client.Get("runs");
        Assert.Equal(["waiting", "under way", "front", "plan"], list.Texts("runs", "name"));
        var ids = list.Texts("runs", "id");

        foreach (var id in new[] { ids[0], ids[1], ids[3] })
        {
            var problem = await client.Get($"runs/{id}/problem");
            var run = await client.Ended(id);
            Assert.True((bool)(await client.Check(problem.ToJsonString(), run["schedule"]))["valid"]!);
            Assert.Equal(run["schedule"].Text("status"), run.Text("status"));
        }

        Assert.Equal([ids[3]], (await client.Get("runs?name=plan")).Texts("runs", "id"));
        Assert.Equal(2, (await client.Ended(ids[1])).Number("attempt"));
        Assert.Equal(9, (await client.Ended(ids[0]))["schedule"]!["run"].Number("seed"));
        Assert.NotNull((await client.Get($"runs/{ids[3]}/view"))["baseline"]);
        Assert.Equal("energyCost", (string?)(await client.Get($"runs/{ids[2]}/download/json"))["objectives"]![1]);
    }
}
