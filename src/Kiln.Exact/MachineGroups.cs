namespace Kiln.Exact;

/// <summary>Machines that no rule or price tells apart. A model need only count how many of a group are busy.</summary>
/// <remarks>A model that takes a new rule about machines must add it to the signature.</remarks>
internal sealed class MachineGroups
{
    private readonly Instance x;

    /// <param name="x">The problem.</param>
    /// <param name="apart">Whether each machine is a group of its own, as setups demand.</param>
    public MachineGroups(Instance x, bool apart)
    {
        this.x = x;
        var named = Enumerable.Range(0, x.OperationCount).Where(job => x.JobMachines[job] is not null).ToArray();
        var timed = x.DurationOn.OfType<long[]>().Distinct().ToArray();
        var pinned = x.Pins.Select(pin => pin.Machine).ToHashSet();
        Members = [.. Enumerable.Range(0, x.MachineCount).GroupBy(Signature).Select(group => group.ToArray())];
        GroupOf = new int[x.MachineCount];
        foreach (var (group, machines) in Members.Index())
            foreach (var machine in machines) GroupOf[machine] = group;

        (int, string, string) Signature(int machine)
        {
            if (apart || pinned.Contains(machine)) return (machine, "", "");
            var pairs = Enumerable.Range(0, x.FamilyCount).Where(family => x.OperationsOfFamily[family].Length > 0)
                .Select(family => x.Pair(family, machine));
            var calendar = x.Calendar[machine];
            long[] rules =
            [
                .. pairs.SelectMany(pair => new[] { x.MaxLoad[pair], x.MinLoad[pair], x.FamilyDuration[pair] }),
                .. named.Select(job => x.Fits(job, machine) ? 1 : 0), .. timed.Select(durations => durations[machine]),
                x.Has(Rules.MaxJobs) ? x.LoadLimits.MaxJobs[machine] : 0, calendar.WaitsForUnloading ? 1 : 0,
                calendar.From.Length, .. calendar.From, .. calendar.LastStart, .. calendar.To,
                .. x.Resources.OfMachine[machine].SelectMany(need => new[] { need.Resource, need.Amount, need.For }),
            ];
            var names = x.LoadLimits.Names.Length;
            List<double> amounts = [.. x.LoadLimits.Limit.AsSpan(machine * names, names)];
            if (x.WeightOf(Measure.EnergyCost) > 0) amounts.AddRange(x.Power[machine], x.IdlePower[machine]);
            if (x.WeightOf(Measure.RunningCost) > 0) amounts.AddRange(x.BatchCost[machine], x.TickCost[machine]);
            return (-1, string.Join(',', rules), string.Join(';', amounts));
        }
    }

    public int[][] Members { get; }

    public int[] GroupOf { get; }

    public int Count => Members.Length;

    /// <summary>The machine that stands for a group.</summary>
    public int First(int group) => Members[group][0];

    /// <summary>
    /// Gives each batch, which names its group's first machine, a free machine of that group. With <paramref name="advance"/>,
    /// it then starts as early as it can. Null where a group is overbooked.
    /// </summary>
    public List<PlannedBatch>? Spread(IEnumerable<PlannedBatch> batches, bool advance)
    {
        var free = new long[x.MachineCount];
        var spread = new List<PlannedBatch>();
        foreach (var batch in batches.OrderBy(batch => batch.Start))
        {
            var machine = Members[GroupOf[batch.Machine]].MinBy(member => free[member]);
            if (free[machine] > batch.Start) return null;
            free[machine] = batch.End;
            spread.Add(batch with { Machine = machine });
        }

        return advance ? new LeftShift(x, spread).Run() : spread;
    }
}
