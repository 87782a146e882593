using System.Buffers;
using System.Text.Json;
using Kiln.Explaining;
using Kiln.Files;
using Kiln.Server.Runs;
using Kiln.Server.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Kiln.Server.Api;

/// <summary>A run's problem, its chart, its explanations and its files.</summary>
internal static class ResultRoutes
{
    private static readonly Option Job = new("job", typeof(string), "The job's id.");

    public static IReadOnlyList<string> Formats { get; } = ["json", "csv", "xlsx", "html", "svg"];

    public static void Map(IEndpointRouteBuilder api)
    {
        api.MapGet("/runs/{id}/problem", GetProblem).Describe("getProblem", "The run's problem.");
        api.MapGet("/runs/{id}/view", View).Describe("getView", "The data of the Gantt chart.", Option.Point).Produces<RawJson>();
        api.MapGet("/runs/{id}/explain", Explain)
            .Describe("explainJob", "Tells why a job is late or unscheduled.", Job, Option.Point).Produces<RawJson>();
        api.MapGet("/runs/{id}/download/{format}", Download)
            .Describe("download", $"The result as a file: {string.Join(", ", Formats)}.", Option.Point)
            .Produces<Stream>(contentType: "application/octet-stream");
    }

    private static async Task<RawJson> GetProblem(string id, RunStore store) =>
        new((await store.FindInput(id) ?? throw Refusal.NoRun()).Problem);

    private static async Task<IResult> View(string id, HttpRequest request, RunStore store, Offload offload) =>
        Results.Bytes(await Render(id, request, store, offload, (heading, problem, outcome) =>
        {
            var buffer = new ArrayBufferWriter<byte>();
            using var json = new Utf8JsonWriter(buffer);
            if (outcome.Front is { } front) PlanView.Write(json, problem, front, outcome.Warnings, heading);
            else PlanView.Write(json, problem, outcome.Schedules[0], outcome.Baseline, outcome.Warnings, heading);
            json.Flush();
            return buffer.WrittenMemory;
        }), "application/json");

    // The id is in the query, because it may hold a slash, which proxies decode in a path.
    private static Task<IResult> Explain(string id, HttpRequest request, RunStore store, Offload offload)
    {
        var name = new Arguments(request).Text(Job.Name) ?? throw new InputException(Job.Name, "It is missing. Give a job's id.");
        return Render(id, request, store, offload, (_, problem, outcome) =>
        {
            var job = problem.FindJob(name) ?? throw new InputException(Job.Name,
                $"The problem has no job {Wording.Quote(name)}.{Wording.Suggest(name, problem.Jobs.Select(job => job.Id))}");
            if (outcome.Front is not null)
                throw new InputException("point", "The run is a front. Say which of its points you mean.");
            using var json = new MemoryStream();
            JobAccountJson.Write(json, problem, JobAccount.Of(problem, outcome.Schedules[0], job));
            return Results.Bytes(json.ToArray(), "application/json");
        });
    }

    private static Task<IResult> Download(string id, string format, HttpRequest request, RunStore store, Offload offload)
    {
        if (!Formats.Contains(format))
            throw new InputException("format", $"There is no format {Wording.Quote(format)}.{Wording.Suggest(format, Formats)}");
        return Render(id, request, store, offload, (heading, problem, outcome) =>
        {
            var stem = string.Concat(
                Path.GetFileNameWithoutExtension(heading.Title ?? "kiln").Select(c => char.IsLetterOrDigit(c) ? c : '-'));
            var name = $"{stem}-{(outcome.Front is null ? "plan" : "front")}.{format}";
            return Results.File(Documents.Write(problem, outcome, "." + format, heading), EmbeddedFiles.ContentType(name), name);
        });
    }

    private static async Task<T> Render<T>(
        string id, HttpRequest request, RunStore store, Offload offload, Func<ReportHeading, Problem, Outcome, T> write)
    {
        var given = new Arguments(request);
        var point = given.Number("point", 0, int.MaxValue);
        given.Require();
        var (run, plan) = await store.FindWithPlan(id);
        if (run is null || await store.FindInput(id) is not { } input) throw Refusal.NoRun();
        if (plan is null) throw new Refusal(409, run.IsOver ? "The run ended without a plan." : "The run has no plan yet.");
        return await offload.Run(
            () =>
            {
                var problem = Documents.ReadProblem(input.Problem);
                var outcome = Documents.ReadOutcome(run, plan, problem);
                var made = new DateTimeOffset(run.Created, TimeSpan.Zero).ToLocalTime();
                var heading = new ReportHeading { Title = run.Name, Made = made };
                if (point is not { } index) return write(heading, problem, outcome);
                return write(outcome.Front is { } front ? heading.At(front, index) : heading, problem, outcome.At(index));
            },
            request.HttpContext.RequestAborted);
    }
}
