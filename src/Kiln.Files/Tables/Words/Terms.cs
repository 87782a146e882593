namespace Kiln.Files;

/// <summary>
/// Words for one notion, with spaces between them. A word also finds itself with an s. A star stands for any letters, which
/// finds inflections and German compounds: <c>deliver*</c>, <c>*gewicht</c>.
/// </summary>
internal sealed class Terms
{
    private readonly HashSet<string> whole = [];
    private readonly List<string> starts = [];
    private readonly List<string> ends = [];
    private readonly List<string> middles = [];
    private readonly string text;

    public Terms(string text)
    {
        this.text = text;
        foreach (var term in Phrase.Fold(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (term is ['*', .. var middle, '*']) middles.Add(middle);
            else if (term is ['*', .. var end]) ends.Add(end);
            else if (term is [.. var start, '*']) starts.Add(start);
            else whole.UnionWith(term.Length > 2 ? [term, term + "s"] : [term]);
        }
    }

    public static Terms operator +(Terms one, Terms other) => new($"{one.text} {other.text}");

    public bool HoldsWhole(string word) => whole.Contains(word);

    public bool Holds(string word)
    {
        if (whole.Contains(word)) return true;
        foreach (var start in starts)
            if (word.StartsWith(start, StringComparison.Ordinal)) return true;
        foreach (var end in ends)
            if (word.EndsWith(end, StringComparison.Ordinal)) return true;
        foreach (var middle in middles)
            if (word.Contains(middle, StringComparison.Ordinal)) return true;
        return false;
    }
}
