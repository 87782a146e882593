using System.Text.RegularExpressions;

namespace Kiln.Files;

/// <summary>What a price file leaves unsaid, but its publisher is known to mean.</summary>
/// <param name="Market">The zone of the market's wall clock, and of the file's times unless they say otherwise.</param>
internal sealed partial record PriceSource(string Market)
{
    public const string Utc = "UTC";
    private const string Central = "Europe/Berlin";
    private const decimal PerMegawattHour = 0.001m;

    /// <summary>Turns the prices into prices per kilowatt-hour; null where the unit must be stated.</summary>
    public decimal? Factor { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>Whether the price is that of an area whose own clocks differ from the file's.</summary>
    public bool IsElsewhere { get; init; }

    /// <summary>Octopus's export has no unit, and the same layout is offered in pence and in pounds.</summary>
    public static PriceSource Agile { get; } = new("Europe/London");

    /// <summary>The publisher whose layout this is, if it is known.</summary>
    public static PriceSource? Of(Table table, Column price, bool hasHeader)
    {
        var keys = table.Columns.Select(column => Header.KeyOf(column.Header)).ToList();
        var first = table.Rows[0];
        if (!hasHeader)
        {
            return table.Has("zone") && first[0].Text.EndsWith('Z') && DateText.TimeOfDay(first[1].Text) is not null
                && first[2].Text.Length == 1 ? Agile : null;
        }

        // AEMO keeps eastern standard time all year, in every state.
        if (keys.Contains("settlementdate") && keys.Contains("rrp"))
            return new("Australia/Brisbane") { Factor = PerMegawattHour };

        // Energinet.
        if (keys.Contains("pricearea") && (keys.Contains("hourdk") || keys.Contains("timedk")))
            return new("Europe/Copenhagen") { Factor = PerMegawattHour };

        // Nord Pool gives Central European time for every area.
        if (keys.Contains("deliverystartcet")
            || PriceTable.Titles(table).Any(title => title.StartsWith("Elspot", StringComparison.Ordinal)))
        {
            return new(Central)
            {
                Factor = PerMegawattHour,
                DateOrder = Files.DateOrder.DayFirst,
                IsElsewhere = PriceColumns.Words(price.Header)[0] is "fi" or "ee" or "lv" or "lt" or "uk" or "bg" or "tel",
            };
        }

        // SMARD gives German time for every country.
        var isLikeSmard = keys is ["datumvon" or "startdate", ..]
            or ["datum", "anfang" or "uhrzeit", ..] or ["date", "start" or "timeofday", ..];
        return isLikeSmard && price.Header.Contains("[€/MWh]") ? new(Central) : null;
    }

    public static bool IsUtc(Column column) => ZoneOf(column) == Utc;

    /// <summary>The zone that a header states, as in <c>HourUTC</c>, <c>Start (CET)</c> or <c>Time (UTC+1)</c>.</summary>
    public static string? ZoneOf(Column column)
    {
        if (column.Unit?.Contains('/') == true && Zone.TryFind(column.Unit, out var named, out _)) return named.Id;
        var words = PriceColumns.Words($"{column.Header} {column.Unit}");

        // The zone database gives these zones the opposite sign.
        if (FixedOffset().Match(column.Header) is { Success: true } offset && !words.Intersect(["cest", "eest", "mesz"]).Any())
            return $"Etc/GMT{(offset.Groups[1].Value == "+" ? "-" : "+")}{offset.Groups[2].Value}";
        return words.Contains("bst") ? "Europe/London" : words.Select(word => word switch
        {
            "utc" or "gmt" => Utc,
            "cet" or "cest" or "mez" or "mesz" => Central,
            "eet" or "eest" => "Europe/Helsinki",
            "wet" => "Europe/Lisbon",
            "aest" => "Australia/Brisbane",
            _ => null,
        }).FirstOrDefault(id => id is not null);
    }

    [GeneratedRegex(@"(?:UTC|GMT) ?([-+])0?(1[0-2]|[1-9])(?::?00)?(?![:0-9])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FixedOffset();
}
