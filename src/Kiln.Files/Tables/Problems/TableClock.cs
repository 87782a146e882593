using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Works out what the times of a problem in tables mean, from its headers, cells and settings.</summary>
internal sealed class TableClock(TableInput input, Table jobs, SettingRows settings)
{
    private const decimal LongSetupHours = 5;
    private readonly NumberReading numbers = new(input);
    private readonly DateReading dates = new(input);

    public CellReader Settle()
    {
        foreach (var (table, column) in Columns(Quantity.Time)) dates.Survey(table, column);
        settings.Survey(dates);
        dates.Settle();
        var unit = Unit();
        var zone = Zone();
        var start = dates.StartOption(zone, dates.HasOffsets) ?? Start();
        var now = dates.NowOption(zone, dates.HasOffsets);
        var hasDates = dates.First is not null || AreBareDates();
        var clock = new Clock { Unit = unit, TimeZone = zone?.Id };
        if (hasDates)
            clock = TimeFormat.ClockFrom(start is { } own ? [own] : Beginnings(now), unit, zone) ?? throw NoStart();
        else if (now is not null || (start is not null && input.Options.Prices is null))
            clock = TimeFormat.ClockFrom([start ?? now!.Value], unit, zone)!;
        DoubtLongSetups(unit);
        return new(input, numbers, dates, clock) { HasOwnStart = start is not null || (now is not null && !hasDates) };
    }

    /// <summary>
    /// The moments of which the earliest is time 0: the releases, the present where a job has none, and the starts of pins.
    /// </summary>
    private List<Moment> Beginnings(Moment? now)
    {
        var moments = Releases().ToList();
        if (now is { } present && (moments.Count == 0 || moments.Count < jobs.Rows.Count)) moments.Add(present);
        if (moments.Count == 0) return moments;
        moments.AddRange(Moments(jobs, PinRows.LockedRows(jobs), jobs["plannedStart"]));
        foreach (var pins in input.Tables.Where(table => table.Kind == Vocabulary.Pins))
            moments.AddRange(Moments(pins, pins.Rows, pins["start"]));
        return moments;
    }

    private InputException NoStart()
    {
        var release = jobs["release"];
        return jobs.Rows.Find(row => DateText.Parse(Table.CellOf(row, release).Text) is not null) is { Cells: not null } bad
            ? input.Stop(jobs.At(bad, release),
                $"There is no such day as {Quote(Table.CellOf(bad, release).Text)}.", DateReading.OtherOrder)
            : input.Stop(dates.First ?? jobs.Grid.Place,
                "The times are dates, but no job has a release date to start the plan from.",
                new Remedy(OptionNames.Now, Present.Word) { Purpose = "To plan from the present" },
                new Remedy(OptionNames.Start) { Example = DateReading.Example, Purpose = "For another time" });
    }

    private IEnumerable<(Table Table, Column Column)> Columns(params Quantity[] quantities) =>
        from table in input.Tables
        from column in table.Columns
        where column is { Field: { } field, IsTimeOfDay: false } && quantities.Contains(field.Quantity)
        select (table, column);

    // Where every order is finished, their dates are still the only ones to start from.
    private IEnumerable<Moment> Releases() => Moments(jobs, jobs.Rows.Count > 0 ? jobs.Rows : jobs.LeftOut, jobs["release"]);

    private IEnumerable<Moment> Moments(Table table, List<Row> rows, Column? column)
    {
        if (column is null) yield break;
        var offset = column.Unit is "UTC" or "utc" or "GMT" ? TimeSpan.Zero : (TimeSpan?)null;
        foreach (var row in rows)
        {
            var text = Table.CellOf(row, column).Text;
            if ((dates.Parse(text) ?? BareDate(table, row, column)) is { } moment)
                yield return moment with { Offset = moment.Offset ?? offset };
        }
    }

    private Moment? BareDate(Table table, Row row, Column column) =>
        Units.Seconds(column.Unit) is null && numbers.Parse(table, row, column, row[column.Index].Text) is { } number
            ? DateReading.FromNumber(number)
            : null;

