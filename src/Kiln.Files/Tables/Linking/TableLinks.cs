using static Kiln.Files.Vocabulary;
using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Finds what a sheet holds by how it fits the jobs, where its name and its headers do not show it.</summary>
internal sealed class TableLinks(Dictionary<TableKind, Table> tables, List<Grid> free, TableInput input)
{
    private const int MostSheetsTried = 20;

    private IEnumerable<Grid> Unused => free.Where(grid => !input.Explained.Contains(grid)
        && !tables.Values.Any(table => table.Grid == grid || table.Source == grid)).Take(MostSheetsTried);

    public void Apply()
    {
        // Of the sheets that are left, only the jobs have dates.
        if (!tables.ContainsKey(Jobs) && Unused.Select(grid => input.Bind(grid, Jobs))
            .Where(table => HasDates(table) && !TableMatching.IsPlan(TableMatching.Sample(table.Grid), input))
            .ToList() is [var dated])
        {
            tables[Jobs] = dated;
        }

        if (!tables.TryGetValue(Jobs, out var jobs)) return;
        foreach (var grid in Unused.ToList()) jobs = tables[Jobs] = LookUp(jobs, grid) ?? jobs;
        if (!tables.ContainsKey(Families) && !jobs.Has("duration") && Unused.Select(grid => input.Bind(grid, Families))
            .FirstOrDefault(table =>
            (table.Has("duration") || TimeLinks.Spans(table).Count > 0) && FamilyLinks.Find(jobs, table) is not null)
            is { } families)
        {
            tables[Families] = families;
        }

        if (!tables.ContainsKey(Machines) && input.Options is { Machines: null, Capacity: null }
            && Unused.Select(grid => input.Bind(grid, Machines)).Where(table => HoldsMachines(table, jobs))
            .ToList() is [var machines])
        {
            tables[Machines] = machines;
        }
    }

    private static bool HasDates(Table table) =>
        table.Columns.Take(Links.MostColumnsCompared).Any(column => table.ValuesOf(column) is var values && values.Are(Shape.Date)
            && !values.Are(Shape.Number));

    /// <summary>Machines have names of their own, and a capacity, or an amount that the jobs have too.</summary>
    private static bool HoldsMachines(Table table, Table jobs)
    {
        if (table.Columns is not [var first, ..] || !table.ValuesOf(first).IsUnique) return false;
        var own = jobs.Columns.Take(Links.MostColumnsCompared).ToList();
        var names = Links.NamesIn((table, first));
        if (own.Exists(column => column.Field?.Name != "machines" && jobs.ValuesOf(column).Are(Shape.Text)
            && jobs.ValuesOf(column).ShareIn(names) >= Links.EnoughShared && !table.Has("capacity"))) return false;
        return table.Has("capacity")
            || table.Spare.Take(Links.MostColumnsCompared).Any(column => table.ValuesOf(column).Are(Shape.Number)
            && own.Exists(size =>
            jobs.ValuesOf(size).Are(Shape.Number) && Links.ShareWord(jobs.HeaderOf(size), table.HeaderOf(column))));
    }

    /// <summary>Adds to the jobs the columns of a list of parts or products, which gives each one's recipe or weight.</summary>
    private Table? LookUp(Table jobs, Grid grid)
    {
        var list = input.Bind(grid, Jobs);
        var key = list.Columns.Take(Links.MostColumnsCompared)
            .FirstOrDefault(column => list.HeaderOf(column).Names(Lexicon.Product) && list.ValuesOf(column).IsUnique);
        if (key is null || HasDates(list)) return null;
        var names = Links.NamesIn((list, key));
        var reference =
            jobs.Columns.Take(Links.MostColumnsCompared).FirstOrDefault(column => jobs.HeaderOf(column).Names(Lexicon.Product)
            && jobs.ValuesOf(column).ShareIn(names) >= Links.EnoughShared);
        var added = list.Columns.Where(column => column.Index != key.Index
            && !jobs.Columns.Any(own => jobs.HeaderOf(own).Key == list.HeaderOf(column).Key)).Take(Links.MostColumnsCompared)
            .ToList();
        bool IsMeasure(Column column) => list.SizeUnitOf(column) is { IsCount: false };
        if (reference is null
            || !added.Exists(column => (column.Field?.Name == "family" && !jobs.Has("family")) || IsMeasure(column))) return null;

        // In a list of parts, a weight is that of one piece.
        var headers = added.ConvertAll(column =>
            new Cell(IsMeasure(column) && !list.HeaderOf(column).Has(Lexicon.Each, Lexicon.Most, Lexicon.Least, Lexicon.Load)
                ? $"Each: {column.Header}" : column.Header));
        var rows = list.Rows.DistinctBy(row => row[key.Index].Text).ToDictionary(row => row[key.Index].Text);
        var width = Math.Max(jobs.Header.Cells.Length, jobs.Columns[^1].Index + 1);
        Grid.RequireSize(jobs.Grid.Place, jobs.Rows.Count, width + added.Count, (long)jobs.Rows.Count * (width + added.Count));
        if (jobs.Rows.Exists(row => row.Cells.Skip(width).Any(cell => !cell.IsEmpty))) return null;
        Row Extended(Row row, IEnumerable<Cell> more) =>
            row with { Cells = [.. Enumerable.Range(0, width).Select(i => row[i]), .. more] };
        var body = jobs.Rows.Select(row => Extended(row, rows.TryGetValue(names.Resolve(row[reference.Index].Text), out var found)
            ? added.Select(column => found[column.Index]) : added.Select(_ => default(Cell))));
        var plain = jobs.Grid.Rows.Where(row => row.Number > jobs.Header.Number && row.Number < jobs.Rows[0].Number);
        var joined = input.Bind(jobs.Grid with { Rows = [Extended(jobs.Header, headers), .. plain, .. body] }, Jobs);
        joined.Warnings.AddRange(jobs.Warnings.Except(joined.Warnings));
        joined.Warnings.Add($"{List([.. added.Select(column => column.Header)])} "
            + $"{(added.Count == 1 ? "was" : "were")} looked up in {Quote(grid.Name)}, by {Quote(reference.Header)}.");
        joined.Source = jobs.Source ?? jobs.Grid;
        input.Explained.Add(grid);
        input.Account.LookupFiles.Add(grid.File);
        return joined;
    }
}
