using static Kiln.Files.OptionValue;

namespace Kiln.Files;

/// <summary>The options for a file of electricity prices.</summary>
internal static class PriceOptionRows
{
    // Many more spellings are understood than offered, so the text goes to the reader as it is.
    private static readonly OptionValue<string> PriceUnit = new(ValueKind.Choice, "kWh|MWh|p/kWh", text => text)
    {
        Choices = [new("kWh", "per kWh"), new("MWh", "per MWh"), new("p/kWh", "cents per kWh")],
    };

    private static readonly OptionValue<bool> Stamps = Choice<bool>(
        [new("start", "the start of its period"), new("end", "the end of its period")],
        text => text switch { "start" => false, "end" => true, _ => null });

    public static OptionGroup<ReadOptions> All { get; } = new()
    {
        {
            OptionNames.Prices, OptionValue.File(), "Electricity prices, in place of the problem's tariff",
            (options, file) => options with { Prices = file }, "Electricity prices"
        },
        {
            OptionNames.PriceZone, Text("ZONE"), "The market area or the column, where the prices cover several",
            (options, zone) => options with { PriceZone = zone }, options => options.PriceZone, "Price zone"
        },
        {
            OptionNames.PriceUnit, PriceUnit, "The unit of prices that state none",
            (options, unit) => options with { PriceUnit = unit }, options => options.PriceUnit, "Unit of prices"
        },
        {
            OptionNames.PriceTimeZone, OptionValue.Zone(), "The zone of a price file's times, where the file does not say",
            (options, zone) => options with { PriceTimeZone = zone }, options => options.PriceTimeZone, "Time zone of prices"
        },
        {
            OptionNames.PriceStamps, Stamps, "Whether a price's one time is the start or the end of its period",
            (options, atEnd) => options with { PricesStampedAtEnd = atEnd }, options => options.PricesStampedAtEnd,
            "A price's time marks"
        },
    };
}
