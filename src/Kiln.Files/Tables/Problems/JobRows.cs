using System.Globalization;
using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Reads the jobs table. Columns that give no field become the jobs' notes.</summary>
internal sealed class JobRows
{
    private readonly Table table;
    private readonly CellReader cells;
    private readonly Column? id;
    private readonly Column? line;
    private readonly Column? family;
    private readonly Column? size;
    private readonly Column? sizeEach;
    private readonly Column? remaining;
    private readonly Column? done;
    private readonly Column? uses;
    private readonly List<Column> shares;
    private readonly List<Column> familyParts;

    public JobRows(Table table, CellReader cells)
    {
        this.table = table;
        this.cells = cells;
        id = table["id"];
        line = table["line"];
        family = table["family"];
        size = table["size"];
        sizeEach = table["sizeEach"];
        remaining = table["remaining"];
        done = table["done"];
        uses = table["uses"];
        shares = table.All("use");
        familyParts = table.All("familyPart");
    }

    /// <summary>Puts the values that options give for empty cells into the table's columns.</summary>
    public static void FillBlanks(Table table, TableInput input)
    {
        foreach (var choice in input.Options.Blanks)
        {
            if (ColumnChoice.Of(choice, table.Kind)?.Field is not { } field)
            {
                input.Fail(OptionNames.Blank, $"{Quote(choice.Meaning)} is not a field of the jobs. Write FIELD=VALUE."
                    + Suggest(choice.Meaning, table.Kind.Fields.Select(own => own.Name)));
            }
            else if (table[field.Name] is { } column)
            {
                table.Replace(column, column with { Blank = choice.Name });
            }
            else
            {
                input.Fail(OptionNames.Blank, $"No column of the jobs gives {Quote(field.Name)}.", table.Offers(field.Name));
            }
        }
    }

    /// <summary>Takes out the rows of which everything is done.</summary>
    public void LeaveOutCompleted()
    {
        if (remaining is null && done is null) return;
        var rows = table.Remove(row =>
            Left(row) <= 0 && (cells.Value(table, row, remaining) is not null || cells.Value(table, row, done) > 0));
        JobSelection.Report(table, rows, "of which nothing is left to do", cells.Input);
    }

    /// <param name="families">The families' names.</param>
    /// <param name="machines">The machines' names; null where there are none to check a job's list against.</param>
    /// <param name="routes">The routes' names.</param>
    public List<Job> Read(Names families, Names? machines, Names routes)
    {
        var duration = new DurationColumns(table, cells);
        var maxDuration = table["maxDuration"];
        var release = table["release"];
        var due = table["due"];
        var weight = table["weight"];
        var latestStart = table["latestStart"];
        var deadline = table["deadline"];
        var allowed = table["machines"];
        var splitBy = table["splitBy"];
        var rangeFrom = table["rangeFrom"];
        var rangeTo = table["rangeTo"];
        var durations = table["durations"];
        var route = table["route"];
        var fromStep = table["fromStep"];
        var after = table["after"];
        var ids = new Names(after is null ? [] : table.Rows.Concat(table.LeftOut).Select(IdOf).OfType<string>());
        var notes = Noted();
        var account = cells.Input.Account;
        if (id is null)
            account.Warn($"{table.Grid.Place}: No column names the jobs, so they are numbered from 1.", table.Offers("id"));
        if (table.Rows.Count + table.LeftOut.Count == 0) account.Warn($"{table.Grid.Place} has a header, but no jobs.");
        var jobs = new List<Job>(table.Rows.Count);
        foreach (var row in table.Rows)
        {
            jobs.Add(new()
            {
                Id = IdOf(row) ?? (jobs.Count + 1).ToString(CultureInfo.InvariantCulture),
                Family = FamilyOf(row, families),
                Size = (Left(row) ?? 1) * (cells.Value(table, row, sizeEach) is { } each ? Math.Clamp(each, -1, Limits.Number)
                    : 1),
                Duration = duration.Read(row),
                MaxDuration = cells.Value(table, row, maxDuration),
                Release = cells.Value(table, row, release) ?? 0,
                Due = cells.Value(table, row, due),
                Weight = cells.Value(table, row, weight) ?? 1,
                LatestStart = cells.Value(table, row, latestStart),
                Deadline = cells.Value(table, row, deadline),
                Machines = machines is null ? null : cells.List(table, row, allowed, machines),
                SplitBy = cells.Value(table, row, splitBy),
                Range = cells.Range(table, row, rangeFrom, rangeTo),
                Uses = Uses(row),
                Durations = cells.Map(table, row, durations, machines, Quantity.Duration),
                Route = cells.Name(table, row, route, routes),
                FromStep = cells.Text(table, row, fromStep),
                After = cells.List(table, row, after, ids),
                Notes = Notes(row, notes),
            });
        }

        return jobs;
    }

