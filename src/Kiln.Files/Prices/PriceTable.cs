using System.Text.RegularExpressions;
using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>A table of prices, narrowed to one market area and one column, with its unit known.</summary>
/// <param name="Table">The rows of the chosen area.</param>
/// <param name="Factor">Turns its prices into prices per kilowatt-hour.</param>
/// <param name="Source">Its publisher, where the layout is known.</param>
/// <param name="Clocks">The zone of its times, where its header, an option or its publisher gives one.</param>
internal sealed partial record PriceTable(Table Table, decimal Factor, PriceSource? Source, Zone? Clocks)
{
    public Column From => Table["from"]!;

    /// <param name="grid">The sheet or file.</param>
    /// <param name="input">The reading.</param>
    /// <param name="isOwn">
    /// Whether it is the problem's own table, whose prices are per kilowatt-hour unless it says otherwise.
    /// </param>
    public static PriceTable Find(Grid grid, TableInput input, bool isOwn)
    {
        var headed = WithHeader(grid);
        var table = input.Bind(headed ?? grid, Vocabulary.Prices);

        // The numbers of a problem's own table are times of the problem.
        table = PriceColumns.WithTimes(isOwn ? table : PriceColumns.WithoutSerialDates(table));
        var areas = new PriceAreas(table, input);
        var price = areas.ChooseColumn();
        var rows = price is null ? table.Rows : areas.ChooseRows();
        var source = price is null ? null : PriceSource.Of(table, price, hasHeader: headed is null);
        var stated = price is null ? null : StatedFactor(table, price, rows);
        var chosen = input.Options.PriceUnit is { } unit ? PriceUnits.FactorOfOption(unit) : (decimal?)null;
        var used = chosen ?? stated ?? source?.Factor ?? (isOwn ? 1 : null);
        var columns = table.Columns.Select(column => column.Index == price?.Index
            ? column with { Field = PriceColumns.Field("price"), Unit = used is null ? null : PriceUnits.Name(used.Value) }
            : column.Field?.Name == "price" ? column with { Field = null } : column);
        table = PriceColumns.Copy(table, [.. columns], rows);
        input.Accept(table);
        if (table.Missing.Any()) input.ThrowIfFailed();
        if (used is null)
        {
            var first = rows.Select(row => row[price!.Index].Text).FirstOrDefault(text => text.Length > 0) ?? "";
            var hint = source == PriceSource.Agile ? "Octopus Agile gives its prices in p/kWh." : "Pence or cents are p/kWh.";
            throw input.Stop(grid.Place, $"The prices state no unit; the first is {Quote(first)}. {hint}", PriceUnits.Choices);
        }

        if (stated is not null && used != stated)
        {
            input.Account.Warn(
                $"{grid.Place}: The prices say {PriceUnits.Name(stated.Value)}, "
                + $"but were read {PriceUnits.Name(used.Value)}, as chosen.");
        }

        return new(table, used.Value, source, ClocksOf(table, source, input));
    }

    /// <summary>The cells above the header.</summary>
    public static IEnumerable<string> Titles(Table table) =>
        table.Grid.Rows.TakeWhile(row => row.Number < table.Header.Number).SelectMany(row => row.Cells).Select(cell => cell.Text);

    /// <summary>Where a row's period begins and ends, as text. One cell may hold both.</summary>
    public (string From, string To) Period(Row row)
    {
        var from = Table.CellOf(row, From).Text;
        return from.Length < 150 && Range().Match(from) is { Success: true } range
            ? (range.Groups["from"].Value, range.Groups["to"].Value)
            : (from, Table.CellOf(row, Table["to"]).Text);
    }

    public decimal? PriceOf(Row row, NumberReading numbers) => numbers.Read(Table, row, Table["price"]) * Factor;

    /// <summary>Names the columns of a file that has no header, by what its first row holds. Null where it has one.</summary>
    private static Grid? WithHeader(Grid grid)
    {
        var first = grid.Rows[0];
        static bool IsTime(string text) => DateText.TimeOfDay(text) is not null;
        var price = Array.FindLastIndex(first.Cells, cell => PriceColumns.IsNumber(cell.Text));
        var start = first[0].Text.Length < 150 && Range().Match(first[0].Text) is { Success: true } range
            ? range.Groups["from"].Value : first[0].Text;
        var date = DateText.Parse(start);
        if (price < 1 || (date is null && !IsTime(start) && !PriceColumns.IsNumber(start))) return null;
        var names = new string[first.Cells.Length];
        (names[0], names[price]) = ("From", "Price");
        if (date is not null && start.Length <= 10 && IsTime(first[1].Text)) (names[0], names[1]) = ("Date", "From");
        else if (price > 1 && (date is null ? IsTime(first[1].Text) : DateText.Parse(first[1].Text) is not null)) names[1] = "To";
        foreach (var (i, cell) in first.Cells.Index().Reverse()
            .Where(cell => names[cell.Index] is null && cell.Item.Text is [var c, ..] && char.IsLetter(c)))
            names[i] = PriceUnits.FactorOf(cell.Text) is not null ? "Unit" : names.Contains("Zone") ? "Zone code" : "Zone";
        return grid with { Rows = [new(first.Number, Array.ConvertAll(names, name => new Cell(name))), .. grid.Rows] };
    }

    private static decimal? StatedFactor(Table table, Column price, List<Row> rows)
    {
        var cells = table["unit"] is { } unit ? rows.Select(row => row[unit.Index].Text).Distinct() : Titles(table);
        return PriceUnits.FactorOf(price.Header) ?? PriceUnits.FactorOf(price.Unit)
            ?? (cells.Select(PriceUnits.FactorOf).OfType<decimal>().Distinct().ToList() is [var only] ? only : null);
    }

    private static Zone? ClocksOf(Table table, PriceSource? source, TableInput input)
    {
        var chosen = input.Options.PriceTimeZone is { } option ? Zone.OfOption(option, OptionNames.PriceTimeZone) : null;
        if (PriceSource.ZoneOf(table["from"]!) is not { } id)
            return chosen ?? (source is null ? null : Zone.Find(source.Market, ""));
        if (chosen is not null && chosen.Id != id)
            input.Account.Warn(
                $"{table.At(table.Header, table["from"])}: The header names a zone, so the times were read in {id}.");
        return Zone.Find(id, "");
    }

    [GeneratedRegex(@"^(?<from>.*[0-9)m])\s+(?:-|\u2013|to|bis)\s+(?<to>[0-9].*)$"
        + @"|^(?<from>(?:[A-Za-z]+ )?[0-9]{1,2}(?::[0-9]{2})?)[-\u2013](?<to>[0-9]{1,2}(?::[0-9]{2})?)$")]
    private static partial Regex Range();
}
