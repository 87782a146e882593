using System.Text;
using System.Text.Json;

namespace Kiln.Files;

internal delegate T JsonValueReader<out T>(ref JsonInput json);

/// <summary>
/// Reads typed values from JSON whose syntax <see cref="JsonSurvey"/> has passed. A wrong value is noted and passed
/// over, so that one reading finds every error. Each method starts on its value's first token and ends on its last.
/// </summary>
internal ref struct JsonInput
{
    private const int LongestSharedText = 64;

    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> sharedTexts =
        new HashSet<string>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly JsonSource source;
    private readonly TimeFormat times;
    private Utf8JsonReader reader;

    /// <summary>Where in the file the reader began.</summary>
    private long origin;

    public JsonInput(JsonSource source, TimeFormat times)
    {
        (this.source, this.times) = (source, times);
        reader = source.Open();
        reader.Read();
    }

    /// <summary>Reads on from a place inside a list. Its errors are its own.</summary>
    private JsonInput(JsonSource source, TimeFormat times, JsonBookmark place)
    {
        this.source = source.WithoutErrors();
        this.times = times;
        reader = source.Open(place);
        origin = place.Offset;
    }

    /// <summary>Whether times must be date-times, because the file does not say what a number counts from.</summary>
    public bool RefusesNumericTimes { get; init; }

    public readonly long Offset => origin + reader.TokenStartIndex;

    public readonly int ErrorCount => source.ErrorCount;

    public readonly bool IsText => reader.TokenType == JsonTokenType.String;

    /// <summary>The text of a string or a name; null where an escape is half of a surrogate pair.</summary>
    public static string? TextOf(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString();
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    public readonly void Fail(long offset, string message) => source.Fail(offset, message);

    public void Skip() => reader.Skip();

    /// <summary>Starts on an object, whose fields <see cref="Next"/> then gives.</summary>
    public JsonCursor Object(JsonFields fields) =>
        new(fields, Offset) { IsOpen = reader.TokenType == JsonTokenType.StartObject || Expected($"{fields.Kind} in {{ }}") };

    /// <summary>
    /// Moves to the value of the next known field, and returns its name; null at the end. A null is an absent field.
    /// </summary>
    public string? Next(ref JsonCursor cursor)
    {
        if (!cursor.IsOpen) return null;
        var fields = cursor.Fields;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var index = fields.IndexOf(ref reader);
            if (index < 0 || (cursor.Seen & (1 << index)) != 0)
            {
                Refuse(ref cursor, index);
                continue;
            }

            cursor.Seen |= 1 << index;
            reader.Read();
            if (reader.TokenType != JsonTokenType.Null || index < fields.Required) return fields.Names[index];
        }

        for (var i = 0; i < fields.Required; i++)
            if ((cursor.Seen & (1 << i)) == 0) Miss(cursor, fields.Names[i]);
        return null;
    }

    /// <summary>
    /// Reports a field that an object, now read, turned out to need. A misspelling of it has been reported already.
    /// </summary>
    public readonly void Miss(JsonCursor cursor, string field)
    {
        if (cursor.IsOpen && (cursor.Misspelt & (1 << Array.IndexOf(cursor.Fields.Names, field))) == 0)
            source.Fail(cursor.Start, $"The field \"{field}\" is missing; {cursor.Fields.Kind} needs it.", field);
    }

    public List<T> List<T>(JsonValueReader<T> read)
    {
        var items = new List<T>();
        if (reader.TokenType == JsonTokenType.StartArray || Expected("a list in [ ]"))
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray) items.Add(read(ref this));
        return items;
    }

    /// <summary>
    /// A long list, read in parts on all cores. Where a part has errors, the list is read again in one, to report them in order.
    /// </summary>
    /// <param name="read">Reads one entry.</param>
    /// <param name="bookmarks">The place before each part, and that after the list.</param>
    public List<T> List<T>(JsonValueReader<T> read, IReadOnlyList<JsonBookmark> bookmarks)
    {
        if (bookmarks.Count <= 2 || bookmarks[0].Offset != origin + reader.BytesConsumed) return List(read);
        var whole = source;
        var format = times;
        var refusesNumbers = RefusesNumericTimes;
        var parts = new List<T>?[bookmarks.Count - 1];
        Chunks.Each(parts.Length, part =>
            parts[part] = new JsonInput(whole, format, bookmarks[part]) { RefusesNumericTimes = refusesNumbers }
                .SoundEntries(read, bookmarks[part + 1].Entries - bookmarks[part].Entries));
        if (parts.Contains(null)) return List(read);
        reader = source.Open(bookmarks[^1]);
        origin = bookmarks[^1].Offset;
        var items = new List<T>(bookmarks[^1].Entries);
        foreach (var part in parts) items.AddRange(part!);
        return items;
    }

    /// <summary>An object whose names are the user's own.</summary>
    public Dictionary<string, T> Map<T>(JsonValueReader<T> read)
    {
        var map = new Dictionary<string, T>();
        if (reader.TokenType != JsonTokenType.StartObject && !Expected("names with their values in { }")) return map;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var (offset, name) = (Offset, String());
            reader.Read();
            if (!map.TryAdd(name, read(ref this))) Fail(offset, $"{Wording.Quote(name)} is given twice. Keep one.");
        }

        return map;
    }

    /// <summary>Text. A number counts as its digits, since ids often are numbers.</summary>
    public string Text()
    {
        if (IsText) return String();
        return reader.TokenType == JsonTokenType.Number || Expected("text in double quotes") ? Raw() : "";
    }

    /// <summary>Text that many objects repeat, such as a family's id. Equal ones share one string.</summary>
    public string SharedText()
    {
        if (!IsText || reader.ValueIsEscaped || reader.ValueSpan.Length > LongestSharedText) return Text();
        Span<char> buffer = stackalloc char[LongestSharedText];
        var text = buffer[..Encoding.UTF8.GetChars(reader.ValueSpan, buffer)];
        if (!sharedTexts.TryGetValue(text, out var known)) sharedTexts.Set.Add(known = new(text));
        return known;
    }

    /// <summary>Any plain value, as text.</summary>
    public string Scalar() => reader.TokenType switch
    {
        JsonTokenType.True or JsonTokenType.False => Raw(),
        JsonTokenType.Null => "",
        _ => Text(),
    };

    public List<string> Texts() => List(static (ref json) => json.Text());

    /// <summary>A number; 1 in place of a wrong one, as that is valid nearly everywhere.</summary>
    public decimal Number()
    {
        if (reader.TokenType != JsonTokenType.Number && !Expected(IsText ? "a finite number without quotes" : "a number"))
            return 1;
        if (reader.TryGetDecimal(out var value)) return value;
        Fail(Offset, $"{Shown()} is too large; the limit is {Wording.Number(Limits.Number)}. Use a larger unit.");
        return 1;
    }

    /// <summary>An object from the user's names to numbers.</summary>
    public Dictionary<string, decimal> Numbers() => Map(static (ref json) => json.Number());

    public bool Flag() => reader.TokenType switch
    {
        JsonTokenType.True => true,
        JsonTokenType.False => false,
        _ => Expected("true or false without quotes"),
    };

    public int Whole()
    {
        var (offset, value) = (Offset, Number());
        if (decimal.IsInteger(value) && Math.Abs(value) <= int.MaxValue) return (int)value;
        Fail(offset, $"{Wording.Number(value)} will not do. Give a whole number up to {int.MaxValue}.");
        return 1;
    }

    /// <summary>A number of the time unit, or a date-time.</summary>
    public decimal Time()
    {
        if (reader.TokenType == JsonTokenType.Number)
        {
            if (!RefusesNumericTimes) return Number();
            Fail(Offset,
                $"{Shown()} is a number among date-times. Write a date-time, or give the \"start\" that it counts from.");
        }
        else if (!IsText || !Moment.TryParse(String(), out var moment))
        {
            Expected("a number without quotes, or a real date-time such as \"2026-03-02T06:00\"");
        }
        else
        {
            if (times.TryConvert(moment, out var time, out var error)) return time;
            Fail(Offset, error);
        }

        return 0;
    }

    /// <summary>The index of one of the words, in any letter case; 0 in place of another word.</summary>
    public int Choice(string what, string[] words)
    {
        if (!IsText && !Expected($"{what} in double quotes")) return 0;
        var word = String();
        var index = Array.FindIndex(words, known => known.Equals(word, StringComparison.OrdinalIgnoreCase));
        if (index < 0) Fail(Offset, $"{Wording.Quote(word)} is not {what}.{Wording.Suggest(word, words)}");
        return Math.Max(0, index);
    }

    /// <summary>An object from measures to numbers.</summary>
    public Dictionary<Measure, decimal> Measures()
    {
        var fields = new JsonFields("a set of measures", 0, [.. MeasureNames.All]);
        var values = new Dictionary<Measure, decimal>();
        for (var cursor = Object(fields); Next(ref cursor) is { } name;) values[MeasureNames.Find(name)!.Value] = Number();
        return values;
    }

    /// <summary>So many entries of a list; null at the first error.</summary>
    private List<T>? SoundEntries<T>(JsonValueReader<T> read, int count)
    {
        var items = new List<T>(count);
        try
        {
            while (items.Count < count && ErrorCount == 0 && reader.Read()) items.Add(read(ref this));
        }
        catch (InputException)
        {
            return null;
        }

        return ErrorCount == 0 ? items : null;
    }

    private void Refuse(ref JsonCursor cursor, int index)
    {
        var (fields, name) = (cursor.Fields, TextOf(ref reader) ?? "?");
        if (index >= 0)
        {
            source.Fail(Offset, $"The field \"{name}\" is given twice. Keep one.");
        }
        else if (fields.Nearest(name) is { } nearest)
        {
            cursor.Misspelt |= 1 << Array.IndexOf(fields.Names, nearest);
            source.Fail(Offset, $"{Wording.Quote(name)} is not a field of {fields.Kind}. Did you mean \"{nearest}\"?", nearest);
        }
        else
        {
            source.Fail(Offset,
                $"{Wording.Quote(name)} is not a field of {fields.Kind}. Known: {string.Join(", ", fields.Names)}.");
        }

        reader.Skip();
    }

    private string String()
    {
        if (TextOf(ref reader) is { } text) return text;
        Fail(Offset, $"{Shown()} holds half of a \\u pair, which is no character. Remove that escape.");
        return Raw();
    }

    private readonly string Raw() => Encoding.UTF8.GetString(reader.ValueSpan);

    private readonly string Shown() => reader.TokenType switch
    {
        JsonTokenType.StartObject => "An object",
        JsonTokenType.StartArray => "A list",
        JsonTokenType.String or JsonTokenType.PropertyName => Wording.Quote(Raw()),
        _ => Wording.Quote(Raw()).Trim('"'),
    };

    /// <summary>Notes a value of the wrong kind, and passes over it. Always false.</summary>
    private bool Expected(string wanted)
    {
        Fail(Offset, $"{Shown()} will not do here. Give {wanted}.");
        reader.Skip();
        return false;
    }
}

/// <summary>A place in a list, after so many entries, from which a reader can go on.</summary>
internal readonly record struct JsonBookmark(long Offset, JsonReaderState State, int Entries);

/// <summary>How far the reading of one object has come. The masks have a bit for each field.</summary>
internal record struct JsonCursor(JsonFields Fields, long Start)
{
    public bool IsOpen { get; init; }

    public int Seen { get; set; }

    public int Misspelt { get; set; }
}