    /// <summary>Null where the jobs are numbered.</summary>
    public string? IdOf(Row row) => id is null ? null
        : (cells.Text(table, row, id) ?? "") + (cells.Text(table, row, line) is { } number ? $"/{number}" : "");

    /// <summary>
    /// Nothing waits for a job that was left out, unless it is known to have begun. One on hold raises a doubt.
    /// </summary>
    public List<Job> WithoutLeftOut(List<Job> jobs, IEnumerable<string> started)
    {
        if (table["after"] is not { } after || table.LeftOut.Count == 0) return jobs;
        var gone = table.LeftOut.Select(IdOf).OfType<string>().Except(jobs.Select(job => job.Id)).Except(started).ToHashSet();
        var awaited = jobs.SelectMany(job => job.After ?? []).Where(gone.Contains).ToHashSet();
        var held = table.LeftOut.FindAll(row => awaited.Contains(IdOf(row) ?? "")
            && StatusWords.Of(Table.CellOf(row, table["status"]).Text) == RowState.OnHold);
        if (held.Count > 0)
            cells.Input.Doubt(DoubtKind.Row, table.At(after),
                $"Jobs come after {RowWording.Names(table, held)}, on hold, but were planned.");
        return jobs.ConvertAll(job =>
            job.After?.Any(gone.Contains) == true ? job with { After = [.. job.After.Except(gone)] } : job);
    }

    private Dictionary<string, decimal>? Uses(Row row)
    {
        var amounts = cells.Map(table, row, uses, null, Quantity.Number);
        foreach (var column in shares)
            if (cells.Value(table, row, column) is { } amount) (amounts ??= [])[column.LimitName ?? column.Header] = amount;
        return amounts;
    }

    private string? FamilyOf(Row row, Names families)
    {
        if (familyParts.Count == 0) return cells.Name(table, row, family, families);
        var parts = familyParts.Prepend(family).Select(column => cells.Text(table, row, column)).OfType<string>().ToList();
        return parts.Count == 0 ? null : families.Resolve(string.Join(" / ", parts));
    }

    /// <summary>The size that is still to be done.</summary>
    private decimal? Left(Row row) =>
        cells.Value(table, row, remaining) ?? (cells.Value(table, row, size) - (cells.Value(table, row, done) ?? 0));

    /// <summary>A column that only helps to read others, such as the status, is still worth seeing in the plan.</summary>
    private List<(Column Column, string Name)> Noted()
    {
        var columns = new List<(Column, string)>();
        var taken = new HashSet<string>();
        foreach (var column in table.Columns.Where(column => column.Field?.Name is null or "status"))
        {
            var name = SafeText.Restore(column.Header);
            if (name.StartsWith(Header.NotePrefix, StringComparison.Ordinal) && name.Length > Header.NotePrefix.Length)
                name = name[(Header.NotePrefix.Length + (name[Header.NotePrefix.Length] == ' ' ? 1 : 0))..];
            while (!taken.Add(name)) name += $" ({Grid.Letter(column.Index)})";
            columns.Add((column, name));
        }

        return columns;
    }

    private static Dictionary<string, string>? Notes(Row row, List<(Column Column, string Name)> columns)
    {
        Dictionary<string, string>? notes = null;
        foreach (var (column, name) in columns)
        {
            if (row[column.Index].Kind == CellKind.Fault || Table.TextOf(row, column) is not { } text) continue;
            notes ??= [];
            if (column.Header != NoteColumns.SharedHeader || !NoteColumns.Unpack(text, notes)) notes[name] = text;
        }

        return notes;
    }
}

/// <summary>A table's duration, with the parts that add to it, such as heating and cooling.</summary>
internal sealed class DurationColumns(Table table, CellReader cells)
{
    private readonly Column? main = table["duration"];
    private readonly List<Column> parts = table.All("durationPart");

    public decimal? Read(Row row)
    {
        var sum = cells.Value(table, row, main);
        foreach (var part in parts) sum += cells.Value(table, row, part) ?? 0;
        return sum;
    }
}
