using System.Net;
using Kiln.Server.Store;
using Microsoft.EntityFrameworkCore;

namespace Kiln.Server.Tests.Hosting;

public class HealthTests(Postgres postgres)
{
    private const HttpStatusCode Unavailable = HttpStatusCode.ServiceUnavailable;

    [Fact]
    public async Task A_database_that_only_reads_is_not_healthy()
    {
        var database = postgres.NewDatabase();
        var name = database.Split('=')[^1];
        await using var service = await TestService.Start(database);
        SetReadOnly("on");
        await Client.Eventually(() => service.Client.Http.GetAsync("/api/v1/runs"), answer => answer.IsSuccessStatusCode);
        Assert.Contains("no writes",
            (await Client.Read(await service.Client.Http.GetAsync("/healthz"), Unavailable)).Text("detail"));
        Assert.False(service.Get<ServiceMetrics>().IsStoreUp);

        SetReadOnly("off");
        await service.Health(HttpStatusCode.OK);
        await service.Client.Ended(await service.Client.Submit("method=bflpt"));

        void SetReadOnly(string value)
        {
            postgres.Execute($"ALTER DATABASE {name} SET default_transaction_read_only = {value}");
            postgres.Execute($"SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = '{name}'");
        }
    }

    [Fact]
    public async Task A_full_disk_is_not_healthy_though_small_writes_succeed()
    {
        await using var service = await TestService.Start();
        var run = new Run { Method = "auto" };
        await Assert.ThrowsAsync<DbUpdateException>(() => service.Get<Database>().Write(async db =>
        {
            await db.Database.ExecuteSqlRawAsync("PRAGMA max_page_count = 1");
            db.AddRange(run, new RunInput { Id = run.Id, Problem = new byte[1_000_000], Settings = "{}" });
            return await db.SaveChangesAsync();
        }));
        Assert.Contains("disk is full",
            (await Client.Read(await service.Client.Http.GetAsync("/healthz"), Unavailable)).Text("detail"));
    }

    [Fact]
    public async Task A_broken_queue_is_not_healthy_and_its_runs_start_once_it_is_mended()
    {
        var database = postgres.NewDatabase();
        await using var service = await TestService.Start(database, options => options.LostAfter = TimeSpan.FromHours(1));
        Postgres.Execute(database, "ALTER SCHEMA kiln_queue RENAME TO elsewhere");
        Assert.Contains("nothing takes runs", (await service.Health(Unavailable)).Text("detail"));
        var id = await service.Client.Submit("method=bflpt");

        Postgres.Execute(database, "ALTER SCHEMA elsewhere RENAME TO kiln_queue");
        await service.Client.Ended(id);
        Assert.Equal("healthy", (await service.Health(HttpStatusCode.OK)).Text("status"));
    }

    [Fact]
    public async Task A_server_without_cores_is_healthy_only_while_a_worker_lives()
    {
        var database = postgres.NewDatabase();
        await using var service = await TestService.Start(database, options => options.Cores = 0);
        Assert.Equal("degraded", await Status());
        var id = await service.Client.Submit("method=bflpt");
        Assert.Contains("no worker", (await service.Health(Unavailable)).Text("detail"));

        await using (await Service.Work(new() { Catalog = MethodCatalog.Core, Postgres = database, Cores = 1 }))
        {
            await service.Client.Ended(id);
            Assert.Equal("healthy", await Status());
        }

        await Client.Eventually(Status, status => status == "degraded");

        // A worker that was killed leaves its row behind.
        Postgres.Execute(database, """INSERT INTO "Workers" VALUES ('killed', true, (extract(epoch FROM now()) - 31) * 1000)""");
        Assert.Equal("degraded", await Status());

        async Task<string> Status() => (await Client.Read(await service.Client.Http.GetAsync("/healthz"))).Text("status");
    }
}
