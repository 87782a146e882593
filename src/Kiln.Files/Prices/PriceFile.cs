namespace Kiln.Files;

/// <summary>Turns a table of prices into a problem's tariff: a market's export, rates by day or week, or plain steps.</summary>
internal sealed class PriceFile(PriceTable prices, ProblemData data, TableInput input)
{
    private readonly NumberReading numbers = new(input);

    private Table Table => prices.Table;

    /// <summary>Reads a file given beside the problem. Null where it has errors, which the input then holds.</summary>
    public static Tariff? Read(NamedContent file, ProblemData data, TableInput input)
    {
        var grids = Grid.Read(file, input.Options, input.Account).FindAll(grid => grid.Rows.Count > 0 && !grid.IsHidden);
        var grid = grids.Find(grid => TableMatching.Named(grid.Name) == Vocabulary.Prices)
            ?? grids.Find(grid => input.Bind(grid, Vocabulary.Prices).Has("from")) ?? grids.FirstOrDefault()
            ?? throw input.Stop(new(file.Name, null), "The file is empty. Save or export it again.");
        return new PriceFile(PriceTable.Find(grid, input, isOwn: false), data, input).Read(null, null);
    }

    /// <summary>Reads the problem's own table of prices, to which its settings apply.</summary>
    public static Tariff? ReadOwn(Grid grid, ProblemData data, CellReader cells, SettingRows settings)
    {
        var repeatEvery = settings.Duration("repeatEvery", cells);
        var tariff = new PriceFile(PriceTable.Find(grid, cells.Input, isOwn: true), data, cells.Input).Read(cells, repeatEvery);
        return tariff is null ? null : tariff with { KnownUntil = settings.Time("knownUntil", cells) ?? tariff.KnownUntil };
    }

    private Tariff? Read(CellReader? own, decimal? repeatEvery)
    {
        var errors = input.Errors.Count;
        var series = new PriceSeries(prices, input, numbers);
        var isDated = Table.Rows.Take(100).Any(row => DateText.Parse(series.Period(row).From) is not null);
        var marksEnds = !Table.Has("to")
            && (input.Options.PricesStampedAtEnd ?? (isDated && PriceColumns.MarksEnd(prices.From.Header)));
        if (marksEnds && !isDated)
            input.Fail(OptionNames.PriceStamps,
                "Only prices with dates can be stamped at their ends. Give the table From and To columns.");
        var isPlain = !marksEnds && own is not null && data.Clock.Start is not null && prices.Clocks is null && !Table.Has("days")
            && prices.Period(Table.Rows[0]).To.Length == 0;
        var tariff = !isDated && RateTable.Fits(prices) ? new RateTable(prices, input, numbers).Read(data)
            : isDated && !isPlain ? series.Read(data.Clock, own?.Dates.Order, repeatEvery)
            : Steps(own, repeatEvery);
        return input.Errors.Count > errors ? null : tariff;
    }

    /// <summary>Prices whose times are written as the problem's are, each holding until the next.</summary>
    private Tariff? Steps(CellReader? own, decimal? repeatEvery)
    {
        var (errors, from, to) = (input.Errors.Count, prices.From, Table["to"]);
        var cells = own ?? new(input, numbers, new(input), data.Clock) { HasOwnStart = true };
        cells.Dates.Survey(Table, from);
        cells.Dates.Settle();
        var steps = new List<PriceStep>();
        foreach (var row in Table.Rows)
        {
            if (NumberText.IsBlank(row[from.Index].Text)) cells.Empty(Table, row, from);
            if (cells.Time(Table, row, from) is { } time)
                steps.Add(new(row, time, to is null ? null : cells.Time(Table, row, to), prices.PriceOf(row, numbers)));
        }

        return input.Errors.Count > errors ? null : PriceSteps.Join(steps, prices, data.Clock, input, repeatEvery);
    }
}
