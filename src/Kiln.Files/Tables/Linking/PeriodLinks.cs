namespace Kiln.Files;

/// <summary>Settles the tables of availability and downtime whose rows are days, or times of day.</summary>
internal static class PeriodLinks
{
    public static void Apply(Dictionary<TableKind, Table> tables, TableInput input)
    {
        var jobs = tables[Vocabulary.Jobs];
        foreach (var kind in (TableKind[])[Vocabulary.Availability, Vocabulary.Downtime])
        {
            if (!tables.TryGetValue(kind, out var table)) continue;
            if (table["day"] is { } day)
            {
                JoinDay(table, day);
            }
            else if (Repeats(table, jobs))
            {
                tables.Remove(kind);
                input.Explained.Add(table.Grid);
                input.Doubt(DoubtKind.IgnoredTable, table.Grid.Place,
                    "These times repeat each day or week, which Kiln cannot read, so the plan takes no notice of them. "
                    + "Write a row for each period, with its date.", LeftOutTables.Ignoring(table.Grid));
            }
        }
    }

    /// <summary>One column has the day, and the others, if there are any, its times.</summary>
    private static void JoinDay(Table table, Column day)
    {
        Column?[] times = [table["from"], table["to"]];
        if (Array.Exists(times, column => column is not null && table.ValuesOf(column).Are(Shape.Date)))
        {
            table.Release(day, Basis.Link);
            return;
        }

        foreach (var column in times.OfType<Column>()) table.Replace(column, column with { IsTimeOfDay = true });
        table.Replace(day, day with { Field = table.Kind["from"], TimeIndex = times[0]?.Index });
        table.Add(day with { Field = table.Kind["to"], TimeIndex = times[1]?.Index });
    }

    /// <summary>Times of day are hours from time 0 only where the jobs' times are written so too.</summary>
    private static bool Repeats(Table table, Table jobs) =>
        table["from"] is { } from && !table.ValuesOf(from).Are(Shape.Date)
        && (table.Spare.Exists(column => table.HeaderOf(column).Has(Lexicon.Weekday))
            || (table.ValuesOf(from).AreAll(Shape.TimeOfDay)
                && !jobs.Columns.Any(column => column is { Field.Quantity: Quantity.Time, IsTimeOfDay: false }
                    && jobs.ValuesOf(column).Are(Shape.TimeOfDay))));
}
