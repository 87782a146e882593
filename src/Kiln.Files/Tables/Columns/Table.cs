namespace Kiln.Files;

/// <summary>A grid whose header has been found and understood.</summary>
internal sealed class Table(Grid grid, TableKind kind, Row header, IReadOnlyList<Column> given, List<Row> rows)
{
    private const int MostOffered = 12;
    private readonly List<Column> columns = [.. given];
    private readonly Dictionary<int, ColumnValues> values = [];
    private readonly Dictionary<int, Header> headers = [];

    public Grid Grid => grid;

    /// <summary>The grid as it was read, where <see cref="Grid"/> has gained columns from another.</summary>
    public Grid? Source { get; set; }

    public TableKind Kind => kind;

    public Row Header => header;

    public IReadOnlyList<Column> Columns => columns;

    public List<Row> Rows => rows;

    /// <summary>
    /// The rows that were taken out of <see cref="Rows"/> as no work. Their dates still show how dates are written.
    /// </summary>
    public List<Row> LeftOut { get; } = [];

    /// <summary>What the user should be told, if this reading of the grid is the one that is used.</summary>
    public List<string> Warnings { get; init; } = [];

    /// <summary>The choices of columns that apply to it.</summary>
    public List<NameChoice> Choices { get; init; } = [];

    public Column? this[string field] => columns.Find(column => column.Field?.Name == field && !column.IsTimeOfDay);

    public IEnumerable<Field> Missing =>
        kind.Fields.Where(own => own.IsRequired && this[own.Name] is null && (own.Unless is null || !Has(own.Unless)));

    /// <summary>
    /// The columns that hold something, give no field, and are not settled as of no use. The user's notes are not.
    /// </summary>
    public List<Column> Spare =>
        columns.FindAll(column => column.IsSpare && HeaderOf(column).Key.Length > 0 && !ValuesOf(column).IsEmpty);

    public bool Has(params string[] fields) => fields.All(field => this[field] is not null);

    public List<Column> All(string field) => columns.FindAll(column => column.Field?.Name == field && !column.IsTimeOfDay);

    public Header HeaderOf(Column column) =>
        headers.TryGetValue(column.Index, out var known) ? known : headers[column.Index] =
            Files.Header.Parse(header[column.Index].Text);

    public ColumnValues ValuesOf(Column column) =>
        values.TryGetValue(column.Index, out var known) ? known : values[column.Index] = new(rows, column.Index);

    /// <summary>The unit of a column of sizes: the one that it states, else the one that its words or its cells show.</summary>
    public SizeUnit? SizeUnitOf(Column column)
    {
        var named = SizeUnit.Named(column.Unit) ?? HeaderOf(column).SizeUnit;
        if (named?.Factor is not null || ValuesOf(column).Sample is not [var first, ..]) return named;
        return SizeUnit.Named(SizeUnit.Split(first.Text).Unit) ?? named;
    }

    public void Replace(Column old, Column column) => columns[columns.FindIndex(other => ReferenceEquals(other, old))] = column;

    public void Add(Column column) => columns.Insert(columns.FindLastIndex(other => other.Index <= column.Index) + 1, column);

    /// <summary>Gives a column a field, and takes it from the columns that had it, unless it repeats.</summary>
    public void Assign(Column column, string field, Basis basis)
    {
        var own = kind[field];
        foreach (var other in columns.FindAll(other => other.Field == own && !own.Repeats && !ReferenceEquals(other, column)))
            Release(other);
        var unit = column.Unit ?? HeaderOf(column).UnitFor(own.Quantity);
        Replace(column, column with { Field = own, Basis = basis, Unit = unit });
    }

    /// <summary>Takes a column's field away. With a basis, the column is settled as of no use, and raises no doubt.</summary>
    public void Release(Column column, Basis basis = Basis.None) =>
        Replace(column, column with { Field = null, Basis = basis, TimeIndex = null, IsTimeOfDay = false });

    /// <summary>Takes rows out, and returns them.</summary>
    public List<Row> Remove(Predicate<Row> isOut)
    {
        var removed = rows.FindAll(isOut);
        if (removed.Count == 0) return removed;
        var numbers = removed.Select(row => row.Number).ToHashSet();
        rows.RemoveAll(row => numbers.Contains(row.Number));
        values.Clear();
        return removed;
    }

    public CellPlace At(Row row, Column? column) =>
        column is null ? grid.Place with { Row = row.Number } : grid.At(row, column.Index, column.Header);

    public CellPlace At(Column column) => At(header, column);

    public static Cell CellOf(Row row, Column? column)
    {
        if (column is null) return default;
        var cell = row[column.Index];
        if (column.Blank is { } blank && NumberText.IsBlank(cell.Text)) return new(blank);
        return column.TimeIndex is { } time && !row[time].IsEmpty && cell.Kind != CellKind.Fault
            ? new($"{cell.Text} {row[time].Text}".Trim()) : cell;
    }

    /// <summary>A cell as the user's own text; null where it is empty.</summary>
    public static string? TextOf(Row row, Column? column) => CellOf(row, column) is { IsEmpty: false } cell
        && SafeText.Restore(cell.Text) is { Length: > 0 } text ? text : null;

    public TableReading Describe() => new(grid.File, grid.Sheet, kind.Name, rows.Count + LeftOut.Count,
        [
            .. columns.Select(column => new ColumnReading(Grid.Letter(column.Index), column.Header, column.Field?.Name,
                column.Field?.Quantity is null or Quantity.Text ? null : column.Unit,
                rows.Take(100).Select(row => row[column.Index].Text).FirstOrDefault(text => text.Length > 0))),
        ],
        [.. kind.AllFields.Select(field => field.Name)]);

    /// <summary>What an option calls a column: its header, or its letter where another column has the same header.</summary>
    public string NameOf(Column column) =>
        columns.Exists(other =>
            other.Index != column.Index && other.Header.Equals(column.Header, StringComparison.OrdinalIgnoreCase))
            ? ColumnChoice.ByLetter(column.Index) : column.Header;

    /// <summary>The value of the option that gives a column a field, or that ignores it.</summary>
    public string ChoiceOf(string field, Column column) =>
        $"{(kind == Vocabulary.Jobs && NameOf(column) == column.Header ? "" : kind.Name + ".")}{field}={NameOf(column)}";

    public Remedy Choose(string field, Column column, string purpose) =>
        new(OptionNames.Column, ChoiceOf(field, column)) { Purpose = purpose };

    /// <summary>The remedy for a missing field: the columns that could give it. None where there is no such column.</summary>
    public Remedy[] Offers(string field)
    {
        string[] choices =
            [.. columns.Where(column => column.Field is null).Take(MostOffered).Select(own => ChoiceOf(field, own))];
        return choices.Length == 0 ? [] : [new(OptionNames.Column, choices) { Purpose = "If a column has it" }];
    }
}
