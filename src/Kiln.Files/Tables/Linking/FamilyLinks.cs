namespace Kiln.Files;

/// <summary>
/// Finds the jobs' family: the column whose values the recipes, setups or machines name, else the likeliest one.
/// </summary>
internal static class FamilyLinks
{
    public static void Apply(Dictionary<TableKind, Table> tables)
    {
        var jobs = tables[Vocabulary.Jobs];
        var families = tables.GetValueOrDefault(Vocabulary.Families);
        if (Links.HasStepsElsewhere(tables) && !jobs.Has("family"))
        {
            if (families?.Has("id") == false) IdLinks.TakeUnique(families, _ => true);
        }
        else if (families is not null && Find(jobs, families) is var (family, id))
        {
            if (id.Basis < Basis.Word) families.Assign(id, "id", Basis.Link);
            if (family.Basis != Basis.Choice) Take(jobs, family);
        }
        else if (families is not null)
        {
            if (!families.Has("id")) IdLinks.TakeUnique(families, _ => true);
        }
        else if (jobs["family"]?.Basis != Basis.Choice && Best(jobs, Mentioned(tables)) is { } column)
        {
            Take(jobs, column);
        }
    }

    /// <summary>Once the durations are known: settles a family that no table names, and finds who may run which.</summary>
    public static void Complete(Dictionary<TableKind, Table> tables)
    {
        var jobs = tables[Vocabulary.Jobs];
        var machines = tables.GetValueOrDefault(Vocabulary.Machines);
        var families = tables.GetValueOrDefault(Vocabulary.Families);
        if (families is null && jobs["family"] is { Basis: < Basis.Link } held) PreferByDuration(jobs, held);
        else if (families is null && !jobs.Has("family") && !Links.HasStepsElsewhere(tables)) Guess(jobs, machines);
        if (machines is null) return;
        var names = Links.NamesIn(tables.Values.Where(table => table != machines)
            .Select(table => ((Table?)table, table == families ? table["id"] : table["family"])));
        ChooseQualifications(machines, names);
        TakeTicks(machines, names, "runs");
        if (families is not null) TakeTicks(families, Links.NamesIn((machines, machines["id"])), "runsOn");
    }

    /// <summary>A matrix of qualifications: a column for each family or machine, with ticks in it.</summary>
    private static void TakeTicks(Table table, Names names, string field)
    {
        foreach (var column in table.Spare.Where(column => names.Has(column.Header)))
        {
            var isTicks = table.ValuesOf(column).AreAll(Shape.Flag);
            if (isTicks) table.Assign(column, field, Basis.Link);
            else table.Replace(column, column with { IsNamedElsewhere = true });
        }
    }

    /// <summary>The column of the jobs that refers to a table of families, and the column that it refers to.</summary>
    public static (Column Family, Column Id)? Find(Table jobs, Table families)
    {
        var held = families["id"];
        var ids = held?.Basis == Basis.Choice ? [] : families.Spare.FindAll(column => families.ValuesOf(column).IsUnique);
        foreach (var id in ids.Take(Links.MostColumnsCompared).Prepend(held).OfType<Column>())
            if (Best(jobs, Links.NamesIn((families, id)), families.HeaderOf(id)) is { } family) return (family, id);
        return null;
    }

    private static Column? Best(Table jobs, Names names, Header? theirs = null)
    {
        if (names.All.Count == 0) return null;
        var held = jobs["family"];
        if (held is { Basis: >= Basis.Word } && jobs.ValuesOf(held).ShareIn(names) > 0) return held;
        if (held?.Basis == Basis.Choice) return null;

        // Small numbers are found in any table, so they count only where the headers agree too.
        bool IsAkin(Column column) => column.CandidateFor("family") is not null
            || (theirs is not null && Links.ShareWord(theirs, jobs.HeaderOf(column)));
        var least = theirs is null && held is null ? double.Epsilon : Links.EnoughShared;
        return jobs.Columns.Where(column => column.IsSpare || column.Field?.Name == "family" || column.Basis == Basis.Guess
                || column is { Basis: Basis.Link, Field.Name: "id" })
            .Take(Links.MostColumnsCompared)
            .Where(column => jobs.HeaderOf(column).Key.Length > 0 && (jobs.ValuesOf(column).Are(Shape.Text) || IsAkin(column)))
            .Select(column => (Column: column, Share: jobs.ValuesOf(column).ShareIn(names))).Where(entry => entry.Share >= least)
            .OrderByDescending(entry => entry.Share).ThenByDescending(entry => IsAkin(entry.Column)).FirstOrDefault().Column;
    }

