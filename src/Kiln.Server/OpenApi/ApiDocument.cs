using System.Text.Json.Nodes;
using Kiln.Server.Api;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace Kiln.Server.OpenApi;

/// <summary>
/// The OpenAPI document. ASP.NET Core describes the routes and their replies. Problems, schedules and fronts pass through
/// the service as bytes, so their types come from the JSON schemas.
/// </summary>
internal sealed class ApiDocument([FromKeyedServices("v1")] IOpenApiDocumentProvider provider)
{
    private const string Json = "application/json";

    private readonly Lazy<Task<string>> text = new(() => Build(provider));

    public async Task<JsonNode> For(HttpRequest request)
    {
        var document = JsonNode.Parse(await text.Value)!;
        document["servers"] = new JsonArray(new JsonObject { ["url"] = ServerUrl(request) });
        return document;
    }

    /// <summary>Behind a proxy the scheme, the port and even the path may be unknown, so the address is relative there.</summary>
    private static string ServerUrl(HttpRequest request)
    {
        if (request.PathBase.HasValue) return request.PathBase.ToString();

        // By default nginx adds no header, but it speaks HTTP/1.0, which no client does.
        var isProxied = HttpProtocol.IsHttp10(request.Protocol)
            || request.Headers.Keys.Any(name => name.Contains("Forwarded", StringComparison.OrdinalIgnoreCase));
        return isProxied ? ".." : $"{request.Scheme}://{request.Host}/";
    }

    private static async Task<string> Build(IOpenApiDocumentProvider provider)
    {
        var described = await provider.GetOpenApiDocumentAsync();
        var document = JsonNode.Parse(await described.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1))!;
        var schemas = document["components"]!["schemas"]!.AsObject();
        foreach (var (_, schema) in schemas) TypeEnumeration(schema!.AsObject());
        schemas[nameof(RawJson)] = new JsonObject { ["type"] = "object" };
        schemas.Remove("SseItemOfRunReply");

        var components = new SchemaComponents(schemas);
        var problem = components.Add("problem.schema.json");
        var schedule = components.Add("schedule.schema.json");
        schemas[nameof(RunReply)]!["properties"]!["schedule"] = SchemaComponents.OrNull(schedule.DeepClone());
        schemas[nameof(RunReply)]!["properties"]!["front"] = SchemaComponents.OrNull(components.Add("front.schema.json"));
        schemas[nameof(RunReply)]!["properties"]!["answer"] = SchemaComponents.OrNull(components.Add("answer.schema.json"));
        schemas[nameof(ReadingReply)]!["properties"]!["problem"] = SchemaComponents.OrNull(problem.DeepClone());
        schemas[nameof(ProblemDetails)]!["properties"]!["errors"]!["items"] = SchemaComponents.Reference(nameof(ErrorReply));
        schemas["CheckRequest"] = new JsonObject
        {
            ["type"] = "object",
            ["required"] = new JsonArray("problem", "schedule"),
            ["properties"] = new JsonObject { ["problem"] = problem.DeepClone(), ["schedule"] = schedule.DeepClone() },
        };

        var operations = document["paths"]!.AsObject().SelectMany(path => path.Value!.AsObject())
            .ToDictionary(verb => (string)verb.Value!["operationId"]!, verb => verb.Value!);
        Takes("submitRun", problem);
        Takes("promiseJobs", problem);
        Takes("simulatePlan", problem);
        Takes("readProblem", problem);
        Takes("checkSchedule", SchemaComponents.Reference("CheckRequest"));
        Gives("getProblem", Json, problem);
        Gives("getExample", Json, problem);
        Gives("explainJob", Json, components.Add("explanation.schema.json"));
        Gives("watchRun", "text/event-stream", new JsonObject { ["type"] = "string" });
        FormRoutes.Describe(document["paths"]!);
        return document.ToJsonString();

        void Takes(string operation, JsonNode schema) =>
            operations[operation]["requestBody"]!["content"]![Json]!["schema"] = schema.DeepClone();

        void Gives(string operation, string mediaType, JsonNode schema) =>
            operations[operation]["responses"]!["200"]!["content"] =
                new JsonObject { [mediaType] = new JsonObject { ["schema"] = schema.DeepClone() } };
    }

    /// <summary>Generators take an enumeration without a type for one of numbers. Its users say whether it may be null.</summary>
    private static void TypeEnumeration(JsonObject schema)
    {
        if (schema["enum"] is not JsonArray values) return;
        values.RemoveAll(value => value is null);
        schema["type"] = "string";
    }
}
