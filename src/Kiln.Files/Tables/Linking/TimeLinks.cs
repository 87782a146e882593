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

    private static readonly Terms Included = new("incl including inkl inklusive");

    public static void Apply(Dictionary<TableKind, Table> tables, TableInput input)
    {
        var jobs = tables[Vocabulary.Jobs];
        var families = tables.GetValueOrDefault(Vocabulary.Families);

        // A job's own duration would overrule its recipe's, so only an exact word gives it one.
        var hasOthers = Links.HasStepsElsewhere(tables)
            || (jobs.Has("family") && (families?.Has("duration") == true || tables.ContainsKey(Vocabulary.Durations)));
        if (hasOthers && jobs["duration"] is { Basis: < Basis.Word } own) jobs.Release(own);

        // Numbers under "Cure cycle" are hours where nothing else gives any, and otherwise the cycles' names.
        if (!hasOthers && !jobs.Has("duration") && jobs["family"] is { Basis: Basis.Guess } cycle
            && cycle.CandidateFor("duration") is not null)
            jobs.Assign(cycle, "duration", Basis.Guess);
        foreach (var table in (Table?[])[families, jobs])
        {
            if (table is null) continue;
            var isNeeded = table == families
                ? !jobs.Has("duration") && !tables.ContainsKey(Vocabulary.Durations) && !Links.HasStepsElsewhere(tables)
                : !hasOthers && families?.Has("duration") != true;
            if (isNeeded || table.Has("duration")) ChooseDuration(table);
        }

        ChooseMoments(jobs);
        var hasUnit = input.Options.TimeUnit is not null || tables.GetValueOrDefault(Vocabulary.Settings) is { } settings
            && settings.Rows.Exists(row => Header.KeyOf(Table.TextOf(row, settings["setting"]) ?? "") == "timeunit");
        if (!hasUnit && (jobs.Has("duration") ? jobs : families) is { } timed) GuessUnit(timed, jobs, input);
        foreach (var table in tables.Values) DoubtMidnights(table, input);
    }

    /// <summary>The columns that give no field, or only a part of the duration, and hold lengths of time.</summary>
    public static List<Column> Spans(Table table) => [.. table.Spare.Concat(table.All("durationPart")).Where(column =>
        table.HeaderOf(column) is var header && table.ValuesOf(column) is var values
        && (values.Are(Shape.Span) || (Cues.IsSpan(header) && values.Are(Shape.Number)))
        && (!header.Has(Cues.NoProcessing) || header.Has(Included))).OrderBy(column => column.Index)];

    /// <summary>A duration is needed, so the only length of time in a table is it, whatever it is called.</summary>
    private static void ChooseDuration(Table table)
    {
        var spans = Spans(table);
        if (table["duration"] is not { } held)
        {
            if (spans.Count == 0)
            {
                var others = table.Spare.FindAll(column => table.HeaderOf(column) is { TimeUnit: not null } header
                    && !header.Has(Lexicon.Wait, Lexicon.Changeover, Lexicon.Record, Lexicon.Due)
                    && table.ValuesOf(column).Are(Shape.Number));
                if (others is [var only]) table.Assign(only, "duration", Basis.Guess);
                return;
            }

            var isOnlyPhases = spans.Count > 1 && spans.TrueForAll(column => column.Field is not null);
            table.Assign(spans[0], "duration", spans.Count == 1 && !table.HeaderOf(spans[0]).Has(Lexicon.Date) ? Basis.Link
                : Basis.Guess);
            if (isOnlyPhases) return;
        }
        else if (held is { Basis: Basis.Guess, Unit: not null } && spans.Count == 0)
        {
            table.Assign(held, "duration", Basis.Link);
        }

        ChooseParts(table);
    }

    /// <summary>Heating and cooling add to a soak, and not to a whole cycle.</summary>
    private static void ChooseParts(Table table)
    {
        var duration = table["duration"];
        var isSoak = duration is not null && table.HeaderOf(duration) is var header && !header.Has(Lexicon.Total)
            && (duration.Basis == Basis.Choice ? header.Has(Lexicon.Phase) : header.Has(Lexicon.Soak, Lexicon.Cooking));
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
        var hasDates =
            jobs.Columns.Any(column => column.Field?.Quantity == Quantity.Time && jobs.ValuesOf(column).Are(Shape.Date));
        foreach (var column in jobs.Columns.Where(column =>
            column is { Field.Quantity: Quantity.Time, Basis: < Basis.Word, IsTimeOfDay: false }
            && hasDates && !jobs.ValuesOf(column).Are(Shape.Date)).ToList())
        {
            jobs.Release(column);
        }

        ChooseStart(jobs);
        ChooseByOrder(jobs);
    }

    /// <summary>
    /// Of dates whose headers say nothing, one that always comes first is the release, and one that comes last is due.
    /// </summary>
    private static void ChooseByOrder(Table jobs)
    {
        var dates = jobs.Spare.FindAll(column => column.Candidates.Count == 0 && jobs.ValuesOf(column).Are(Shape.Date)
            && !jobs.ValuesOf(column).Are(Shape.Number)
            && !jobs.HeaderOf(column).Has(Lexicon.Record, Lexicon.Order, Lexicon.Trade));
        var release = jobs["release"];
        var due = jobs["due"] ?? jobs["deadline"] ?? jobs["latestStart"];
        if (dates.Count == 0 || dates.Count != (release is null ? 1 : 0) + (due is null ? 1 : 0)) return;
        bool Precedes(Column first, Column last) => jobs.Rows.Take(RowsCompared)
            .Count(row => Window(row, first, last) is not null) * 2 > Math.Min(RowsCompared, jobs.Rows.Count);
        if (dates.Count == 2 && !Precedes(dates[0], dates[1])) dates.Reverse();
        if (!Precedes(release ?? dates[0], due ?? dates[^1])) return;
        if (release is null) jobs.Assign(dates[0], "release", Basis.Guess);
        if (due is null) jobs.Assign(dates[^1], "due", Basis.Guess);
    }

    private static void ChooseStart(Table jobs)
    {
        if (jobs["plannedStart"] is not { Basis: not Basis.Choice } start || jobs.Has("locked")
            || PinRows.LockedRows(jobs).Count > 0) return;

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
        if (table["duration"] is not { Unit: null, UnitIndex: null } duration || !table.ValuesOf(duration).AreAll(Shape.Number))
            return;
        var numbers = table.ValuesOf(duration).Numbers;
        var windows = jobs.Rows.Take(RowsCompared).Select(row => Window(row, jobs["release"], jobs["due"] ?? jobs["deadline"]))
            .OfType<decimal>().ToList();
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
                $"The durations state no unit, and {Number(typical)} is long for hours.", Unit("min", "minutes"),
                    Unit("h", "hours"));
        }
    }

    /// <summary>The hours from one of a row's dates to another, roughly; null unless they are dates, and in that order.</summary>
    private static decimal? Window(Row row, Column? first, Column? last)
    {
        var end = Table.CellOf(row, last).Text;
        if (DateText.Parse(Table.CellOf(row, first).Text) is not { } from || DateText.Parse(end) is not { } to) return null;
        var rest = TimeSpan.FromDays(DateText.IsDay(end) ? 1 : 0);
        var spans = Enum.GetValues<DateOrder>().Select(order => to.In(order)?.Local + rest - from.In(order)?.Local)
            .OfType<TimeSpan>()
            .Where(span => span > TimeSpan.Zero).ToList();
        return spans.Count == 0 ? null : (decimal)spans.Min().TotalHours;
    }

    /// <summary>A database writes a plain day as its midnight.</summary>
    private static void DoubtMidnights(Table table, TableInput input)
    {
        foreach (var column in table.Columns.Where(column =>
            column is { Field.EndsDay: true, TimeIndex: null, HoldsDays: false }))
        {
            var cells = table.ValuesOf(column).Sample;
            if (table.Kind != Vocabulary.Jobs || cells.Count < 2
                || !cells.TrueForAll(cell => DateText.Parse(cell.Text) is { Time.Ticks: 0 }
                && (cell.ShowsTime || !DateText.IsDay(cell.Text)))) continue;
            input.Doubt(DoubtKind.Value, table.At(column), "Every time is 00:00, and was read as the start of its day.",
                table.Choose($"{column.Field!.Name} (date)", column, "If the whole day will do"),
                    Doubt.Accepting(DoubtKind.Value));
        }
    }
}
