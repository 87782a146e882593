namespace Kiln.Files;

/// <summary>The units that headers and cells name.</summary>
internal static class Units
{
    public static int? Seconds(string? unit) => unit?.ToLowerInvariant().TrimEnd('.') switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" or "sek" or "sekunden" => 1,
        "m" or "min" or "mins" or "minute" or "minutes" or "minuten" => 60,
        "h" or "hr" or "hrs" or "hour" or "hours" or "std" or "stunde" or "stunden" or "hur" => 3_600,
        "d" or "day" or "days" or "tage" or "tagen" => 86_400,
        "wk" or "week" or "weeks" or "wochen" => 604_800,
        _ => null,
    };

    public static TimeUnit Time(int seconds) =>
        seconds switch { 1 => TimeUnit.Second, 60 => TimeUnit.Minute, 3_600 => TimeUnit.Hour, _ => TimeUnit.Day };

    public static string Name(TimeUnit unit) => unit.ToString().ToLowerInvariant();

    private static decimal? Kilograms(string? unit) => unit?.ToLowerInvariant() switch
    {
        "g" => 0.001m,
        "kg" or "kgs" => 1,
        "t" or "tonne" or "tonnes" => 1_000,
        "lb" or "lbs" => 0.45359237m,
        _ => null,
    };

    public static decimal? Kilowatts(string? unit) =>
        unit?.ToLowerInvariant() switch { "w" => 0.001m, "kw" => 1, "mw" => 1_000, _ => null };

    public static bool IsKnown(string unit) =>
        Seconds(unit) is not null || Kilograms(unit) is not null || Kilowatts(unit) is not null;
}
