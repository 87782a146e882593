namespace Kiln.Files;

/// <summary>
/// Reads the batches that a problem gives: pins and started batches, from their tables and from the jobs' own rows. Rows with one
/// machine and start are one batch.
/// </summary>
internal sealed class PinRows(CellReader cells, Origins origins, Names machines, Names ids)
{
    private readonly OrderedDictionary<(string Machine, decimal Start), Given> pins = [];
    private OrderedDictionary<(string Machine, decimal Start), Given>? started;

    public List<Pin> Pins =>
    [
        .. pins.Select(pin => new Pin
        {
            Machine = pin.Key.Machine,
            Start = pin.Key.Start,
            Jobs = pin.Value.Items.ConvertAll(item => item.Job),
            Items = ItemCells.OrNull(pin.Value.Items),
        }),
    ];

    /// <summary>Null where nothing says what has begun. A table without rows says that nothing has.</summary>
    public List<StartedBatch>? Started => started?.Select(batch => new StartedBatch
    {
        Machine = batch.Key.Machine,
        Start = batch.Key.Start,
        End = batch.Value.End,
        Family = batch.Value.Family,
        Jobs = batch.Value.Items.ConvertAll(item => item.Job),
        Items = ItemCells.OrNull(batch.Value.Items),
    }).ToList();

    /// <summary>The rows that a column of their own, or their status, locks.</summary>
    public static List<Row> LockedRows(Table jobs)
    {
        var locked = jobs["locked"];
        var status = jobs["status"];
        if (locked is null && status is null) return [];
        var words = status is null ? [] : jobs.ValuesOf(status).Distinct.Where(text => StatusWords.Of(text) == RowState.Locked)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        return jobs.Rows.FindAll(row => words.Contains(Table.CellOf(row, status).Text)
            || (Table.CellOf(row, locked).Text is var text && !NumberText.IsBlank(text) && StatusWords.Flag(text) != false));
    }

    /// <param name="table">The table of pins.</param>
    /// <param name="leftOut">The jobs that are no work any more, and so stay in no batch.</param>
    public void ReadPins(Table table, Names leftOut)
    {
        foreach (var (row, place, items) in Rows(table))
        {
            if (items.RemoveAll(item => !ids.Has(item.Job) && leftOut.Has(item.Job)) > 0 && items.Count == 0) continue;
            Batch(pins, "pinned", place, table, row).Items.AddRange(items);
        }
    }

    public void ReadStarted(Table table, Names families)
    {
        started ??= [];
        foreach (var (row, place, items) in Rows(table))
        {
            var batch = Batch(started, "started", place, table, row);
            batch.Items.AddRange(items);
            batch.End = new[] { batch.End, cells.Value(table, row, table["end"]) }.Max();
            batch.Family ??= cells.Name(table, row, table["family"], families);
        }
    }

    /// <summary>A row with an actual start has begun. Another that is locked is a pin.</summary>
    /// <param name="table">The jobs' table.</param>
    /// <param name="jobs">A job for each of its rows.</param>
    public void ReadJobs(Table table, List<Job> jobs)
    {
        var locked = LockedRows(table).Select(row => row.Number).ToHashSet();
        var actual = table["actualStart"];
        if (locked.Count == 0 && actual is null) return;
        var loose = new List<Row>();
        foreach (var (row, job) in table.Rows.Zip(jobs))
        {
            var begun = cells.Value(table, row, actual);
            if (begun is null && !locked.Contains(row.Number)) continue;
            var machine = job.Machines is [var only] ? only : job.Machines is null && machines.All.Count == 1
                ? machines.All.First() : null;
            if (machine is null || (begun ?? cells.Value(table, row, table["plannedStart"])) is not { } start)
            {
                loose.Add(row);
                continue;
            }

            var batch = begun is null ? Batch(pins, "pinned", (machine, start), table, row, table["plannedStart"])
                : Batch(started ??= [], "started", (machine, start), table, row, actual);
            var item = new BatchItem { Job = job.Id, Step = Table.TextOf(row, table["step"]) };
            if (!batch.Items.Contains(item)) batch.Items.Add(item);
        }

        if (loose.Count == 0) return;
        cells.Input.Doubt(DoubtKind.Row, table.At(loose[0], table["locked"] ?? actual ?? table["status"]),
            $"A job that is locked or has begun needs one machine and a start, so the plan is free to move "
            + $"{RowWording.Rows(table, loose)}.",
            [.. locked.Count > 0 && !table.Has("plannedStart") ? table.Offers("plannedStart")
                : [], Doubt.Accepting(DoubtKind.Row)]);
    }

    private IEnumerable<(Row Row, (string, decimal) Place, List<BatchItem> Items)> Rows(Table table)
    {
        var items = new ItemCells(cells, table, table["step"], table["part"], table["partSize"]);
        foreach (var row in table.Rows)
        {
            var machine = cells.Name(table, row, table["machine"], machines);
            if (machine is null) cells.Empty(table, row, table["machine"]!);
            if (cells.Required(table, row, table["start"]!) is { } start && machine is not null)
                yield return (row, (machine, start), items.Read(row, cells.List(table, row, table["jobs"], ids) ?? []));
        }
    }

    private Given Batch(OrderedDictionary<(string, decimal), Given> batches, string path, (string, decimal) place, Table table,
        Row row,
        Column? column = null)
    {
        if (batches.TryGetValue(place, out var batch)) return batch;
        origins.Add($"{path}[{batches.Count}]", table, row, column);
        return batches[place] = new();
    }

    private sealed class Given
    {
        public List<BatchItem> Items { get; } = [];

        public decimal? End { get; set; }

        public string? Family { get; set; }
    }
}
