using System.Text;
using System.Text.RegularExpressions;

namespace Kiln.Files;

/// <summary>A header, taken apart.</summary>
/// <param name="Key">All its letters and digits, in lower case and without accents.</param>
/// <param name="Stem">The same without the unit.</param>
/// <param name="Unit">What stands in brackets, or a last word that is a unit.</param>
internal sealed partial record Header(string Key, string Stem, string? Unit)
{
    /// <summary>Marks a column as the user's own, whatever it is called.</summary>
    public const string NotePrefix = "note:";

    private Phrase? phrase;

    public Phrase Phrase => phrase ??= Phrase.Of(Text);

    /// <summary>
    /// The unit of time that it states, or has among its words, as "Days in kiln" does. "Min" at the start is none.
    /// </summary>
    public string? TimeUnit => Units.Seconds(Unit) is not null || Unit?.Contains(':') == true ? Unit
        : Phrase.Words.Where((word, i) => word.Length > 1 && (word != "min" || (i > 0 && SizeUnit is null)) && word != "std"
             && Units.Seconds(word) is not null)
            .LastOrDefault();

    public SizeUnit? SizeUnit => SizeUnit.In(Phrase, Unit);

    private string Text { get; init; } = "";

    public static Header Parse(string text)
    {
        if (text.Length > 200 || text.StartsWith(NotePrefix, StringComparison.Ordinal)) return new("", "", null);
        text = NumberText.Narrow(text);
        return Split(text) with { Text = text };
    }

    /// <summary>Whether it has a word for any of these notions.</summary>
    public bool Has(params ReadOnlySpan<Terms> notions)
    {
        foreach (var terms in notions)
            if (Phrase.Has(terms)) return true;
        return false;
    }

    public bool Names(Terms terms) => Phrase.Names(terms);

    public bool HasOnly(params Terms[] terms) => Phrase.HasOnly(terms);

    /// <summary>The unit that it gives to a field of this sort.</summary>
    public string? UnitFor(Quantity quantity) => quantity == Quantity.Duration ? Unit ?? TimeUnit : Unit;

    private static Header Split(string text)
    {
        var key = KeyOf(text);
        if (Bracketed().Match(text) is { Success: true } bracketed)
            return new(key, KeyOf(text[..bracketed.Index]), InUnit().Replace(bracketed.Groups[1].Value.Trim(), ""));
        return LastWord().Match(text) is { Success: true } last && Units.IsKnown(last.Groups[1].Value)
            ? new(key, KeyOf(text[..last.Index]), last.Groups[1].Value)
            : new(key, key, null);
    }

    public static string KeyOf(string text)
    {
        var key = new StringBuilder(text.Length);
        foreach (var c in Accents.Without(text).Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant))
            key.Append(c == 'ß' ? 's' : c);
        return key.ToString();
    }

    /// <summary>Whether an option names this header, with or without its unit.</summary>
    public static bool IsNamed(string text, string name) => text.Equals(name, StringComparison.OrdinalIgnoreCase)
        || (KeyOf(name) is { Length: > 0 } key && Parse(text) is var header && (header.Key == key || header.Stem == key));

    [GeneratedRegex(@"[(\[]([^()\[\]]+)[)\]][\s*:]*$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"(?:[\s_]+[Ii][Nn][\s_]+|[\s_,/]+|(?<=[a-z])(?=[A-Z][a-z]{2}))([A-Za-z]+)\.?$")]
    private static partial Regex LastWord();

    [GeneratedRegex(@"^[Ii][Nn]\s+")]
    private static partial Regex InUnit();
}
