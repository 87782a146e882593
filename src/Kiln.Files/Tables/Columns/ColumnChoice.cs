namespace Kiln.Files;

/// <summary>What one choice of a column says about one kind of table. No field means that the column is ignored.</summary>
internal sealed record ColumnChoice(NameChoice Choice, Field? Field, string? Unit)
{
    public const string Ignore = "ignore";

    /// <summary>Null where the choice is for another table, or names no field of this one.</summary>
    public static ColumnChoice? Of(NameChoice choice, TableKind kind)
    {
        var parts = choice.Meaning.Split('.', 2);
        if (parts.Length == 2 && !kind.Names.Contains(Header.KeyOf(parts[0]))) return null;
        var word = Header.Parse(parts[^1]);
        if (word.Key == Ignore) return new(choice, null, null);
        if (kind.Match(word) is { } match) return new(choice, match.Field, match.Unit);
        return kind.AllFields.FirstOrDefault(field => Header.KeyOf(field.Name) == word.Stem) is { } own
            ? new(choice, own, word.Unit) : null;
    }

    public static string ByLetter(int index) => $"Column {Grid.Letter(index)}";

    public bool Names(string header) => Header.IsNamed(header, Choice.Name);

    /// <summary>The columns that it names: by their very header, else by a header much like it, else by their letter.</summary>
    public List<Column> Find(List<Column> columns)
    {
        var found = columns.FindAll(column => column.Header.Equals(Choice.Name, StringComparison.OrdinalIgnoreCase));
        if (found.Count == 0) found = columns.FindAll(column => Names(column.Header));
        return found.Count > 0 ? found
            : columns.FindAll(column => ByLetter(column.Index).Equals(Choice.Name, StringComparison.OrdinalIgnoreCase));
    }
}
