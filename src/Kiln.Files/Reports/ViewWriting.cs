using System.Text.Json;

namespace Kiln.Files;

/// <summary>The shapes that a <see cref="PlanView"/> is made of.</summary>
internal static class ViewWriting
{
    private const int FlushAfter = 1 << 16;

    public static void Number(this Utf8JsonWriter json, decimal value)
    {
        // Whole numbers are much quicker to write.
        if (value.Scale == 0 && Math.Abs(value) < long.MaxValue) json.WriteNumberValue((long)value);
        else json.WriteNumberValue(Decimals.Tidy(value));
    }

    public static void Number(this Utf8JsonWriter json, string name, decimal value)
    {
        json.WritePropertyName(name);
        json.Number(value);
    }

    public static void Row(this Utf8JsonWriter json, params ReadOnlySpan<decimal> values)
    {
        json.WriteStartArray();
        foreach (var value in values) json.Number(value);
        json.WriteEndArray();
    }

    public static void List<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
            if (json.BytesPending > FlushAfter) json.Flush();
        }

        json.WriteEndArray();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields) =>
        json.List(name, items, item =>
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        });

    public static void Measures(this Utf8JsonWriter json, string name, IReadOnlyDictionary<Measure, decimal> values)
    {
        json.WriteStartObject(name);
        foreach (var (measure, value) in values.OrderBy(entry => entry.Key)) json.Number(measure.Name(), value);
        json.WriteEndObject();
    }
}
