using System.Text.Json;
using System.Text.Json.Serialization;
using Kiln.Files;
using Kiln.Server.Store;

namespace Kiln.Server.Runs;

/// <summary>Turns the parts of a run into the JSON that the store keeps, and back.</summary>
internal static class Documents
{
    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerDefaults.Web) { Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) } };

    public static Problem ReadProblem(byte[] json) => ProblemJson.Read(new NamedContent("problem.json", json));

    public static RunSettings ReadSettings(string json) => JsonSerializer.Deserialize<RunSettings>(json, Json)!;

    public static Outcome ReadOutcome(Run run, RunPlan plan, Problem problem)
    {
        if (run.Question is not null)
            throw new InputException("", $"Run {run.Id} is a question. It has an answer, but no plan of its own.");
        var file = new NamedContent($"the plan of run {run.Id}", plan.Result);
        return (run.IsFront ? Outcome.Of(FrontJson.Read(file, problem)) : new([ScheduleJson.Read(file, problem)])) with
        {
            Baseline = plan.Baseline is null ? null : JsonSerializer.Deserialize<Baseline>(plan.Baseline, Json),
            Warnings = run.Warnings?.Split('\n') ?? [],
        };
    }

    public static string Write(RunSettings settings) => JsonSerializer.Serialize(settings, Json);

    public static byte[] Write(Problem problem)
    {
        using var stream = new MemoryStream();
        ProblemJson.Write(stream, problem);
        return stream.ToArray();
    }

    /// <summary>The schedule or front, in the format of an extension.</summary>
    public static byte[] Write(Problem problem, Outcome outcome, string extension, ReportHeading? heading = null)
    {
        heading ??= new();
        using var stream = new MemoryStream();
        if (outcome.Front is { } front)
            ScheduleFile.Write(
                problem, new FrontResult { Front = front, Warnings = outcome.Warnings }, stream, extension, heading);
        else ScheduleFile.Write(problem, outcome.Result, stream, extension, heading);
        return stream.ToArray();
    }

    public static RunPlan WritePlan(string id, Problem problem, Outcome outcome) => new()
    {
        Id = id,
        Result = Write(problem, outcome, ".json"),
        Baseline = outcome.Baseline is null ? null : JsonSerializer.Serialize(outcome.Baseline, Json),
    };
}
