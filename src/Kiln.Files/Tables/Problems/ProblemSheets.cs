namespace Kiln.Files;

/// <summary>Lays a problem out as tables that read back without loss.</summary>
internal sealed class ProblemSheets(Problem problem)
{
    private readonly SheetTimes times = new(problem.Clock);

    /// <summary>Whether to keep the columns that nothing fills, for the user to fill.</summary>
    public bool KeepsEmptyColumns { get; init; }

    /// <summary>Every table, also those with no rows.</summary>
    public List<Sheet> All() =>
    [
        Jobs(),
        Of(Vocabulary.Machines, problem.Machines, machine =>
        [
            machine.Id, machine.Capacity, NotZero(machine.MinLoad), List(machine.Families),
                times.Of(NotZero(machine.AvailableFrom)),
            machine.InitialFamily, NotZero(machine.Power), NotZero(machine.IdlePower),
        ]),
        Of(Vocabulary.Families, problem.Families, family => [family.Id, family.Duration, family.MinLoad, family.MaxLoad]),
        Of(Vocabulary.Durations,
            problem.Machines.SelectMany(machine => machine.Durations?.Select(entry => (machine.Id, entry)) ?? []),
            own => [List([own.Id]), own.entry.Key, own.entry.Value]),
        Of(Vocabulary.Setups, problem.Setups, setup => [setup.From, setup.To, setup.Duration, NotZero(setup.Cost)]),
        Of(Vocabulary.Availability, problem.Machines.SelectMany(machine =>
            machine.Availability is [] ? [[List([machine.Id]), ListText.None, null]]
                : Periods(machine, machine.Availability ?? [])), row => row),
        Of(Vocabulary.Downtime, problem.Machines.SelectMany(machine => Periods(machine, machine.Downtime)), row => row),
        new Sheet(Vocabulary.Prices.Name, ["from", "price (per kWh)"],
            (problem.Tariff?.Prices ?? []).Select(rate => new[] { times.Of(rate.From), rate.Price })),
        Of(Vocabulary.Pins, problem.Pinned, pin => [pin.Machine, times.Of(pin.Start), List(pin.Jobs)]),
        Of(Vocabulary.Settings, Settings().Where(row => row[1] is not null), row => row),
    ];

    public List<Sheet> Used() => All().FindAll(IsUsed);

    public static bool IsUsed(Sheet sheet) => sheet.Name == Vocabulary.Jobs.Name || sheet.Rows.Any();

    /// <summary>
    /// Whether these are tables as Kiln writes them: the jobs have its headers, and the settings a time unit and no empty value.
    /// The template has empty settings, so what a user makes of it is read like any other file.
    /// </summary>
    public static bool AreOwn(List<Grid> grids) =>
        grids.Find(grid => Header.KeyOf(grid.Name) == Vocabulary.Jobs.Name) is { Rows: [var jobs, ..] } && jobs[0].Text == "id"
        && Array.TrueForAll(["size", "release", "weight"], name => Array.Exists(jobs.Cells, cell => cell.Text == name))
        && grids.Find(grid => Header.KeyOf(grid.Name) == Vocabulary.Settings.Name) is { Rows: [var header, ..] settings }
        && header[0].Text == "setting" && settings.Exists(row => row[0].Text == "timeUnit") && settings.TrueForAll(row => row.Filled == 2);

    private Sheet Jobs()
    {
        var notes = new NoteColumns(problem, header => Vocabulary.Jobs.Match(header) is not null);
        return Of(Vocabulary.Jobs, problem.Jobs, job =>
        [
            job.Id, job.Family, job.Size, job.Duration, job.MaxDuration, times.Of(job.Release), times.Of(job.Due), job.Weight,
            times.Of(job.LatestStart), times.Of(job.Deadline), List(job.Machines), .. notes.CellsOf(job),
        ], [.. notes.Headers]);
    }

    private object?[][] Settings() =>
    [
        ["objective", problem.Data.Objective?.ToString()],
        ["timeUnit", Units.Name(problem.Clock.Unit)],
        ["start", problem.Clock.Start is { } start ? new SheetTime(TimeFormat.Iso(start, !problem.Clock.IsLocal), null) : null],
        ["timeZone", problem.Clock.TimeZone],
        ["repeatEvery", problem.Tariff?.RepeatEvery],
        ["knownUntil", times.Of(problem.Tariff?.KnownUntil)],
    ];

    private IEnumerable<object?[]> Periods(Machine machine, IReadOnlyList<Interval> periods) =>
        periods.Select(period => new[] { List([machine.Id]), times.Of(period.From), times.Of(period.To) });

    /// <summary>A row gives the kind's fields in order, then the extra columns.</summary>
    private Sheet Of<T>(TableKind kind, IEnumerable<T> items, Func<T, object?[]> cells, string[]? extra = null)
    {
        var rows = items.Select(cells).ToList();
        string[] headers = [.. kind.Fields.Select(field => field.Name), .. extra ?? []];
        var kept = Enumerable.Range(0, headers.Length).Where(column => KeepsEmptyColumns || rows.Count == 0
            || kind.Fields.ElementAtOrDefault(column)?.IsRequired == true || rows.Exists(row => row[column] is not null)).ToArray();
        return new(kind.Name, [.. kept.Select(column => headers[column])],
            rows.Select(row => Array.ConvertAll(kept, column => row[column])))
        {
            Hints = [.. kept.Where(column => column < kind.Fields.Count).Select(column => kind.Fields[column].Hint)],
        };
    }

    private static decimal? NotZero(decimal value) => value == 0 ? null : value;

    private static string? List(IReadOnlyList<string>? ids) => ids is null ? null : ListText.Join(ids);
}
