using System.Text.RegularExpressions;
using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Narrows a table of prices to one column, and to the rows of one market area and one auction.</summary>
internal sealed partial class PriceAreas(Table table, TableInput input)
{
    private const int MostOffered = 100;

    private readonly string wanted = Header.KeyOf(input.Options.PriceZone ?? "");

    /// <summary>The column of prices that the option for the zone names, if it names one.</summary>
    private Column? named;

    /// <summary>Null where no column has a number.</summary>
    public Column? ChooseColumn()
    {
        var found = PriceColumns.Prices(table);
        if (found.Count == 0 && table.Has("price"))
            throw input.Stop(table.At(table.Header, table["price"]), "There is no price in this column.");
        var names = found.ConvertAll(column => new[] { AreaOf(column.Header), column.Header });
        var matches = Matches(names);
        named = matches.Count == 1 ? found[matches[0]] : null;
        if (found.Count <= 1 || !table.Has("from")) return found.FirstOrDefault();
        if (named is not null) return named;

        // Where the rows name the areas, the columns differ in something else, such as the currency.
        if (table.Has("zone"))
        {
            throw input.Stop(table.Grid.Place, $"There are {found.Count} columns of prices.",
                new Remedy(OptionNames.Column, [.. found.Take(MostOffered).Select(column => $"price={column.Header}")]));
        }

        throw Undecided(names, matches);
    }

    /// <summary>Call it after <see cref="ChooseColumn"/>.</summary>
    public List<Row> ChooseRows()
    {
        var sequence = table.Columns.FirstOrDefault(column => Header.KeyOf(column.Header) == "sequence");
        var rows = sequence is null || wanted.Contains("sequence", StringComparison.Ordinal)
            ? table.Rows : FirstAuction(sequence);
        var parts = table.Columns.Where(column => column.Field?.Name == "zone"
            || Header.KeyOf(column.Header) is "sequence" or "zonecode").ToList();
        var varying = parts.FindAll(column => column.Field is not null
            || (column != sequence || rows == table.Rows)
                && rows.Exists(row => row[column.Index].Text != rows[0][column.Index].Text));
        var zones = rows.GroupBy(row => string.Join(' ', varying.Select(column => row[column.Index].Text))).ToList();
        if (zones.Count == 1 && (named is not null || input.Options.PriceZone is null || zones[0].Key.Length == 0)) return rows;
        var names = zones.ConvertAll(zone => (string[])[zone.Key, .. parts.Select(column => zone.First()[column.Index].Text)]);
        var matches = Matches(names);
        if (matches.Count == 1) return [.. zones[matches[0]]];
        if (named is null || matches.Count > 0) throw Undecided(names, matches);
        throw input.Stop(table.Grid.Place, $"There are prices for {zones.Count} zones, and the column must be chosen too.",
            new Remedy(OptionNames.PriceZone, [.. names.Take(MostOffered).Select(zone => zone[0])]),
            new Remedy(OptionNames.Column, $"price={named.Header}") { Purpose = "With it" });
    }

    private static string AreaOf(string header) =>
        Measured().Match(header) is { Success: true, Index: > 0 } unit ? header[..unit.Index] : header;

    /// <summary>ENTSO-E lists a second auction for some areas. The first is the day-ahead market.</summary>
    private List<Row> FirstAuction(Column sequence)
    {
        bool IsLater(Row row) => row[sequence.Index].Text is [.., >= '2' and <= '9'];
        var first = table.Rows.FindAll(row => !IsLater(row));
        if (first.Count == 0 || first.Count == table.Rows.Count) return table.Rows;
        input.Account.Warn($"{table.Grid.Place}: There are several auctions, and the first, the day-ahead auction, was read.",
            new Remedy(OptionNames.PriceZone, table.Rows.Find(IsLater)[sequence.Index].Text) { Purpose = "For the other" });
        return first;
    }

    /// <summary>The areas that the option names in full, or else by a part. Each has its label first.</summary>
    private List<int> Matches(List<string[]> areas)
    {
        List<int> Find(Func<string[], bool> fits) =>
            [.. areas.Index().Where(area => wanted.Length > 0 && fits(area.Item)).Select(area => area.Index)];
        var found = Find(names => names.Any(name => Header.KeyOf(name) == wanted));
        return found.Count > 0 ? found : Find(names => Header.KeyOf(names[0]).Contains(wanted, StringComparison.Ordinal));
    }

    private InputException Undecided(List<string[]> areas, List<int> matches)
    {
        var fault = input.Options.PriceZone is not { } zone ? $"There are prices for {areas.Count} zones."
            : matches.Count == 0 ? $"There are no prices for {Quote(zone)}." : $"{Quote(zone)} fits {matches.Count} zones.";
        var choices = (matches.Count > 0 ? matches.Select(index => areas[index]) : areas).Take(MostOffered)
            .Select(names => names[0]);
        return input.Stop(table.Grid.Place, fault, new Remedy(OptionNames.PriceZone, [.. choices]));
    }

    [GeneratedRegex(@"\s*[(\[][^(\[]*[kKmM][wW][hH]")]
    private static partial Regex Measured();
}
