using System.Text.Json;

namespace Kiln.Files;

/// <summary>Matches byte offsets in a JSON file with paths such as <c>jobs[3].size</c>, for the few that errors name.</summary>
internal sealed class JsonPlaces
{
    private readonly Dictionary<long, (string Path, string Owner)> paths = [];
    private readonly Dictionary<string, long> offsets = [];
    private readonly HashSet<string> wanted;
    private readonly long[] marks;

    private JsonPlaces(IEnumerable<long> offsets, IEnumerable<string> paths) =>
        (marks, wanted) = ([.. offsets.Order()], [.. paths.SelectMany(Lineage)]);

    public static JsonPlaces Find(JsonSource source, IEnumerable<long> offsets, IEnumerable<string> paths)
    {
        var places = new JsonPlaces(offsets, paths);
        var reader = source.Open();
        reader.Read();
        places.Visit(ref reader, "");
        return places;
    }

    /// <summary>A path, then those of the things that hold it.</summary>
    public static IEnumerable<string> Lineage(string path)
    {
        for (; path.Length > 0; path = path[..Math.Max(0, path.AsSpan().LastIndexOfAny('.', '['))]) yield return path;
    }

    /// <summary>The path of a token, or of a field of the object that the token opens or is a name in.</summary>
    public string PathAt(long offset, string? field = null) =>
        !paths.TryGetValue(offset, out var place) ? "" : field is null ? place.Path : Join(place.Owner, field);

    /// <summary>
    /// Where the value, or else the nearest thing that would hold it, begins. Past the end where there is none.
    /// </summary>
    public long OffsetOf(string path) =>
        Lineage(path).Where(offsets.ContainsKey).Select(known => offsets[known]).FirstOrDefault(long.MaxValue);

    private static string Join(string path, string field) => path.Length == 0 ? field : $"{path}.{field}";

    private void Visit(ref Utf8JsonReader reader, string path)
    {
        var start = reader.TokenStartIndex;
        Mark(start, path, path);
        if (wanted.Contains(path)) offsets.TryAdd(path, start);
        if (reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.StartArray)) return;

        var after = reader;
        after.Skip();
        var next = ~Array.BinarySearch(marks, start + 1);
        if (path.Length > 0 && !wanted.Contains(path) && next >= 0
            && (next == marks.Length || marks[next] > after.TokenStartIndex))
        {
            reader = after;
            return;
        }

        for (var index = 0; reader.Read() && reader.TokenStartIndex < after.TokenStartIndex; index++)
        {
            if (reader.TokenType != JsonTokenType.PropertyName)
            {
                Visit(ref reader, $"{path}[{index}]");
                continue;
            }

            var name = JsonInput.TextOf(ref reader) ?? "?";
            var child = Join(path, Wording.Printable(name.Length > 80 ? name[..77] + "..." : name));
            Mark(reader.TokenStartIndex, child, path);
            reader.Read();
            Visit(ref reader, child);
        }
    }

    private void Mark(long offset, string path, string owner)
    {
        if (Array.BinarySearch(marks, offset) >= 0) paths[offset] = (path, owner);
    }
}
