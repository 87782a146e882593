using System.Net;
using System.Text;
using Kiln.Server.Store;

namespace Kiln.Server.Tests.Api;

public class PlantTests(Postgres postgres)
{
    private const string Quick = "method=search&iterations=10";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_plant_keeps_its_files_and_its_plan_in_a_migrated_store(bool isShared)
    {
        var fixture = Path.Combine(Paths.Root, "tests", "Kiln.Server.Tests", "Store", "version-1");
        await using var service = await TestService.Start(postgres.Choose(isShared), options =>
        {
            if (options.Postgres is { } database) Postgres.Execute(database, File.ReadAllText(fixture + ".sql"));
            else File.Copy(fixture + ".db", Path.Combine(options.DataFolder, Database.FileName));
        });
        var client = service.Client;
        var old = (await client.Get("runs?name=plan"))["runs"]![0]!;
        Assert.Null(old["goal"]);
        Assert.Empty((await Client.Read(await client.Http.GetAsync($"/page/runs/{old.Text("id")}/source")))["edits"]!.AsArray());

        var id = (await client.Post("plants?name=Härterei/1", Files("jobs.csv"))).Text("id");
        await client.Post("plants?name=Härterei/1", Files("other.csv"), HttpStatusCode.Conflict);
        await client.Post("plants?name=B&settings=[1]", Files("other.csv"), HttpStatusCode.BadRequest);
        await client.Post("plants", Files("other.csv"), HttpStatusCode.BadRequest);
        await client.Post($"runs?plant={new string('0', 32)}", Client.Body(Client.Problem), HttpStatusCode.BadRequest);
        var first = await client.Submit($"{Quick}&plant={id}");
        var second = await client.Submit($"{Quick}&plant={id}");
        await client.Ended(first);
        var run = await client.Ended(second);
        Assert.Equal(("makespan", "hour", id), (run.Text("goal"), run.Text("timeUnit"), run.Text("plant")));
        Assert.Equal(second, await Plan());

        var renamed = await Client.Read(
            await client.Http.PutAsync($"/api/v1/plants/{id}?name=A&settings={{\"a\":1}}", Files("next.csv")));
        Assert.Equal(("A", 1, second), (renamed.Text("name"), renamed["settings"].Number("a"), renamed["plan"].Text("id")));
        var files = (await client.Get($"plants/{id}/files")).AsArray();
        Assert.Equal(["file next.csv", "prices rates.csv"], files.Select(file => $"{file.Text("part")} {file.Text("name")}"));
        Assert.Equal("From", Encoding.UTF8.GetString(Convert.FromBase64String(files[1].Text("content"))));

        // Old runs go, but not the one that the plant follows.
        await client.Post($"plants/{id}/plan?run={first}");
        await client.Post($"plants/{id}/plan?run={first}&point=1", null, HttpStatusCode.BadRequest);
        await service.Get<RunStore>().DeleteEndedBefore(DateTimeOffset.UtcNow.AddDays(1), 100);
        await client.Get($"runs/{second}", HttpStatusCode.NotFound);
        Assert.Equal(first, await Plan());

        Assert.Equal(HttpStatusCode.NoContent, (await client.Http.DeleteAsync($"/api/v1/plants/{id}")).StatusCode);
        await client.Get($"plants/{id}/files", HttpStatusCode.NotFound);
        Assert.Empty(await service.Get<PlantStore>().Files(id));
        Assert.Null((await client.Get($"runs/{first}"))["plant"]);

        async Task<string> Plan() => (await client.Get("plants"))[0]!["plan"].Text("id");
    }

    private static MultipartFormDataContent Files(string name) =>
        Client.Form(("file", name, "Job"), ("prices", "rates.csv", "From"));
}
