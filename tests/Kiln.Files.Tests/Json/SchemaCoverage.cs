using System.Collections;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Kiln.Files.Tests.Json;

/// <summary>Walks a type of the model beside its JSON schema.</summary>
internal static class SchemaCoverage
{
    /// <summary>The properties that JSON spells otherwise. Null stands for one that has no field of its own.</summary>
    private static readonly Dictionary<(Type, string), string?> Spellings = new()
    {
        [(typeof(Clock), nameof(Clock.Unit))] = "timeUnit",
        [(typeof(Clock), nameof(Clock.IsInWholeSeconds))] = "wholeSeconds",

        // A schedule is read on its problem's clock.
        [(typeof(Schedule), nameof(Schedule.Clock))] = null,

        // A start without an offset says it.
        [(typeof(Clock), nameof(Clock.IsLocal))] = null,
    };

    /// <summary>The paths of the properties that can be set, but that the schema does not list.</summary>
    public static List<string> Missing(Type type, string schemaFile) => [.. Missing(type, Load(schemaFile), schemaFile, "")];

    private static IEnumerable<string> Missing(Type type, JsonNode schema, string file, string path)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        var forms = Forms(schema, file).ToList();
        if (type != typeof(string) && type.IsAssignableTo(typeof(IEnumerable)) && type.GenericTypeArguments is [.., var item])
        {
            var keyword = type.GenericTypeArguments.Length == 1 ? "items" : "additionalProperties";
            var inner = forms.Find(form => form.Schema[keyword] is JsonObject);
            return Missing(item, inner.Schema?[keyword] ?? new JsonObject(), inner.File ?? file, path);
        }

        if (type.Namespace?.StartsWith("Kiln", StringComparison.Ordinal) != true) return [];
        return type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.SetMethod?.IsPublic == true)
            .SelectMany(property =>
            {
                var name =
                    Spellings.GetValueOrDefault((type, property.Name), JsonNamingPolicy.CamelCase.ConvertName(property.Name));
                if (name is null) return [];

                // The clock's fields stand beside the problem's own.
                if (property.PropertyType == typeof(Clock)) return Missing(typeof(Clock), schema, file, path);
                var owner = forms.Find(form => form.Schema["properties"]?[name] is not null);
                return owner.Schema is null
                    ? [path + name]
                    : Missing(property.PropertyType, owner.Schema["properties"]![name]!, owner.File, $"{path}{name}.");
            });
    }

    /// <summary>A schema, those that it refers to, and its alternatives.</summary>
    private static IEnumerable<(JsonNode Schema, string File)> Forms(JsonNode schema, string file)
    {
        if (schema is not JsonObject) yield break;
        yield return (schema, file);
        if (schema["$ref"]?.GetValue<string>().Split('#') is [var name, .. var pointer])
        {
            var other = name.Length == 0 ? file : Path.Combine(Path.GetDirectoryName(file)!, name);
            var steps = string.Concat(pointer).Split('/', StringSplitOptions.RemoveEmptyEntries);
            foreach (var form in Forms(steps.Aggregate(Load(other), (node, step) => node[step]!), other)) yield return form;
        }

        string[] keywords = ["anyOf", "oneOf", "allOf"];
        foreach (var alternative in keywords.SelectMany(keyword => schema[keyword]?.AsArray() ?? []))
            foreach (var form in Forms(alternative!, file)) yield return form;
    }

    private static JsonNode Load(string file) => JsonNode.Parse(File.ReadAllText(file))!;
}
