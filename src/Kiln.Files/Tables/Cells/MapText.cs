namespace Kiln.Files;

/// <summary>Numbers by name in one cell, such as <c>F1=3; F2=4.5</c>.</summary>
internal static class MapText
{
    public static string? Join(IReadOnlyDictionary<string, decimal>? numbers) =>
        numbers is null ? null : numbers.Count == 0 ? ListText.None : string.Join("; ", numbers.Select(entry =>
            ListText.Join([entry.Key]) == entry.Key ? $"{entry.Key}={Wording.Number(entry.Value)}"
                : $"\"{entry.Key.Replace("\"", "\"\"")}={Wording.Number(entry.Value)}\""));

    /// <summary>The names with their numbers as written; null where an entry has no number.</summary>
    public static List<(string Name, string Number)>? Split(string text)
    {
        var entries = new List<(string, string)>();
        foreach (var (item, isQuoted) in ListText.Entries(text))
        {
            var sign = item.LastIndexOf('=');
            if (sign < 0) return null;
            entries.Add((isQuoted ? item[..sign] : item[..sign].TrimEnd(), item[(sign + 1)..].Trim()));
        }

        return entries;
    }
}
