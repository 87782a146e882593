namespace Kiln.Files;

/// <summary>Tells weekly shifts from periods with dates, and settles the tables of periods whose rows are days.</summary>
internal static class PeriodLinks
{
    /// <summary>A sheet called Shifts or Availability may hold either: its rows show which.</summary>
    public static Table ShiftsOrAvailability(Table table, TableInput input)
    {
        if (input.IsWrittenByKiln || (table.Kind != Vocabulary.Shifts && table.Kind != Vocabulary.Availability)) return table;
        var periods = table.Kind == Vocabulary.Availability ? table : input.Bind(table.Grid, Vocabulary.Availability);
        if (periods["from"] is not { } from || periods.Rows.Count == 0) return periods.Has("day") ? periods : table;
        var isWeekly = !periods.Has("day") && !periods.ValuesOf(from).Are(Shape.Date) && (HasWeekdays(periods)
            || (periods.ValuesOf(from).Are(Shape.TimeOfDay) && Header.KeyOf(table.Grid.Name) != Vocabulary.Availability.Name));
        return !isWeekly ? periods : table.Kind == Vocabulary.Shifts ? table : input.Bind(table.Grid, Vocabulary.Shifts);
    }

    public static void Apply(Dictionary<TableKind, Table> tables, TableInput input)
    {
        var jobs = tables[Vocabulary.Jobs];
        foreach (var kind in (TableKind[])[Vocabulary.Availability, Vocabulary.Downtime, Vocabulary.Holidays])
        {
            if (!tables.TryGetValue(kind, out var table)) continue;
            if (table["day"] is { } day)
            {
                JoinDay(table, day);
            }
            else if (Repeats(table, jobs))
            {
                tables.Remove(kind);
                if (kind == Vocabulary.Availability
                    && tables.TryAdd(Vocabulary.Shifts, input.Bind(table.Grid, Vocabulary.Shifts))) continue;
                input.Explained.Add(table.Grid);
                input.Doubt(DoubtKind.IgnoredTable, table.Grid.Place,
                    "These times repeat each day or week, as only shifts can, so the plan takes no notice of them. "
                    + "Write a row for each period, with its date.", LeftOutTables.Ignoring(table.Grid));
            }
        }
    }

    /// <summary>The day of the week, from 0 for Monday, that a column of ticks is about.</summary>
    public static int? WeekdayOf(Column column) => Weekdays.Parse(column.Header) is [var day] ? day : null;

    private static bool HasWeekdays(Table table) => table.Spare.Exists(column =>
        (table.HeaderOf(column).Has(Lexicon.Weekday) && table.ValuesOf(column).Are(Shape.Text)) || WeekdayOf(column) is not null);

    /// <summary>One column has the day, and the others, if there are any, its times.</summary>
    private static void JoinDay(Table table, Column day)
    {
        Column?[] times = [table["from"], table["to"]];
        if (Array.Exists(times, column => column is not null && table.ValuesOf(column).Are(Shape.Date)))
        {
            if (times[0] is null) table.Assign(day, "from", day.Basis);
            else if (times[1] is null) table.Assign(day, "to", day.Basis);
            else table.Release(day, Basis.Link);
            return;
        }

        foreach (var column in times.OfType<Column>()) table.Replace(column, column with { IsTimeOfDay = true });
        table.Replace(day, day with { Field = table.Kind["from"], TimeIndex = times[0]?.Index });
        table.Add(day with { Field = table.Kind["to"], TimeIndex = times[1]?.Index });
    }

    /// <summary>Times of day are hours from time 0 only where the jobs' times are written so too.</summary>
    private static bool Repeats(Table table, Table jobs) =>
        table["from"] is { } from && !table.ValuesOf(from).Are(Shape.Date)
        && (HasWeekdays(table) || (table.ValuesOf(from).AreAll(Shape.TimeOfDay)
            && !jobs.Columns.Any(column => column is { Field.Quantity: Quantity.Time, IsTimeOfDay: false }
                && jobs.ValuesOf(column).Are(Shape.TimeOfDay))));
}
