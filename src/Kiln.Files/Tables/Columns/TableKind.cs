namespace Kiln.Files;

/// <summary>What a field's cells hold, and so which units its header may state.</summary>
internal enum Quantity
{
    Text,
    Number,
    Size,
    Power,
    Duration,
    Time,
}

/// <summary>A column that Kiln understands.</summary>
/// <param name="Name">Its name in JSON and in options.</param>
/// <param name="Quantity">What its cells hold.</param>
/// <param name="Words">Users' words for it, as <see cref="Header.KeyOf"/> gives them, the surest first.</param>
/// <param name="Hint">What it means, for the template.</param>
/// <param name="IsRequired">Whether the table is useless without it.</param>
internal sealed record Field(string Name, Quantity Quantity, string Words, string Hint, bool IsRequired = false)
{
    /// <summary>
    /// The signs of it in other headers. They do not count in tables that Kiln wrote, whose notes may be called anything.
    /// </summary>
    public IReadOnlyList<Cue> Cues { get; init; } = [];

    /// <summary>Whether it only helps to read other fields, as a status does. Kiln never writes such a column.</summary>
    public bool IsAuxiliary { get; init; }

    /// <summary>Whether several columns may give it at once.</summary>
    public bool Repeats { get; init; }

    /// <summary>Whether a date without a time means the end of that day.</summary>
    public bool EndsDay { get; init; }

    /// <summary>
    /// Whether it is newer than the first release. In a table that Kiln wrote, only its very header then names it.
    /// </summary>
    public bool IsLater { get; init; }

    /// <summary>The header under which Kiln writes it.</summary>
    public string Header { get; init; } = Name;

    /// <summary>A field that does instead of this required one.</summary>
    public string? Unless { get; init; }

    public static Field Later(string name, Quantity quantity, string words, string hint, params Cue[] cues) =>
        new(name, quantity, words, hint) { Cues = cues, IsLater = true };

    public static Field Auxiliary(string name, Quantity quantity, params Cue[] cues) =>
        new(name, quantity, "", "") { Cues = cues, IsAuxiliary = true };
}

/// <summary>A table that Kiln understands: its names and its fields.</summary>
internal sealed class TableKind
{
    private readonly Dictionary<string, (Field Field, int Rank)> words = [];

    public TableKind(string name, string names, params Field[] fields)
    {
        Name = name;
        Names = [name, .. names.Split(' ')];
        AllFields = fields;
        Fields = Array.FindAll(fields, field => !field.IsAuxiliary);
        HasCues = Array.Exists(fields, field => field.Cues.Count > 0);
        foreach (var field in Fields)
        {
            foreach (var (rank, word) in field.Words.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Append(Header.KeyOf(field.Name)).Index())
                words.TryAdd(word, (field, word == Header.KeyOf(field.Name) && word != "id" ? -1 : rank));
        }
    }

    public string Name { get; }

    /// <summary>Users' names for its sheet or file.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Other words that its sheet's name may have. They count only where the sheet has the columns too.</summary>
    public Terms NameWords { get; init; } = new("");

    /// <summary>The fields that Kiln writes, in order.</summary>
    public IReadOnlyList<Field> Fields { get; }

    /// <summary>The fields with the auxiliary ones.</summary>
    public IReadOnlyList<Field> AllFields { get; }

    public bool HasCues { get; }

    /// <summary>
    /// Whether it is newer than the first release. Its name alone then does not claim a sheet that lacks its columns.
    /// </summary>
    public bool IsLater { get; init; }

    public Field this[string name] => AllFields.First(field => field.Name == name);

    public bool Knows(string key) => words.ContainsKey(key);

    /// <summary>The field that a header names, how sure the word is (least is surest), and the unit that it states.</summary>
    public (Field Field, int Rank, string? Unit)? Match(Header header)
    {
        // The whole header goes first: in "Load (min)", min is no unit.
        if (words.TryGetValue(header.Key, out var whole))
            return (whole.Field, whole.Rank, Units.IsKnown(header.Key) ? header.Key : null);
        if (!words.TryGetValue(header.Stem, out var stem)) return null;

        // A weight in kilograms is what fills an oven, and says nothing of importance.
        if (stem.Field.Name == "weight" && SizeUnit.Named(header.Unit) is not null)
            return (words["size"].Field, 1_000, header.Unit);
        return (stem.Field, stem.Rank, header.Unit);
    }
}
