using System.Globalization;
using System.Text.RegularExpressions;

namespace Kiln.Files;

/// <summary>Numbers and durations as people write them.</summary>
internal static partial class NumberText
{
    private const decimal Largest = 1e18m;

    /// <summary>Whether an export wrote a word where it had no value.</summary>
    public static bool IsBlank(string text) => text.Length == 0 || (text.Length <= 4 && !char.IsAsciiDigit(text[^1])
        && text.ToUpperInvariant() is "-" or "--" or "\u2013" or "\u2014" or "N/A" or "NA" or "N/E" or "NULL" or "NONE" or "\\N");

    /// <summary>Whether the only mark could be either kind, as in <c>1,234</c>.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> text)
    {
        text = text.TrimStart("+-\u2212");
        return text.Length is >= 5 and <= 7 && text[^4] is '.' or ',' && text[0] != '0' && IsDigits(text[..^4])
            && IsDigits(text[^3..]);
    }

    /// <summary>The decimal mark that a number proves, if any.</summary>
    public static char? MarkOf(ReadOnlySpan<char> text)
    {
        var last = text.LastIndexOfAny('.', ',');
        if (last < 0 || IsAmbiguous(text)) return null;
        return text.Count(text[last]) == 1 ? text[last] : text[last] == '.' ? ',' : '.';
    }

    /// <summary>Reads a number whose decimal mark is known. Other marks must part the digits in thousands.</summary>
    public static decimal? Parse(string text, char mark)
    {
        if (text.Length > 60) return null;
        if (Simple(text, mark) is { } simple) return simple;
        if (mark != '.' || !TryPlain(text, out var value))
        {
            var bare = text.Replace('\u2212', '-').Replace('\u2013', '-');
            var point = bare.IndexOf(mark);
            var whole = point < 0 ? bare : bare[..point];
            if (Grouped().IsMatch(whole)) whole = string.Concat(whole.Where(c => char.IsAsciiDigit(c) || c == '-'));
            else if (whole.Contains('.')) return null;
            if (!TryPlain(point < 0 ? whole : $"{whole}.{bare[(point + 1)..]}", out value)) return null;
        }

        return Math.Abs(value) <= Largest ? value : null;
    }

    /// <summary>Turns the full-width digits and brackets of East Asian keyboards into plain ones.</summary>
    public static string Narrow(string text) => !text.AsSpan().ContainsAnyInRange('\uff01', '\uff5e') ? text
        : string.Concat(text.Select(c => c is >= '\uff01' and <= '\uff5e' ? (char)(c - 0xFEE0) : c));

    /// <summary>The same number with plain digits, and with its minus in front where accountants wrote (4) or 4-.</summary>
    public static string Plain(string text) => Narrow(text) switch
    {
        ['(', >= '0' and <= '9', .., ')'] and var bracketed => "-" + bracketed[1..^1],
        [>= '0' and <= '9', .., '-'] and var trailing => "-" + trailing[..^1],
        var plain => plain,
    };

    /// <summary>Drops a currency sign from either end.</summary>
    public static string WithoutCurrency(string text) =>
        text.Length == 0 || (text[0] < 128 && text[0] != '$' && char.IsAsciiDigit(text[^1])) ? text
            : text.Trim('€', '$', '£', '¥').Trim();

    /// <summary>The seconds in <c>1:30</c>, <c>1:30:15</c>, <c>90 min</c>, <c>1h 30m</c> or <c>PT1H30M</c>.</summary>
    public static decimal? Seconds(string text, bool minutesFirst, Func<string, decimal?> number)
    {
        if (text.Length > 60) return null;
        if (Colons().Match(text) is { Success: true } match)
        {
            decimal Part(int i) =>
                match.Groups[i].Success ? decimal.Parse(match.Groups[i].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                    : 0;
            var seconds = minutesFirst && !match.Groups[4].Success ? (Part(2) * 60) + Part(3)
                : (Part(2) * 3_600) + (Part(3) * 60) + Part(4);
            return (text[0] == '-' ? -1 : 1) * ((Part(1) * 86_400) + seconds);
        }

        if (IsoPeriod().IsMatch(text)) text = text[1..].Replace("T", "");
        if (Spelt().Match(text) is not { Success: true } spelt) return null;
        decimal? sum = 0;
        foreach (var (amount, unit) in spelt.Groups[1].Captures.Zip(spelt.Groups[2].Captures))
            sum += number(amount.Value) * Units.Seconds(unit.Value);
        return sum;
    }

    // Nearly every number is a few digits with at most a decimal mark.
    private static decimal? Simple(string text, char mark)
    {
        if (text.Length is 0 or > 9) return null;
        var (digits, point) = (0, -1);
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i])) digits = (digits * 10) + text[i] - '0';
            else if (text[i] == mark && point < 0 && i > 0) point = i;
            else return null;
        }

        return new(digits, 0, 0, isNegative: false, (byte)(point < 0 ? 0 : text.Length - point - 1));
    }

    private static bool TryPlain(string text, out decimal value) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');

    // The second form is the Indian one: 1,23,456.
    [GeneratedRegex(@"^[-+]?[1-9]([0-9]{0,2}([., '\u2019\u00a0\u202f\u2009])[0-9]{3}(\2[0-9]{3})*|[0-9]?(,[0-9]{2})+,[0-9]{3})$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^-?(?:([0-9]{1,6}) ?(?:d|days?),? )?([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]{1,9})?))?(?: ?h)?$")]
    private static partial Regex Colons();

    [GeneratedRegex(@"^P([0-9.]+D)?(T([0-9.]+[HMS])+)?$")]
    private static partial Regex IsoPeriod();

    [GeneratedRegex(@"^(?:([0-9][0-9.,]*)\s*([A-Za-z]+)\.?\s*){1,4}$")]
    private static partial Regex Spelt();
}
