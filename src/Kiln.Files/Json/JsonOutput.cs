using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Kiln.Files;

/// <summary>Writes JSON that people can read and compare: indented, with one job, machine or batch a line.</summary>
internal static class JsonOutput
{
    /// <summary>Writes one document and a final line break. Leaves the stream open.</summary>
    public static void Write(Stream stream, Action<Utf8JsonWriter> write)
    {
        // These are files, not parts of a page, so accents and the + of an offset stay as they are.
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder =
            JavaScriptEncoder.UnsafeRelaxedJsonEscaping
        };
        using (var writer = new Utf8JsonWriter(stream, options)) write(writer);
        stream.WriteByte((byte)'\n');
        stream.Flush();
    }

    /// <summary>Writes a list of objects, whose fields the action writes.</summary>
    public static void Rows<T>(this Utf8JsonWriter writer, string name, IEnumerable<T> items, Action<Utf8JsonWriter,
        T> writeFields)
    {
        writer.WriteStartArray(name);
        var line = new ArrayBufferWriter<byte>();
        using var compact = new Utf8JsonWriter(line, new() { Encoder = writer.Options.Encoder, SkipValidation = true });
        var indent = writer.Options.Indented ? 1 + (writer.CurrentDepth * writer.Options.IndentSize) : 0;
        foreach (var item in items)
        {
            line.ResetWrittenCount();
            line.GetSpan(indent + 1)[..indent].Fill((byte)' ');
            line.GetSpan()[0] = (byte)'\n';
            line.Advance(indent);
            compact.Reset();
            compact.WriteStartObject();
            writeFields(compact, item);
            compact.WriteEndObject();
            compact.Flush();
            writer.WriteRawValue(line.WrittenSpan, skipInputValidation: true);
            if (writer.BytesPending > 1 << 16) writer.Flush();
        }

        writer.WriteEndArray();
    }

    /// <summary>Writes a list of objects inside a row, unless it is absent.</summary>
    public static void Objects<T>(
        this Utf8JsonWriter writer, string name, IReadOnlyList<T>? items, Action<Utf8JsonWriter, T> writeFields)
    {
        if (items is null) return;
        writer.WriteStartArray(name);
        foreach (var item in items)
        {
            writer.WriteStartObject();
            writeFields(writer, item);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }

    /// <summary>Writes a number without trailing zeros, unless it is absent or the default.</summary>
    public static void Number(this Utf8JsonWriter writer, string name, decimal? value, decimal? unless = null)
    {
        if (value is { } number && value != unless) writer.WriteNumber(name, number.Scale == 0 ? number : Decimals.Tidy(number));
    }

    public static void Time(this Utf8JsonWriter writer, string name, TimeFormat times, decimal? value, decimal? unless = null)
    {
        if (value is not { } time || value == unless) return;
        if (times.FormatDate(time) is { } date) writer.WriteString(name, date);
        else writer.Number(name, time);
    }

    public static void Text(this Utf8JsonWriter writer, string name, string? value)
    {
        if (value is not null) writer.WriteString(name, value);
    }

    public static void Texts(this Utf8JsonWriter writer, string name, IReadOnlyList<string>? values)
    {
        if (values is null) return;
        writer.WriteStartArray(name);
        for (var i = 0; i < values.Count; i++) writer.WriteStringValue(values[i]);
        writer.WriteEndArray();
    }

    public static void Numbers(this Utf8JsonWriter writer, string name, IReadOnlyDictionary<string, decimal>? values) =>
        writer.Numbers(name, values?.Select(entry => (entry.Key, entry.Value)));

    public static void Numbers(this Utf8JsonWriter writer, string name, IEnumerable<(string Name, decimal Value)>? values)
    {
        if (values is null) return;
        writer.WriteStartObject(name);
        foreach (var (key, value) in values) writer.Number(key, value);
        writer.WriteEndObject();
    }
}
