using System.Text.RegularExpressions;
using static Kiln.Files.Vocabulary;
using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Decides which sheet or file is which table: by an option, else by its name, else by its headers and values.</summary>
internal static partial class TableMatching
{
    private const int RowsSampled = 20;

    private enum Evidence
    {
        Option,
        Name,
        HeadersAndName,
        Headers,
        CuesAndName,
        Cues,
    }

    public static Dictionary<TableKind, Table> Match(List<Grid> grids, TableInput input)
    {
        var claims = new List<(Table Table, Evidence Evidence)>();
        var choices = input.Options.Tables;
        foreach (var choice in choices.Where(choice => !grids.Exists(grid => IsNamed(grid, choice))))
            input.Fail(OptionNames.Table,
                $"There is no sheet or file {Quote(choice.Name)}.{Suggest(choice.Name, grids.Select(grid => grid.Name))}");
        grids = grids.FindAll(grid => grid.Rows.Count > 0);
        foreach (var grid in grids)
        {
            if (choices.LastOrDefault(choice => IsNamed(grid, choice)) is { } choice)
            {
                if (KindOf(choice, input) is { } kind) claims.Add((input.Bind(grid, kind), Evidence.Option));
            }
            else if (Claim(grid, input, isAlone: grids.Count == 1) is { } claim)
            {
                claims.Add(claim);
            }
        }

        claims = claims.ConvertAll(claim => (PeriodLinks.ShiftsOrAvailability(claim.Table, input), claim.Evidence));
        Reclaim(claims, input);

        // With nothing else to go by, the one sheet that is left holds the jobs, and its errors will say what it lacks.
        var free = grids.FindAll(grid => !grid.IsHidden && !IsChosen(grid, input));
        if (!claims.Exists(claim => claim.Table.Kind == Jobs)
            && free.FindAll(grid => !claims.Exists(claim => ReferenceEquals(claim.Table.Grid, grid))) is [var last])
        {
            claims.Add((input.Bind(last, Jobs), Evidence.Headers));
        }

        var tables = Choose(claims, input);

        // A list of parts with their recipes is no table of recipes, since a recipe comes in many rows.
        if (tables.TryGetValue(Families, out var listed) && listed["id"] is { } id && IdLinks.Repeats(listed, id)
            && !IsInName(Families, listed.Grid) && !IsChosen(listed.Grid, input))
        {
            tables.Remove(Families);
        }

        if (!input.IsWrittenByKiln) new TableLinks(tables, free, input).Apply();
        return tables;
    }

    public static TableKind? Named(string name) => Tables.FirstOrDefault(kind => kind.Names.Contains(Header.KeyOf(name)));

    public static bool IsChosen(Grid grid, TableInput input) => input.Options.Tables.Any(choice => IsNamed(grid, choice));

    /// <summary>The top of a grid, which is enough to tell what it holds.</summary>
    public static Grid Sample(Grid grid) => grid with { Rows = [.. grid.Rows.Take(Grid.HeaderRows + RowsSampled)] };

    /// <summary>
    /// A plan saved beside its problem. An export of orders may have these columns too, but also has durations or sizes.
    /// </summary>
    public static bool IsPlan(Grid sample, TableInput input) =>
        input.Bind(sample, Plan) is var plan && plan.Has("machine", "start", "end") && (plan.Has("job") || plan.Has("jobs"))
        && (plan.Has("batch") || (input.Bind(sample, Jobs) is var jobs && !jobs.Has("duration") && !jobs.Has("size")));

    public static bool IsInName(TableKind kind, Grid grid) =>
        Words().Matches(grid.Name).Any(word => kind.Names.Contains(Header.KeyOf(word.Value)))
        || Phrase.Of(grid.Name).Has(kind.NameWords);

    /// <summary>A sheet called Resources holds the machines, and one called Steps the jobs, unless another sheet does.</summary>
    private static void Reclaim(List<(Table Table, Evidence Evidence)> claims, TableInput input)
    {
        var resources =
            claims.FindIndex(claim => claim is { Evidence: Evidence.Name } && Header.KeyOf(claim.Table.Grid.Name) == "resources");
        if (resources >= 0 && claims.Count(claim => claim.Table.Kind == Machines) > 1
            && claims.Exists(claim => claim.Table.Kind == Needs))
            claims[resources] = (input.Bind(claims[resources].Table.Grid, Resources), Evidence.Name);
        var steps = claims.FindIndex(claim => claim.Table.Kind == Steps && claim.Evidence != Evidence.Option);
        if (steps >= 0 && !claims.Exists(claim => claim.Table.Kind == Jobs))
            claims[steps] = (input.Bind(claims[steps].Table.Grid, Jobs), Evidence.Headers);
    }

    /// <summary>Whether a sheet has a kind's columns. A list of routings with one row each is a list of recipes.</summary>
    private static bool HasColumns(Table table) => SetupRows.IsMatrix(table) || (!table.Missing.Any()
        && (table.Kind != Routes || table.Has("step") || table.Has("family") || IdLinks.Repeats(table, table["route"]!)));

