using System.Text;
using System.Text.Json;

namespace Kiln.Files;

/// <summary>
/// A quick first pass over a file. It refuses bad syntax, a later version and sizes past the limits before anything is
/// built, and finds the clock's fields, which may follow the times that depend on them.
/// </summary>
internal sealed class JsonSurvey
{
    /// <summary>The newest format that this release reads, and the one that it writes.</summary>
    public const int Version = 1;

    /// <summary>No list needs more entries than a full table of setups has.</summary>
    private const int MaxEntries = Limits.FamiliesWithSetups * Limits.FamiliesWithSetups;

    private const int JobsInAPart = 16_384;

    private readonly JsonSource source;
    private readonly Dictionary<string, (long Offset, string? Text)> fields = [];

    public JsonSurvey(JsonSource source)
    {
        this.source = source;
        var reader = source.Open();
        try
        {
            Walk(ref reader);
        }
        catch (JsonException error)
        {
            throw source.Refuse(error);
        }
    }

    /// <summary>The jobs' releases that are date-times.</summary>
    public List<Moment> Releases { get; } = [];

    /// <summary>Places in the list of jobs: at its start, between its parts, and after it.</summary>
    public List<JsonBookmark> JobBookmarks { get; } = [];

    public bool IsInWholeSeconds { get; private set; }

    /// <summary>Whether the outermost object has this field.</summary>
    public bool Has(string field) => fields.ContainsKey(field);

    /// <summary>The text of a field of the outermost object, and where it is.</summary>
    public (long Offset, string? Text) this[string field] => fields.GetValueOrDefault(field);

    private void Walk(ref Utf8JsonReader reader)
    {
        reader.Read();
        if (reader.TokenType != JsonTokenType.StartObject)
            throw source.Refuse(
                reader.TokenStartIndex,
                    "The file must hold one object in { }, such as { \"machines\": [...], \"jobs\": [...] }.");
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = JsonInput.TextOf(ref reader) ?? "";
            reader.Read();
            if (fields.Count < Limits.Errors)
                fields.TryAdd(name,
                    (reader.TokenStartIndex, reader.TokenType == JsonTokenType.String ? JsonInput.TextOf(ref reader) : null));
            if (name == "wholeSeconds") IsInWholeSeconds = reader.TokenType == JsonTokenType.True;
            if (name == "version") RequireVersion(ref reader);
            if (reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject) Walk(ref reader, name);
        }

        // Anything after the object is a syntax error.
        reader.Read();
    }

    private void Walk(ref Utf8JsonReader reader, string name)
    {
        var limit = name switch
        {
            "jobs" => Limits.Jobs,
            "machines" => Limits.Machines,
            "families" => Limits.Families,
            _ => MaxEntries,
        };
        var (isJobs, isRelease) = (name == "jobs", false);
        Span<int> counts = stackalloc int[JsonSource.MaxDepth + 2];
        var marksJobs = isJobs && reader.TokenType == JsonTokenType.StartArray && JobBookmarks.Count == 0;
        if (marksJobs) JobBookmarks.Add(new(reader.BytesConsumed, reader.CurrentState, 0));
        while (reader.Read() && reader.CurrentDepth is > 1 and var depth)
        {
            var token = reader.TokenType;
            if (marksJobs && token == JsonTokenType.EndObject && depth == 2 && counts[depth] % JobsInAPart == 0)
                JobBookmarks.Add(new(reader.BytesConsumed, reader.CurrentState, counts[depth]));
            if (token is JsonTokenType.EndObject or JsonTokenType.EndArray) continue;
            if (token == JsonTokenType.PropertyName)
            {
                isRelease = isJobs && depth == 3 && reader.ValueSpan.SequenceEqual("release"u8);
                continue;
            }

            if (depth >= JsonSource.MaxDepth)
                throw source.Refuse(reader.TokenStartIndex,
                    $"The file nests deeper than the limit of {JsonSource.MaxDepth} levels. No Kiln file needs to.");
            counts[depth + 1] = 0;
            if (++counts[depth] > (depth == 2 ? limit : MaxEntries))
            {
                throw source.Refuse(reader.TokenStartIndex,
                    $"{Wording.Quote(name)} holds more than the limit of {counts[depth] - 1} entries. Plan the work in parts.");
            }

            if (isRelease && token == JsonTokenType.String && Moment.TryParse(JsonInput.TextOf(ref reader), out var moment))
                Releases.Add(moment);
            isRelease = false;
        }

        if (marksJobs) JobBookmarks.Add(new(reader.BytesConsumed, reader.CurrentState, counts[2]));
    }

    private void RequireVersion(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.Number || (reader.TryGetDecimal(out var version) && version <= Version)) return;
        var given = Wording.Quote(Encoding.UTF8.GetString(reader.ValueSpan)).Trim('"');
        throw source.Refuse(reader.TokenStartIndex,
            $"The file has format version {given}, and this Kiln reads version {Version}. Update Kiln.");
    }

    /// <summary>Reads a version field. A later version never gets this far.</summary>
    public static void ReadVersion(ref JsonInput json)
    {
        var (offset, version) = (json.Offset, json.Number());
        if (version != Version) json.Fail(offset, $"There is no format version {Wording.Number(version)}. Write {Version}.");
    }
}
