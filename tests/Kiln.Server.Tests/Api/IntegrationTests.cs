using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;

namespace Kiln.Server.Tests.Api;

/// <summary>What a factory system does: it plans a line again and again, waits for each plan, and asks about its jobs.</summary>
public class IntegrationTests(Postgres postgres)
{
    private const string Quick = "method=search&iterations=2000";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Latest_is_the_newest_plan_of_the_name_when_the_run_begins(bool isShared)
    {
        await using var service = await TestService.Start(postgres.Choose(isShared), options => options.Cores = 1);
        var client = service.Client;
        var older = await client.Submit($"{Quick}&name=line 1&previous=latest");
        var held = await client.Submit("method=held&name=line 1");
        await client.FirstPlan(held);

        // All of these wait. The held run ends with its batches one by one, from 0, 2 and 4.
        await client.Submit($"{Quick}&name=line 2");
        await client.Submit("method=held&name=line 1&objectives=makespan,machineTime");
        var never = await client.Submit($"{Quick}&name=line 1");
        await client.Post($"runs/{never}/stop");
        var next = await client.Submit($"{Quick}&name=line 1&previous=latest&now=3");
        var last = await client.Submit($"{Quick}&name=line 1&previous=latest&now=3");
        await client.Post($"runs/{held}/stop");

        Assert.Null((await client.Ended(older))["previous"]);
        var replanned = await client.Ended(next);
        Assert.Equal((held, 6), (replanned.Text("previous"), replanned.Number("objective")));
        Assert.Equal(0, replanned["schedule"]!["run"].Number("movedJobs"));
        Assert.Equal(next, (await client.Ended(last)).Text("previous"));
        Assert.Equal(6, (await client.Get("runs?name=line 1")).Number("total"));
        Assert.Equal([never, held], (await client.Get("runs?name=line 1&state=stopped")).Texts("runs", "id"));
    }

    [Fact]
    public async Task A_resumed_run_keeps_the_plan_that_it_began_from()
    {
        await using var service = await TestService.Start();
        var first = await service.Client.Submit($"{Quick}&name=line");
        await service.Client.Ended(first);
        var resumed = await service.Client.Submit("method=held&name=line&previous=latest&threads=1");
        await service.Client.FirstPlan(resumed);
        await service.Client.Ended(await service.Client.Submit($"{Quick}&name=line"));
        await service.Client.Http.DeleteAsync($"/api/v1/runs/{first}");

        await service.Restart(new());
        service.Held.Release();
        var run = await service.Client.Ended(resumed);
        Assert.Equal((2, first), (run.Number("attempt"), run.Text("previous")));
    }

    [Fact]
    public async Task Latest_needs_a_name_and_a_retry_needs_the_same_one()
    {
        await using var service = await TestService.Start(options => options.Cores = 0);
        var client = service.Client;
        var refusal = await client.Post("runs?previous=latest", Client.Form(("file", "p.json", Client.Problem)),
            HttpStatusCode.BadRequest);
        Assert.Equal(["name"], refusal.Texts("errors", "place"));

        client.Http.DefaultRequestHeaders.Add("Idempotency-Key", "shift-7");
        Assert.Equal(await client.Submit("previous=latest&name=a"), await client.Submit("previous=latest&name=a"));
        await client.Post("runs?previous=latest&name=b", Client.Body(Client.Problem), HttpStatusCode.UnprocessableContent);
    }

