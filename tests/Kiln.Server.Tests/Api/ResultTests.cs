using System.Net;
using System.Text.Json.Nodes;

namespace Kiln.Server.Tests.Api;

public class ResultTests(SharedService shared) : IClassFixture<SharedService>
{
    /// <summary>Power is dear until 10: the job ends at 1 and costs 5, or ends at 11 and costs 1.</summary>
    private const string Priced = """
        { "tariff": { "prices": [{ "from": 0, "price": 5 }, { "from": 10, "price": 1 }] },
          "machines": [{ "id": "M", "capacity": 1, "power": 1 }], "jobs": [{ "id": "a", "duration": 1 }] }
        """;

    private Client Client => shared.Service.Client;

    [Theory]
    [InlineData("json", "application/json", "\"batches\"")]
    [InlineData("csv", "text/csv", "M,")]
    [InlineData("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", "xl/workbook.xml")]
    [InlineData("html", "text/html", "<script")]
    [InlineData("svg", "image/svg+xml", "<svg")]
    public async Task A_plan_downloads_in_every_format(string format, string type, string mark)
    {
        var id = await Client.Submit("method=bflpt&name=Week%22%0D%0A7.xlsx");
        await Client.Ended(id);
        var content = (await Client.Http.GetAsync($"/api/v1/runs/{id}/download/{format}")).Content;
        Assert.Equal(
            (type, "attachment"), (content.Headers.ContentType!.MediaType, content.Headers.ContentDisposition!.DispositionType));
        Assert.Matches($@"^Week[\w-]+7-plan\.{format}$", content.Headers.ContentDisposition.FileName);
        Assert.Contains(mark, await content.ReadAsStringAsync());
    }

    [Fact]
    public async Task The_view_compares_the_plan_with_the_rule()
    {
        var id = await Client.Submit("method=held");
        await Client.Ended(id);
        var baseline = (await Client.Get($"runs/{id}/view"))["baseline"];
        Assert.Equal(("bflpt", 4), (baseline.Text("rule"), baseline!["measures"].Number("makespan")));
    }

    [Fact]
    public async Task A_replan_keeps_what_has_started_though_time_0_has_moved()
    {
        const string Morning = """
            { "timeZone": "Europe/Berlin", "start": "2026-03-02T06:00", "machines": [{ "id": "M", "capacity": 1 }],
              "jobs": [{ "id": "a", "duration": 2, "release": "2026-03-02T06:00", "due": "2026-03-02T20:00" }] }
            """;
        var earlier = await Client.Submit("method=atc-batc", Morning);
        var schedule = (await Client.Ended(earlier))["schedule"]!.ToJsonString();
        var rush = JsonNode.Parse(Morning)!;
        rush["start"] = "2026-03-02T03:00";
        rush["jobs"]!.AsArray().Add(JsonNode.Parse("""{ "id": "rush", "duration": 1, "due": "2026-03-02T04:00" }"""));

        const string Query = "method=search&iterations=1000&now=2026-03-02T07:00";
        var byId = await Client.Ended(await Client.Submit($"{Query}&previous={earlier}", rush.ToJsonString()));
        var byFile = await Client.Ended(
            await Client.Submit(Query, Client.Form(("file", "p.json", rush.ToJsonString()), ("previous", "s.json", schedule))));
        Assert.Equal(earlier, byId.Text("previous"));
        Assert.All([byId, byFile], run =>
            Assert.Equal(["2026-03-02T06:00:00+01:00", "2026-03-02T08:00:00+01:00"], run["schedule"].Texts("batches", "start")));
    }

    [Fact]
    public async Task A_run_in_iterations_gives_the_librarys_schedule_for_every_example()
    {
        var examples = (await Client.Get("examples")).AsArray();
        Assert.Equal(Directory.GetFiles(Path.Combine(Paths.Root, "examples"), "*.json").Length, examples.Count);
        foreach (var name in examples.Select(example => example.Text("name")))
        {
            var run = await Client.Ended(await Client.Submit(
                "method=search&iterations=2000&seed=3", (await Client.Get("examples/" + name)).ToJsonString()));
            var problem = Files.ProblemFile.Read(Path.Combine(Paths.Root, "examples", name + ".json"));
            var direct = Scheduler.Solve(problem, new() { Method = "search", Iterations = 2_000, Seed = 3, Threads = 1 });
            Assert.Equal(direct.Schedule.Objective, (decimal)run["schedule"]!["objective"]!);
        }

        await Client.Get("examples/..%2FKiln", HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task A_front_gives_its_points_one_by_one()
    {
        var id = await Client.Submit("method=held&objectives=makespan,energyCost", Priced);
        var run = await Client.Ended(id);
        Assert.Equal(("front", 2, null), (run.Text("kind"), run.Number("points"), run["schedule"]));
        Assert.Equal([5, 1],
            run["front"]!["schedules"]!.AsArray().Select(schedule => schedule!["measures"].Number("energyCost")));

        Assert.True(JsonNode.DeepEquals(run["front"], await Client.Get($"runs/{id}/download/json")));
        Assert.Equal(11, (await Client.Get($"runs/{id}/download/json?point=1"))["measures"].Number("makespan"));
        Assert.False(JsonNode.DeepEquals(await Client.Get($"runs/{id}/view?point=0"),
            await Client.Get($"runs/{id}/view?point=1")));
        await Client.Get($"runs/{id}/view?point=2", HttpStatusCode.BadRequest);
        await Client.Post($"runs?method=held&previous={id}", Client.Body(Priced), HttpStatusCode.BadRequest);

        await Client.Ended(await Client.Submit($"method=held&previous={id}&point=1&seed=41", Priced));
        var context = shared.Service.Held.Calls.Single(call => call.Context.Seed == 41).Context;
        Assert.Equal(10, context.Instance.ToTime(context.Previous!.Start[0]));
    }
}