    /// <summary>Whether all times are dates that lost their format. Real times as numbers have some near zero.</summary>
    private bool AreBareDates()
    {
        if (input.Options.TimeUnit is not null || settings["timeUnit"] is not null || dates.First is not null) return false;
        var column = jobs["release"] ?? (input.Options is { Now: null, Start: null } ? null : jobs["due"]);
        var cells = Columns(Quantity.Time).SelectMany(entry => entry.Table.Rows
            .Where(row => !NumberText.IsBlank(row[entry.Column.Index].Text))
            .Select(row => BareDate(entry.Table, row, entry.Column)));
        if (cells.Any(date => date is null) || Moments(jobs, jobs.Rows, column).Take(1).ToList() is not [var first]) return false;
        input.Account.Warn($"{jobs.At(jobs.Header, column)}: The times are numbers that look like dates, and were read "
            + "so: one is "
            + $"{TimeFormat.Iso(new(first.Local, default), withOffset: false)}.",
            new Remedy(OptionNames.TimeUnit) { Example = "minute", Purpose = "If they are plain numbers" });
        return true;
    }

    private TimeUnit Unit()
    {
        if (input.Options.TimeUnit is { } chosen) return chosen;
        if (settings["timeUnit"] is { } name)
        {
            if (Units.Seconds(name) is <= 86_400 and var own) return Units.Time(own);
            input.Fail(settings.PlaceOf("timeUnit")!, $"{Quote(name)} is not a time unit. Give second, minute, hour or day.");
        }

        var columns = Columns(Quantity.Duration, Quantity.Time).ToList();

        // A setup in minutes does not make minutes of the durations that state no unit.
        var stated = columns.Where(entry => entry.Column.Field is { IsLater: false, Name: not ("minWait" or "maxWait" or "for") })
            .Select(entry => Units.Seconds(entry.Column.Unit)).OfType<int>().Distinct().Order().ToList();
        if (stated.Count == 0) return TimeUnit.Hour;
        var unit = Units.Time(stated[0]);
        if (stated is [3_600]) return unit;
        foreach (var (table, column) in columns.Where(entry => entry.Column is { Unit: null, UnitIndex: null }))
        {
            if (!table.Rows.Exists(row => NumberText.Parse(row[column.Index].Text.Replace(',', '.'), '.') is not (null or 0)))
                continue;
            if (column.Field!.Quantity == Quantity.Time && (dates.First is not null || AreBareDates())) continue;
            var place = table.At(table.Header, column);
            if (stated.Count > 1)
            {
                input.Fail(place,
                    $"The header states no unit, and the others differ. Add one, as in {Quote(column.Header + " (h)")}.",
                    new Remedy(OptionNames.TimeUnit, "minute", "hour", "day") { Purpose = "For all such columns" });
            }
            else
            {
                input.Doubt(DoubtKind.Unit, place,
                    $"The header states no unit, so it was read in {Units.Name(unit)}s like the others.",
                    new Remedy(OptionNames.TimeUnit, Units.Name(unit)) { Purpose = "If that is right" },
                    new Remedy(OptionNames.TimeUnit, "hour") { Purpose = "For hours" });
            }
        }

        return unit;
    }

    private void DoubtLongSetups(TimeUnit unit)
    {
        if (unit != TimeUnit.Hour || input.Options.TimeUnit is not null || settings["timeUnit"] is not null) return;
        foreach (var (table, column) in Columns(Quantity.Duration)
            .Where(entry => entry.Column is { Field.Name: "setup", Unit: null, UnitIndex: null }
            && entry.Table.ValuesOf(entry.Column).Numbers.Exists(number => number >= LongSetupHours)))
        {
            input.Doubt(DoubtKind.Unit, table.At(column),
                "The header states no unit, so this was read in hours, which is long for a setup.",
                table.Choose("setup (min)", column, "If it is in minutes"),
                    table.Choose("setup (h)", column, "If that is right"));
        }
    }

    private Zone? Zone()
    {
        if (input.Options.TimeZone is { } chosen) return Files.Zone.OfOption(chosen, OptionNames.TimeZone);
        if (settings["timeZone"] is not { } id) return null;
        return Files.Zone.TryFind(id, out var zone, out var error) ? zone
            : throw input.Stop(settings.PlaceOf("timeZone")!, error);
    }

    private Moment? Start() => settings["start"] is not { } text ? null
        : Present.IsMeant(text) ? input.Present.In(Zone(), dates.HasOffsets)
        : dates.Parse(text)
        ?? throw input.Stop(settings.PlaceOf("start")!, $"{Quote(text)} is not a date-time. Give one such as 2026-03-02 06:00.");
}
