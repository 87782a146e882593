using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Reads sizes and loads into one unit: of each kind, the finest that a column states.</summary>
internal sealed class SizeReading
{
    private readonly TableInput input;
    private readonly NumberReading numbers;
    private readonly Dictionary<string, decimal> finest = [];
    private readonly Dictionary<(Table, int), SizeUnit?> units = [];
    private readonly Dictionary<string, SizeUnit?> named = [];
    private readonly SizeUnit? capacity;
    private bool hasDoubted;

    public SizeReading(TableInput input, NumberReading numbers)
    {
        this.input = input;
        this.numbers = numbers;
        foreach (var table in input.Tables)
        {
            foreach (var column in table.Columns.Where(column => column.Field?.Quantity == Quantity.Size))
            {
                var unit = units[(table, column.Index)] = table.SizeUnitOf(column);
                if (column.Field!.Name == "capacity") capacity = unit;
                if (unit is { Factor: { } factor })
                    finest[unit.Kind] = Math.Min(factor, finest.GetValueOrDefault(unit.Kind, factor));
            }
        }

        // The jobs' own sizes were compared with the capacity when their column was chosen.
        foreach (var ((table, index), unit) in units.Where(entry => entry.Key.Item1.Kind != Vocabulary.Jobs))
        {
            var column = table.Columns.First(own => own.Index == index);
            if (column.Field?.Name == "limit") continue;
            if (SizeUnit.Agree(unit, capacity) && (!IsShare(column) || table.Kind == Vocabulary.Machines)) continue;
            input.Doubt(DoubtKind.Unit, table.At(column),
                "This has another unit than the capacity, and was compared as it stands.");
        }
    }

    /// <summary>Whether a column gives a percentage.</summary>
    public static bool IsShare(Column column) => column.Header.Contains('%') || column.Unit == "%";

    public decimal? Read(Table table, Row row, Column column)
    {
        var (text, suffix) = SizeUnit.Split(Table.CellOf(row, column).Text);
        var own = suffix ?? (column.UnitIndex is { } index ? row[index].Text : null);
        var number = suffix is null ? numbers.Read(table, row, column)
            : numbers.Parse(table, row, column, text) ?? numbers.Read(table, row, column);
        var unit = (own is null ? null : Named(own)) ?? units.GetValueOrDefault((table, column.Index));
        if (own is not null && number is not null && !hasDoubted && !SizeUnit.Agree(unit, capacity) && !table.Has("sizeEach")
            && column.Field!.Name is not ("use" or "limit"))
        {
            hasDoubted = true;
            input.Doubt(DoubtKind.Unit, table.At(row, column),
                $"This is in {Quote(own)}, which is not the capacity's unit, and was compared as it stands.");
        }

        if (unit is not { Factor: { } factor }) return number;
        finest.TryAdd(unit.Kind, factor);
        return factor == finest[unit.Kind] ? number : number * (factor / finest[unit.Kind]);
    }

    private SizeUnit? Named(string text) => named.TryGetValue(text, out var unit) ? unit : named[text] = SizeUnit.Named(text);
}
