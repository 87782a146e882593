using System.CommandLine;
using System.Globalization;
using Kiln.Files;

namespace Kiln.Cli;

/// <summary>Makes options whose refusals name the value and the range, whatever the culture.</summary>
internal static class Define
{
    public const decimal MaxSeconds = SearchOptionRows.MaxSeconds;

    public static Option<string?> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<string[]> Repeated(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<long?> Whole(string name, string description, long least, long most) =>
        Parsed<long>(name, "N", description,
            text => ParseNumber(text, least, most) is { } value && decimal.IsInteger(value) ? (long)value : null,
            $"a whole number from {Wording.Number(least)} to {Wording.Number(most)}");

    public static Option<decimal?> Number(string name, string value, string description, decimal least, decimal most) =>
        Parsed(name, value, description, text => ParseNumber(text, least, most),
            $"a number from {Wording.Number(least)} to {Wording.Number(most)}");

    public static Option<TimeSpan?> Seconds(string name, string description) =>
        Parsed(name, "SECONDS", description, ParseSeconds, "a number of seconds from 0.001 to a year's worth, such as 2.5");

    public static TimeSpan? ParseSeconds(string text) =>
        ParseNumber(text, 0.001m, MaxSeconds) is { } seconds ? TimeSpan.FromSeconds((double)seconds) : null;

    private static decimal? ParseNumber(string text, decimal least, decimal most) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
            ? value
            : null;

    private static Option<T?> Parsed<T>(string name, string value, string description, Func<string, T?> parse, string wanted)
        where T : struct => new(name)
        {
            HelpName = value,
            Description = description,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var text = result.Tokens[^1].Value;
                var parsed = parse(text);
                if (parsed is null) result.AddError($"{name}: {Wording.Quote(text)} will not do. Give {wanted}.");
                return parsed;
            },
        };
}
