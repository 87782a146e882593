using Kiln.Files;
using Kiln.Server.Api;
using Kiln.Server.Guards;
using Kiln.Server.Runs;
using Kiln.Server.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Kiln.Server;

/// <summary>Routes that only the planning page uses. They stand behind the same guards as all others.</summary>
internal static class PageRoutes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/shared/{name}", (string name) =>
            ReportAssets.Open(name) is { } asset ? Results.Stream(asset, EmbeddedFiles.ContentType(name)) : Results.NotFound());
        routes.MapGet("/page/runs/{id}/curve", Curve);
        routes.MapGet("/page/runs/{id}/source", Source);
        routes.MapPost("/page/survey", Survey);
        routes.MapPost("/page/methods", (HttpRequest request, Submission submission) => submission.FittingMethods(request))
            .WithMetadata([.. Option.Solving]);

        // Where there is a key, the guard answers first.
        routes.MapMethods(SignIn.Path, ["GET", "POST"], SignIn.ToPage);
    }

    /// <summary>What a replan starts from: the problem before its edits, the edits, the present and the other options.</summary>
    private static async Task<IResult> Source(string id, RunStore store)
    {
        var input = await store.FindInput(id) ?? throw Refusal.NoRun();
        var settings = Documents.ReadSettings(input.Settings);
        return Results.Json(new
        {
            Problem = new RawJson(input.Unedited ?? input.Problem),
            Edits = new RawJson(input.Edits ?? [.. "[]"u8]),
            settings.Now,
            Options = (settings.Options ?? []).ToDictionary(option => option.Key, option => option.Value[0]),
        });
    }

    private static async Task<List<FileSurvey>> Survey(HttpRequest request, ServiceOptions options, Offload offload)
    {
        var upload = await Upload.Read(request, options);
        upload.Arguments.Require();
        return await offload.Run(() => upload.Files.Select(FileSurvey.Of).ToList(), request.HttpContext.RequestAborted);
    }

    /// <summary>A front without its schedules, which can be hundreds of times as large.</summary>
    private static async Task<IResult> Curve(string id, RunStore store, Offload offload, CancellationToken aborted)
    {
        var (run, plan) = await store.FindWithPlan(id);
        if (run is null || await store.FindInput(id) is not { } input) throw Refusal.NoRun();
        if (plan is null || !run.IsFront) throw new Refusal(409, "The run has no front.");
        var front = await offload.Run(() =>
            Documents.ReadOutcome(run, plan, Documents.ReadProblem(input.Problem)).Front!, aborted);
        return Results.Json(new
        {
            Objectives = front.Objectives.Select(measure => measure.Name()),
            Points = front.Points.Select(point => new[] { point.First, point.Second }),
            front.Knee,
            front.Continuation,
            ContinuationBeaten = front.IsContinuationBeaten,
            Horizon = front.Schedules.SelectMany(schedule => schedule.Batches).Max(batch => (decimal?)batch.End) ?? 1,
        });
    }
}
