using System.Globalization;
using System.Numerics;
using System.Text.Json;

namespace Kiln.Files;

/// <summary>The sorts of value. Each has its own type in the OpenAPI document, and its own control on the page.</summary>
internal enum ValueKind
{
    Text,
    Whole,
    Number,
    Flag,
    Choice,
    Time,
    Zone,
    File,
}

/// <summary>One of the values that an option offers.</summary>
/// <param name="Value">As it is typed.</param>
/// <param name="Label">As the page shows it.</param>
internal sealed record OptionChoice(string Value, string Label);

/// <summary>What an option takes.</summary>
/// <param name="Kind">Its sort.</param>
/// <param name="Placeholder">What stands for it in the help, such as <c>SECONDS</c>.</param>
internal abstract record OptionValue(ValueKind Kind, string Placeholder)
{
    public bool IsRepeated { get; init; }

    public decimal? Least { get; init; }

    public decimal? Most { get; init; }

    public IReadOnlyList<OptionChoice> Choices { get; init; } = [];

    /// <summary>Throws the <see cref="InputException"/> that reading this text would.</summary>
    public abstract void Check(string text);

    public static OptionValue<string> Text(string placeholder) => new(ValueKind.Text, placeholder, text => text);

    public static OptionValue<T> Parsed<T>(string placeholder, Func<string, T> parse) => new(ValueKind.Text, placeholder, parse);

    public static OptionValue<T> Repeated<T>(string placeholder, Func<string, T> parse) =>
        new(ValueKind.Text, placeholder, parse) { IsRepeated = true };

    /// <summary>A time that only the problem's clock can read.</summary>
    public static OptionValue<string> Time(string placeholder) => new(ValueKind.Time, placeholder, text => text);

    public static OptionValue<string> Zone() => new(ValueKind.Zone, "ZONE", text => text);

    /// <summary>A path for the command, and a part of the form for the service.</summary>
    public static OptionValue<NamedContent> File() => new(ValueKind.File, "FILE", InputFile.Load);

    public static OptionValue<bool> Flag() =>
        new(ValueKind.Flag, "", text => bool.TryParse(text, out var value) ? value : throw Refuse(text, "true or false"));

    public static OptionValue<long> Whole(long least, long most) => Between(ValueKind.Whole, "N", "a whole number", least, most);

    public static OptionValue<decimal> Number(string placeholder, decimal least, decimal most) =>
        Between(ValueKind.Number, placeholder, "a number", least, most);

    /// <param name="choices">The values that are offered.</param>
    /// <param name="parse">Takes a text in lower case, perhaps another spelling too. Null where it means nothing.</param>
    public static OptionValue<T> Choice<T>(OptionChoice[] choices, Func<string, T?> parse)
        where T : struct
    {
        var words = Array.ConvertAll(choices, choice => choice.Value);
        return new(ValueKind.Choice, string.Join('|', words),
            text => parse(text.ToLowerInvariant()) ?? throw Refuse(text, $"{string.Join(", ", words[..^1])} or {words[^1]}"))
        {
            Choices = choices,
        };
    }

    /// <summary>One of an enumeration's values, by its name in any letter case.</summary>
    public static OptionValue<T> Named<T>()
        where T : struct, Enum =>
        Choice<T>(
            [.. Enum.GetNames<T>().Select(JsonNamingPolicy.CamelCase.ConvertName).Select(name => new OptionChoice(name, name))],
            text => text.All(char.IsAsciiLetter) && Enum.TryParse<T>(text, ignoreCase: true, out var value) ? value : null);

    public static InputException Refuse(string text, string wanted) =>
        new("", $"{Wording.Quote(text)} will not do. Give {wanted}.");

    private static OptionValue<T> Between<T>(ValueKind kind, string placeholder, string noun, T least, T most)
        where T : struct, INumber<T>
    {
        return new(kind, placeholder, Parse) { Least = decimal.CreateChecked(least), Most = decimal.CreateChecked(most) };

        T Parse(string text) =>
            T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
                ? value
                : throw Refuse(text, FormattableString.Invariant($"{noun} from {least} to {most}"));
    }
}

/// <summary>What an option takes, and how to read it.</summary>
/// <param name="Kind">Its sort.</param>
/// <param name="Placeholder">What stands for it in the help.</param>
/// <param name="Parse">Reads one value, or throws an <see cref="InputException"/>, whose place is filled in for it.</param>
internal sealed record OptionValue<T>(ValueKind Kind, string Placeholder, Func<string, T> Parse) : OptionValue(Kind, Placeholder)
{
    public override void Check(string text) => Parse(text);

    /// <summary>The texts that would be read as a value, as a list of values, or as none.</summary>
    public IReadOnlyList<string> Format(object? value) => value switch
    {
        null => [],
        IEnumerable<T> values => [.. values.SelectMany(one => Format(one))],
        NameChoice choice => [$"{choice.Meaning}={choice.Name}"],
        _ =>
        [
            Choices.FirstOrDefault(choice => value.Equals(Parse(choice.Value)))?.Value
                ?? Convert.ToString(value, CultureInfo.InvariantCulture)!,
        ],
    };
}
