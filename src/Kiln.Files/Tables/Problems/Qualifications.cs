using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>
/// Narrows what the machines may run, by the lists of machines in the table of families and by matrices of ticks.
/// </summary>
internal sealed class Qualifications(List<Machine> machines, Names names, Names families, CellReader cells)
{
    public void Apply(Table? listed, Table? recipes)
    {
        if (listed?.All("runs") is { Count: > 0 } runs) ReadTicksOfMachines(listed, runs);
        if (recipes is null) return;
        var column = recipes["machines"];
        var ticks = recipes.All("runsOn");
        if (column is null && ticks.Count == 0) return;
        var barred = machines.ConvertAll(_ => new HashSet<string>());
        foreach (var row in recipes.Rows)
        {
            var allowed = cells.List(recipes, row, column, names)?.ToHashSet();
            foreach (var id in allowed?.Where(id => !names.Has(id)) ?? [])
                cells.Input.Fail(recipes.At(row, column), $"There is no machine {Quote(id)}.{names.Suggest(id)}");
            var ticked = ticks.Count == 0 ? null
                : ticks.Where(tick => IsTicked(row, tick)).Select(tick => names.Resolve(tick.Header)).ToHashSet();
            foreach (var (machine, own) in machines.Zip(barred))
                if (allowed?.Contains(machine.Id) == false || ticked?.Contains(machine.Id) == false)
                    own.Add(Table.TextOf(row, recipes["id"]) ?? "");
        }

        foreach (var (index, own) in barred.Index().Where(entry => entry.Item.Count > 0))
            machines[index] = machines[index] with
            { Families = [.. (machines[index].Families ?? [.. families.All]).Except(own)] };
    }

    private static bool IsTicked(Row row, Column column) => StatusWords.Flag(row[column.Index].Text) == true;

    private void ReadTicksOfMachines(Table table, List<Column> columns)
    {
        foreach (var (index, row) in table.Rows.Index())
        {
            var ticked = columns.Where(column => IsTicked(row, column)).Select(column => families.Resolve(column.Header));
            machines[index] = machines[index] with { Families = [.. ticked.Union(machines[index].Families ?? [])] };
        }
    }
}
