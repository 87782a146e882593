using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Reads a problem from workbooks and text tables.</summary>
internal sealed class ProblemTables(TableInput input, Dictionary<TableKind, Table> tables, Table jobs)
{
    private readonly Origins origins = new(input, jobs);

    private bool HasMachines =>
        tables.ContainsKey(Vocabulary.Machines) || input.Options is not { Machines: null, Capacity: null };

    public static ProblemDraft Read(IReadOnlyList<NamedContent> files, TableInput input)
    {
        var grids = Load(files, input);
        input.IsWrittenByKiln = ProblemSheets.AreOwn(grids);
        var tables = TableMatching.Match(grids, input);
        var isUnclear = input.Errors.Count > 0;
        foreach (var table in tables.Values.Where(table => table.Kind != Vocabulary.Prices))
            table.Remove(input.CheckRows(table).Contains);
        if (tables.TryGetValue(Vocabulary.Jobs, out var jobs) && jobs.Rows.Count <= Limits.Jobs) Links.Apply(tables, input);
        var errors = input.Errors.Count;
        foreach (var grid in grids.Where(grid => grid.Rows.Count > 0))
        {
            if (tables.Values.FirstOrDefault(table => table.Grid == grid || table.Source == grid) is not { } table)
            {
                LeftOutTables.Enter(grid, input);
                continue;
            }

            if (table.Kind != Vocabulary.Prices) input.Enter(table);
            LeftOutTables.DoubtHidden(table, input);
        }

        input.RequireChoicesUsed(pricesToCome: input.Options.Prices is not null || tables.ContainsKey(Vocabulary.Prices));
        if (jobs is null)
        {
            string[] choices = [.. grids.Where(grid => grid.Rows.Count > 0).Select(grid => $"jobs={grid.Name}")];
            throw input.Stop(new(files[0].Name, null), "No table of jobs was found. Name its sheet or file \"jobs\".",
                new Remedy(OptionNames.Table, choices) { Purpose = "To point to it" });
        }

        return new ProblemTables(input, tables, jobs).Read(canGoOn: !isUnclear && input.Errors.Count == errors);
    }

    private static List<Grid> Load(IReadOnlyList<NamedContent> files, TableInput input)
    {
        var grids = new List<Grid>();
        foreach (var file in files)
        {
            var found = Grid.Read(file, input.Options, input.Account);
            if (found.TrueForAll(grid => grid.Rows.Count == 0)
                && (files.Count == 1 || TableMatching.Named(found.FirstOrDefault()?.Name ?? "") is not null))
                throw input.Stop(new(file.Name, null), "The file is empty. Save or export it again.");
            grids.AddRange(found);
        }

        return ProblemSheets.AreOwn(grids) ? grids : [.. grids.SelectMany(Sections.Split)];
    }

    /// <param name="canGoOn">
    /// Whether every table has its columns. An error in a row, or a lack of machines, hides no other.
    /// </param>
    private ProblemDraft Read(bool canGoOn)
    {
        RequireMachines();
        if (!(HasDurations() && canGoOn)) input.ThrowIfFailed();
        JobRows.FillBlanks(jobs, input);
        var settings = new SettingRows(tables.GetValueOrDefault(Vocabulary.Settings), input);
        var cells = new TableClock(input, jobs, settings).Settle();
        var rows = new JobRows(jobs, cells);
        rows.LeaveOutCompleted();
        var fieldsInDoubt = input.Tables.ToDictionary(table => table, table => new ColumnDoubts(table, input).Raise());
        var families = ReadFamilies(cells);
        var names = FamilyNames(families);
        var machines = new MachineRows(cells, origins, names);
        var data = new ProblemData
        {
            Clock = cells.Clock,
            Objective = settings.Objective("objective", Objective.Parse),
            TieBreak = settings.Objective("tieBreak", Objective.ParseTieBreak),
            Families = families,
            Machines = HasMachines ? machines.Read(tables, EqualMachines()) : ProblemDraft.EqualMachines(1, Limits.Number),
            Jobs = [],
        };
        data = WithJobs(data, rows, cells, names, HasMachines ? machines.Names : null);
        if (tables.GetValueOrDefault(Vocabulary.Setups) is { } setups)
            data = data with { Setups = SetupRows.Read(setups, cells, origins, names, machines.Names) };
        if (tables.GetValueOrDefault(Vocabulary.Holidays) is { } holidays)
            data = new WorkingTimeRows(cells).WithHolidays(data, holidays, origins);
        data = ResourceRows.Add(data, tables, cells, origins, names);
        if (tables.GetValueOrDefault(Vocabulary.Prices) is { Rows.Count: > 0 } prices && input.Options.Prices is null)
        {
            data = data with { Tariff = PriceFile.ReadOwn(prices.Grid, data, cells, settings) };
            origins.Add("tariff", prices.Grid.Place);
            origins.Add("tariff.repeatEvery", settings.PlaceOf("repeatEvery"));
        }

        data = data with { Clock = data.Clock with { IsInWholeSeconds = settings.Flag("wholeSeconds") ?? cells.Seconds.Apply } };
        new JobDoubts(jobs, data, cells).Raise();
        if (names.IsOpen && jobs["family"] is { } family) Spellings.Raise(names.All, jobs.At(family), input);
        input.Account.Choices = ReadingChoices.Found(input.Options, fieldsInDoubt, cells);
        origins.Add("jobs", jobs.Grid.Place);
        return new(data, origins.Report);
    }

