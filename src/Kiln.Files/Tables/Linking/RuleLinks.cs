namespace Kiln.Files;

/// <summary>Settles the columns of the rules that need a partner: further limits, and the two ends of a range.</summary>
internal static class RuleLinks
{
    public static void Apply(Dictionary<TableKind, Table> tables, TableInput input)
    {
        var jobs = tables[Vocabulary.Jobs];
        foreach (var table in tables.Values.Where(table => table.Has("rangeFrom") != table.Has("rangeTo")))
            if ((table["rangeFrom"] ?? table["rangeTo"]) is { Basis: < Basis.Word } alone) table.Release(alone);

        // A note may have the name of a field that holds numbers by name.
        foreach (var table in tables.Values)
        {
            foreach (var column in table.Columns.Where(column =>
                column is { Field.Name: "uses" or "limits" or "durations", Basis: Basis.Word }
                && table.ValuesOf(column).Sample.Exists(cell => cell.Text != ListText.None)
                && !table.ValuesOf(column).Sample.Exists(cell => cell.Text.Contains('='))).ToList())
            {
                table.Release(column);
            }
        }

        if (tables.GetValueOrDefault(Vocabulary.Machines) is not { } machines) return;
        foreach (var limit in machines.All("limit")
            .Concat(machines.Spare.Where(column => column.CandidateFor("capacity")?.Basis > Basis.Guess
            && machines["capacity"] is { } capacity && machines.SizeUnitOf(column)?.Kind != machines.SizeUnitOf(capacity)?.Kind))
            .ToList())
        {
            Pair(machines, limit, jobs);
        }

        // The jobs and the machines have a number under one header, such as vacuum ports. A width does not add up, though.
        foreach (var column in machines.Spare.Take(Links.MostColumnsCompared)
            .Where(column => machines.ValuesOf(column).Are(Shape.Number)))
        {
            var header = machines.HeaderOf(column);
            if (header.Has(Lexicon.Identifier, Lexicon.Remark, Lexicon.Temperature, Lexicon.Cost)
                || Unpaired(jobs).Concat(jobs.Spare)
                .FirstOrDefault(own => jobs.ValuesOf(own).Are(Shape.Number) && Links.ShareWord(header, jobs.HeaderOf(own)))
                is not { } use) continue;
            if (use.IsSpare && (header.Has(Lexicon.Dimension) || header.Key != jobs.HeaderOf(use).Key))
            {
                machines.Replace(column, column with { IsNamedElsewhere = true });
                continue;
            }

            machines.Assign(column, "limit", Basis.Link);
            jobs.Replace(use, use with
            {
                Field = jobs.Kind["use"],
                Basis = use.IsSpare ? Basis.Guess : use.Basis,
                LimitName =
                column.Header
            });
        }

        foreach (var use in Unpaired(jobs))
            input.Fail(jobs.At(use), "No column of the machines gives the limit on this.", machines.Offers("limit"));
    }

    private static List<Column> Unpaired(Table jobs) => jobs.All("use").FindAll(column => column.LimitName is null);

    /// <summary>A second capacity is a limit where the jobs have an amount in its unit.</summary>
    private static void Pair(Table machines, Column limit, Table jobs)
    {
        var unit = machines.SizeUnitOf(limit);
        if (limit.IsSpare && unit?.Kind == SizeUnit.Jobs && !machines.Has("maxJobs"))
        {
            machines.Assign(limit, "maxJobs", Basis.Link);
            return;
        }

        var amounts = jobs.Columns.Where(column => column.LimitName is null
            && (column.Field?.Name == "use"
            || (column is { Field: null, Basis: not Basis.Choice } && jobs.HeaderOf(column).Key.Length > 0
                && !jobs.HeaderOf(column).Has(Lexicon.Done, Lexicon.Each, Lexicon.Scrap)))
            && jobs.ValuesOf(column).Are(Shape.Number | Shape.Amount)).ToList();
        var use = amounts.Find(column => SizeLinks.Matches(jobs, column, machines.HeaderOf(limit), unit))
            ?? amounts.Find(column => column.Field is not null && !limit.IsSpare);
        if (use is null) return;
        Basis Reason(Column column) => column.Basis == Basis.Choice ? Basis.Choice : Basis.Link;
        machines.Replace(limit, limit with { Field = machines.Kind["limit"], Basis = Reason(limit) });
        jobs.Replace(use, use with { Field = jobs.Kind["use"], Basis = Reason(use), LimitName = limit.Header });
    }
}
