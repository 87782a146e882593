using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Reads the cells of shifts and staffing, and the table of holidays.</summary>
internal sealed class WorkingTimeRows(CellReader cells)
{
    /// <summary>Null where the row cannot be read, or says that there is no shift.</summary>
    public Shift? ReadShift(Table table, Row row)
    {
        if (Table.TextOf(row, table["from"]) == ListText.None) return null;
        var from = TimeOfDay(table, row, table["from"]!);
        var to = TimeOfDay(table, row, table["to"]!);
        List<int>? days = null;
        if (table["days"] is { } column && Table.TextOf(row, column) is { } text && (days = Weekdays.Parse(text)) is null)
            cells.Input.Fail(table.At(row, column),
                $"{Quote(text)} names no days of the week. Write such as Mon-Fri, or Sat; Sun.");
        var ticks = table.All("ticks");
        if (ticks.Count > 0)
            days = [.. ticks.Where(tick => StatusWords.Flag(row[tick.Index].Text) == true).Select(PeriodLinks.WeekdayOf)
                .OfType<int>()];
        return from is null || to is null || days is [] ? null
            : new() { Days = days?.ConvertAll(day => (DayOfWeek)((day + 1) % 7)), From = from.Value, To = to.Value };
    }

    /// <summary>Reads Kiln's own words, or yes and no under a header such as Unattended or Staffed.</summary>
    public Staffing ReadStaffing(Table table, Row row, Column? column)
    {
        if (cells.Text(table, row, column) is not { } text || NumberText.IsBlank(text)) return Staffing.Throughout;
        foreach (var value in Enum.GetValues<Staffing>())
            if (Header.KeyOf(value.ToString()) == Header.KeyOf(text)) return value;
        if (StatusWords.Flag(text) is { } flag)
            return flag == table.HeaderOf(column!).Has(Lexicon.Unattended) ? Staffing.ToLoadAndUnload : Staffing.Throughout;
        cells.Input.Fail(table.At(row, column), $"{Quote(text)} will not do. Write throughout, toLoad or toLoadAndUnload.");
        return Staffing.Throughout;
    }

    /// <summary>A row's period; null where it has none, or cannot be read.</summary>
    public Interval? ReadPeriod(Table table, Row row)
    {
        var first = table["from"]!;
        var last = table["to"]!;
        if (Table.TextOf(row, first) == ListText.None) return null;

        // One day needs no end.
        if (Table.CellOf(row, last).IsEmpty && Table.CellOf(row, first).Text is var day && DateText.Parse(day) is not null
            && DateText.IsDay(day))
            last = first with { Field = last.Field };
        var from = cells.Required(table, row, first);
        var to = cells.Required(table, row, last);

        // A night shift, written as one day with two times, ends on the next.
        if (to <= from && last.Index == first.Index) to = cells.Time(table, row, last, daysLater: 1);
        if (from is null || to is null) return null;
        if (to < from)
        {
            cells.Input.Fail(table.At(row, last),
                $"It ends at {cells.Clock.Describe(to.Value)}, before it begins at {cells.Clock.Describe(from.Value)}. "
                + "Are the two swapped?");
        }

        if (to == from && !cells.Input.IsWrittenByKiln)
            cells.Input.Doubt(DoubtKind.Row, table.At(row, last), "The period ends as it begins, so it has no effect.");
        return new(from.Value, to.Value);
    }

    /// <summary>
    /// Holidays are taken out of shifts. Whoever lists them without any shifts means that the machines stand still.
    /// </summary>
    public ProblemData WithHolidays(ProblemData data, Table table, Origins origins)
    {
        var holidays = new List<Interval>();
        foreach (var row in table.Rows)
        {
            if (ReadPeriod(table, row) is not { } period) continue;
            origins.Add($"holidays[{holidays.Count}]", table, row);
            holidays.Add(period);
        }

        var open = data.Machines.Where(machine => machine.Shifts is null).Select(machine => machine.Id).ToList();
        if (holidays.Count == 0 || open.Count == 0 || cells.Input.IsWrittenByKiln) return data with { Holidays = holidays };
        if (open.Count < data.Machines.Count)
        {
            cells.Input.Doubt(DoubtKind.IgnoredTable, table.Grid.Place,
                $"Machines without shifts work through the holidays: {List(open)}.");
            return data with { Holidays = holidays };
        }

        cells.Input.Account.Warn($"{table.Grid.Place}: There are no shifts, so the holidays were read as downtime of "
            + "every machine.");
        return data with
        { Machines = [.. data.Machines.Select(machine => machine with { Downtime = [.. machine.Downtime, .. holidays] })] };
    }

    private TimeOnly? TimeOfDay(Table table, Row row, Column column)
    {
        var text = Table.CellOf(row, column).Text;
        var time = DateText.TimeOfDay(text.EndsWith(" Uhr", StringComparison.Ordinal) ? text[..^4] : text)
            ?? (text.Length <= 2 && NumberText.Parse(text, '.') is >= 0 and <= 24 and var hour ? TimeSpan.FromHours((double)hour)
            : null);
        if (time is not { } found)
        {
            cells.Input.Fail(table.At(row, column), $"{Quote(text)} is not a time of day. Write one such as 06:00.");
            return null;
        }

        var sinceStart = found - (cells.Clock.Start?.TimeOfDay ?? TimeSpan.Zero);
        cells.Seconds.NoteDuration((decimal)sinceStart.TotalSeconds / cells.Clock.SecondsPerUnit);
        return new TimeOnly(found.Ticks % TimeSpan.TicksPerDay);
    }
}
