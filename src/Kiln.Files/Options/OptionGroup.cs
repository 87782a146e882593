using System.Collections;

namespace Kiln.Files;

/// <summary>One option, from which its flag, its query name, its OpenAPI entry and its control on the page are made.</summary>
/// <param name="Name">Its name in a query, such as <c>dateOrder</c>. Its flag is then <c>--date-order</c>.</param>
/// <param name="Value">What it takes.</param>
/// <param name="Meaning">What it does, without a full stop, and with its default in brackets.</param>
/// <param name="Label">The label of its control; null where the page has no field for it.</param>
internal sealed record OptionRow(string Name, OptionValue Value, string Meaning, string? Label);

/// <summary>Rows of the table of options that all change one kind of record.</summary>
internal sealed class OptionGroup<TOptions> : IEnumerable<OptionRow>
{
    private readonly List<Entry> rows = [];

    /// <summary>Adds a row. For a repeated option, <paramref name="set"/> is called with each value in turn.</summary>
    public void Add<T>(string name, OptionValue<T> value, string meaning, Func<TOptions, T, TOptions> set,
        string? label = null) =>
        Add(name, value, meaning, set, null, label);

    /// <summary>Adds a row that a saved reading keeps. <paramref name="saved"/> gives its value, its values, or null.</summary>
    public void Add<T>(string name, OptionValue<T> value, string meaning, Func<TOptions, T, TOptions> set,
        Func<TOptions, object?>? saved, string? label = null)
    {
        rows.Add(new(new(name, value, meaning, label), Apply, saved is null ? null : options => value.Format(saved(options))));

        // A file is never opened by a name that a request gave.
        TOptions Apply(TOptions options, GivenOptions given) => value.Kind == ValueKind.File
            ? given.File(name) is T file ? set(options, file) : options
            : given.Texts(name).Select(value.Parse).Aggregate(options, set);
    }

    /// <summary>Adds the rows of another group.</summary>
    public void Add(OptionGroup<TOptions> group) => rows.AddRange(group.rows);

    /// <summary>The options with what was given for these rows.</summary>
    /// <exception cref="InputException">Lists every option whose value is wrong.</exception>
    public TOptions Apply(TOptions options, GivenOptions given)
    {
        var errors = new List<InputError>();
        foreach (var (row, apply, _) in rows)
        {
            try
            {
                options = apply(options, given);
            }
            catch (InputException refusal)
            {
                errors.AddRange(refusal.Errors.Select(error =>
                    row.Value.Kind == ValueKind.File ? error : error with { Place = row.Name, Option = row.Name }));
            }
        }

        return errors.Count == 0 ? options : throw new InputException(errors);
    }

    /// <summary>The rows that a saved reading keeps, each with the texts that would give it its present value.</summary>
    public IEnumerable<(OptionRow Row, IReadOnlyList<string> Texts)> Saved(TOptions options) =>
        rows.Where(entry => entry.Save is not null).Select(entry => (entry.Row, entry.Save!(options)));

    public IEnumerator<OptionRow> GetEnumerator() => rows.Select(entry => entry.Row).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private sealed record Entry(
        OptionRow Row, Func<TOptions, GivenOptions, TOptions> Apply, Func<TOptions, IReadOnlyList<string>>? Save);
}
