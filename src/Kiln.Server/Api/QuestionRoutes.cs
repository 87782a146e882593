using System.Text;
using Kiln.Files;
using Kiln.Server.Edits;
using Kiln.Server.Runs;
using Kiln.Server.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.OpenApi;

namespace Kiln.Server.Api;

/// <summary>Asking questions. Each becomes a run, which is queued, watched, stopped and deleted like any other.</summary>
internal static class QuestionRoutes
{
    /// <summary>
    /// The parts of a form for the plant's log, and for further scenarios as whole problems or as lists of edits.
    /// </summary>
    public const string LogPart = "baselineLog";
    public const string OtherProblemPart = "otherProblem";
    public const string OtherEditsPart = "otherEdits";

    private static readonly Option Job = new("job", typeof(string[]), "The id of a job to promise.");

    /// <summary>The options of a run that no question takes.</summary>
    private static readonly string[] OfRunsOnly =
        [OptionNames.Objectives, OptionNames.Baseline, OptionNames.LogColumn, Option.AsItIs.Name, "plant"];

    /// <summary>The options that only a search takes.</summary>
    private static readonly string[] OfSearches = [.. OptionTable.Solving.Select(row => row.Name).Except([OptionNames.Seed])];

    public static IEnumerable<string> Features =>
        Enum.GetValues<QuestionKind>().Select(NameOf).Concat(QuestionOptionRows.Simulating.Select(row => row.Name))
            .Append(LogPart);

    public static string NameOf(QuestionKind kind) => kind.ToString().ToLowerInvariant();

    public static void Map(IEndpointRouteBuilder api)
    {
        Option[] searching = [.. Option.Solving.Where(option => !OfRunsOnly.Contains(option.Name))];
        Map(api, QuestionKind.Promise).TakesFiles("previous", ProblemEdits.Part)
            .Describe("promiseJobs", "Asks when new jobs can end: without harm, and at the soonest.", [Job, .. searching]);
        Map(api, QuestionKind.Simulate).TakesFiles("previous", ProblemEdits.Part)
            .Describe("simulatePlan", "Asks how the previous plan fares when batches run long and jobs come late.",
                [.. Option.Of(QuestionOptionRows.Simulating), .. searching.Where(option => !OfSearches.Contains(option.Name))]);
        Map(api, QuestionKind.Compare).TakesForm().AddOpenApiOperationTransformer((operation, _, _) => AddScenarios(operation))
            .Describe("compareScenarios", "Asks how other scenarios compare with this problem.", searching);
    }

    /// <summary>What the request says of its question.</summary>
    public static StoredQuestion Read(QuestionKind kind, Upload upload, Reading reading, Problem problem) => kind switch
    {
        QuestionKind.Promise => new() { Jobs = [.. upload.Arguments.All(Job.Name)] },
        QuestionKind.Simulate =>
            new() { Noise = QuestionOptionRows.Simulating.Apply(new(), upload.Arguments.Given(QuestionOptionRows.Simulating)) },
        QuestionKind.Compare => new() { Name = upload.Files[0].Name, Others = Others(upload, reading, problem) },
    };

    /// <summary>Refuses the parts that this kind of run would pass over in silence.</summary>
    public static void RequirePartsUsed(QuestionKind? kind, Upload upload)
    {
        if (kind is not null && upload.Sides(LogPart).Any())
            upload.Arguments.Refuse(LogPart, "Only a run for a plan takes a log.");
        foreach (var part in new[] { OtherProblemPart, OtherEditsPart }.Where(part => upload.Sides(part).Any()))
            if (kind != QuestionKind.Compare) upload.Arguments.Refuse(part, "Only a comparison takes further scenarios.");
    }

    private static RouteHandlerBuilder Map(IEndpointRouteBuilder api, QuestionKind kind) =>
        api.MapPost($"/questions/{NameOf(kind)}", (HttpRequest request, Submission submission) => Ask(request, submission, kind));

    private static async Task<Accepted<Accepted>> Ask(HttpRequest request, Submission submission, QuestionKind kind)
    {
        var run = await submission.Accept(request, kind);
        return TypedResults.Accepted($"{request.PathBase}/api/v1/runs/{run.Id}", new Accepted(run.Id, RunReply.DoubtsOf(run)));
    }

    private static List<StoredScenario> Others(Upload upload, Reading reading, Problem problem)
    {
        var count = upload.Sides(OtherProblemPart).Count() + upload.Sides(OtherEditsPart).Count();
        if (count is 0 or >= ComparisonRun.MostScenarios)
        {
            throw new InputException(
                OtherProblemPart, $"Send from 1 to {ComparisonRun.MostScenarios - 1} further scenarios, each as "
                + $"a file in the part {OtherProblemPart}, or as a list of edits in the part {OtherEditsPart}.");
        }

        return
        [
            .. upload.Sides(OtherProblemPart).Select(file => Store(file.Name, reading.ReadOther(file))),
            .. upload.Sides(OtherEditsPart).Select(file =>
                Store(Path.GetFileNameWithoutExtension(file.Name), ProblemEdits.Apply(problem, file.Content))),
        ];

        static StoredScenario Store(string name, Problem other) => new(name, Encoding.UTF8.GetString(Documents.Write(other)));
    }

    private static Task AddScenarios(OpenApiOperation operation)
    {
        var file = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" };
        var parts = operation.RequestBody!.Content!["multipart/form-data"].Schema!.Properties!;
        parts[ProblemEdits.Part] = new OpenApiSchema { Type = JsonSchemaType.String | JsonSchemaType.Null, Format = "binary" };
        parts[OtherProblemPart] = new OpenApiSchema { Type = JsonSchemaType.Array, Items = file };
        parts[OtherEditsPart] = parts[OtherProblemPart];
        return Task.CompletedTask;
    }
}
