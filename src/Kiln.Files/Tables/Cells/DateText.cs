using System.Globalization;
using System.Text.RegularExpressions;

namespace Kiln.Files;

/// <summary>A date-time as it was written, before it is known whether the day or the month comes first.</summary>
internal readonly partial record struct DateText(int Year, int First, int Second, DateOrder? Order, TimeSpan Time,
    TimeSpan? Offset)
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Clock = @"(?<h>[0-9]{1,2})([:.](?<min>[0-9]{2})([:.](?<s>[0-9]{2}([.,][0-9]{1,9})?))?|(?=\s*[ap]\.?m))"
        + @"\s*((?<half>[ap])\.?m\.?)?";

    private static readonly string[] Months =
    [
        "january januar", "february februar", "march märz mrz", "april", "may mai", "june juni", "july juli", "august",
        "september", "october oktober", "november", "december dezember",
    ];

    /// <summary>The order that the date itself proves, as 25/03/2024 does.</summary>
    public DateOrder? Proves =>
        Order is not null ? null : First > 12 ? DateOrder.DayFirst : Second > 12 ? DateOrder.MonthFirst : null;

    /// <summary>Whether the two orders give different dates, and both exist.</summary>
    public bool IsAmbiguous => Order is null && Proves is null && First != Second;

    /// <summary>Null where there is no such day.</summary>
    public Moment? In(DateOrder order)
    {
        var (month, day) = (Order ?? order) == DateOrder.MonthFirst ? (First, Second) : (Second, First);
        if (Year is < 1000 or > 9000 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(Year, month)) return null;
        return new(new DateTime(Year, month, day) + Time, Offset);
    }

    public static DateText? Parse(string text)
    {
        if (text.Length is < 6 or > 60) return null;
        if (Moment.TryParse(text, out var iso))
            return new(iso.Local.Year, iso.Local.Month, iso.Local.Day, DateOrder.MonthFirst, iso.Local.TimeOfDay, iso.Offset);
        if (Numeric(text) is { } numeric) return numeric;
        if (!text.AsSpan(1).ContainsAny("-/ ") && text.AsSpan().Count('.') < 2 && !text.Contains('T')) return null;
        if (Written().Match(text) is not { Success: true } match) return null;
        int Number(string name) => int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture);
        var time = match.Groups["h"].Success ? TimeOf(match) : TimeSpan.Zero;
        var offset = match.Groups["zone"].Success ? OffsetOf(match.Groups["zone"].Value) : null;
        if (time is null || (match.Groups["zone"].Success && offset is null)) return null;
        var year = Number("y") is var written && match.Groups["y"].Length == 2 ? written + (written < 70 ? 2000 : 1900) : written;
        if (match.Groups["d"].Success)
        {
            var month = match.Groups["name"].Success ? MonthOf(match.Groups["name"].Value) : Number("m");
            return month == 0 ? null : new(year, month, Number("d"), DateOrder.MonthFirst, time.Value, offset);
        }

        return new(year, Number("a"), Number("b"), OrderOf(match.Groups["mark"].Value[0], Number("b")), time.Value, offset);
    }

    /// <summary>Whether a date is written without a time of day.</summary>
    public static bool IsDay(string text) => !text.Contains(':') && (text.Length <= 10 || !TimeWithoutColon().IsMatch(text));

    // No country writes the month first with points.
    private static DateOrder? OrderOf(char mark, int second) => mark == '.' && second <= 12 ? DateOrder.DayFirst : null;

    /// <summary>
    /// What spreadsheets save, as in 25.03.2026 14:30 or 3/25/2026 2:30:00 PM. The pattern is ten times slower.
    /// </summary>
    private static DateText? Numeric(ReadOnlySpan<char> text)
    {
        var half = text.EndsWith(" AM") ? 0 : text.EndsWith(" PM") ? 12 : -1;
        if (half >= 0) text = text[..^3];
        Span<int> parts = stackalloc int[6];
        var (count, mark) = (0, text[char.IsAsciiDigit(text[1]) ? 2 : 1]);
        ReadOnlySpan<char> marks = [mark, mark, ' ', ':', ':'];
        if (mark is not ('.' or '/' or '-')) return null;
        while (true)
        {
            var digits = 0;
            for (; digits < Math.Min(4, text.Length) && char.IsAsciiDigit(text[digits]); digits++)
                parts[count] = (parts[count] * 10) + text[digits] - '0';
            if (count == 2 ? digits != 4 : count > 3 ? digits != 2 : digits is not (1 or 2)) return null;
            if (digits == text.Length) break;
            if (count == 5 || text[digits] != marks[count++]) return null;
            text = text[(digits + 1)..];
        }

        if (count is < 2 or 3 || (half >= 0 && count == 2) || parts[3] > (half < 0 ? 23 : 12) || parts[4] > 59 || parts[5] > 59)
            return null;
        var time = new TimeSpan(half < 0 ? parts[3] : (parts[3] % 12) + half, parts[4], parts[5]);
        return new(parts[2], parts[0], parts[1], OrderOf(mark, parts[1]), time, null);
    }

    /// <summary>A time of day from 00:00 to 24:00, such as <c>6:30</c> or <c>10 pm</c>.</summary>
    public static TimeSpan? TimeOfDay(string text) => text.Length < 30 && ClockOnly().Match(text) is { Success: true } match
        && (text.Contains(':') || match.Groups["half"].Success) ? TimeOf(match) : null;

    private static TimeSpan? TimeOf(Match match)
    {
        decimal Part(string name) =>
            match.Groups[name].Success ? decimal.Parse(match.Groups[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                : 0;
        var (hour, minute, second) = (Part("h"), Part("min"), Part("s"));
        if (match.Groups["half"].Success)
        {
            if (hour > 12) return null;
            hour = (hour % 12) + (match.Groups["half"].Value is "p" or "P" ? 12 : 0);
        }

        var seconds = (hour * 3_600) + (minute * 60) + second;
        return minute >= 60 || second >= 60 || seconds > 86_400 ? null : new TimeSpan((long)(seconds * TimeSpan.TicksPerSecond));
    }

    private static TimeSpan? OffsetOf(string zone)
    {
        zone = zone.ToUpperInvariant();
        var sign = zone.AsSpan().IndexOfAny('+', '-');
        if (sign < 0)
        {
            int? hours = zone switch
            {
                "Z" or "UTC" or "GMT" or "WET" => 0,
                "CET" or "WEST" or "BST" => 1,
                "CEST" or "EET" => 2,
                "EEST" => 3,
                _ => null,
            };
            return hours is null ? null : TimeSpan.FromHours(hours.Value);
        }

        var digits = zone[(sign + 1)..].Replace(":", "");
        var number = int.Parse(digits, CultureInfo.InvariantCulture);
        var minutes = digits.Length <= 2 ? number * 60 : (number / 100 * 60) + (number % 100);
        return minutes > 14 * 60 ? null : TimeSpan.FromMinutes(zone[sign] == '-' ? -minutes : minutes);
    }

    private static int MonthOf(string name) =>
        1 + Array.FindIndex(Months,
            names => names.Split(' ').Any(month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase)));

    [GeneratedRegex(@"^((mo|tu|we|th|fr|sa|su|di|mi|do|so)[a-z]*\.?,?\s+)?("
        + @"(?<y>[0-9]{4})[-/.](?<m>[0-9]{1,2})[-/.](?<d>[0-9]{1,2})"
        + @"|(?<y>[0-9]{4})(?<m>[0-9]{2})(?<d>[0-9]{2})(T(?<h>[0-9]{2})(?<min>[0-9]{2})(?<s>[0-9]{2})?)?"
        + @"|(?<a>[0-9]{1,2})(?<mark>[-/.])\s?(?<b>[0-9]{1,2})\k<mark>\s?(?<y>[0-9]{4}|[0-9]{2})"
        + @"|(?<d>[0-9]{1,2})(st|nd|rd|th)?[-/. ]*(?<name>\p{L}{3,9})[-/., ]*(?<y>[0-9]{4}|[0-9]{2})"
        + @"|(?<name>\p{L}{3,9})[-. ]+(?<d>[0-9]{1,2})(st|nd|rd|th)?[-, ]+(?<y>[0-9]{4}))"
        + @"((T|,?\s+(at\s+)?)" + Clock + @")?"
        + @"((?<=[:T].*)\s*\(?(?<zone>(UTC|GMT)?[-+][0-9]{1,2}(:?[0-9]{2})?|[A-Z]{1,4})\)?)?$", Options)]
    private static partial Regex Written();

    [GeneratedRegex(@"[0-9]T[0-9]|[0-9]{2},?\s+[0-9]{1,2}\.[0-9]{2}|[0-9]\s*[ap]\.?m\b", Options)]
    private static partial Regex TimeWithoutColon();

    [GeneratedRegex("^" + Clock + "$", Options)]
    private static partial Regex ClockOnly();
}
