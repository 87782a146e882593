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

    public Present Present { get; } = new(options.Clock);

    /// <summary>Whether the tables are as Kiln writes them. Then only exact words count, and other columns are notes.</summary>
    public bool IsWrittenByKiln { get; set; }

    /// <summary>
    /// The grids that were accounted for otherwise: by a doubt of their own, or as a list to look things up in.
    /// </summary>
    public List<Grid> Explained { get; } = [];

    public Table Bind(Grid grid, TableKind kind) => ColumnMatching.Bind(grid, kind, options.Columns, usesCues: !IsWrittenByKiln);

    public void Fail(CellPlace place, string message, params Remedy[] remedies) => Add(Account.Error(place, message, remedies));

    public void Fail(string option, string message, params Remedy[] remedies) =>
        Add(InputError.InOption(option, message, remedies));

    /// <summary>Raises a doubt, unless its kind is accepted. Where no remedy is given, accepting it is the one.</summary>
    public void Doubt(DoubtKind kind, CellPlace? place, string message, params Remedy[] remedies)
    {
        if (options.Accepted.Contains(kind)) return;
        var doubt = new Doubt(kind, place, message, remedies.Length > 0 ? remedies : [Files.Doubt.Accepting(kind)]);
        Account.Raise(doubt);
    }

    /// <summary>The exception for an error that leaves nothing more to read.</summary>
    public InputException Stop(CellPlace place, string message, params Remedy[] remedies) =>
        new([.. errors, Account.Error(place, message, remedies)]);

    /// <summary>Under the option strict, makes the doubts errors. It comes last, so that they hide nothing.</summary>
    public void RequireNoDoubts()
    {
        if (options.Strict && Account.Doubts.Count > 0)
            throw new InputException([.. Account.Doubts.Select(doubt => doubt.AsError())]);
    }

    public void ThrowIfFailed()
    {
        if (errors.Count > 0) throw new InputException(errors);
    }

    /// <summary>Enters a table in the account, and reports what is wrong with its shape.</summary>
    public void Accept(Table table)
    {
        Enter(table);
        CheckRows(table);
    }

    /// <summary>Enters a table in the account, and reports columns that are missing or come twice.</summary>
    public void Enter(Table table)
    {
        accepted.Add(table);
        Account.Add(table.Describe());
        foreach (var warning in table.Warnings) Account.Warn($"{table.Grid.Place}: {warning}");
        if (SetupRows.IsMatrix(table)) return;
        var isOptional = table.Kind != Vocabulary.Machines && table.Kind != Vocabulary.Plan && table.Kind != Vocabulary.Prices;
        var leave = LeftOutTables.Ignoring(table.Grid) with { Purpose = $"If this is not the {table.Kind.Name} table" };
        foreach (var field in table.Missing)
        {
            Fail(table.At(table.Header, null), $"No column gives {Quote(field.Name)}. Add one.",
                [.. table.Offers(field.Name), .. isOptional ? [leave] : Array.Empty<Remedy>()]);
        }

        foreach (var column in table.Columns.Where(column => column is { Field.Repeats: false, IsTimeOfDay: false }))
        {
            var field = column.Field!.Name;
            if (table[field] is not { } first || first.Index == column.Index) continue;
            Fail(table.At(column), $"Column {Grid.Letter(first.Index)} gives {field} too. Rename one of them.",
                new Remedy(OptionNames.Column, table.ChoiceOf(field, first), table.ChoiceOf(field, column))
                { Purpose = "To choose" });
        }
    }

    /// <summary>Reports the rows of a text table that have too many cells, and returns them.</summary>
    public HashSet<Row> CheckRows(Table table)
    {
        if (table.Grid.Delimiter is not { } delimiter) return [];
        var width = table.Header.Cells.Length;
        var wide = table.Rows.FindAll(row => row.Cells.Length > width && row.Cells.Skip(width).Any(cell => !cell.IsEmpty));
        foreach (var row in wide)
        {
            Fail(table.At(row, null), $"The row has {row.Cells.Length} cells, and the header has {width}. "
                + $"Put quotation marks round a cell that holds {Quote(delimiter.ToString())}, or give the column a header.");
        }

        if (table.Rows is [.., var before, var last] && last.Cells.Length < width
            && table.Rows.Count(row => row.Cells.Length < width) == 1)
        {
            Doubt(DoubtKind.Row, table.At(last, null), $"The row has {last.Cells.Length} cells, and the one before it has "
                + $"{before.Cells.Length}. The rest were taken as empty; see whether the file was cut short.");
        }

        return [.. wide];
    }

    /// <summary>An option that changed nothing is a slip, and the plan would not be the one that was meant.</summary>
    /// <param name="pricesToCome">Whether a price file, which may use some of the options, has yet to be read.</param>
    public void RequireChoicesUsed(bool pricesToCome = false)
    {
        foreach (var choice in options.Columns.Where(choice => !accepted.Exists(table => table.Choices.Contains(choice))))
        {
            if (pricesToCome && ColumnChoice.Of(choice, Vocabulary.Prices) is not null) continue;
            var fields = Vocabulary.Tables.SelectMany(kind => kind.AllFields).Select(field => field.Name).Distinct();
            var tables = accepted.FindAll(table => ColumnChoice.Of(choice, table.Kind) is not null);
            var headers = tables.SelectMany(table => table.Columns).Select(column => column.Header).Distinct();
            if (Vocabulary.Tables.All(kind => ColumnChoice.Of(choice, kind) is null))
            {
                Fail(OptionNames.Column,
                    $"{Quote(choice.Meaning)} is not a field. Write FIELD=HEADER.{Suggest(choice.Meaning, fields)}");
            }
            else if (!IsOverruled(choice))
            {
                Fail(OptionNames.Column,
                    $"No table that takes {Quote(choice.Meaning)} has a column "
                    + $"{Quote(choice.Name)}.{Suggest(choice.Name, headers)}");
            }
        }
    }

    /// <summary>
    /// Whether a later choice names the same column, or another for the same field, as when a header has been renamed.
    /// </summary>
    private bool IsOverruled(NameChoice choice) => options.Columns.SkipWhile(earlier => earlier != choice).Any(later =>
        accepted.Exists(table => table.Choices.Contains(later) && (later.Name == choice.Name
            || (ColumnChoice.Of(choice, table.Kind)?.Field is { } field && ColumnChoice.Of(later, table.Kind)!.Field == field))));

    private void Add(InputError error)
    {
        if (errors.Contains(error)) return;
        errors.Add(error);
        if (errors.Count >= Limits.Errors)
            throw new InputException([.. errors, new("", $"Reading stopped after {Limits.Errors} errors.")]);
    }
}
