namespace Kiln.Files;

/// <summary>Chooses the column that names a table's rows: an id is different in each row.</summary>
internal static class IdLinks
{
    public static void ChooseJobs(Table jobs)
    {
        var id = jobs["id"];
        if (id is null && jobs["line"] is { Basis: not Basis.Choice } first && jobs.ValuesOf(first).IsUnique)
            jobs.Assign(first, "id", Basis.Link);
        else if (id is null)
            TakeUnique(jobs, column => !jobs.HeaderOf(column).Has(Lexicon.Trade, Lexicon.Remark, Lexicon.Property));
        else if (id.Basis != Basis.Choice) Reconsider(jobs, id);
        if (jobs["line"] is { Basis: not Basis.Choice } line && (jobs["id"] is not { } own || !Repeats(jobs, own)))
            jobs.Release(line, Basis.Link);
    }

    /// <summary>Gives a table that has no id the first column that could be one.</summary>
    public static void TakeUnique(Table table, Func<Column, bool> allows)
    {
        var found = table.Spare.Take(Links.MostColumnsCompared)
            .FirstOrDefault(column => column.Candidates.Count == 0 && allows(column)
            && (table.HeaderOf(column).Has(Lexicon.Identifier) || (column.Index == table.Columns[0].Index
                && table.ValuesOf(column).Are(Shape.Text)))
            && table.ValuesOf(column) is { IsUnique: true, IsFull: true });
        if (found is not null) table.Assign(found, "id", Basis.Link);
    }

    public static bool Repeats(Table table, Column column) => table.ValuesOf(column) is { IsEmpty: false, IsUnique: false };

    private static void Reconsider(Table jobs, Column id)
    {
        if (jobs.ValuesOf(id).IsUnique && (id.Basis == Basis.Word || jobs.ValuesOf(id).IsFull))
        {
            if (id.Basis == Basis.Guess) jobs.Assign(id, "id", Basis.Link);
            return;
        }

        // The rows of one order may be its steps, which must not pass for separate jobs.
        var isConstant = jobs.ValuesOf(id).Distinct.Count <= 1;
        if (id.Basis > Basis.Guess && (jobs.Has("step") || jobs.Spare.Exists(column => jobs.HeaderOf(column).Names(Lexicon.Stage)
            && jobs.ValuesOf(column).Varies)))
        {
            return;
        }

        var other = jobs.Spare.Where(column =>
            column.CandidateFor("id") is not null && jobs.ValuesOf(column) is { IsUnique: true, IsFull: true })
            .OrderByDescending(column => column.CandidateFor("id")!.Basis).FirstOrDefault();
        if (other is not null)
        {
            var isSure = isConstant || id.Basis == Basis.Guess || other.CandidateFor("id")!.Basis > Basis.Guess;
            jobs.Release(id);
            jobs.Assign(other, "id", isSure ? Basis.Link : Basis.Guess);
        }
        else if (jobs["line"] is null && (id.Basis == Basis.Guess || isConstant || jobs.HeaderOf(id).Names(Lexicon.Product)
            || (id.Basis == Basis.Cue && !Repeats(jobs, id))))
        {
            jobs.Release(id);
            TakeUnique(jobs, column => !jobs.HeaderOf(column).Has(Lexicon.Trade, Lexicon.Remark));
            if (!jobs.Has("id") && id.Basis == Basis.Word)
                jobs.Assign(jobs.Columns.First(column => column.Index == id.Index), "id", Basis.Word);
        }
    }
}
