namespace Kiln.Files;

/// <summary>Gives amounts and durations the unit that stands in a column beside them, as in ERP exports.</summary>
internal static class UnitColumns
{
    public static void Attach(Table table)
    {
        Attach(table, "durationUnit", column => column.Field?.Quantity == Quantity.Duration, (_, _) => true);
        Attach(table, "sizeUnit",
            column => column.Field?.Quantity == Quantity.Size || column.Field?.Name == "weight"
                || column.Candidates.Any(candidate => candidate.Field.Quantity == Quantity.Size),
            (column, unit) => table.HeaderOf(column).SizeUnit is not { } own
                || SizeUnit.Agree(own, SizeUnit.Named(table.ValuesOf(unit).Sample[0].Text)));
    }

    private static void Attach(Table table, string field, Func<Column, bool> wants, Func<Column, Column, bool> suits)
    {
        var units = table[field] is { Basis: Basis.Choice } chosen ? [chosen]
            : table.Columns.Where(column =>
            column.Field?.Name == field || (column.IsSpare && column.CandidateFor(field) is not null))
                .ToList();
        units.RemoveAll(unit => table.ValuesOf(unit).IsEmpty);
        if (units.Count == 0) return;
        foreach (var column in table.Columns.Where(column => column.Unit is null && wants(column)).ToList())
        {
            // A unit follows its number.
            var unit = units.Where(unit => suits(column, unit))
                .OrderBy(unit => unit.Index < column.Index).ThenBy(unit => Math.Abs(unit.Index - column.Index)).FirstOrDefault();
            if (unit is null) continue;
            var values = table.ValuesOf(unit);
            table.Replace(column, values.Distinct.Count == 1 ? column with { Unit = values.Sample[0].Text }
                : column with { UnitIndex = unit.Index });
        }

        foreach (var unit in units.Where(unit => unit.IsSpare)) table.Release(unit, Basis.Link);
    }
}
