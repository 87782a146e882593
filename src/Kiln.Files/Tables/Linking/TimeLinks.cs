using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Settles the columns of durations and times, where headers alone leave them open.</summary>
internal static class TimeLinks
{
    /// <summary>Bare durations below this are taken as hours whatever the dates say.</summary>
    private const decimal FewestMinutes = 10;

    /// <summary>Bare durations above this, among dates, may well be minutes.</summary>
    private const decimal MostUsualHours = 100;

    private const int RowsCompared = 200;

    public static void Apply(Dictionary<TableKind, Table> tables, TableInput input)
    {
        var jobs = tables[Vocabulary.Jobs];
        var families = tables.GetValueOrDefault(Vocabulary.Families);

        // A job's own duration would overrule its recipe's, so only an exact word gives it one.
        var hasOthers = jobs.Has("family") && (families?.Has("duration") == true || tables.ContainsKey(Vocabulary.Durations));
        if (hasOthers && jobs["duration"] is { Basis: < Basis.Word } own) jobs.Release(own);

        // Numbers under "Cure cycle" are hours where nothing else gives any, and otherwise the cycles' names.
        if (!hasOthers && !jobs.Has("duration") && jobs["family"] is { Basis: Basis.Guess } cycle && cycle.CandidateFor("duration") is not null)
            jobs.Assign(cycle, "duration", Basis.Guess);
        ChooseParts(jobs);
        if (families is not null) ChooseParts(families);
        ChooseMoments(jobs);
        var hasUnit = input.Options.TimeUnit is not null || tables.GetValueOrDefault(Vocabulary.Settings) is { } settings
            && settings.Rows.Exists(row => Header.KeyOf(Table.TextOf(row, settings["setting"]) ?? "") == "timeunit");
        if (!hasUnit && (hasOthers ? families : jobs) is { } timed) GuessUnit(timed, jobs, input);
        foreach (var table in tables.Values) DoubtMidnights(table, input);
    }

    /// <summary>Heating and cooling add to a soak, and not to a whole cycle.</summary>
    private static void ChooseParts(Table table)
    {
        var duration = table["duration"];
        var isSoak = duration is { Basis: not Basis.Choice } && table.HeaderOf(duration).Has(Lexicon.Soak);
        var isWhole = duration is not null && table.HeaderOf(duration).Has(Lexicon.Total);
        foreach (var part in table.All("durationPart").Where(part => part.Basis != Basis.Choice && !isSoak))
            table.Release(part, isWhole ? Basis.Link : Basis.None);
        foreach (var soak in table.Spare.Where(column => isWhole && table.HeaderOf(column).Has(Lexicon.Soak)
            && !table.HeaderOf(column).Has(Lexicon.Most)))
        {
            table.Release(soak, Basis.Link);
        }
    }

    private static void ChooseMoments(Table jobs)
    {
        var hasDates = jobs.Columns.Any(column => column.Field?.Quantity == Quantity.Time && jobs.ValuesOf(column).Are(Shape.Date));
        foreach (var column in jobs.Columns.Where(column => column is { Field.Quantity: Quantity.Time, Basis: < Basis.Word, IsTimeOfDay: false }
            && hasDates && !jobs.ValuesOf(column).Are(Shape.Date)).ToList())
        {
            jobs.Release(column);
        }

        if (jobs["plannedStart"] is not { Basis: not Basis.Choice } start || jobs.Has("locked") || jobs.Rows.Exists(row =>
            jobs["status"] is { } status && row[status.Index].Text.Length < 8 && StatusWords.Of(row[status.Index].Text) == RowState.Locked))
        {
            return;
        }

        // An ERP system's start date is the earliest that the work is meant to begin, unless another column says so.
        var parts = jobs.Columns.Where(column => column.Field == start.Field).ToList();
        var isRelease = !jobs.Has("release");
        foreach (var part in parts)
        {
            if (isRelease) jobs.Replace(part, part with { Field = jobs.Kind["release"], Basis = Basis.Guess });
            else jobs.Release(part, Basis.Link);
        }
    }

    /// <summary>Durations that state no unit are hours, unless no job could then be on time, and in minutes most could.</summary>
    private static void GuessUnit(Table table, Table jobs, TableInput input)
    {
        if (table["duration"] is not { Unit: null, UnitIndex: null } duration || !table.ValuesOf(duration).AreAll(Shape.Number)) return;
        var numbers = table.ValuesOf(duration).Numbers;
        var windows = jobs.Rows.Take(RowsCompared).Select(row => Window(row, jobs)).OfType<decimal>().Where(hours => hours > 0).ToList();
        if (numbers.Count == 0 || numbers.Min() < FewestMinutes) return;
        var typical = numbers.Order().ElementAt(numbers.Count / 2);
        Remedy Unit(string unit, string name) => table.Choose($"duration ({unit})", duration, $"If they are {name}");
        if (windows.Count > 1 && numbers.Min() > windows.Max() && typical / 60 <= windows.Max())
        {
            table.Replace(duration, duration with { Unit = "min" });
            input.Doubt(DoubtKind.Unit, table.At(duration),
                "The durations state no unit. In hours no job could be on time, so they were read as minutes.",
                Unit("min", "minutes"), Unit("h", "hours"));
        }
        else if (windows.Count > 0 && (typical > MostUsualHours || typical > windows.Max()))
        {
            input.Doubt(DoubtKind.Unit, table.At(duration),
                $"The durations state no unit, and {Number(typical)} is long for hours.", Unit("min", "minutes"), Unit("h", "hours"));
        }
    }

    /// <summary>The hours from a job's release to its due date, roughly; null where they are not both dates.</summary>
    private static decimal? Window(Row row, Table jobs)
    {
        var end = Table.CellOf(row, jobs["due"] ?? jobs["deadline"]).Text;
        if (DateText.Parse(Table.CellOf(row, jobs["release"]).Text) is not { } from || DateText.Parse(end) is not { } to) return null;
        var spans = Enum.GetValues<DateOrder>().Select(order => to.In(order)?.Local - from.In(order)?.Local).OfType<TimeSpan>()
            .Where(span => span >= TimeSpan.Zero).ToList();
        return spans.Count == 0 ? null : (decimal)spans.Min().TotalHours + (DateText.IsDay(end) ? 24 : 0);
    }

    /// <summary>A database writes a plain day as its midnight.</summary>
    private static void DoubtMidnights(Table table, TableInput input)
    {
        foreach (var column in table.Columns.Where(column => column is { Field.EndsDay: true, TimeIndex: null, HoldsDays: false }))
        {
            var cells = table.ValuesOf(column).Sample;
            if (table.Kind != Vocabulary.Jobs || cells.Count < 2 || !cells.TrueForAll(cell => DateText.Parse(cell.Text) is { Time.Ticks: 0 }
                && (cell.ShowsTime || !DateText.IsDay(cell.Text)))) continue;
            input.Doubt(DoubtKind.Value, table.At(column), "Every time is 00:00, and was read as the start of its day.",
                table.Choose($"{column.Field!.Name} (date)", column, "If the whole day will do"), Doubt.Accepting(DoubtKind.Value));
        }
    }
}
