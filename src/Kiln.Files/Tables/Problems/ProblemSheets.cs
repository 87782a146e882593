using System.Globalization;
using System.Text.Json;

namespace Kiln.Files;

/// <summary>Lays a problem out as tables that read back without loss. A row gives its kind's fields in their order.</summary>
internal sealed class ProblemSheets(Problem problem)
{
    private readonly SheetTimes times = new(problem.Clock);

    /// <summary>Whether to keep the columns that nothing fills, for the user to fill.</summary>
    public bool KeepsEmptyColumns { get; init; }

    /// <summary>
    /// Every table, also those with no rows; but that of started batches only if the problem has it, since an empty one counts.
    /// </summary>
    public List<Sheet> All() =>
    [
        Jobs(),
        Of(Vocabulary.Machines, problem.Machines.Select(Cells)),
        Of(Vocabulary.Families, problem.Families.Select(family =>
            new object?[] { family.Id, family.Duration, family.MinLoad, family.MaxLoad, family.Setup })),
        Of(Vocabulary.Durations, problem.Machines.SelectMany(ByFamily)),
        Of(Vocabulary.Setups, problem.Setups.Select(setup =>
            new object?[] { setup.From, setup.To, setup.Duration, NotZero(setup.Cost), List(setup.Machines) })),
        Of(Vocabulary.Shifts, problem.Machines.SelectMany(Shifts)),
        Of(Vocabulary.Holidays, problem.Data.Holidays.Select(period => new[] { times.Of(period.From), times.Of(period.To) })),
        Of(Vocabulary.Availability, problem.Machines.SelectMany(machine => machine.Availability is []
            ? [[List([machine.Id]), ListText.None, null]] : Periods(machine, machine.Availability ?? []))),
        Of(Vocabulary.Downtime, problem.Machines.SelectMany(machine => Periods(machine, machine.Downtime))),
        new Sheet(Vocabulary.Prices.Name, ["from", "price (per kWh)"],
            (problem.Tariff?.Prices ?? []).Select(rate => new[] { times.Of(rate.From), rate.Price })),
        Of(Vocabulary.Routes, problem.Data.Routes.SelectMany(route => route.Steps.Select(step => Cells(route.Id, step)))),
        Of(Vocabulary.Steps, problem.Jobs.SelectMany(job => job.Steps?.Select(step => Cells(job.Id, step)) ?? [])),
        Of(Vocabulary.Resources, problem.Data.Resources.Select(resource => new object?[] { resource.Id, resource.Capacity })),
        Of(Vocabulary.Needs, Needs()),
        Of(Vocabulary.Pins, problem.Pinned.Select(pin =>
            (object?[])[pin.Machine, times.Of(pin.Start), List(pin.Jobs), .. ItemCells.Of(pin.Items)])),
        .. problem.Started is { } started ? [Of(Vocabulary.Started, started.Select(Cells))] : Array.Empty<Sheet>(),
        Of(Vocabulary.Settings, Settings().Where(row => row[1] is not null)),
    ];

    public List<Sheet> Used() => All().FindAll(IsUsed);

    public static bool IsUsed(Sheet sheet) =>
        sheet.Name == Vocabulary.Jobs.Name || sheet.Name == Vocabulary.Started.Name || sheet.Rows.Any();

    /// <summary>
    /// Whether these are tables as Kiln writes them: the jobs have its headers, and the settings a time unit and no empty value.
    /// The template has empty settings, so what a user makes of it is read like any other file.
    /// </summary>
    public static bool AreOwn(List<Grid> grids) =>
        grids.Find(grid => Header.KeyOf(grid.Name) == Vocabulary.Jobs.Name) is { Rows: [var jobs, ..] } && jobs[0].Text == "id"
        && Array.TrueForAll(["size", "release", "weight"], name => Array.Exists(jobs.Cells, cell => cell.Text == name))
        && grids.Find(grid => Header.KeyOf(grid.Name) == Vocabulary.Settings.Name) is { Rows: [var header, ..] settings }
        && header[0].Text == "setting" && settings.Exists(row => row[0].Text == "timeUnit")
        && settings.TrueForAll(row => row.Filled == 2);

    private Sheet Jobs()
    {
        var notes = new NoteColumns(problem, header => Vocabulary.Jobs.Match(header) is not null);
        return Of(Vocabulary.Jobs, problem.Jobs.Select(job => (object?[])
        [
            job.Id, job.Family, job.Size, job.Duration, job.MaxDuration, times.Of(job.Release), times.Of(job.Due), job.Weight,
            times.Of(job.LatestStart), times.Of(job.Deadline), List(job.Machines), job.SplitBy, job.Range?.From, job.Range?.To,
            MapText.Join(job.Uses), MapText.Join(job.Durations), job.Route, job.FromStep, List(job.After), .. notes.CellsOf(job),
        ]), notes.Headers);
    }

