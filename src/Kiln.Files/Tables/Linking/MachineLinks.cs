namespace Kiln.Files;

/// <summary>Finds the column that names the machines, and the columns of other tables that refer to them.</summary>
internal static class MachineLinks
{
    private static readonly Terms Assigned = new("assigned planned required scheduled only");

    public static void Apply(Dictionary<TableKind, Table> tables, TableInput input)
    {
        var machines = tables.GetValueOrDefault(Vocabulary.Machines);
        if (machines is not null) ChooseId(machines, tables.Values);
        var names = machines is not null ? Links.NamesIn((machines, machines["id"]))
            : new(ProblemDraft.EqualMachines(Math.Clamp(input.Options.Machines ?? 1, 1, Limits.Machines), 1)
            .Select(own => own.Id));
        foreach (var table in tables.Values.Where(table => table.Kind == Vocabulary.Jobs || table.Kind == Vocabulary.Families))
            ChooseReference(table, names);
    }

    private static void ChooseId(Table machines, IEnumerable<Table> tables)
    {
        var id = machines["id"];
        if (id?.Basis == Basis.Choice) return;
        var references = Links.NamesIn(tables.Where(table => table != machines)
            .Select(table => ((Table?)table, table["machine"] ?? table["machines"])));
        var unique = machines.Spare.FindAll(column => machines.ValuesOf(column).IsUnique);
        if ((id is null || machines.ValuesOf(id).ShareIn(references) == 0)
            && unique.Find(column => machines.ValuesOf(column).ShareIn(references) > 0
                && (machines.ValuesOf(column).Are(Shape.Text) || machines.HeaderOf(column).Has(Lexicon.Identifier))) is { } named)
        {
            machines.Assign(named, "id", Basis.Link);
        }
        else if (id is not null && IdLinks.Repeats(machines, id)
            && unique.Find(column => column.CandidateFor("id") is not null) is { } other)
        {
            machines.Assign(other, "id", Basis.Link);
        }
        else if (id is null)
        {
            IdLinks.TakeUnique(machines, _ => true);
        }
    }

    private static void ChooseReference(Table table, Names machines)
    {
        // In a composites shop, a tool is a mould.
        if (table["machines"] is { } held && table.ValuesOf(held) is { IsEmpty: false } values && values.ShareIn(machines) == 0
            && (held.Basis < Basis.Word
            || (held.Basis == Basis.Word && table.HeaderOf(held).Key.StartsWith("tool", StringComparison.Ordinal)
                && !machines.All.Any(id => id.StartsWith(values.Sample[0].Text[0])))))
        {
            table.Release(held);
        }

        if (table["machines"] is { Basis: >= Basis.Word }) return;
        var found = table["machines"] ?? table.Spare.Take(Links.MostColumnsCompared).FirstOrDefault(column =>
            table.ValuesOf(column).Are(Shape.Text) && table.ValuesOf(column).ShareIn(machines) >= Links.EnoughShared);
        if (found is null) return;

        // "Last oven" and "Preferred oven" name machines too, but limit nothing.
        var header = table.HeaderOf(found);
        var isSure = header.Has(Lexicon.Qualified, Assigned) || header.HasOnly(Lexicon.Equipment, Lexicon.Identifier)
            || header.Key.StartsWith("work", StringComparison.Ordinal);
        if (header.Has(Lexicon.Forbidden)) table.Release(found);
        else if (header.Has(Lexicon.Current) || header.Has(Lexicon.Record)) table.Release(found, Basis.Link);
        else table.Assign(found, "machines", isSure ? Basis.Link : Basis.Guess);
    }
}
