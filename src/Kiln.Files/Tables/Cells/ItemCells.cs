using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>
/// The steps, parts and parts' sizes of a batch's jobs: three lists beside the list of jobs, with a dash for none.
/// </summary>
internal sealed class ItemCells(CellReader cells, Table table, Column? step, Column? part, Column? size)
{
    private const string Dash = "-";

    /// <summary>Whether a step's cell is one step as it stands, as in a row for each job, and no list.</summary>
    public bool HoldsOne { get; init; }

    /// <summary>The three cells; each is null where no item has such a value.</summary>
    public static object?[] Of(IReadOnlyList<BatchItem>? items)
    {
        string? List(Func<BatchItem, string?> value) => items is null || items.All(item => value(item) is null) ? null
            : string.Join("; ",
            items.Select(item => value(item) is not { } text ? Dash : text == Dash ? $"\"{Dash}\"" : ListText.Join([text])));
        return
        [
            List(item => item.Step), List(item => item.Part is { } number ? Number(number) : null),
            List(item => item.Size is { } amount ? Number(amount) : null),
        ];
    }

    /// <summary>The items, or null where they say no more than the jobs do.</summary>
    public static List<BatchItem>? OrNull(List<BatchItem> items) =>
        items.TrueForAll(item => item is { Step: null, Part: null, Size: null }) ? null : items;

    public List<BatchItem> Read(Row row, List<string> jobs)
    {
        var steps = HoldsOne ? [Table.TextOf(row, step)] : Split(row, step, jobs.Count);
        var parts = Split(row, part, jobs.Count);
        var sizes = Split(row, size, jobs.Count);
        return
        [
            .. jobs.Select((job, i) => new BatchItem
            {
                Job = job,
                Step = steps[i],
                Part = (int?)Parse(row, part, parts[i], isWhole: true),
                Size = HoldsOne && parts[i] is null ? null : Parse(row, size, sizes[i], isWhole: false),
            }),
        ];
    }

    private decimal? Parse(Row row, Column? column, string? text, bool isWhole)
    {
        if (text is null) return null;
        var number = text == row[column!.Index].Text ? cells.Numbers.Parse(table, row, column, text)
            : NumberText.Parse(text.Replace(',', '.'), '.');
        if (number is { } found && (!isWhole || (decimal.IsInteger(found) && Math.Abs(found) <= int.MaxValue))) return found;
        cells.Input.Fail(table.At(row, column), $"{Quote(text)} is not a {(isWhole ? "whole " : "")}number.");
        return null;
    }

    private string?[] Split(Row row, Column? column, int count)
    {
        if (Table.TextOf(row, column) is not { } text) return new string?[count];
        var values = ListText.Entries(text).ConvertAll(entry => entry is (Dash, IsQuoted: false) ? null : entry.Text);
        if (values.Count == count) return [.. values];
        if (values.Count == 1 && column == step) return [.. Enumerable.Repeat(values[0], count)];
        cells.Input.Fail(table.At(row, column),
            $"There are {values.Count} values for {count} jobs. Give one for each, or a dash for none.");
        return new string?[count];
    }
}
