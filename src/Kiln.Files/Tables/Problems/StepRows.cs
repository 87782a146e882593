using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Reads steps: from a table of routes or of jobs' own steps, or from the jobs where each step has a row.</summary>
internal sealed class StepRows(CellReader cells, Origins origins, Names families, Names? machines)
{
    public List<Route> ReadRoutes(Table table) =>
    [
        .. Grouped(table, table["route"]!, null).Select((group, index) =>
        {
            origins.Add($"routes[{index}]", table, group.Rows[0], table["route"]);
            return new Route { Id = group.Owner, Steps = Steps(table, group.Rows, $"routes[{index}]") };
        }),
    ];

    /// <summary>Gives the jobs the steps that a table lists for them. Those of jobs that were left out are passed over.</summary>
    public void AddOwn(Table table, List<Job> jobs, Names leftOut)
    {
        var ids = new Names(jobs.Select(job => job.Id));
        var indexes = jobs.Index().DistinctBy(entry => entry.Item.Id).ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        foreach (var (owner, rows) in Grouped(table, table["job"]!, ids))
        {
            if (indexes.TryGetValue(owner, out var index))
                jobs[index] = jobs[index] with { Steps = Steps(table, rows, $"jobs[{index}]") };
            else if (!leftOut.Has(owner))
                cells.Input.Fail(table.At(rows[0], table["job"]), $"There is no job {Quote(owner)}.{ids.Suggest(owner)}");
        }
    }

    /// <summary>Makes one job of the rows that have one id. It arrives with its first step, and is due with its last.</summary>
    /// <param name="table">The jobs' table.</param>
    /// <param name="read">A job for each of its rows.</param>
    public List<Job> Merge(Table table, List<Job> read)
    {
        var jobs = new List<Job>();
        var ofRow = table.Rows.Zip(read).ToDictionary(entry => entry.First.Number, entry => entry.Second);
        foreach (var group in table.Rows.GroupBy(row => ofRow[row.Number].Id))
        {
            var rows = InOrder(table, [.. group]);
            var parts = rows.ConvertAll(row => ofRow[row.Number]);
            var path = $"jobs[{jobs.Count}]";
            origins.Add(path, table, rows[0]);
            var steps = Steps(table, rows, path);
            if (steps[0] is { MinWait: > 0 } or { MaxWait: not null })
            {
                cells.Input.Doubt(DoubtKind.Row, table.At(rows[0], table["maxWait"] ?? table["minWait"]),
                    $"A wait counts from the step before, and {Quote(group.Key)} has none left, so this one was not used.");
                steps[0] = steps[0] with { MinWait = 0, MaxWait = null };
            }

            if (parts.Exists(part => part.Size != parts[0].Size))
                cells.Input.Doubt(DoubtKind.Row, table.At(rows[0], table["size"]),
                    $"The steps of {Quote(group.Key)} differ in size; the largest was used.");
            jobs.Add(parts[0] with
            {
                Family = null,
                Duration = null,
                Durations = null,
                MaxDuration = null,
                Machines = null,
                Range = null,
                Steps = steps,
                Size = parts.Max(part => part.Size),
                Weight = parts.Max(part => part.Weight),
                Due = parts.Select(part => part.Due).LastOrDefault(due => due is not null),
                Deadline = parts.Select(part => part.Deadline).LastOrDefault(deadline => deadline is not null),
                After = parts.Exists(part => part.After is not null) ? [.. parts.SelectMany(part => part.After ?? []).Distinct()]
                    : null,
            });
        }

        DoubtGaps(table);
        return jobs;
    }

    /// <summary>
    /// A step that is left out, though one before it is not, or that is only on hold, leaves a gap in the route.
    /// </summary>
    private void DoubtGaps(Table table)
    {
        var firstLeft = table.Rows.GroupBy(row => Table.CellOf(row, table["id"]).Text)
            .ToDictionary(group => group.Key, group => group.First().Number);
        var gaps = table.LeftOut.FindAll(row => firstLeft.TryGetValue(Table.CellOf(row, table["id"]).Text, out var first)
            && (first < row.Number || StatusWords.Of(Table.CellOf(row, table["status"]).Text) == RowState.OnHold));
        if (gaps.Count > 0)
            cells.Input.Doubt(DoubtKind.Row, table.At(gaps[0], null),
                $"The other steps were planned without {RowWording.Rows(table, gaps)}.");
    }

    private List<Step> Steps(Table table, List<Row> rows, string path)
    {
        var duration = new DurationColumns(table, cells);
        var ids = new Names(rows.Select(row => Table.TextOf(row, table["step"])).OfType<string>());
        return [.. rows.Select((row, index) =>
        {
            origins.Add($"{path}.steps[{index}]", table, row);
            return new Step
            {
                Id = cells.Text(table, row, table["step"]),
                Family = cells.Name(table, row, table["family"], families),
                Duration = duration.Read(row),
                Durations = cells.Map(table, row, table["durations"], machines, Quantity.Duration),
                MaxDuration = cells.Value(table, row, table["maxDuration"]),
                Machines = machines is null ? null : cells.List(table, row, table["machines"], machines),
                Range = cells.Range(table, row, table["rangeFrom"], table["rangeTo"]),
                MinWait = cells.Value(table, row, table["minWait"]) ?? 0,
                MaxWait = cells.Value(table, row, table["maxWait"]),
                MaxWaitAfter = cells.Map(table, row, table["maxWaitAfter"], ids, Quantity.Duration),
            };
        })];
    }

    /// <summary>The rows of each route or job. An empty cell continues the one above.</summary>
    private IEnumerable<(string Owner, List<Row> Rows)> Grouped(Table table, Column column, Names? known)
    {
        var groups = new OrderedDictionary<string, List<Row>>();
        string? owner = null;
        foreach (var row in table.Rows)
        {
            owner = cells.Text(table, row, column) is { } text ? known?.Resolve(text) ?? text : owner;
            if (owner is null) cells.Empty(table, row, column);
            else if (!groups.TryAdd(owner, [row])) groups[owner].Add(row);
        }

        return groups.Select(group => (group.Key, InOrder(table, group.Value)));
    }

    /// <summary>Steps that are numbered go by their numbers, since an export may be sorted in any way.</summary>
    private List<Row> InOrder(Table table, List<Row> rows)
    {
        decimal? Number(Row row) => NumberText.Parse(Table.CellOf(row, table["step"]).Text, '.');
        return cells.Input.IsWrittenByKiln || rows.Exists(row => Number(row) is null) ? rows : [.. rows.OrderBy(Number)];
    }
}
