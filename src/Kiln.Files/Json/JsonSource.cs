using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace Kiln.Files;

/// <summary>
/// A JSON file and its errors. Reading notes only byte offsets; lines and paths are worked out afterwards, in a second
/// pass that a good file never pays for.
/// </summary>
internal sealed class JsonSource
{
    public const int MaxDepth = 32;

    private readonly string name;
    private readonly ReadOnlyMemory<byte> text;
    private readonly List<(long Offset, string Message, string? Explains)> errors = [];

    public JsonSource(string name, ReadOnlyMemory<byte> text)
    {
        (this.name, this.text) = (name, text);
        if (text.Span.Trim(" \t\r\n"u8).IsEmpty) throw InputFile.Refuse(name, "The file is empty. Save or export it again.");
        if (Utf8.IsValid(text.Span)) return;
        var offset = 0;
        while (Rune.DecodeFromUtf8(text.Span[offset..], out _, out var length) == OperationStatus.Done) offset += length;
        throw Refuse(offset, $"The byte 0x{text.Span[offset]:X2} is not UTF-8. Save the file as UTF-8.");
    }

    private JsonSource(JsonSource other)
    {
        name = other.name;
        text = other.text;
    }

    public int ErrorCount => errors.Count;

    /// <summary>A reader that takes comments and trailing commas, as people leave them in files that they edit.</summary>
    public Utf8JsonReader Open() =>
        new(text.Span,
            new JsonReaderOptions
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
                MaxDepth =
                MaxDepth + 1
            });

    public Utf8JsonReader Open(JsonBookmark place) => new(text.Span[(int)place.Offset..], isFinalBlock: true, place.State);

    /// <summary>The same file, for another thread to read.</summary>
    public JsonSource WithoutErrors() => new(this);

    /// <summary>Notes an error at a token. It may explain why a field beside that token, or inside it, is missing.</summary>
    public void Fail(long offset, string message, string? explains = null)
    {
        errors.Add((offset, message, explains));
        if (errors.Count == Limits.Errors)
            throw new InputException([.. Report([]), new("", $"Reading stopped after {Limits.Errors} errors.")]);
    }

    public InputException Refuse(long offset, string message) =>
        new(InputFile.Place(name, text.Span[..(int)offset].Count((byte)'\n') + 1), message);

    /// <summary>Explains a syntax error, which ends the reading.</summary>
    public InputException Refuse(JsonException error)
    {
        var offset = 0;
        for (var line = 0; line < error.LineNumber; line++) offset += text.Span[offset..].IndexOf((byte)'\n') + 1;
        offset = (int)Math.Min(text.Length, offset + (error.BytePositionInLine ?? 0));
        if (IsCut())
            return Refuse(text.Span.TrimEnd(" \t\r\n"u8).Length,
                "The file ends before its JSON does: it was cut short. Save or copy it again.");
        var rest = text.Span[offset..Math.Min(text.Length, offset + 30)];
        var found = Encoding.UTF8.GetString(rest.IndexOfAny("\r\n"u8) is > 0 and var end ? rest[..end] : rest);
        return Refuse(offset, found.StartsWith("NaN", StringComparison.Ordinal)
            || found.StartsWith("Inf", StringComparison.Ordinal)
            ? $"{(found[0] == 'N' ? "NaN" : "Infinity")} is not a finite number. Give a number, or leave the field out."
            : $"This is not valid JSON at {Wording.Quote(found)}. "
                + "Look just before it for a missing comma, bracket or double quote.");
    }

    public void ThrowIfFailed()
    {
        if (errors.Count > 0) throw new InputException(Report([]));
    }

    /// <summary>
    /// The reader's errors and those of validation, in the file's order. One that follows from another is left out.
    /// </summary>
    public IReadOnlyList<InputError> Report(IReadOnlyList<InputError> invalid)
    {
        if (errors.Count == 0 && invalid.Count == 0) return [];
        var places = JsonPlaces.Find(this, errors.Select(error => error.Offset), invalid.Select(error => error.Place));
        var all = errors.Select(error => (error.Offset, Path: places.PathAt(error.Offset), error.Message)).ToList();
        var explained = errors.Select(error => places.PathAt(error.Offset, error.Explains)).ToHashSet();
        all.AddRange(invalid.Where(error => !JsonPlaces.Lineage(error.Place).Any(explained.Contains))
            .Select(error => (places.OffsetOf(error.Place), error.Place, error.Message)));

        var (line, counted) = (1, 0);
        var report = new List<InputError>();
        foreach (var (offset, path, message) in all.OrderBy(error => error.Offset))
        {
            var place = Wording.Printable(name);
            if (offset < text.Length)
            {
                (line, counted) = (line + text.Span[counted..(int)offset].Count((byte)'\n'), (int)offset);
                place = InputFile.Place(name, line);
            }

            report.Add(new(path.Length == 0 ? place : $"{place}, {path}", message));
        }

        return report;
    }

    // A cut file is the beginning of a good one.
    private bool IsCut()
    {
        var reader = new Utf8JsonReader(text.Span.TrimEnd(" \t\r\n"u8), isFinalBlock: false, Open().CurrentState);
        try
        {
            while (reader.Read())
            {
            }

            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
