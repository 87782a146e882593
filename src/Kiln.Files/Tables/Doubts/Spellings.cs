using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>
/// Finds families that are probably one: they differ only in spaces, marks or accents, or by one letter of a long word.
/// </summary>
internal static class Spellings
{
    private const int ShortestWord = 5;
    private const int LongestName = 60;
    private const int MostNames = 5_000;
    private const int MostRaised = 10;

    public static void Raise(IEnumerable<string> families, CellPlace place, TableInput input)
    {
        var seen = new Dictionary<string, string>();
        var raised = 0;
        foreach (var name in families.Where(name => name.Length <= LongestName).Take(MostNames))
        {
            var forms = Forms(name).ToList();
            if (forms.Select(seen.GetValueOrDefault).FirstOrDefault(other => other is not null) is { } twin
                && raised++ < MostRaised)
            {
                input.Doubt(DoubtKind.Spelling, place,
                    $"{Quote(twin)} and {Quote(name)} are nearly the same, but were read as two families.",
                    new Remedy(OptionNames.Family, $"{twin}={name}")
                    { Purpose = "If they are one" }, Doubt.Accepting(DoubtKind.Spelling));
            }

            foreach (var form in forms) seen.TryAdd(form, name);
        }
    }

    /// <summary>
    /// Its letters and digits, and the same with any one letter of a long word left out. Names that share a form are near.
    /// </summary>
    private static IEnumerable<string> Forms(string name)
    {
        var text = Phrase.Fold(name);

        // Marks between digits matter: 1.5 is not 15.
        string Key(string own) => string.Concat(own.Where((c, i) => char.IsLetterOrDigit(c) || c == '+'
            || (i > 0 && i < own.Length - 1 && char.IsAsciiDigit(own[i - 1]) && char.IsAsciiDigit(own[i + 1]))));
        yield return Key(text);
        for (var start = 0; start < text.Length; start++)
        {
            var end = start;
            while (end < text.Length && char.IsLetter(text[end])) end++;

            // A first or last letter is often a variant, as in "oxideA".
            for (var i = start + 1; end - start >= ShortestWord && i < end - 1; i++) yield return Key(text.Remove(i, 1));
            start = end;
        }
    }
}
