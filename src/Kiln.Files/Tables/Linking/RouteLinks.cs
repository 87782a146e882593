namespace Kiln.Files;

/// <summary>
/// Finds the jobs' steps: their routes, or a row for each step. A column called Route, Step or After that names nothing in the
/// problem stays a note.
/// </summary>
internal static class RouteLinks
{
    /// <summary>Before rows are left out: whether the rows of one job are its steps.</summary>
    public static void FindStepRows(Table jobs)
    {
        if (jobs["id"] is not { } id || jobs.Has("step") || !IdLinks.Repeats(jobs, id)) return;
        var step = jobs.Spare.Where(column => jobs.HeaderOf(column).Names(Lexicon.Stage) && jobs.ValuesOf(column).IsFull
                && jobs.Rows.DistinctBy(row => (row[id.Index].Text, row[column.Index].Text)).Count() == jobs.Rows.Count)
            .OrderByDescending(column => jobs.ValuesOf(column).Are(Shape.Number)).FirstOrDefault();
        if (step is null) return;
        jobs.Assign(step, "step", Basis.Link);
        if (jobs["line"] is { Basis: not Basis.Choice } line) jobs.Release(line, Basis.Link);
    }

    public static void Apply(Dictionary<TableKind, Table> tables, TableInput input)
    {
        var jobs = tables[Vocabulary.Jobs];
        ChooseRoute(tables, jobs, input);
        var hasSteps = jobs.Has("route") || jobs.Has("step") || tables.ContainsKey(Vocabulary.Steps);
        if (jobs["fromStep"] is { Basis: not Basis.Choice } first && !hasSteps && !jobs.ValuesOf(first).IsEmpty)
            jobs.Release(first, Basis.Link);
        ChooseAfter(jobs, tables.GetValueOrDefault(Vocabulary.Started), input);
        if (input.IsWrittenByKiln) return;
        var lists = new[] { Vocabulary.Routes, Vocabulary.Steps }.Select(tables.GetValueOrDefault).OfType<Table>().ToList();
        var steps = Links.NamesIn(lists.Select(table => ((Table?)table, table["step"])));
        if (lists.Count > 0 && !jobs.Has("fromStep") && jobs.Spare.Find(column => jobs.HeaderOf(column).Names(Lexicon.Stage)
            && jobs.ValuesOf(column).ShareIn(steps) >= Links.EnoughShared) is { } current)
        {
            jobs.Assign(current, "fromStep", Basis.Guess);
        }

        if (jobs.Has("step"))
        {
            lists.Add(jobs);
            Take(jobs, "minWait", Cues.MinWait);
            Take(jobs, "maxWait", Cues.MaxWait);
        }

        foreach (var table in lists) ChooseFamily(table, tables.GetValueOrDefault(Vocabulary.Families));
    }

    private static void Take(Table jobs, string field, Cue[] cues)
    {
        if (!jobs.Has(field)
            && jobs.Spare.Find(column => cues[0].Fits(jobs.HeaderOf(column)) && jobs.ValuesOf(column).Are(cues[0].Holds))
            is { } found)
        {
            jobs.Assign(found, field, Basis.Cue);
        }
    }

    private static void ChooseRoute(Dictionary<TableKind, Table> tables, Table jobs, TableInput input)
    {
        var held = jobs["route"];
        if (held is not null && (held.Basis == Basis.Choice || jobs.ValuesOf(held).IsEmpty)) return;
        var routes = tables.GetValueOrDefault(Vocabulary.Routes);
        var names = Links.NamesIn((routes, routes?["route"]));
        if (held is not null && routes is not null && (input.IsWrittenByKiln || jobs.ValuesOf(held).ShareIn(names) > 0)) return;
        if (held is not null) jobs.Release(held);
        if (routes?["route"] is not { } own || routes.Rows.Count == 0 || input.IsWrittenByKiln) return;
        var found = jobs.Columns.Where(column => column.IsSpare || column is { Field.Name: "family", Basis: not Basis.Choice })
            .Take(Links.MostColumnsCompared).FirstOrDefault(column => jobs.ValuesOf(column).ShareIn(names) >= Links.EnoughShared
                && (jobs.ValuesOf(column).Are(Shape.Text) || Links.ShareWord(jobs.HeaderOf(column), routes.HeaderOf(own))));
        if (found is not null) jobs.Assign(found, "route", Basis.Link);
        else tables.Remove(Vocabulary.Routes);
    }

    private static void ChooseAfter(Table jobs, Table? started, TableInput input)
    {
        var held = jobs["after"];
        if (jobs["id"] is not { } id || held?.Basis == Basis.Choice || (held is not null && held.Header == held.Field!.Header))
            return;
        var found = held
            ?? (input.IsWrittenByKiln ? null : jobs.Spare.Find(column => jobs.HeaderOf(column).Has(Lexicon.Sequence)));
        if (found is null) return;
        var names = new Names(jobs.Rows.Concat(jobs.LeftOut).Select(row => row[id.Index].Text)
            .Concat(Links.NamesIn((started, started?["jobs"])).All).Distinct());
        if (jobs.ValuesOf(found).ShareIn(names) > 0) jobs.Assign(found, "after", Basis.Link);
        else if (held is not null) jobs.Release(held);
    }

    /// <summary>Steps with no family could all share a batch, so a step's name serves as one.</summary>
    private static void ChooseFamily(Table table, Table? families)
    {
        if (table.Has("family")) return;
        if (families is not null && FamilyLinks.Find(table, families) is var (linked, _))
        {
            table.Assign(linked, "family", Basis.Link);
        }
        else if (table.Spare.Find(column =>
            table.HeaderOf(column).Names(Lexicon.Stage) && table.ValuesOf(column).Are(Shape.Text)) is { } named)
        {
            table.Assign(named, "family", Basis.Cue);
        }
        else if (table["step"] is { } step && table.ValuesOf(step).Are(Shape.Text))
        {
            table.Add(step with { Field = table.Kind["family"], Basis = Basis.Link });
        }
    }
}