    private static Dictionary<TableKind, Table> Choose(List<(Table Table, Evidence Evidence)> claims, TableInput input)
    {
        var tables = new Dictionary<TableKind, Table>();
        foreach (var group in claims.GroupBy(claim => claim.Table.Kind))
        {
            var rivals = group.OrderBy(claim => claim.Evidence)
                .ThenByDescending(claim => claim.Evidence < Evidence.CuesAndName ? 0 : Bound(claim.Table)).ToList();
            var first = tables[group.Key] = rivals[0].Table;
            if (rivals is [var best, var next, ..] && best.Evidence == next.Evidence && best.Evidence < Evidence.CuesAndName)
            {
                var kind = group.Key.Name;
                input.Fail(next.Table.Grid.Place, $"Both this and {first.Grid.Place} look like the {kind} table.",
                    new Remedy(OptionNames.Table, $"{kind}={first.Grid.Name}", $"{kind}={next.Table.Grid.Name}"));
            }
        }

        return tables;
    }

    private static int Bound(Table table) => table.Columns.Count(column => column.Field is { IsAuxiliary: false });

    private static bool IsNamed(Grid grid, NameChoice choice) =>
        Header.IsNamed(grid.Name, choice.Name)
            || (grid.Sheet is null && Header.IsNamed(Path.GetFileName(grid.File), choice.Name));

    private static TableKind? KindOf(NameChoice choice, TableInput input)
    {
        if (Named(choice.Meaning) is { } kind) return kind;
        if (Header.KeyOf(choice.Meaning) != ColumnChoice.Ignore)
            input.Fail(OptionNames.Table,
                $"{Quote(choice.Meaning)} is not a table.{Suggest(choice.Meaning, Tables.Select(table => table.Name))}");
        return null;
    }

    private static (Table, Evidence)? Claim(Grid grid, TableInput input, bool isAlone)
    {
        // A lone "oven.csv" is the jobs of an oven.
        if (isAlone) return (input.Bind(grid, Jobs), Evidence.Headers);
        if (Named(grid.Name) is { } named && input.Bind(grid, named) is var own
            && (!named.IsLater || named == Shifts || HasColumns(own)))
            return (own, Evidence.Name);
        if (grid.IsHidden) return null;

        var sample = Sample(grid);
        bool Fits(TableKind kind) => IsInName(kind, grid) && HasColumns(input.Bind(sample, kind));
        TableKind[] onlyByName = [Downtime, Availability, Pins, Durations, Settings, Holidays, Routes];
        var byName = Array.Find(onlyByName, Fits);
        if (byName is null && IsPlan(sample, input)) return null;
        var found = byName ?? ByHeaders(kind => input.Bind(sample, kind))
            ?? Tables.FirstOrDefault(kind => kind != Jobs && !kind.IsLater && Fits(kind));
        if (found is null) return null;
        Table Exact(TableKind kind) => ColumnMatching.Bind(sample, kind, input.Options.Columns, usesCues: false);
        var isExact = found == Jobs ? !Exact(Plan).Has("machine", "start", "end") && ByHeaders(Exact) == Jobs
            : !Exact(found).Missing.Any();
        return (input.Bind(grid, found), IsInName(found, grid) ? (isExact ? Evidence.HeadersAndName : Evidence.CuesAndName)
            : isExact ? Evidence.Headers : Evidence.Cues);
    }

    // Periods and pins look like one another, so headers alone never choose them.
    private static TableKind? ByHeaders(Func<TableKind, Table> bind)
    {
        var jobs = bind(Jobs);
        var machines = bind(Machines);
        var namesJobs = jobs["id"] is { } id && !jobs.HeaderOf(id).HasOnly(Lexicon.Identifier);
        if (namesJobs && Bound(jobs) > 1) return Jobs;
        var namesMachines =
            machines["id"] is { } own && machines.HeaderOf(own).Names(Lexicon.Equipment) && machines.ValuesOf(own).IsUnique;
        if (namesMachines && machines["capacity"] is { } capacity && jobs["due"]?.Basis is not Basis.Word
            && (capacity.Basis > Basis.Guess || !jobs.Has("duration"))
            && !(jobs.Has("duration") && jobs["size"]?.Basis == Basis.Word))
        {
            return Machines;
        }

        if (jobs.Has("due") || (jobs.Has("release") && !machines.Has("capacity"))) return Jobs;
        var families = bind(Families);
        if (families.Has("id", "duration") && jobs.Has("family") && !jobs.Has("id") && !jobs.Has("size"))
            return jobs["machines"] is { } machine && jobs.HeaderOf(machine).Phrase.Words.Count <= 2
                && !jobs.HeaderOf(machine).Has(Lexicon.Qualified) ? Durations : Families;
        if (jobs.Has("duration") && (jobs.Has("id") || jobs.Has("size"))) return Jobs;
        if (machines.Has("id", "capacity")) return Machines;
        if (bind(Setups) is var setups && setups.Has("from", "to", "duration") && !jobs.Has("machines")) return Setups;
        return jobs.Has("id", "family") ? Jobs : null;
    }

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Words();
}
