using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Kiln.Server.Queue;
using Kiln.Server.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Hosting;

namespace Kiln.Server.Api;

/// <summary>Submitting, watching, stopping and deleting runs.</summary>
internal static class RunRoutes
{
    private const double LongestWait = 3_600;

    private static readonly TimeSpan ShortestPoll = TimeSpan.FromMilliseconds(15);
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(150);
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(3);

    private static readonly Option Name = new("name", typeof(string), "Only runs of exactly this name.");
    private static readonly Option Wait =
        new("wait", typeof(double), "Answers once the run has ended, or after so many seconds.");

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapPost("/runs", Submit).Describe("submitRun", "Stores a problem and queues its run.", Option.Solving)
            .TakesFiles(QuestionRoutes.LogPart, "previous");
        api.MapGet("/runs", List).Describe("listRuns", "Lists runs, newest first.", [.. Option.Listing, Name]);
        api.MapGet("/runs/{id}", Get).Describe("getRun", "A run, with its best result so far.", [.. Option.Status, Wait]);
        api.MapPost("/runs/{id}/stop", Stop).Describe("stopRun", "Stops a run, keeping its best result.");
        api.MapPost("/runs/{id}/rename", Rename)
            .Describe("renameRun", "Gives a run another name.", Name with { Meaning = "The new name." });
        api.MapDelete("/runs/{id}", Delete).Describe("deleteRun", "Stops and deletes a run.");
        api.MapGet("/runs/{id}/events", Events).Describe("watchRun", "Progress events, then one end event.");
    }

    private static async Task<Accepted<Accepted>> Submit(HttpRequest request, Submission submission)
    {
        var run = await submission.Accept(request);
        return TypedResults.Accepted($"{request.PathBase}/api/v1/runs/{run.Id}", new Accepted(run.Id, RunReply.DoubtsOf(run)));
    }

    private static async Task<RunList> List(HttpRequest request, RunStore store)
    {
        var given = new Arguments(request);
        var page = given.Number("page", 1, 1_000_000) ?? 1;
        var size = given.Number("pageSize", 1, 500) ?? 50;
        var state = given.Choice<RunState>("state");
        var name = given.Text(Name.Name) is { } text ? Wording.Printable(text) : null;
        given.Require();
        var runs = await store.Newest(state, name, (page - 1) * size, size);
        return new([.. runs.Select(run => RunReply.Of(run))], await store.CountListed(state, name), page, size);
    }

    private static async Task<RunReply> Get(string id, HttpRequest request, RunStore store, IHostApplicationLifetime host)
    {
        var given = new Arguments(request);
        var whole = given.Flag("schedule") ?? true;
        var wait = given.Number(Wait.Name, 0, LongestWait);
        given.Require();
        if (wait is { } seconds)
            await WaitForEnd(id, TimeSpan.FromSeconds(seconds), store, host, request.HttpContext.RequestAborted);
        var (run, plan) = whole ? await store.FindWithPlan(id) : (await store.Find(id), null);
        return RunReply.Of(run ?? throw Refusal.NoRun(), plan);
    }

    // Waits a little for the worker, so that the answer usually holds the final plan.
    private static async Task<RunReply> Stop(
        string id, WorkerContext worker, IHostApplicationLifetime host, CancellationToken cancellation)
    {
        var store = worker.Runs;
        if (await store.Stop(id) && await store.Find(id) is { } stopped) worker.Ended(stopped);
        await WaitForEnd(id, StopPatience, store, host, cancellation);
        var (run, plan) = await store.FindWithPlan(id);
        return RunReply.Of(run ?? throw Refusal.NoRun(), plan);
    }

    // Polls the store, because the worker may be on another machine: often at first, so that a small run is answered at once.
    private static async Task WaitForEnd(
        string id, TimeSpan longest, RunStore store, IHostApplicationLifetime host, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        while (await store.Find(id) is { IsOver: false } && clock.Elapsed < longest
            && !host.ApplicationStopping.IsCancellationRequested)
        {
            var pause = Math.Clamp(clock.Elapsed.Ticks / 10, ShortestPoll.Ticks, Poll.Ticks);
            await Task.Delay(TimeSpan.FromTicks(pause), cancellation);
        }
    }

    private static async Task<RunReply> Rename(string id, HttpRequest request, RunStore store)
    {
        var given = new Arguments(request);
        var name = given.Name(Name.Name, isRequired: true);
        given.Require();
        await store.Rename(id, name!);
        return RunReply.Of(await store.Find(id) ?? throw Refusal.NoRun());
    }

    private static async Task<NoContent> Delete(string id, RunStore store) =>
        await store.Delete(id) ? TypedResults.NoContent() : throw Refusal.NoRun();

    private static async Task<ServerSentEventsResult<RunReply>> Events(
        string id, HttpResponse response, RunStore store, IHostApplicationLifetime host)
    {
        var run = await store.Find(id) ?? throw Refusal.NoRun();
        response.Headers["X-Accel-Buffering"] = "no";
        return TypedResults.ServerSentEvents(Watch(run, store, host, CancellationToken.None));
    }

    // Polls the store, because the worker may be on another machine.
    private static async IAsyncEnumerable<SseItem<RunReply>> Watch(
        Run first, RunStore store, IHostApplicationLifetime host, [EnumeratorCancellation] CancellationToken cancellation)
    {
        Run? shown = null;
        var shownAt = 0L;
        var stopping = host.ApplicationStopping;
        for (var run = first; run is not null && !stopping.IsCancellationRequested; run = await store.Find(first.Id))
        {
            if ((run.State, run.Revision) != (shown?.State, shown?.Revision) || Stopwatch.GetElapsedTime(shownAt) > KeepAlive)
            {
                shown = run;
                shownAt = Stopwatch.GetTimestamp();
                yield return new(RunReply.Of(run), "progress");
            }

            if (run.IsOver)
            {
                yield return new(RunReply.Of(run), "end");
                yield break;
            }

            await Task.Delay(Poll, cancellation);
        }
    }
}
