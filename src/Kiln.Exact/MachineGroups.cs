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
        var pinned = x.Pins.Select(pin => pin.Machine).ToHashSet();
        Members = [.. Enumerable.Range(0, x.MachineCount).GroupBy(Signature).Select(group => group.ToArray())];
        GroupOf = new int[x.MachineCount];
        foreach (var (group, machines) in Members.Index())
            foreach (var machine in machines) GroupOf[machine] = group;

        (int, string, double, double) Signature(int machine)
        {
            if (apart || pinned.Contains(machine)) return (machine, "", 0, 0);
            var pairs = Enumerable.Range(0, x.FamilyCount).Where(family => x.OperationsOfFamily[family].Length > 0)
                .Select(family => x.Pair(family, machine));
            long[] rules =
            [
                .. pairs.SelectMany(pair => new[] { x.MaxLoad[pair], x.MinLoad[pair], x.FamilyDuration[pair] }),
                .. named.Select(job => x.Fits(job, machine) ? 1 : 0), .. x.Calendar[machine].From, .. x.Calendar[machine].To,
            ];
            var priced = x.WeightOf(Measure.EnergyCost) > 0;
            return (-1, string.Join(',', rules), priced ? x.Power[machine] : 0, priced ? x.IdlePower[machine] : 0);
        }
    }

    public int[][] Members { get; }

    public int[] GroupOf { get; }

    public int Count => Members.Length;

    /// <summary>The machine that stands for a group.</summary>
    public int First(int group) => Members[group][0];

    /// <summary>
    /// Gives each batch, which names its group's first machine, a free machine of that group. Unless waiting can pay,
    /// it then starts as early as it can. Null where a group is overbooked.
    /// </summary>
    public List<PlannedBatch>? Spread(IEnumerable<PlannedBatch> batches)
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

        return x.WeightOf(Measure.EnergyCost) > 0 ? spread : Advance(spread);
    }

    private List<PlannedBatch> Advance(List<PlannedBatch> byStart)
    {
        var states = Enumerable.Range(0, x.MachineCount).Select(machine => Placement.Initial(x, machine)).ToArray();
        var pins = x.Pins.Select(pin => (pin.Machine, pin.Start)).ToHashSet();
        return byStart.ConvertAll(batch =>
        {
            var machine = batch.Machine;
            var length = batch.End - batch.Start;
            var release = batch.Jobs.Max(job => x.Release[job]);
            var start = pins.Contains((machine, batch.Start))
                ? batch.Start
                : Placement.EarliestStart(x, machine, states[machine], x.Family[batch.Jobs[0]], release, length);
            var advanced = batch with { Start = start, End = start + length };
            states[machine] = Placement.After(x, advanced);
            return advanced;
        });
    }
}