    private object?[] Cells(Machine machine) =>
    [
        machine.Id, machine.Capacity == Machine.NoLimit ? null
            : machine.Capacity, NotZero(machine.MinLoad), List(machine.Families),
        times.Of(NotZero(machine.AvailableFrom)), machine.InitialFamily, NotZero(machine.Power), NotZero(machine.IdlePower),
        machine.Staffed == Staffing.Throughout ? null : JsonNamingPolicy.CamelCase.ConvertName(machine.Staffed.ToString()),
        machine.MaxJobs, MapText.Join(machine.Limits), NotZero(machine.Setup), NotZero(machine.BatchCost),
            NotZero(machine.HourlyCost),
    ];

    private static object?[] Cells(string owner, Step step) =>
    [
        owner, step.Id, step.Family, step.Duration, step.MaxDuration, List(step.Machines), MapText.Join(step.Durations),
        step.Range?.From, step.Range?.To, NotZero(step.MinWait), step.MaxWait, MapText.Join(step.MaxWaitAfter),
    ];

    private object?[] Cells(StartedBatch batch) =>
        [batch.Machine, times.Of(batch.Start), times.Of(batch.End), batch.Family, List(batch.Jobs), .. ItemCells.Of(batch.Items)];

    private static IEnumerable<object?[]> ByFamily(Machine machine) =>
    [
        .. machine.Durations?.Select(entry => new object?[] { List([machine.Id]), entry.Key, entry.Value, null }) ?? [],
        .. machine.MaxLoads?.Select(entry => new object?[] { List([machine.Id]), entry.Key, null, entry.Value }) ?? [],
    ];

    private static IEnumerable<object?[]> Shifts(Machine machine)
    {
        static string Clock(TimeOnly time) =>
            time.ToString(time.Ticks % TimeSpan.TicksPerMinute == 0 ? "HH:mm" : "HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);
        return machine.Shifts is [] ? [[List([machine.Id]), null, ListText.None, null]]
            : (machine.Shifts ?? []).Select(shift => new object?[]
            {
                List([machine.Id]), shift.Days is null ? null : string.Join("; ", shift.Days.Select(day => day.ToString()[..3])),
                Clock(shift.From), Clock(shift.To),
            });
    }

    private IEnumerable<object?[]> Needs() =>
    [
        .. problem.Machines.SelectMany(machine => machine.Needs,
            (machine, need) => new object?[] { need.Resource, List([machine.Id]), null, need.Amount, need.For }),
        .. problem.Families.SelectMany(family => family.Needs,
            (family, need) => new object?[] { need.Resource, null, family.Id, need.Amount, need.For }),
    ];

    private object?[][] Settings() =>
    [
        ["objective", problem.Data.Objective?.ToString()],
        ["tieBreak", problem.Data.TieBreak?.ToString()],
        ["timeUnit", Units.Name(problem.Clock.Unit)],
        ["start", problem.Clock.Start is { } start ? new SheetTime(TimeFormat.Iso(start, !problem.Clock.IsLocal), null) : null],
        ["timeZone", problem.Clock.TimeZone],
        ["wholeSeconds", problem.Clock.IsInWholeSeconds ? "yes" : null],
        ["repeatEvery", problem.Tariff?.RepeatEvery],
        ["knownUntil", times.Of(problem.Tariff?.KnownUntil)],
    ];

    private IEnumerable<object?[]> Periods(Machine machine, IReadOnlyList<Interval> periods) =>
        periods.Select(period => new[] { List([machine.Id]), times.Of(period.From), times.Of(period.To) });

    /// <summary>A row gives the kind's fields in order, then the extra columns.</summary>
    private Sheet Of(TableKind kind, IEnumerable<object?[]> cells, List<string>? extra = null)
    {
        var rows = cells.ToList();
        string[] headers = [.. kind.Fields.Select(field => field.Header), .. extra ?? []];
        bool IsKept(int column) => KeepsEmptyColumns || kind.Fields.ElementAtOrDefault(column) is { IsRequired: true }
            || (rows.Count == 0 ? kind.Fields.ElementAtOrDefault(column)?.IsLater != true
            : rows.Exists(row => row[column] is not null));
        var kept = Enumerable.Range(0, headers.Length).Where(IsKept).ToArray();
        return new(kind.Name, [.. kept.Select(column => headers[column])],
            rows.Select(row => Array.ConvertAll(kept, column => row[column])))
        {
            Hints = [.. kept.Where(column => column < kind.Fields.Count).Select(column => kind.Fields[column].Hint)],
        };
    }

    private static decimal? NotZero(decimal value) => value == 0 ? null : value;

    private static string? List(IReadOnlyList<string>? ids) => ids is null ? null : ListText.Join(ids);
}
