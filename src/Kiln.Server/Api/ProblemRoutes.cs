using System.Text;
using System.Text.Json;
using Kiln.Files;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Kiln.Server.Api;

/// <summary>Reading a problem and checking a schedule. Neither stores anything.</summary>
internal static class ProblemRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        // The page makes its controls from this. Programs have the OpenAPI document.
        api.MapGet("/options", () => OptionReply.All).ExcludeFromDescription();
        api.MapPost("/read", Read).Describe("readProblem", "Reads a problem, and tells how it was read.", Option.Reading)
            .TakesFiles();
        api.MapPost("/check", Check)
            .Describe("checkSchedule", "Lists the rules that a schedule breaks. A JSON body holds \"problem\" and \"schedule\".",
                Option.Reading)
            .TakesFiles("schedule");
    }

    private static async Task<ReadingReply> Read(HttpRequest request, ServiceOptions options, Offload offload)
    {
        var upload = await Upload.Read(request, options);
        var reading = new Reading(upload);
        upload.Arguments.Require();
        return await offload.Run(reading.Explain, request.HttpContext.RequestAborted);
    }

    private static async Task<VerdictReply> Check(HttpRequest request, ServiceOptions options, Offload offload)
    {
        var upload = await Upload.Read(request, options);
        var (reading, file) = (new Reading(upload), upload.Side("schedule"));
        if (upload.IsForm && file is null)
            upload.Arguments.Refuse("schedule", "The form has no such part. Upload the schedule in it.");
        upload.Arguments.Require();
        return await offload.Run<VerdictReply>(
            () =>
            {
                var (files, schedule) = file is null ? Split(upload.Files[0]) : (upload.Files, file);
                var problem = reading.Read(files);
                var report = Checker.Check(problem, reading.ReadSchedule(schedule, problem));
                var measures = report.Measures.ToDictionary(measure => measure.Key.Name(), measure => measure.Value);
                return new(report.IsValid, report.Objective, measures, report.UnscheduledJobs, report.Violations, reading.Doubts);
            },
            request.HttpContext.RequestAborted);
    }

    private static (IReadOnlyList<NamedContent> Problem, NamedContent Schedule) Split(NamedContent body)
    {
        const string Mend = "Send { \"problem\": {...}, \"schedule\": {...} }.";
        try
        {
            using var stream = new MemoryStream(body.Content);
            using var json =
                JsonDocument.Parse(stream, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return ([Part("problem")], Part("schedule"));

            NamedContent Part(string name) =>
                json.RootElement.ValueKind == JsonValueKind.Object && json.RootElement.TryGetProperty(name, out var part)
                    ? new(name + ".json", Encoding.UTF8.GetBytes(part.GetRawText()))
                    : throw new InputException(name, $"It is missing. {Mend}");
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw new InputException(fault is JsonException { LineNumber: { } line } ? $"line {line + 1}" : "",
                $"The body is not JSON in UTF-8. {Mend}");
        }
    }
}
