using System.Text.RegularExpressions;
using Kiln.Files;

namespace Kiln.Server.Api;

/// <summary>A sheet, or a table of a text file.</summary>
/// <param name="Name">The name by which the option <c>table</c> knows it.</param>
/// <param name="Kind">The table that its name suggests, if any.</param>
/// <param name="Headers">Its headers, in a form that ignores case and punctuation.</param>
internal sealed record TableSurvey(string Name, string? Kind, IReadOnlyList<string> Headers);

/// <summary>What a file seems to hold, seen alone. From this the page tells which file or plant it follows.</summary>
/// <param name="Tables">None for a whole problem in another format, and for a file that cannot be read.</param>
/// <param name="IsPrices">Whether it is a file of electricity prices.</param>
/// <param name="Zones">The market areas that it would have as one, where there are several.</param>
internal sealed partial record FileSurvey(IReadOnlyList<TableSurvey> Tables, bool IsPrices, IReadOnlyList<string> Zones)
{
    private static readonly FileSurvey Whole = new([], false, []);

    /// <summary>Why it cannot be read at all, if so.</summary>
    public string? Fault { get; init; }

    public static FileSurvey Of(NamedContent file)
    {
        var input = new TableInput(new());
        try
        {
            var isTable = Grid.IsWorkbook(file.Content) || Path.GetExtension(file.Name).ToUpperInvariant() is ".CSV" or ".TSV";
            if (!isTable && TextFormats.Read(file) is not null) return Whole;
            List<Grid> grids = [.. Grid.Read(file, input.Options, input.Account).SelectMany(Sections.Split)
                .Where(grid => grid.Rows.Count > 0)];
            var tables = grids.ConvertAll(grid => input.Bind(TableMatching.Sample(grid), Vocabulary.Jobs));
            var zones = grids.Count == 0 || tables.Exists(HoldsWork) ? null : PriceZones(grids[0]);
            return new(tables.ConvertAll(Describe), zones is not null && SpeaksOfPrices(tables[0]), zones ?? []);
        }
        catch (InputException refusal)
        {
            return Whole with { Fault = refusal.Errors[0].ToString() };
        }
    }

    private static TableSurvey Describe(Table table) => new(
        table.Grid.Sheet ?? table.Grid.File,
        Vocabulary.Tables.FirstOrDefault(kind => TableMatching.IsInName(kind, table.Grid))?.Name,
        [.. table.Columns.Select(column => Header.KeyOf(column.Header)).Where(key => key.Length > 0).Distinct()]);

    /// <summary>An export of orders may have a date and a price too. A market's column of hours is no duration.</summary>
    private static bool HoldsWork(Table table) => table.Columns.Any(column => column.Basis >= Basis.Word
        && (column.Field?.Name is "due" or "family" or "size" || (column.Field?.Name == "duration" && table.Has("id"))));

    private static bool SpeaksOfPrices(Table table) =>
        table.Header.Cells.Any(cell => PriceColumns.IsNumber(cell.Text))
        || PriceTable.Titles(table).Concat(table.Header.Cells.Select(cell => cell.Text)).Append(table.Grid.Name)
            .Any(PriceWord().IsMatch);

    /// <summary>The zones to choose from; none where there is only one, and null where it has no times or no prices.</summary>
    private static IReadOnlyList<string>? PriceZones(Grid grid, params NameChoice[] columns)
    {
        try
        {
            PriceTable.Find(grid, new(new() { PriceUnit = "kWh", Columns = columns }), isOwn: false);
            return [];
        }
        catch (InputException refusal)
        {
            var remedies = refusal.Errors.SelectMany(error => error.Remedies).ToList();
            if (remedies.Find(remedy => remedy.Option == OptionNames.PriceZone) is { } zones) return zones.Values;

            // The columns may be in several currencies, and the rows still name several zones.
            var column = remedies.SelectMany(remedy => remedy.Values)
                .FirstOrDefault(value => value.StartsWith("price=", StringComparison.Ordinal));
            return column is null || columns.Length > 0 ? null : PriceZones(grid, NameChoice.Parse(column));
        }
    }

    [GeneratedRegex(@"price|preis|tarif|[km]wh|\b(rates?|rrp)\b", RegexOptions.IgnoreCase)]
    private static partial Regex PriceWord();
}
