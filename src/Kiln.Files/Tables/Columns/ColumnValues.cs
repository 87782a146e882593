namespace Kiln.Files;

/// <summary>What cells look like. One cell may look like several of these: 6:30 is a span and a time of day.</summary>
[Flags]
internal enum Shape
{
    None = 0,
    Text = 1,
    Number = 2,

    /// <summary>A number with a unit of size, such as 300 kg.</summary>
    Amount = 4,
    Span = 8,
    Date = 16,
    TimeOfDay = 32,
    Flag = 64,
    Status = 128,
    SizeUnit = 256,
    TimeUnit = 512,
}

/// <summary>
/// What a column holds. Shapes and numbers are judged on a sample, so that a long table costs no more than a short one.
/// </summary>
internal sealed class ColumnValues
{
    private const int SampleSize = 200;

    /// <summary>The share of cells that make a column's shape. The others are slips, which reading reports.</summary>
    private const double Majority = 0.6;

    private readonly List<Row> rows;
    private readonly int index;
    private Shape[]? shapes;
    private HashSet<string>? distinct;
    private int filled;

    public ColumnValues(List<Row> rows, int index)
    {
        this.rows = rows;
        this.index = index;
        var step = Math.Max(1, rows.Count / SampleSize);
        for (var i = 0; i < rows.Count; i++)
        {
            if (NumberText.IsBlank(rows[i][index].Text)) continue;
            Sample.Add(rows[i][index]);
            i += step - 1;
        }
    }

    /// <summary>Filled cells from all over the column.</summary>
    public List<Cell> Sample { get; } = [];

    public bool IsEmpty => Sample.Count == 0;

    /// <summary>Every value of the column, in any letter case.</summary>
    public HashSet<string> Distinct
    {
        get
        {
            if (distinct is not null) return distinct;
            distinct = new(StringComparer.OrdinalIgnoreCase);
            foreach (var row in rows.Where(row => !NumberText.IsBlank(row[index].Text)))
            {
                distinct.Add(row[index].Text);
                filled++;
            }

            return distinct;
        }
    }

    /// <summary>Whether no value comes twice, and few rows have none.</summary>
    public bool IsUnique => Sample.DistinctBy(cell => cell.Text).Count() == Sample.Count
        && Distinct.Count == filled && filled >= Majority * rows.Count;

    public bool IsFull => rows.TrueForAll(row => !NumberText.IsBlank(row[index].Text));

    public bool Varies => Sample.Exists(cell => !cell.Text.Equals(Sample[0].Text, StringComparison.OrdinalIgnoreCase))
        || Distinct.Count > 1 || (!IsEmpty && !IsFull);

    /// <summary>Whether any cell says more than no or zero.</summary>
    public bool SaysSomething => Sample.Exists(cell => IsSomething(cell.Text)) || Distinct.Any(IsSomething);

    /// <summary>The sample's numbers, roughly: 1,234 is read with a decimal comma.</summary>
    public List<decimal> Numbers => [.. Sample.Select(NumberOf).OfType<decimal>()];

    /// <summary>Whether most cells have one of these shapes. An empty column has none.</summary>
    public bool Are(Shape wanted) => !IsEmpty && Shapes.Count(shape => (shape & wanted) != 0) >= Majority * Sample.Count;

    public bool AreAll(Shape wanted) => !IsEmpty && Array.TrueForAll(Shapes, shape => (shape & wanted) != 0);

    public bool Equal(ColumnValues other) => rows.TrueForAll(row => row[index].Text == row[other.index].Text);

    /// <summary>Whether two rows that agree here can differ in the other column.</summary>
    public bool IsSplitBy(ColumnValues other)
    {
        var seen = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        return rows.Exists(row => !seen.TryAdd(row[index].Text, row[other.index].Text)
            && !seen[row[index].Text].Equals(row[other.index].Text, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The share of cells that are among the names, or list some of them.</summary>
    public double ShareIn(Names names) => IsEmpty ? 0 : Sample.Count(cell => names.Has(cell.Text)
        || (cell.Text.AsSpan().ContainsAny(",;|\n") && ListText.Split(cell.Text, names)?.Exists(names.Has) == true))
        / (double)Sample.Count;

    private Shape[] Shapes => shapes ??= Classify();

    private Shape[] Classify()
    {
        var known = new Dictionary<string, Shape>();
        return [.. Sample.Select(cell => known.TryGetValue(cell.Text, out var shape) ? shape : known[cell.Text] = ShapeOf(cell))];
    }

    private static bool IsSomething(string text) => StatusWords.Flag(text) != false && NumberOf(new(text)) != 0;

    private static decimal? NumberOf(Cell cell)
    {
        var text = NumberText.Plain(NumberText.WithoutCurrency(SizeUnit.Split(cell.Text).Number.TrimEnd('%', ' ')));
        return NumberText.Parse(text, NumberText.MarkOf(text) ?? (text.Contains(',') ? ',' : '.'));
    }

    private static Shape ShapeOf(Cell cell)
    {
        var text = cell.Text;
        var flag = StatusWords.Flag(text) is null ? Shape.None : Shape.Flag;
        if (cell.Kind == CellKind.Fault) return Shape.Number | Shape.Date;
        var span = NumberText.Seconds(text, minutesFirst: false, part => NumberOf(new(part))) is null ? Shape.None : Shape.Span;
        if (NumberOf(cell) is { } number)
        {
            return SizeUnit.Split(text).Unit is not null ? Shape.Amount | span
                : Shape.Number | flag | (DateReading.FromNumber(number) is null ? Shape.None : Shape.Date);
        }

        if (DateText.Parse(text) is not null) return Shape.Date;
        if (DateText.TimeOfDay(text) is not null) return Shape.TimeOfDay | span;
        if (span != Shape.None) return span;
        return Shape.Text | flag | (StatusWords.Of(text) == RowState.Unknown ? Shape.None : Shape.Status)
            | (SizeUnit.Named(text) is null ? Shape.None : Shape.SizeUnit)
            | (Units.Seconds(text) is null ? Shape.None : Shape.TimeUnit);
    }
}
