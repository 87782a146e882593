using System.Globalization;

namespace Kiln.Cli;

/// <summary>Numbers as people read them.</summary>
internal static class Figures
{
    public static string Short(double value) =>
        value.ToString(Math.Abs(value) < 1 ? "0.####" : "0.##", CultureInfo.InvariantCulture);

    public static string Fixed(double value, int places) => value.ToString($"F{places}", CultureInfo.InvariantCulture);

    /// <summary>A share, such as <c>3.5 %</c>. A small one keeps enough places not to read as zero.</summary>
    public static string Percent(double share) =>
        share is > 0 and < 0.00005 ? "under 0.01 %" : $"{Fixed(100 * share, Math.Abs(share) is > 0 and < 0.01 ? 2 : 1)} %";

    /// <summary>A share that the user gave, such as <c>10 %</c>.</summary>
    public static string Share(decimal share) => $"{Wording.Number(100 * share)} %";

    public static string Count(int count, string one, string? many = null) => $"{count} {(count == 1 ? one : many ?? one + "s")}";

    /// <summary>A length of time, such as <c>3.5 h</c>.</summary>
    public static string Duration(decimal value, TimeUnit unit) =>
        $"{Short((double)value)} {unit switch { TimeUnit.Second => "s", TimeUnit.Minute => "min", TimeUnit.Day => "d", _ => "h" }}";

    /// <summary>A user's text, safe to print and no longer than this. It keeps its end, where a plant's names differ.</summary>
    public static string Name(string text, int width = 24)
    {
        var printable = Wording.Printable(text);
        if (printable.Length <= width) return printable;
        var (head, tail) = (printable[..(width / 4)], printable[^(width - (width / 4) - 3)..]);
        return (char.IsHighSurrogate(head[^1]) ? head[..^1] : head) + "..." + (char.IsLowSurrogate(tail[0]) ? tail[1..] : tail);
    }
}
