using static Kiln.Wording;

namespace Kiln.Files;

/// <summary>Reads the shared resources, and what machines and families need of them.</summary>
internal static class ResourceRows
{
    public static ProblemData Add(ProblemData data, Dictionary<TableKind, Table> tables, CellReader cells, Origins origins,
        Names families)
    {
        if (tables.GetValueOrDefault(Vocabulary.Resources) is { } listed)
        {
            foreach (var (index, row) in listed.Rows.Index()) origins.Add($"resources[{index}]", listed, row);
            data = data with
            {
                Resources = listed.Rows.ConvertAll(row => new Resource
                {
                    Id = cells.Text(listed, row, listed["id"]) ?? "",
                    Capacity = cells.Required(listed, row, listed["capacity"]!) ?? Limits.Number,
                }),
            };
        }

        return tables.GetValueOrDefault(Vocabulary.Needs) is { Rows.Count: > 0 } needs
            ? AddNeeds(data, needs, cells, origins, families) : data;
    }

    private static ProblemData AddNeeds(ProblemData data, Table table, CellReader cells, Origins origins, Names familyNames)
    {
        var resources = new Names(data.Resources.Select(resource => resource.Id));
        var machineNames = new Names(data.Machines.Select(machine => machine.Id));
        var machines = data.Machines.ToList();

        // A need belongs to a family's entry, so families that were only mentioned must now be listed.
        var families =
            data.Families.Count > 0 ? [.. data.Families] : familyNames.All.Select(id => new Family { Id = id }).ToList();
        var isListed = data.Families.Count > 0;
        foreach (var row in table.Rows)
        {
            var need = new Need
            {
                Resource = cells.Name(table, row, table["resource"], resources) ?? "",
                Amount = cells.Value(table, row, table["amount"]) ?? 1,
                For = cells.Value(table, row, table["for"]),
            };
            var family = cells.Name(table, row, table["family"], familyNames);
            if (family is null == (cells.Name(table, row, table["machine"], machineNames) is null))
            {
                cells.Input.Fail(table.At(row, null), "A need is a machine's or a family's. Name one of the two.");
            }
            else if (family is not null)
            {
                var index = families.FindIndex(own => own.Id == family);
                if (index < 0) cells.Input.Fail(table.At(row, table["family"]), $"There is no family {Quote(family)}.");
                if (index < 0) continue;
                isListed = true;
                origins.Add($"families[{index}].needs[{families[index].Needs.Count}]", table, row);
                families[index] = families[index] with { Needs = [.. families[index].Needs, need] };
            }
            else
            {
                foreach (var id in cells.List(table, row, table["machine"], machineNames) ?? [.. machineNames.All])
                {
                    var index = machines.FindIndex(own => own.Id == id);
                    if (index < 0) cells.Input.Fail(table.At(row, table["machine"]),
                        $"There is no machine {Quote(id)}.{machineNames.Suggest(id)}");
                    if (index < 0) continue;
                    origins.Add($"machines[{index}].needs[{machines[index].Needs.Count}]", table, row);
                    machines[index] = machines[index] with { Needs = [.. machines[index].Needs, need] };
                }
            }
        }

        return data with { Machines = machines, Families = isListed ? families : data.Families };
    }
}
