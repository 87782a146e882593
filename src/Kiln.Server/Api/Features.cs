using System.Text.Json.Nodes;

namespace Kiln.Server.Api;

/// <summary>
/// What a client can ask for before it relies on it. The fields and options are listed from where they are declared.
/// </summary>
internal static class Features
{
    private static readonly string[] OfTheService = ["explain", "latest", "metrics", "plants", "readKey", "rename", "wait"];

    /// <summary>Every field of a problem, every option of a run, and what else not every version of the service has.</summary>
    public static IReadOnlyList<string> All { get; } =
    [
        .. Fields(JsonNode.Parse(EmbeddedFiles.Schemas["problem.schema.json"]))
            .Concat(Option.Solving.Select(option => option.Name))
            .Concat(OfTheService).Concat(QuestionRoutes.Features)
            .Where(name => name != "$schema").Distinct().Order(StringComparer.Ordinal),
    ];

    private static IEnumerable<string> Fields(JsonNode? node) => node switch
    {
        JsonObject schema => schema.SelectMany(part => part is { Key: "properties", Value: JsonObject fields }
            ? fields.SelectMany(field => Fields(field.Value).Append(field.Key))
            : Fields(part.Value)),
        JsonArray alternatives => alternatives.SelectMany(Fields),
        _ => [],
    };
}
