using System.Diagnostics.Metrics;
using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

namespace Kiln.Server.Tests.Api;

public class RunTests
{
    [Fact]
    public async Task A_run_shows_its_best_plan_as_it_improves()
    {
        await using var service = await TestService.Start();
        var response = await service.Client.Http.PostAsync(
            "/api/v1/runs?method=held&time=5&seed=7&name=Monday", Client.Body(Client.Problem));
        var id = (await Client.Read(response, HttpStatusCode.Accepted)).Text("id");
        Assert.Equal($"/api/v1/runs/{id}", response.Headers.Location?.ToString());

        var run = await service.Client.FirstPlan(id);
        Assert.Equal(("running", "Monday", 6), (run.Text("state"), run.Text("name"), run["schedule"].Number("objective")));
        service.Held.Release();
        run = await service.Client.Ended(id);
        Assert.Equal((4, 4, 7),
            (run.Number("objective"), run["schedule"].Number("objective"), run["schedule"]!["run"].Number("seed")));
        Assert.True((bool)(await service.Client.Check(Client.Problem, run["schedule"]))["valid"]!);
        Assert.Null((await service.Client.Get($"runs/{id}?schedule=false"))["schedule"]);
        Assert.False(Assert.Single(service.Held.Calls).IsOnPool);
    }

    [Fact]
    public async Task Events_follow_the_run_to_its_end()
    {
        await using var service = await TestService.Start();
        var id = await service.Client.Submit("method=held");
        var seen = new List<(string Type, double? Objective)>();
        await using var stream = await service.Client.Http.GetStreamAsync($"/api/v1/runs/{id}/events");
        await foreach (var item in SseParser.Create(stream).EnumerateAsync())
        {
            seen.Add((item.EventType, (double?)JsonNode.Parse(item.Data)!["objective"]));
            if (seen[^1].Objective == 6) service.Held.Release();
        }

        Assert.Equal([("progress", 6), ("progress", 4), ("end", 4)], seen.Where(item => item.Objective is not null).Distinct());
    }

    [Fact]
    public async Task Stopping_keeps_the_best_plan_and_a_waiting_run_never_starts()
    {
        await using var service = await TestService.Start(options => options.Cores = 1);
        var first = await service.Client.Submit("method=held");
        var second = await service.Client.Submit("method=held");
        await service.Client.FirstPlan(first);
        Assert.Equal("stopped", (await service.Client.Post($"runs/{second}/stop")).Text("state"));
        await service.Client.Post($"runs/{first}/stop");
        Assert.Equal(6, (await service.Client.Ended(first, "stopped"))["schedule"].Number("objective"));

        var third = await service.Client.Submit("method=bflpt");
        await service.Client.Ended(third);
        Assert.Equal("done", (await service.Client.Post($"runs/{third}/stop")).Text("state"));
        Assert.Single(service.Held.Calls);
        await service.Client.Get($"runs/{second}/download/json", HttpStatusCode.Conflict);
    }

    [Fact]
    public async Task Deleting_a_running_run_frees_its_cores()
    {
        await using var service = await TestService.Start(options => options.Cores = 1);
        var id = await service.Client.Submit("method=held");
        await service.Client.FirstPlan(id);
        Assert.Equal(HttpStatusCode.NoContent, (await service.Client.Http.DeleteAsync($"/api/v1/runs/{id}")).StatusCode);
        await service.Client.Ended(await service.Client.Submit("method=bflpt"));

        foreach (var path in new[] { "", "/problem", "/view", "/events" })
            await service.Client.Get($"runs/{id}{path}", HttpStatusCode.NotFound);
        await service.Client.Post($"runs/{id}/stop", null, HttpStatusCode.NotFound);
        await Client.Read(await service.Client.Http.DeleteAsync($"/api/v1/runs/{id}"), HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task The_list_is_paged_with_the_newest_first()
    {
        await using var service = await TestService.Start(options => options.Cores = 0);
        var ids = new List<string>();
        foreach (var name in "abcde") ids.Add(await service.Client.Submit($"method=held&name={name}"));
        await service.Client.Post($"runs/{ids[1]}/stop");

        var page = await service.Client.Get("runs?page=2&pageSize=2");
        Assert.Equal(["c", "b"], page.Texts("runs", "name"));
        Assert.Equal(5, page.Number("total"));
        Assert.Equal(["b"], (await service.Client.Get("runs?state=stopped")).Texts("runs", "name"));
        Assert.Equal(["pageSize", "state"],
            (await service.Client.Get("runs?pageSize=0&state=7", HttpStatusCode.BadRequest)).Texts("errors", "place"));
    }

    [Fact]
    public async Task A_key_makes_one_run_however_often_it_is_sent()
    {
        await using var service = await TestService.Start(options => (options.Cores, options.MaxQueue) = (0, 1));
        service.Client.Http.DefaultRequestHeaders.Add("Idempotency-Key", "shift-7");
        var ids = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => service.Client.Submit("method=held")));

        Assert.Single(ids.Distinct());
        Assert.Equal(1, (await service.Client.Get("runs")).Number("total"));
        await service.Client.Post("runs?method=held&seed=2", Client.Body(Client.Problem), HttpStatusCode.UnprocessableContent);
        await service.Client.Post(
            "runs?method=held", Client.Body(Client.Problem.Replace("\"c\"", "\"d\"")), HttpStatusCode.UnprocessableContent);
    }

    [Fact]
    public async Task A_fault_fails_one_run_and_keeps_its_plan()
    {
        await using var service = await TestService.Start();
        var id = await service.Client.Submit("method=held&set=fault=true");
        await service.Client.FirstPlan(id);
        service.Held.Release();

        var run = await service.Client.Ended(id, "failed");
        Assert.Equal(6, run["schedule"].Number("objective"));
        Assert.DoesNotContain("inner detail", run.Text("error"));
        Assert.Contains("inner detail", service.Log);
        Assert.Contains("\"maybe\"",
            (await service.Client.Ended(await service.Client.Submit("method=held&set=fault=maybe"), "failed")).Text("error"));
        await service.Client.Ended(await service.Client.Submit("method=held"));
        Assert.Equal(3, service.Held.Calls.Count);
    }

    [Fact]
    public async Task Runs_and_refusals_are_counted()
    {
        await using var service = await TestService.Start();
        var names = new System.Collections.Concurrent.ConcurrentQueue<string>();
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Scope == service.Get<IMeterFactory>() && instrument.Meter.Name == "Kiln.Server")
                listener.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, _, _) => names.Enqueue($"{instrument.Name} {value}"));
        listener.Start();

        await service.Client.Get("nothing", HttpStatusCode.NotFound);
        await service.Client.Submit("method=bflpt");
        await Client.Eventually(() => Task.FromResult(names.Count), count => count == 5);
        Assert.Equal(
            ["kiln.requests.refused 1", "kiln.runs.accepted 1", "kiln.runs.finished 1", "kiln.runs.running -1",
                "kiln.runs.running 1"],
            names.Order(StringComparer.Ordinal));
    }
}
