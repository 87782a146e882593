using System.Text.Json;

namespace Kiln.Files;

/// <summary>Shared resources, and what batches need of them.</summary>
internal static class ResourceJson
{
    private static readonly JsonFields ResourceFields = new("a resource", 2, "id", "capacity");
    private static readonly JsonFields NeedFields = new("a need", 1, "resource", "amount", "for");

    public static Resource ReadResource(ref JsonInput json)
    {
        var resource = new Resource { Id = "", Capacity = Limits.Number };
        for (var cursor = json.Object(ResourceFields); json.Next(ref cursor) is { } field;)
            resource = field == "id" ? resource with { Id = json.Text() } : resource with { Capacity = json.Number() };
        return resource;
    }

    public static Need ReadNeed(ref JsonInput json)
    {
        var need = new Need { Resource = "" };
        for (var cursor = json.Object(NeedFields); json.Next(ref cursor) is { } field;)
        {
            switch (field)
            {
                case "resource": need = need with { Resource = json.Text() }; break;
                case "amount": need = need with { Amount = json.Number() }; break;
                case "for": need = need with { For = json.Number() }; break;
            }
        }

        return need;
    }

    public static void Write(Utf8JsonWriter writer, Resource resource)
    {
        writer.Text("id", resource.Id);
        writer.Number("capacity", resource.Capacity);
    }

    public static void WriteNeeds(Utf8JsonWriter writer, IReadOnlyList<Need> needs) =>
        writer.Objects("needs", needs.Count > 0 ? needs : null, static (row, need) =>
        {
            row.Text("resource", need.Resource);
            row.Number("amount", need.Amount, unless: 1);
            row.Number("for", need.For);
        });
}