    /// <summary>The other tables have settled the family, so no other column is its rival.</summary>
    private static void Take(Table jobs, Column column)
    {
        if (column.Field?.Name == "id")
        {
            column = column with { Field = null };
            jobs.Add(column);
        }

        jobs.Assign(column, "family", Basis.Link);
    }

    private static Names Mentioned(Dictionary<TableKind, Table> tables)
    {
        var setups = tables.GetValueOrDefault(Vocabulary.Setups);
        var durations = tables.GetValueOrDefault(Vocabulary.Durations);
        var machines = tables.GetValueOrDefault(Vocabulary.Machines);
        var from = setups is not null && SetupRows.IsMatrix(setups) ? setups.Columns[0] : setups?["from"];
        return Links.NamesIn((setups, from), (setups, setups?["to"]), (durations, durations?["family"]),
            (machines, machines?["families"]));
    }

    /// <summary>Of two columns that could be the family, the one that fixes the duration is likelier.</summary>
    private static void PreferByDuration(Table jobs, Column held)
    {
        if (FixesDuration(jobs, held) || jobs.HeaderOf(held).Key == "family") return;
        if (jobs.Spare.Find(column =>
            column.CandidateFor("family") is { Basis: > Basis.Guess } && FixesDuration(jobs, column)) is { } other)
            jobs.Assign(other, "family", Basis.Cue);
    }

    private static bool FixesDuration(Table jobs, Column column) => jobs["duration"] is { } duration
        && jobs.ValuesOf(duration).Varies && !jobs.ValuesOf(column).IsSplitBy(jobs.ValuesOf(duration));

    private static void Guess(Table jobs, Table? machines)
    {
        var varying = jobs.Spare.Take(Links.MostColumnsCompared).Where(column => jobs.ValuesOf(column).Varies).ToList();
        var listed = varying.Find(column => jobs.ValuesOf(column).Are(Shape.Text) && machines is not null
            && machines.Spare.Take(Links.MostColumnsCompared)
            .Any(theirs => Links.ShareWord(machines.HeaderOf(theirs), jobs.HeaderOf(column))
                && jobs.ValuesOf(column).ShareIn(Links.NamesIn((machines, theirs))) >= Links.EnoughShared));
        var parts = listed is not null ? [listed] : varying.FindAll(column => IsProperty(jobs.HeaderOf(column)));
        if (parts.Count == 0)
        {
            // What comes again and again, and always with one duration, acts as a recipe.
            parts.AddRange(varying.Where(column => jobs.HeaderOf(column) is var header
                    && (header.Names(Lexicon.Grouping) || header.Names(Lexicon.Product) || jobs.ValuesOf(column).Are(Shape.Text))
                    && !header.Has(Lexicon.Trade, Lexicon.Remark, Lexicon.Urgency) && !jobs.ValuesOf(column).Are(Shape.Flag)
                    && IdLinks.Repeats(jobs, column) && FixesDuration(jobs, column))
                .OrderBy(column => jobs.ValuesOf(column).Distinct.Count)
                .ThenBy(column => jobs.HeaderOf(column).Names(Lexicon.Product))
                .Take(1));
        }

        foreach (var (index, column) in parts.Index()) jobs.Assign(column, index == 0 ? "family" : "familyPart", Basis.Guess);
    }

    /// <summary>Whether jobs that differ in this, such as in colour or temperature, seldom share a batch.</summary>
    public static bool IsProperty(Header header) =>
        header.Names(Lexicon.Property) || (header.Has(Lexicon.Temperature) && !header.Has(Lexicon.Most, Lexicon.Least));

    private static void ChooseQualifications(Table machines, Names families)
    {
        if (machines["families"] is { Basis: < Basis.Word } held
            && (machines.ValuesOf(held).ShareIn(families) == 0 || machines.HeaderOf(held).Has(Lexicon.Forbidden)))
        {
            machines.Release(held);
        }

        if (machines["initialFamily"] is { Basis: < Basis.Word } last && families.All.Count == 0)
            machines.Release(last, Basis.Link);
        if (!machines.Has("families") && machines.Spare.Find(column => machines.ValuesOf(column).Are(Shape.Text)
            && !machines.HeaderOf(column).Has(Lexicon.Forbidden)
            && machines.ValuesOf(column).ShareIn(families) >= Links.EnoughShared) is { } found)
        {
            var header = machines.HeaderOf(found);
            var isList = machines.ValuesOf(found).Distinct.Any(text => !families.Has(text)) || header.Has(Lexicon.Qualified);
            if (!header.Has(Lexicon.Current)) machines.Assign(found, "families", isList ? Basis.Link : Basis.Guess);
            else if (!machines.Has("initialFamily")) machines.Assign(found, "initialFamily", Basis.Link);
        }
    }
}
