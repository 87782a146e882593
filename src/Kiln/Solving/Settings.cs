using System.Globalization;

namespace Kiln.Solving;

/// <summary>The user's values for a method's parameters, read with their ranges.</summary>
internal sealed class Settings
{
    private readonly Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);

    public Settings(Method method, IReadOnlyDictionary<string, string> given)
    {
        var names = method.Parameters.Select(parameter => parameter.Name).ToList();
        foreach (var (name, value) in given)
        {
            if (!names.Contains(name, StringComparer.OrdinalIgnoreCase))
                throw InputException.InOption(OptionNames.Set,
                    $"Method {method.Name} has no parameter {Wording.Quote(name)}.{Wording.Suggest(name, names)}");
            values[name] = value.Trim();
        }
    }

    public bool Has(string name) => values.ContainsKey(name);

    public double Number(string name, double fallback, double least, double most)
    {
        if (!values.TryGetValue(name, out var text)) return fallback;
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least
            && value <= most
            ? value
            : throw Refuse(name, FormattableString.Invariant($"a number from {least} to {most}"));
    }

    public int Whole(string name, int fallback, int least, int most)
    {
        if (!values.TryGetValue(name, out var text)) return fallback;
        return int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most
            ? value
            : throw Refuse(name, FormattableString.Invariant($"a whole number from {least} to {most}"));
    }

    /// <summary>One of the choices; the first is the default.</summary>
    public string Choice(string name, params string[] choices) =>
        !values.TryGetValue(name, out var text) ? choices[0]
        : choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw Refuse(name, string.Join(" or ", choices));

    public bool Flag(string name, bool fallback) => Has(name) ? Choice(name, "true", "false") == "true" : fallback;

    private InputException Refuse(string name, string wanted) =>
        new($"set {name}", $"{Wording.Quote(values[name])} will not do. Give {wanted}.");
}
