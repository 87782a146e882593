namespace Kiln.Bounds;

/// <summary>
/// A machine's setups between the states of its path. A path leaves out pins, short jobs and batches that gain nothing, and any
/// of those might have shortened a setup. So each setup is the least over all detours through other families.
/// </summary>
internal sealed class PathSetups
{
    /// <summary>One state stands for all families. Its setup is the machine's shortest, and costs nothing.</summary>
    public PathSetups(Instance x, int machine)
    {
        StateOf = new int[x.FamilyCount];
        Shortest = ShortestOn(x, machine, Families(x, machine));
        Times = [Shortest, Shortest];
        Costs = [0, 0];
    }

    /// <summary>Each family that the machine can run has a state.</summary>
    public PathSetups(Instance x, PathObjective objective, int machine)
    {
        var families = Families(x, machine);
        var states = States = Math.Max(1, families.Length);
        StateOf = new int[x.FamilyCount];
        Shortest = ShortestOn(x, machine, families);
        Times = new long[(states + 1) * states];
        Costs = new double[Times.Length];
        for (var at = 0; at < Times.Length && families.Length > 0; at++)
        {
            var from = at / states < states ? families[at / states] : x.InitialFamily[machine];
            Times[at] = x.SetupTime(machine, from, families[at % states]);
            Costs[at] = objective.Rates.OfSetup(x, machine, from, families[at % states]);
        }

        foreach (var (via, family) in families.Index())
        {
            StateOf[family] = via;
            var length = x.OperationsOfFamily[family].Min(job =>
                x.Duration(job, machine) is > 0 and var own ? own : Instance.Never);
            for (var at = 0; at < Times.Length; at++)
            {
                var there = at - (at % states) + via;
                var onward = (via * states) + (at % states);
                Times[at] = Math.Min(Times[at], Times[there] + length + Times[onward]);
                Costs[at] = Math.Min(Costs[at], Costs[there] + Costs[onward]);
            }
        }
    }

    public int States { get; } = 1;

    public int[] StateOf { get; }

    /// <summary>In ticks, by the state before × states + the state after. A last row has the machine's first setups.</summary>
    public long[] Times { get; }

    public double[] Costs { get; }

    /// <summary>The time that the machine needs before every batch.</summary>
    public long Shortest { get; }

    /// <summary>The families that have jobs, and may run on the machine.</summary>
    public static int[] Families(Instance x, int machine) => [.. Enumerable.Range(0, x.FamilyCount)
        .Where(family => x.OperationsOfFamily[family].Length > 0 && x.MaxLoad[x.Pair(family, machine)] > 0)];

    private static long ShortestOn(Instance x, int machine, int[] families)
    {
        if (!x.Has(Rules.Setups) || families.Length == 0) return 0;
        var shortest = Instance.Never;
        foreach (var to in families)
        {
            shortest = Math.Min(shortest, x.SetupTime(machine, x.InitialFamily[machine], to));
            for (var i = 0; i < families.Length && shortest > 0; i++)
                shortest = Math.Min(shortest, x.SetupTime(machine, families[i], to));
        }

        return shortest;
    }
}
