using System.Text;

namespace Kiln.Files;

/// <summary>
/// The ids of one kind. A reference finds its id in any letter case or Unicode form, and as a number (7 or 7.0 for 007),
/// as long as only one id fits.
/// </summary>
internal sealed class Names(IEnumerable<string> ids)
{
    private readonly HashSet<string> exact = [.. ids];
    private Dictionary<string, string?>? loose;

    /// <summary>Whether no table lists the ids, so that the first mention of one defines it.</summary>
    public bool IsOpen { get; init; }

    /// <summary>Told the spelling and the id, where an open set takes two spellings as one.</summary>
    public Action<string, string>? OnMerge { get; init; }

    /// <summary>Other spellings that the user has given, each with its id.</summary>
    public IReadOnlyDictionary<string, string>? Aliases { get; init; }

    public bool Has(string text) =>
        exact.Contains(text) || Aliases?.ContainsKey(text) == true || Loose.GetValueOrDefault(Key(text)) is not null;

    /// <summary>The id that is meant; the text itself where there is none, for validation to report.</summary>
    public string Resolve(string text)
    {
        text = Aliases?.GetValueOrDefault(text) ?? text;
        if (exact.TryGetValue(text, out var id)) return id;
        if (Loose.GetValueOrDefault(Key(text)) is { } near)
        {
            OnMerge?.Invoke(text, near);
            return near;
        }

        if (IsOpen && exact.Add(text)) Loose[Key(text)] = text;
        return text;
    }

    public IReadOnlyCollection<string> All => exact;

    public string Suggest(string text) => Wording.Suggest(text, exact);

    private Dictionary<string, string?> Loose
    {
        get
        {
            if (loose is not null) return loose;
            loose = new(StringComparer.OrdinalIgnoreCase);
            foreach (var id in exact.Where(id => !loose.TryAdd(Key(id), id))) loose[Key(id)] = null;
            return loose;
        }
    }

    private string Key(string text)
    {
        if (!Ascii.IsValid(text)) return Accents.Apart(text).Replace('\u00a0', ' ');
        var digits = text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text;
        return IsOpen || digits.AsSpan().ContainsAnyExceptInRange('0', '9') ? text : digits.TrimStart('0');
    }
}