    [Fact]
    public async Task A_request_that_names_the_present_is_known_again_whatever_time_it_is_read_as()
    {
        var dated = Client.Problem.Replace("{ \"machines\"", "{ \"start\": \"2020-01-01T00:00Z\", \"machines\"");
        await using var service = await TestService.Start(options => options.Cores = 0);
        service.Client.Http.DefaultRequestHeaders.Add("Idempotency-Key", "shift-7");
        var first = await service.Client.Submit("now=now", dated);
        Assert.Equal(first, await service.Client.Submit("now=now", dated));
        await service.Client.Post("runs?now=now&seed=2", Client.Body(dated), HttpStatusCode.UnprocessableContent);

        // The present changes too slowly to wait for, but a fingerprint that held it could not be written down here.
        Assert.Equal(
            "c8fe174cef412d96ae5a4956619fd78a8aa77b4704b2665cba2b2920a2fe9cf7",
            (await service.Get<Server.Store.RunStore>().Find(first))!.Fingerprint);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Wait_answers_when_the_run_has_ended_or_the_time_has_passed(bool isShared)
    {
        await using var service = await TestService.Start(postgres.Choose(isShared));
        var id = await service.Client.Submit("method=held");
        await service.Client.FirstPlan(id);
        var waiting = service.Client.Get($"runs/{id}?wait=3600");
        var clock = Stopwatch.StartNew();
        Assert.Equal("running", (await service.Client.Get($"runs/{id}?wait=0.3")).Text("state"));
        Assert.True(clock.Elapsed.TotalSeconds >= 0.3);
        Assert.False(waiting.IsCompleted);

        service.Held.Release();
        Assert.Equal(("done", 4), ((await waiting).Text("state"), (await waiting)["schedule"].Number("objective")));
        await service.Client.Get($"runs/{id}?wait=-1", HttpStatusCode.BadRequest);
        await service.Client.Get($"runs/{new string('0', 32)}?wait=3600", HttpStatusCode.NotFound);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_job_is_explained(bool isShared)
    {
        await using var service = await TestService.Start(postgres.Choose(isShared));
        var client = service.Client;
        var id = await client.Submit(Quick, """
            { "machines": [{ "id": "M", "capacity": 1 }],
              "jobs": [{ "id": "a", "duration": 2, "due": 2, "weight": 9 }, { "id": "WO/7 &", "duration": 3, "due": 2 },
                       { "id": "c", "duration": 2, "deadline": 1 }] }
            """);
        await client.Ended(id);
        var late = await client.Get($"runs/{id}/explain?job={Uri.EscapeDataString("WO/7 &")}");
        Assert.Equal((3, 1, 2), (late.Number("lateness"), late.Number("unavoidable"), late.Number("waitingForMachine")));
        Assert.Equal("onTime", (await client.Get($"runs/{id}/explain?job=a")).Text("state"));
        Assert.Contains("deadline", (await client.Get($"runs/{id}/explain?job=c")).Text("reason"));
        foreach (var query in new[] { "", "?job=d" })
            Assert.Equal(["job"],
                (await client.Get($"runs/{id}/explain{query}", HttpStatusCode.BadRequest)).Texts("errors", "place"));

        var front = await client.Submit("method=held&objectives=makespan,machineTime");
        await client.Ended(front);
        await client.Get($"runs/{front}/explain?job=a", HttpStatusCode.BadRequest);
        Assert.Equal(0, (await client.Get($"runs/{front}/explain?job=a&point=0")).Number("start"));
    }

    [Fact]
    public async Task A_run_keeps_the_doubts_of_its_reading()
    {
        await using var service = await TestService.Start();
        var read = await service.Client.Post("read", Files());
        Assert.NotEmpty(read["doubts"]!.AsArray());
        var accepted = await service.Client.Post($"runs?{Quick}", Files(), HttpStatusCode.Accepted);
        Assert.True(JsonNode.DeepEquals(read["doubts"], accepted["doubts"]));
        Assert.True(JsonNode.DeepEquals(read["doubts"], (await service.Client.Ended(accepted.Text("id")))["doubts"]));

        // The prices have dates, and the problem has none.
        static HttpContent Files() => Client.Form(
            ("file", "problem.json", Client.Problem),
            ("prices", "prices.csv", "time,EUR/kWh\n2026-03-02T00:00Z,0.1\n2026-03-02T01:00Z,0.2\n"));
    }
}
