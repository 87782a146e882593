using System.Text.RegularExpressions;

namespace Kiln.Files;

/// <summary>A header, a sheet's name or a status as words, in one spelling. Not thread-safe.</summary>
internal sealed partial class Phrase
{
    private const int MostWords = 12;
    private readonly Dictionary<Terms, bool> found = [];

    private Phrase(List<string> words, int outsideBrackets)
    {
        Words = words;
        var joined = new List<(string Text, int Last)>();
        for (var last = 0; last < words.Count; last++)
            for (var first = Math.Max(0, last - 2); first < last; first++)
                joined.Add((string.Concat(words[first..(last + 1)]), last));
        Joined = joined;
        Head = outsideBrackets - 1;
        while (Head > 0 && (Lexicon.Identifier.Holds(words[Head]) || words[Head] is "mm" or "cm" or "inch")) Head--;
    }

    public IReadOnlyList<string> Words { get; }

    /// <summary>Each run of two or three words as one, so that "work center" finds "workcenter".</summary>
    private List<(string Text, int Last)> Joined { get; }

    /// <summary>The index of the word that says what is named: "order" in "Prod. Order No. (SAP)".</summary>
    private int Head { get; }

    public static Phrase Of(string text)
    {
        var bracket = text.AsSpan().IndexOfAny('(', '[');
        var words = Split(text);
        return new(words, bracket > 0 ? Split(text[..bracket]).Count : words.Count);
    }

    /// <summary>Lower case, no accents, and one spelling for ä and ae, or ß and ss.</summary>
    public static string Fold(string word) => Accents.Without(word).ToLowerInvariant().Replace("ae", "a").Replace("oe", "o")
        .Replace("ue", "u").Replace("ß", "ss").Replace('²', '2').Replace('³', '3');

    public bool Has(Terms terms)
    {
        if (found.TryGetValue(terms, out var has)) return has;
        return found[terms] = Words.Any(terms.Holds) || Joined.Exists(run => terms.HoldsWhole(run.Text));
    }

    /// <summary>
    /// Whether it names one of these things, and not something about them: "Recipe no.", but not "Recipe time".
    /// </summary>
    public bool Names(Terms terms) =>
        Head >= 0 && (terms.Holds(Words[Head]) || Joined.Exists(run => run.Last >= Head && terms.HoldsWhole(run.Text)));

    /// <summary>Whether it has no word but these.</summary>
    public bool HasOnly(params Terms[] terms) =>
        Words.Count > 0 && Words.All(word => Array.Exists(terms, own => own.Holds(word)));

    private static List<string> Split(string text)
    {
        var words = new List<string>();
        foreach (var match in Word().Matches(Accents.Without(text)).Take(MostWords))
        {
            var word = match.Value == "/" ? "per" : Fold(match.Value);

            // German writes "Auftragsnummer" and "Ofennr" as one word.
            var ending = word.EndsWith("nummer", StringComparison.Ordinal) ? 6 : word.EndsWith("nr", StringComparison.Ordinal)
                ? 2 : 0;
            if (ending > 0 && word.Length > ending + 1) words.AddRange(word[..^ending], word[^ending..]);
            else words.Add(word);
        }

        return words;
    }

    // Units, the slash of "kg/pc", plurals of abbreviations, then words in any letter case.
    [GeneratedRegex(@"\b(?:kWh?|[mM][23²³]|[fF][tT][23²³])(?!\p{L})|°[CF]|%|/(?=\s*(?i:pcs?|piece|ea|part|unit|stk?|stuck)\b)"
        + @"|\p{Lu}{2,}s\b|\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{Lo}+")]
    private static partial Regex Word();
}
