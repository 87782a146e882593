namespace Kiln.Instances;

/// <summary>
/// Where and when each job could start if only the pins were in its way. No plan can start it sooner, or anywhere else.
/// </summary>
internal sealed class EarliestStarts
{
    private readonly Instance x;
    private readonly int[]?[] machinesOf;

    public EarliestStarts(Instance instance)
    {
        x = instance;
        machinesOf = new int[instance.FamilyCount][];
        Calendar = [.. instance.Calendar];
        PinnedEnd = new long[x.OperationCount];
        var held = new List<(long From, long To)>();
        for (var i = 0; i < x.Pins.Length; i++)
        {
            var pin = x.Pins[i];
            foreach (var job in pin.Jobs) PinnedEnd[job] = x.Calendar[pin.Machine].Unloading(pin.End);
            held.Add((pin.Start, pin.End));
            if (i + 1 < x.Pins.Length && x.Pins[i + 1].Machine == pin.Machine) continue;
            Calendar[pin.Machine] = Calendar[pin.Machine].Without(held);
            held.Clear();
        }
    }

    /// <summary>For each machine, its calendar less its pins.</summary>
    public Calendar[] Calendar { get; }

    /// <summary>For each job, the end of its pin, or 0 where it has none.</summary>
    public long[] PinnedEnd { get; }

    /// <summary>The machines that are qualified for a family, and large enough for its minimum load.</summary>
    public int[] Machines(int family)
    {
        if (machinesOf[family] is { } known) return known;
        var machines = new List<int>();
        for (var machine = 0; machine < x.MachineCount; machine++)
            if (x.MaxLoad[x.Pair(family, machine)] >= Math.Max(1, x.MinLoad[x.Pair(family, machine)])) machines.Add(machine);
        return machinesOf[family] = [.. machines];
    }

    /// <summary>The job's first start on the machine within its hard limits, or <see cref="Instance.Never"/>.</summary>
    public long Start(int job, int machine)
    {
        if (!x.Fits(job, machine)) return Instance.Never;
        var length = x.Duration(job, machine);
        var start = Calendar[machine].EarliestStart(0, 0, x.Release[job], length);
        var end = x.Calendar[machine].Unloading(start + length);
        return start <= x.LatestStart[job] && end <= x.Deadline[job] && end < Instance.Never ? start : Instance.Never;
    }
}
