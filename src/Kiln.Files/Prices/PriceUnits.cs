using System.Text.RegularExpressions;

namespace Kiln.Files;

/// <summary>Turns a price into the main currency per kilowatt-hour.</summary>
internal static partial class PriceUnits
{
    public static Remedy Choices { get; } = new(OptionNames.PriceUnit, "kWh", "MWh", "p/kWh");

    /// <summary>The factor for a text that states a unit, such as <c>Price [EUR/MWh]</c>; null where it states none.</summary>
    public static decimal? FactorOf(string? text)
    {
        if (text is null || text.Length > 300 || Energy().Match(text) is not { Success: true } energy) return null;
        var factor = energy.Groups[1].Value is "k" or "K" ? 1 : 0.001m;
        return Hundredths().IsMatch(text[..energy.Index]) ? factor / 100 : factor;
    }

    public static decimal FactorOfOption(string text) =>
        FactorOf(text) ?? FactorOf(Hundredths().IsMatch(text) ? text + "/kWh" : null)
        ?? throw InputException.InOption(OptionNames.PriceUnit, $"{Wording.Quote(text)} is not a unit of price.", Choices);

    public static string Name(decimal factor) =>
        factor switch { 1 => "per kWh", 0.01m => "hundredths per kWh", 0.001m => "per MWh", _ => "hundredths per MWh" };

    [GeneratedRegex("([km])[ _-]?wh", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Energy();

    [GeneratedRegex(@"(?<!\p{L})(p|c|ct|cts|cents?|eurocents?|pence|ore|öre|øre|rp|¢)[\W_]*(per[\W_]*)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Hundredths();
}
