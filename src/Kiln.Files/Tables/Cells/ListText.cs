using System.Text.RegularExpressions;

namespace Kiln.Files;

/// <summary>Several ids in one cell, such as <c>F1; F2</c>. An id that holds a separator stands in quotation marks.</summary>
internal static partial class ListText
{
    /// <summary>The list with nothing in it. An empty cell means no limit, which is the opposite.</summary>
    public const string None = "(none)";

    public static string Join(IReadOnlyList<string> ids) => ids.Count == 0 ? None : string.Join("; ", ids.Select(id =>
        id.AsSpan().IndexOfAny(";,|\n\"") >= 0 || id == None || MeansAll(id) || id.Trim() != id
            ? $"\"{id.Replace("\"", "\"\"")}\"" : id));

    /// <summary>The ids, or null for all.</summary>
    public static List<string>? Split(string text, Names known)
    {
        if (text == None) return [];
        if (text.Length == 0 || (MeansAll(text) && !known.Has(text))) return null;
        var ids = Items(text.AsSpan().ContainsAny(";|\n") ? Strong() : Commas(), text);
        if (!ids.TrueForAll(known.Has) && !known.IsOpen)
        {
            List<string>[] readings =
                [[text], Items(Strong(), text.Replace(',', ';')), [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries)]];
            ids = readings.FirstOrDefault(reading => reading.Count > 0 && reading.TrueForAll(known.Has)) ?? ids;
        }

        return ids.Count == 0 ? null : ids.ConvertAll(known.Resolve);
    }

    /// <summary>The entries as written, between semicolons, and whether each was in quotation marks.</summary>
    public static List<(string Text, bool IsQuoted)> Entries(string text) => text == None ? [] :
    [
        .. Strong().Matches(text).Select(match =>
            match.Groups[1].Success ? (match.Groups[1].Value.Replace("\"\"", "\""), true) : (match.Value.Trim(), false)),
    ];

    private static bool MeansAll(string text) => text.Length <= 3 && text.ToUpperInvariant() is "ALL" or "ANY" or "*";

    private static List<string> Items(Regex item, string text) =>
    [
        .. item.Matches(text)
            .Select(match => match.Groups[1].Success ? match.Groups[1].Value.Replace("\"\"", "\"") : match.Value.Trim()),
    ];

    [GeneratedRegex("""
        "((?>[^"]+|"")+)"|[^;|\s][^;|\n]*
        """)]
    private static partial Regex Strong();

    [GeneratedRegex("""
        "((?>[^"]+|"")+)"|[^,\s][^,]*
        """)]
    private static partial Regex Commas();
}
