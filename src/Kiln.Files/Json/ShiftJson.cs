using System.Globalization;
using System.Text.Json;

namespace Kiln.Files;

/// <summary>A machine's weekly working time.</summary>
internal static class ShiftJson
{
    private const string EndOfDay = "24:00";

    /// <summary>In the order of <see cref="Staffing"/>.</summary>
    public static readonly string[] Staffings = ["throughout", "toLoad", "toLoadAndUnload"];

    /// <summary>In the order of <see cref="DayOfWeek"/>.</summary>
    private static readonly string[] Days = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];

    private static readonly string[] DaysAndFullNames = [.. Days, .. Enum.GetNames<DayOfWeek>()];
    private static readonly string[] Formats = ["H:mm", "H:mm:ss.FFFFFFF"];
    private static readonly JsonFields Fields = new("a shift", 2, "from", "to", "days");

    public static Shift Read(ref JsonInput json)
    {
        var shift = new Shift { From = default, To = default };
        for (var cursor = json.Object(Fields); json.Next(ref cursor) is { } field;)
        {
            switch (field)
            {
                case "from": shift = shift with { From = TimeOfDay(ref json, isEnd: false) }; break;
                case "to": shift = shift with { To = TimeOfDay(ref json, isEnd: true) }; break;
                case "days": shift = shift with { Days = json.List(Day) }; break;
            }
        }

        return shift;
    }

    public static void Write(Utf8JsonWriter writer, Shift shift)
    {
        writer.Texts("days", shift.Days?.Select(day => Days[(int)day]).ToList());
        writer.Text("from", Format(shift.From));
        writer.Text("to", shift.To == TimeOnly.MinValue ? EndOfDay : Format(shift.To));
    }

    private static DayOfWeek Day(ref JsonInput json) => (DayOfWeek)(json.Choice("a day", DaysAndFullNames) % Days.Length);

    private static TimeOnly TimeOfDay(ref JsonInput json, bool isEnd)
    {
        var errors = json.ErrorCount;
        var text = json.Text();
        var isMidnight = text is EndOfDay or EndOfDay + ":00";
        if (isMidnight && isEnd) return TimeOnly.MinValue;
        if (TimeOnly.TryParseExact(text, Formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)) return time;
        if (json.ErrorCount == errors)
        {
            json.Fail(json.Offset, isMidnight
                ? "A shift cannot begin at 24:00. Write \"00:00\", and name the next day."
                : $"{Wording.Quote(text)} is not a time of day. Give one such as \"06:00\".");
        }

        return default;
    }

    private static string Format(TimeOnly time) =>
        time.ToString(time.Ticks % TimeSpan.TicksPerMinute == 0 ? "HH:mm" : "HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);
}
