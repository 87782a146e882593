using System.Text.Json;
using System.Text.Json.Nodes;
using Kiln.Server.Api;

namespace Kiln.Server.OpenApi;

/// <summary>
/// Turns the formats' JSON schemas into components from which generators make a working client: every object is a named
/// component, every other type stands in place, and an optional field may be null, so that a client leaves it out and does
/// not send 0. Rules between fields are dropped, since generators stumble on them; the service still enforces them.
/// </summary>
internal sealed class SchemaComponents(JsonObject components)
{
    private static readonly string[] KeptKeywords =
    [
        "description", "enum", "required", "minimum", "maximum", "minLength", "maxLength", "pattern", "minItems", "maxItems",
        "exclusiveMinimum", "exclusiveMaximum",
    ];

    private readonly Dictionary<string, JsonNode> files = [];
    private readonly Dictionary<JsonNode, string> names = new(ReferenceEqualityComparer.Instance);

    public static JsonObject Reference(string name) => new() { ["$ref"] = $"#/components/schemas/{name}" };

    public static JsonNode OrNull(JsonNode schema)
    {
        if (schema["$ref"] is not null)
            return new JsonObject { ["oneOf"] = new JsonArray(new JsonObject { ["type"] = "null" }, schema) };
        if (schema["type"] is { } type) schema["type"] = new JsonArray(type.DeepClone(), "null");
        schema["enum"]?.AsArray().Add(null);
        return schema;
    }

    /// <summary>Adds a schema with all that it refers to, and returns a reference to it.</summary>
    public JsonObject Add(string file) => Convert(Load(file), file, TitleOf(file));

    private static string Capitalised(string word) => char.ToUpperInvariant(word[0]) + word[1..];

    private static string TitleOf(string file) => Capitalised(file.Split('.')[0]);

    private static string Singular(string word) =>
        word.EndsWith("ches", StringComparison.Ordinal) ? word[..^2]
        : word.EndsWith("ies", StringComparison.Ordinal) ? word[..^3] + "y"
        : word.EndsWith('s') ? word[..^1] : word;

    /// <summary>
    /// Null for a choice of types, such as a time's number or text, of which a generator would keep only the first.
    /// </summary>
    private static string? TypeOf(JsonNode schema) =>
        schema["type"] is JsonValue type ? (string?)type
        : (schema["const"] ?? schema["enum"]?[0])?.GetValueKind() switch
        {
            JsonValueKind.String => "string",
            JsonValueKind.Number => "integer",
            _ => null,
        };

    private JsonNode Load(string file)
    {
        if (!files.TryGetValue(file, out var schema)) files[file] = schema = JsonNode.Parse(EmbeddedFiles.Schemas[file])!;
        return schema;
    }

    private JsonObject Convert(JsonNode schema, string file, string name)
    {
        if (schema is not JsonObject) return [];
        if ((string?)schema["$ref"] is { } target) return Follow(schema, target, file);
        if (schema["properties"] is not JsonObject fields) return Copy(schema, file, name);
        if (names.TryGetValue(schema, out var known)) return Reference(known);

        if (components.ContainsKey(name)) name = TitleOf(file) + name;
        var component = Copy(schema, file, name);
        names.Add(schema, name);
        components.Add(name, component);
        var required = schema["required"]?.AsArray().GetValues<string>().ToList() ?? [];
        var properties = new JsonObject();
        foreach (var (field, type) in fields)
        {
            var converted = Convert(type!, file, name + Capitalised(field));
            properties[field] = required.Contains(field) ? converted : OrNull(converted);
        }

        component["properties"] = properties;
        return Reference(name);
    }

    private JsonObject Follow(JsonNode schema, string target, string file)
    {
        var parts = target.Split('#');
        if (parts[0].Length > 0) file = parts[0];
        var path = parts.Skip(1).SelectMany(pointer => pointer.Split('/', StringSplitOptions.RemoveEmptyEntries)).ToList();
        var found = path.Aggregate(Load(file), (node, step) => node[step]!);
        var converted = Convert(found, file, path.Count == 0 ? TitleOf(file) : Capitalised(path[^1]));
        if (converted["$ref"] is null && (string?)schema["description"] is { } meaning)
            converted["description"] = $"{meaning} {converted["description"]}".TrimEnd();
        return converted;
    }

    private JsonObject Copy(JsonNode schema, string file, string name)
    {
        var copy = new JsonObject();
        if (TypeOf(schema) is { } type) copy["type"] = type;
        foreach (var keyword in KeptKeywords.Where(keyword => schema[keyword] is not null))
            copy[keyword] = schema[keyword]!.DeepClone();
        if (schema["const"] is { } only) copy["const"] = only.DeepClone();
        if (schema["items"] is { } items) copy["items"] = Convert(items, file, Singular(name));
        if (schema["additionalProperties"] is { } others)
            copy["additionalProperties"] = others is JsonObject ? Convert(others, file, Singular(name)) : others.DeepClone();
        return copy;
    }
}