    private void RequireMachines()
    {
        if (jobs.Columns.All(column =>
            column.Field is null or { Name: "id" } && column.Basis < Basis.Word || column.Basis == Basis.Link))
        {
            throw input.Stop(jobs.Grid.Place, "This is not a format that Kiln knows, or a table with no header that it knows. "
                + "Give headers such as Job, Duration and Due.",
                new Remedy(OptionNames.Column) { Example = "duration=HEADER", Purpose = "To name your own" });
        }

        if (jobs.Rows.Count > Limits.Jobs)
            throw input.Stop(jobs.Grid.Place,
                $"There are {jobs.Rows.Count} jobs; the limit is {Limits.Jobs}. Plan the work in parts.");
        var listed = tables.GetValueOrDefault(Vocabulary.Machines);
        if (!HasMachines)
        {
            input.Fail(jobs.Grid.Place, "There is no table of machines. Add one.",
                new Remedy(OptionNames.Capacity) { Example = "6", Purpose = "For equal machines" },
                new Remedy(OptionNames.Machines) { Example = "2", Purpose = "For more than one" });
        }
        else if (listed is not null && input.Options is not { Machines: null, Capacity: null })
        {
            input.Fail(listed.Grid.Place, "The problem lists its own machines. Leave out the options machines and capacity.");
        }

        origins.Add("machines", listed?.Grid.Place);
    }

    // This would otherwise be reported once for every job.
    private bool HasDurations()
    {
        var families = tables.GetValueOrDefault(Vocabulary.Families);
        var byFamily = jobs.Has("family") && (families?.Has("duration") == true || tables.ContainsKey(Vocabulary.Durations));
        if (jobs.Has("duration") || jobs.Has("durations") || byFamily || Links.HasStepsElsewhere(tables) || jobs.Rows.Count == 0)
            return true;
        var place = jobs.At(jobs.Header, null);
        if (families is null)
            input.Fail(place, "No column gives the duration, and there is no table of families.", jobs.Offers("duration"));
        else if (families.Has("duration"))
            input.Fail(place, "No column gives the family or the duration.", jobs.Offers("family"));
        else input.Fail(place, $"No column gives the duration, here or in {families.Grid.Place}.", families.Offers("duration"));
        return false;
    }

    // Other tables may name these machines. Options out of range are refused when the draft is finished.
    private Machine[] EqualMachines() =>
        input.Options is
        {
            Machines: null or (>= 1 and <= Limits.Machines),
            Capacity: >= 0.0001m and <= Limits.Number and var capacity
        }
            ? ProblemDraft.EqualMachines(input.Options.Machines ?? 1, capacity)
            : [];

    private List<Family> ReadFamilies(CellReader cells)
    {
        if (tables.GetValueOrDefault(Vocabulary.Families) is not { } table) return [];
        foreach (var (index, row) in table.Rows.Index()) origins.Add($"families[{index}]", table, row);
        var duration = new DurationColumns(table, cells);
        return table.Rows.ConvertAll(row => new Family
        {
            Id = cells.Text(table, row, table["id"]) ?? "",
            Duration = duration.Read(row),
            MinLoad = cells.Value(table, row, table["minLoad"]),
            MaxLoad = cells.Value(table, row, table["maxLoad"]),
            Setup = cells.Value(table, row, table["setup"]),
        });
    }

    private Names FamilyNames(List<Family> families)
    {
        var aliases = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var choice in input.Options.Families) aliases[choice.Name] = choice.Meaning;
        return new(families.Select(family => family.Id))
        {
            IsOpen = families.Count == 0,
            OnMerge = families.Count > 0 ? null : Merged,
            Aliases = aliases.Count == 0 ? null : aliases,
        };
    }

    /// <summary>Adds the jobs with their steps, and the batches that are pinned or have begun.</summary>
    private ProblemData WithJobs(ProblemData data, JobRows rows, CellReader cells, Names families, Names? machines)
    {
        var steps = new StepRows(cells, origins, families, machines);
        var routes = tables.GetValueOrDefault(Vocabulary.Routes) is { } listed ? steps.ReadRoutes(listed) : [];
        var ofRows = rows.Read(families, machines, new(routes.Select(route => route.Id)));
        var read = jobs.Has("step") ? steps.Merge(jobs, ofRows) : ofRows;
        var leftOut = new Names(jobs.LeftOut.Select(rows.IdOf).OfType<string>());
        if (tables.GetValueOrDefault(Vocabulary.Steps) is { Rows.Count: > 0 } own) steps.AddOwn(own, read, leftOut);
        data = data with { Routes = routes, Jobs = read };
        if (machines is null) return data;

        var hasTable = tables.ContainsKey(Vocabulary.Pins) || tables.ContainsKey(Vocabulary.Started);
        var given = new PinRows(cells, origins, machines, new(hasTable ? read.Select(job => job.Id) : []));
        if (tables.GetValueOrDefault(Vocabulary.Pins) is { } pins) given.ReadPins(pins, leftOut);
        if (tables.GetValueOrDefault(Vocabulary.Started) is { } begun) given.ReadStarted(begun, families);
        given.ReadJobs(jobs, ofRows);
        var started = given.Started;
        return data with
        {
            Jobs = rows.WithoutLeftOut(read, started?.SelectMany(batch => batch.Jobs) ?? []),
            Pinned = given.Pins,
            Started = started,
        };
    }

    // Two ways to store one accent look the same, so there is nothing to tell.
    private void Merged(string spelling, string id)
    {
        if (Accents.Apart(spelling) == Accents.Apart(id)) return;
        input.Account.Warn(
            $"{Quote(spelling)} and {Quote(id)} were taken as one family. To keep them apart, list both in a table of families.");
    }
}
