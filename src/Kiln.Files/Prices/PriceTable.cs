using System.Text.RegularExpressions;
using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>A table of prices, narrowed to one market area and one column, with its unit known.</summary>
/// <param name="Table">The rows of the chosen area.</param>
/// <param name="Factor">Turns its prices into prices per kilowatt-hour.</param>
/// <param name="Clocks">The zone of its times, where it states one or its publisher is known.</param>
internal sealed partial record PriceTable(Table Table, decimal Factor, Zone? Clocks)
{
    private static readonly Field Price = Vocabulary.Prices.Fields.First(field => field.Name == "price");

    public Column From => Table["from"]!;

    /// <param name="grid">The sheet or file.</param>
    /// <param name="input">The reading.</param>
    /// <param name="isOwn">Whether it is the problem's own table, whose prices are per kilowatt-hour unless it says otherwise.</param>
    public static PriceTable Find(Grid grid, TableInput input, bool isOwn)
    {
        var headed = WithHeader(grid);
        var table = input.Bind(headed ?? grid, Vocabulary.Prices);
        var columns = table.Columns.ToList();
        if (table["from"] is null && table["days"] is { } days && table.Rows.Count > 0
            && DateText.Parse(table.Rows[0][days.Index].Text) is not null)
            columns[columns.IndexOf(days)] = days with { Field = Vocabulary.Prices.Fields[0] };
        var (price, rows) = (PriceColumn(table, input, out var isChosen), table.Rows);
        if (price is not null) rows = RowsOfZone(table, input, isChosen);
        var factor = price is null ? null : StatedFactor(table, price, rows);
        var chosen = input.Options.PriceUnit is { } unit ? PriceUnits.FactorOfOption(unit) : (decimal?)null;
        var used = chosen ?? factor ?? (isOwn ? 1 : null);
        columns = columns.ConvertAll(column =>
            column.Index == price?.Index ? column with { Field = Price, Unit = used is null ? null : PriceUnits.Name(used.Value) }
            : column.Field == Price ? column with { Field = null } : column);
        table = new(table.Grid, table.Kind, table.Header, columns, rows) { Choices = table.Choices };
        input.Accept(table);
        if (table.Missing.Any()) input.ThrowIfFailed();
        var isAgile = headed is not null && table.Has("zone") && rows[0][0].Text.EndsWith('Z')
            && DateText.TimeOfDay(rows[0][1].Text) is not null
            && rows[0][2].Text.Length == 1;
        if (used is null)
        {
            throw input.Stop(grid.Place,
                $"The prices state no unit; the first is {Quote(rows.Select(row => row[price!.Index].Text).First(text => text.Length > 0))}. "
                + (isAgile ? "Octopus Agile gives its prices in p/kWh." : "Pence or cents are p/kWh."), PriceUnits.Choices);
        }

        if (factor is not null && used != factor)
            input.Account.Warn(
                $"{grid.Place}: The prices say {PriceUnits.Name(factor.Value)}, but were read {PriceUnits.Name(used.Value)}, as chosen.");
        return new(table, used.Value, isAgile ? Zone.Find("Europe/London", "") : ClocksOf(table));
    }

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
        var price = Array.FindLastIndex(first.Cells, cell => IsNumber(cell.Text));
        var start = first[0].Text.Length < 150 && Range().Match(first[0].Text) is { Success: true } range
            ? range.Groups["from"].Value : first[0].Text;
        var date = DateText.Parse(start);
        if (price < 1 || (date is null && !IsTime(start) && !IsNumber(start))) return null;
        var names = new string[first.Cells.Length];
        (names[0], names[price]) = ("From", "Price");
        if (date is not null && start.Length <= 10 && IsTime(first[1].Text)) (names[0], names[1]) = ("Date", "From");
        else if (price > 1 && (date is null ? IsTime(first[1].Text) : DateText.Parse(first[1].Text) is not null)) names[1] = "To";
        foreach (var (i, cell) in first.Cells.Index().Reverse()
            .Where(cell => names[cell.Index] is null && cell.Item.Text is [var c, ..] && char.IsLetter(c)))
            names[i] = PriceUnits.FactorOf(cell.Text) is not null ? "Unit" : names.Contains("Zone") ? "Zone code" : "Zone";
        return grid with { Rows = [new(first.Number, Array.ConvertAll(names, name => new Cell(name))), .. grid.Rows] };
    }

    private static bool IsNumber(string text) =>
        NumberText.Parse(NumberText.WithoutCurrency(text), NumberText.MarkOf(text) ?? '.') is not null;

    /// <summary>Several columns of prices are several market areas. One with no price at all is no choice.</summary>
    private static Column? PriceColumn(Table table, TableInput input, out bool isChosen)
    {
        var filled = table.Columns.Where(column => (column.Field is null || column.Field == Price)
            && table.Rows.Exists(row => IsNumber(row[column.Index].Text))).ToList();
        var found = filled.FindAll(column => column.Field == Price);
        if (found.Count == 0) found = filled.FindAll(column => PriceUnits.FactorOf(column.Header + column.Unit) is not null);
        if (found.Count == 0) found = filled;
        isChosen = found.Count > 1;
        if (found.Count == 0 && table.Has("price"))
            throw input.Stop(table.At(table.Header, table["price"]), "There is no price in this column.");
        return found.Count <= 1 || !table.Has("from") ? found.FirstOrDefault()
            : found[Choose([.. found.Select(column => new[] { AreaOf(column.Header), column.Header })], table, input)];
    }

    private static string AreaOf(string header) =>
        Measured().Match(header) is { Success: true, Index: > 0 } unit ? header[..unit.Index] : header;

    private static List<Row> RowsOfZone(Table table, TableInput input, bool isChosen)
    {
        var parts = table.Columns.Where(column => column.Field?.Name == "zone"
            || Header.KeyOf(column.Header) is "sequence" or "zonecode").ToList();
        var varying = parts.FindAll(column => column.Field is not null
            || table.Rows.Exists(row => row[column.Index].Text != table.Rows[0][column.Index].Text));
        var zones = table.Rows.GroupBy(row => string.Join(' ', varying.Select(column => row[column.Index].Text))).ToList();
        if (zones.Count == 1 && (isChosen || input.Options.PriceZone is null || zones[0].Key.Length == 0)) return table.Rows;
        var names = zones.ConvertAll(zone => (string[])[zone.Key, .. parts.Select(column => zone.First()[column.Index].Text)]);
        return [.. zones[Choose(names, table, input)]];
    }

    /// <summary>The area that the option names, in full or by a part that only it has. Each has its label first.</summary>
    private static int Choose(List<string[]> areas, Table table, TableInput input)
    {
        var wanted = Header.KeyOf(input.Options.PriceZone ?? "");
        List<int> Find(Func<string[], bool> fits) =>
            [.. areas.Index().Where(area => wanted.Length > 0 && fits(area.Item)).Select(area => area.Index)];
        var found = Find(names => names.Any(name => Header.KeyOf(name) == wanted));
        if (found.Count == 0) found = Find(names => Header.KeyOf(names[0]).Contains(wanted, StringComparison.Ordinal));
        if (found.Count == 1) return found[0];
        var fault = input.Options.PriceZone is not { } zone ? $"There are prices for {areas.Count} zones."
            : found.Count == 0 ? $"There are no prices for {Quote(zone)}." : $"{Quote(zone)} fits {found.Count} zones.";
        var choices = (found.Count > 0 ? found.Select(index => areas[index]) : areas).Take(100).Select(names => names[0]);
        throw input.Stop(table.Grid.Place, fault, new Remedy(OptionNames.PriceZone, [.. choices]));
    }

    private static decimal? StatedFactor(Table table, Column price, List<Row> rows)
    {
        var titles = table.Grid.Rows.TakeWhile(row => row.Number < table.Header.Number).SelectMany(row => row.Cells)
            .Select(cell => cell.Text);
        var cells = table["unit"] is { } unit ? rows.Select(row => row[unit.Index].Text).Distinct() : titles;
        return PriceUnits.FactorOf(price.Header) ?? PriceUnits.FactorOf(price.Unit)
            ?? (cells.Select(PriceUnits.FactorOf).OfType<decimal>().Distinct().ToList() is [var only] ? only : null);
    }

    private static Zone? ClocksOf(Table table)
    {
        var from = table["from"]!;
        var id = Header.KeyOf(from.Unit ?? "") switch
        {
            "utc" or "gmt" => "UTC",
            "cetcest" or "cet" or "mezmesz" => "Europe/Berlin",
            "eeteest" or "eet" => "Europe/Helsinki",
            "wetwest" or "wet" => "Europe/Lisbon",
            "gmtbst" => "Europe/London",

            // SMARD gives German time for every country, and does not say so.
            _ when Header.KeyOf(from.Header) is "datumvon" or "startdate" && table["price"]!.Header.Contains("[€/MWh]") =>
                "Europe/Berlin",
            _ => from.Unit,
        };
        return id is not null && (id == "UTC" || id.Contains('/')) && Zone.TryFind(id, out var zone, out _) ? zone : null;
    }

    [GeneratedRegex(@"^(?<from>.*[0-9)m])\s+(?:-|\u2013|to|bis)\s+(?<to>[0-9].*)$"
        + @"|^(?<from>(?:[A-Za-z]+ )?[0-9]{1,2}(?::[0-9]{2})?)[-\u2013](?<to>[0-9]{1,2}(?::[0-9]{2})?)$")]
    private static partial Regex Range();

    [GeneratedRegex(@"\s*[(\[][^(\[]*[kKmM][wW][hH]")]
    private static partial Regex Measured();
}
