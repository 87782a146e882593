namespace Kiln.Files;

/// <summary>
/// The options that a user gave, by name and not yet understood: from a command line, a request or a stored run.
/// </summary>
internal sealed class GivenOptions
{
    private readonly Dictionary<string, IReadOnlyList<string>> texts = [];
    private readonly Dictionary<string, NamedContent> files = [];

    public void Add(string name, IEnumerable<string> values) => texts[name] = [.. Texts(name), .. values];

    public void Add(string name, NamedContent file) => files[name] = file;

    public IReadOnlyList<string> Texts(string name) => texts.GetValueOrDefault(name) ?? [];

    public NamedContent? File(string name) => files.GetValueOrDefault(name);
}
