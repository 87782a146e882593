using Kiln.Files;
using Kiln.Server.Api;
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
        routes.MapGet("/page/runs/{id}/present", Present);
    }

    /// <summary>The time at which a run was replanned, in the problem's unit; null where it has none.</summary>
    private static async Task<IResult> Present(string id, RunStore store) =>
        Results.Json(new { Documents.ReadSettings((await store.FindInput(id) ?? throw Refusal.NoRun()).Settings).Now });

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
            Horizon = front.Schedules.SelectMany(schedule => schedule.Batches).Max(batch => (decimal?)batch.End) ?? 1,
        });
    }
}
