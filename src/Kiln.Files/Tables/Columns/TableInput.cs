using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>One reading of tables: its options, its account, and the errors so far.</summary>
internal sealed class TableInput(ReadOptions options)
{
    private readonly List<InputError> errors = [];
    private readonly List<Table> accepted = [];

    public ReadOptions Options => options;

    public ReadAccount Account { get; } = options.Account ?? new();

    public IReadOnlyList<Table> Tables => accepted;

    public IReadOnlyList<InputError> Errors => errors;

    public Table Bind(Grid grid, TableKind kind) => ColumnMatching.Bind(grid, kind, options.Columns);

    public void Fail(CellPlace place, string message, params Remedy[] remedies) => Add(Account.Error(place, message, remedies));

    public void Fail(string option, string message, params Remedy[] remedies) =>
        Add(option.StartsWith("--", StringComparison.Ordinal) ? new(option, message) : InputError.InOption(option, message, remedies));

    /// <summary>Raises a doubt, unless its kind is accepted. Where no remedy is given, accepting it is the one.</summary>
    public void Doubt(DoubtKind kind, CellPlace? place, string message, params Remedy[] remedies)
    {
        if (options.Accepted.Contains(kind)) return;
        var doubt = new Doubt(kind, place, message, remedies.Length > 0 ? remedies : [Files.Doubt.Accepting(kind)]);
        Account.Raise(doubt);
        if (options.Strict) Add(doubt.AsError());
    }

    /// <summary>The exception for an error that leaves nothing more to read.</summary>
    public InputException Stop(CellPlace place, string message, params Remedy[] remedies) =>
        new([.. errors, Account.Error(place, message, remedies)]);

    public void ThrowIfFailed()
    {
        if (errors.Count > 0) throw new InputException(errors);
    }

    /// <summary>Enters a table in the account, and reports what is wrong with its shape.</summary>
    public void Accept(Table table)
    {
        accepted.Add(table);
        Account.Add(table.Describe());
        foreach (var warning in table.Warnings) Account.Warn($"{table.Grid.Place}: {warning}");
        foreach (var field in SetupRows.IsMatrix(table) ? [] : table.Missing)
        {
            var leave = table.Kind == Vocabulary.Machines || table.Kind == Vocabulary.Plan || table.Kind == Vocabulary.Prices ? ""
                : $" If this is not the {table.Kind.Name} table, give --table {Quote($"ignore={table.Grid.Name}")}.";
            Fail(table.At(table.Header, null), $"No column gives {Quote(field.Name)}. {table.Offer(field.Name)}{leave}");
        }

        foreach (var column in table.Columns.Where(column => column.Field is not null && !column.IsTimeOfDay))
        {
            if (table[column.Field!.Name] is { } first && first.Index != column.Index && !SetupRows.IsMatrix(table))
            {
                Fail(table.At(table.Header, column), $"Column {Grid.Letter(first.Index)} gives {column.Field.Name} too. "
                    + $"Rename one of them, or choose with --column {column.Field.Name}=HEADER.");
            }
        }

        if (table.Grid.Delimiter is not { } delimiter) return;
        var width = table.Header.Cells.Length;
        foreach (var row in table.Rows.Where(row => row.Cells.Length > width && row.Cells.Skip(width).Any(cell => !cell.IsEmpty)))
        {
            Fail(table.At(row, null), $"The row has {row.Cells.Length} cells, and the header has {width}. "
                + $"Put quotation marks round a cell that holds {Quote(delimiter.ToString())}, or give the column a header.");
        }

        if (table.Rows is [.., var before, var last] && last.Cells.Length < width
            && table.Rows.Count(row => row.Cells.Length < width) == 1)
        {
            Account.Warn($"{table.At(last, null)} has {last.Cells.Length} cells, and the row before it has {before.Cells.Length}. "
                + "The rest were taken as empty; see whether the file was cut short.");
        }
    }

    /// <summary>An option that changed nothing is a slip, and the plan would not be the one that was meant.</summary>
    /// <param name="pricesToCome">Whether a price file, which may use some of the options, has yet to be read.</param>
    public void RequireChoicesUsed(bool pricesToCome = false)
    {
        foreach (var choice in options.Columns.Where(choice => !accepted.Exists(table => table.Choices.Contains(choice))))
        {
            if (pricesToCome && ColumnMatching.Meaning.Of(choice, Vocabulary.Prices) is not null) continue;
            var fields = Vocabulary.Tables.SelectMany(kind => kind.Fields).Select(field => field.Name).Distinct();
            var tables = accepted.FindAll(table => ColumnMatching.Meaning.Of(choice, table.Kind) is not null);
            var headers = tables.SelectMany(table => table.Columns).Select(column => column.Header).Distinct();
            if (Vocabulary.Tables.All(kind => ColumnMatching.Meaning.Of(choice, kind) is null))
                Fail("--column", $"{Quote(choice.Meaning)} is not a field. Write FIELD=HEADER.{Suggest(choice.Meaning, fields)}");
            else if (!options.Columns.Any(later => later != choice && later.Name == choice.Name
                && accepted.Exists(table => table.Choices.Contains(later))))
                Fail("--column",
                    $"No table that takes {Quote(choice.Meaning)} has a column {Quote(choice.Name)}.{Suggest(choice.Name, headers)}");
        }
    }

    private void Add(InputError error)
    {
        if (errors.Contains(error)) return;
        errors.Add(error);
        if (errors.Count >= Limits.Errors)
            throw new InputException([.. errors, new("", $"Reading stopped after {Limits.Errors} errors.")]);
    }
}
