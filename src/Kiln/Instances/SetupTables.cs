namespace Kiln.Instances;

/// <summary>Every setup, by the family before and the family after. Machines with the same setups share a table.</summary>
internal sealed class SetupTables
{
    /// <exception cref="InputException">The tables would be too large.</exception>
    public SetupTables(Problem problem, TimeScale scale)
    {
        GroupOf = new int[problem.Machines.Count];
        var hasOwn = problem.Machines.Any(machine => machine.Setup > 0) || problem.Families.Any(family => family.Setup > 0);
        if (!hasOwn && !problem.Setups.Any(setup => setup.Duration > 0 || setup.Cost > 0)) return;
        DependOnFamiliesAlone = !hasOwn && problem.Setups.All(setup => setup.Machines is null);
        var named = problem.Setups.Index()
            .SelectMany(entry => entry.Item.Machines ?? [], (entry, machine) => (machine, entry.Index))
            .ToLookup(pair => pair.machine, pair => pair.Index);
        var groups = problem.Machines.Index().GroupBy(entry => (entry.Item.Setup, string.Join(',', named[entry.Item.Id])))
            .ToList();
        var families = problem.Families.Count + 1;
        if ((long)groups.Count * families * families > Limits.TableCells)
        {
            throw new InputException("setups",
                $"{groups.Count} machines have setups of their own, between {families - 1} families. "
                + $"The limit is {Limits.TableCells} pairs of families in all. Plan the machines in groups.");
        }

        Times = new long[groups.Count * families * families];
        Costs = new double[Times.Length];
        foreach (var (group, members) in groups.Index())
        {
            foreach (var (machine, _) in members) GroupOf[machine] = group;
            var first = group * families * families;
            var typical = members.First().Item;
            for (var to = 0; to < families && hasOwn; to++)
            {
                var time = scale.ToTicks(problem.Families.ElementAtOrDefault(to)?.Setup ?? typical.Setup);
                for (var from = 0; from < families; from++) Times[first + (from * families) + to] = time;
            }

            // An entry that names the machine comes last, and so wins.
            foreach (var setup in problem.Setups.Where(setup => setup.Machines is null)
                .Concat(named[typical.Id].Select(i => problem.Setups[i])))
            {
                var at = first + (problem.IndexOfFamily(setup.From) * families) + problem.IndexOfFamily(setup.To);
                Times[at] = scale.ToTicks(setup.Duration);
                Costs[at] = (double)setup.Cost;
            }
        }

        GroupCount = groups.Count;
        Longest = Times.Max();
    }

    public int GroupCount { get; } = 1;

    /// <summary>For each machine, the number of its table.</summary>
    public int[] GroupOf { get; }

    /// <summary>By (group × families + from) × families + to; empty without setups.</summary>
    public long[] Times { get; } = [];

    public double[] Costs { get; } = [];

    public long Longest { get; }

    /// <summary>False where a setup names machines, or a family or a machine has one before every batch.</summary>
    public bool DependOnFamiliesAlone { get; } = true;
}
