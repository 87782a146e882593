using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Kiln.Server.Runs;

namespace Kiln.Server.Edits;

/// <summary>Applies a list of edits to a problem. A run keeps both, so that an edit can later be taken back.</summary>
internal static class ProblemEdits
{
    /// <summary>The part of a form that holds the list.</summary>
    public const string Part = "edits";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        AllowOutOfOrderMetadataProperties = true,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    /// <exception cref="InputException">The list is malformed, or the changed problem is not valid.</exception>
    public static Problem Apply(Problem problem, byte[] list)
    {
        var edits = Read(list);
        if (edits.Count == 0) return problem;

        // The first due date in a problem would otherwise change its default objective.
        var json = JsonNode.Parse(Documents.Write(problem))!.AsObject();
        json["objective"] ??= ToJson(problem.Objective.Measures.ToDictionary(measure => measure.Name(), _ => 1));

        // A later edit may concern a machine that one of these adds.
        foreach (var edit in edits.OrderBy(edit => edit is not MachineEdit)) edit.Apply(json);
        try
        {
            return Documents.ReadProblem(JsonSerializer.SerializeToUtf8Bytes(json));
        }
        catch (InputException refusal)
        {
            throw new PlainPlaces(json).Reword(refusal);
        }
    }

    public static JsonNode ToJson<T>(T value) => JsonSerializer.SerializeToNode(value, Json)!;

    private static bool HoldsNull(Edit? edit) => edit is null || (edit is UnpinEdit pin && pin.Items.Contains(null));

    private static List<Edit> Read(byte[] list)
    {
        try
        {
            if (JsonSerializer.Deserialize<List<Edit>>(list, Json) is { } edits && !edits.Exists(HoldsNull)) return edits;
        }
        catch (JsonException fault)
        {
            throw new InputException(Part, $"This is not a list of edits: see {Wording.Quote(fault.Path ?? "$")}.");
        }
        catch (NotSupportedException)
        {
            throw new InputException(Part, "An edit has no \"kind\". Give each one.");
        }

        throw new InputException(Part, "This is not a list of edits: it holds a null.");
    }
}
