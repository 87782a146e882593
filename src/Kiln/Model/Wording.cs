using System.Globalization;
using System.Text;

namespace Kiln;

/// <summary>Puts users' values into messages.</summary>
internal static class Wording
{
    /// <summary>
    /// Up to eight places, without trailing zeros. Large tables call it for each cell, and a format string is slower.
    /// </summary>
    public static string Number(decimal value)
    {
        Span<char> text = stackalloc char[32];
        Math.Round(value, 8, MidpointRounding.AwayFromZero)
            .TryFormat(text, out var length, default, CultureInfo.InvariantCulture);
        return new(value.Scale == 0 ? text[..length] : text[..length].TrimEnd('0').TrimEnd('.'));
    }

    public static string Quote(string text) => $"\"{Printable(text.Length > 80 ? text[..77] + "..." : text)}\"";

    /// <summary>The first few names, quoted.</summary>
    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(4).Select(Quote)) + (names.Count > 4 ? $" and {names.Count - 4} more" : "");

    /// <summary>Spells out control and direction characters, which a terminal would obey.</summary>
    public static string Printable(string text)
    {
        var result = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            if (char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069'))
                result.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}");
            else
                result.Append(c);
        }

        return result.ToString();
    }

    /// <summary>A sentence, with its leading space, that offers the nearest known word or else a few of them.</summary>
    public static string Suggest(string word, IEnumerable<string> known)
    {
        var words = known.Take(2_000).ToList();
        if (Nearest(word, words) is { } nearest) return $" Did you mean {Quote(nearest)}?";
        return words.Count == 0
            ? "" : $" Known: {string.Join(", ", words.Take(14).Select(Quote))}{(words.Count > 14 ? ", ..." : ".")}";
    }

    public static string? Nearest(string word, IEnumerable<string> known)
    {
        if (word.Length > 100) return null;
        var best = (string?)null;
        var least = Math.Max(2, word.Length / 2) + 1;
        foreach (var other in known.Where(other => other.Length <= 100))
        {
            var distance = EditDistance(word.ToUpperInvariant(), other.ToUpperInvariant());
            if (distance < least)
            {
                best = other;
                least = distance;
            }
        }

        return best;
    }

    private static int EditDistance(string a, string b)
    {
        Span<int> row = stackalloc int[b.Length + 1];
        for (var j = 0; j <= b.Length; j++) row[j] = j;
        for (var i = 1; i <= a.Length; i++)
        {
            var diagonal = row[0];
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
                (diagonal, row[j]) =
                    (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (a[i - 1] == b[j - 1] ? 0 : 1)));
        }

        return row[b.Length];
    }
}
