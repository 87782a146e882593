namespace Kiln.Files;

/// <summary>
/// Reads setups: a row for each pair of families, or a matrix of durations from the row's family to the column's.
/// </summary>
internal static class SetupRows
{
    public static bool IsMatrix(Table table) =>
        table.Kind == Vocabulary.Setups && !table.Has("to") && table.Columns.Count > 2
        && table.Columns.Skip(1)
        .Count(column => table.Rows.Exists(row => row[table.Columns[0].Index].Text == column.Header)) * 2 >= table.Columns.Count;

    public static List<Setup> Read(Table table, CellReader cells, Origins origins, Names families, Names machines)
    {
        var setups = new List<Setup>();
        void Add(Row row, Column? cell, string? from, string? to, decimal? duration, decimal? cost)
        {
            origins.Add($"setups[{setups.Count}]", table, row, cell);
            var own = cell is null ? cells.List(table, row, table["machines"], machines) : null;
            setups.Add(new() { From = from ?? "", To = to ?? "", Duration = duration ?? 0, Cost = cost ?? 0, Machines = own });
        }

        var isMatrix = IsMatrix(table);
        if (!isMatrix && !table.Has("duration") && !table.Has("cost") && table.Rows.Count > 0)
            cells.Input.Fail(table.At(table.Header, null), "No column gives a duration or a cost.", table.Offers("duration"));
        foreach (var row in table.Rows)
        {
            var first = isMatrix ? table.Columns[0] : table["from"]!;
            var from = cells.Name(table, row, first, families);
            if (from is null)
            {
                cells.Input.Fail(table.At(row, first), "The family is missing. Fill it in, or delete the row.");
            }
            else if (isMatrix)
            {
                var unit = Header.Parse(first.Header).Unit;
                foreach (var column in table.Columns.Skip(1))
                {
                    if (cells.Duration(table, row, column with { Unit = unit }) is { } duration and not 0)
                        Add(row, column, from, families.Resolve(SafeText.Restore(column.Header)), duration, null);
                }
            }
            else if (cells.Name(table, row, table["to"], families) is { } to)
            {
                Add(row, null, from, to, cells.Value(table, row, table["duration"]), cells.Value(table, row, table["cost"]));
            }
            else
            {
                cells.Input.Fail(table.At(row, table["to"]), "The family is missing. Fill it in, or delete the row.");
            }
        }

        return setups;
    }
}
