namespace Kiln.Files;

/// <summary>Reads pins: the table of pins, and the jobs' locked rows. Rows with one machine and start are one batch.</summary>
internal sealed class PinRows(CellReader cells, Origins origins, Names machines)
{
    private readonly Dictionary<(string, decimal), List<string>> batches = [];

    public List<Pin> Pins { get; } = [];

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
    /// <param name="ids">The jobs' names.</param>
    /// <param name="leftOut">The jobs that are no work any more, and so stay in no batch.</param>
    public void Read(Table table, Names ids, Names leftOut)
    {
        foreach (var row in table.Rows)
        {
            var machine = cells.Name(table, row, table["machine"], machines);
            if (machine is null) cells.Empty(table, row, table["machine"]!);
            if (cells.Required(table, row, table["start"]!) is not { } start || machine is null) continue;
            var members = cells.List(table, row, table["jobs"], ids) ?? [];
            if (members.RemoveAll(id => !ids.Has(id) && leftOut.Has(id)) > 0 && members.Count == 0) continue;
            Batch(table, row, machine, start).AddRange(members);
        }
    }

    public void ReadLocked(Table table, IReadOnlyList<Job> jobs)
    {
        var locked = LockedRows(table).Select(row => row.Number).ToHashSet();
        if (locked.Count == 0) return;
        var column = table["plannedStart"];
        var loose = new List<Row>();
        foreach (var (row, job) in table.Rows.Zip(jobs).Where(entry => locked.Contains(entry.First.Number)))
        {
            var machine = job.Machines is [var only] ? only : job.Machines is null && machines.All.Count == 1 ? machines.All.First() : null;
            if (machine is null || cells.Value(table, row, column) is not { } start) loose.Add(row);
            else if (Batch(table, row, machine, start, column) is var members && !members.Contains(job.Id)) members.Add(job.Id);
        }

        if (loose.Count == 0) return;
        cells.Input.Doubt(DoubtKind.Row, table.At(loose[0], table["locked"] ?? table["status"]),
            $"A locked job needs one machine and a start, so the plan is free to move {RowWording.Rows(table, loose)}.",
            [.. column is null ? table.Offers("plannedStart") : [], Doubt.Accepting(DoubtKind.Row)]);
    }

    private List<string> Batch(Table table, Row row, string machine, decimal start, Column? column = null)
    {
        if (batches.TryGetValue((machine, start), out var members)) return members;
        origins.Add($"pinned[{Pins.Count}]", table, row, column);
        members = batches[(machine, start)] = [];
        Pins.Add(new() { Machine = machine, Start = start, Jobs = members });
        return members;
    }
}
