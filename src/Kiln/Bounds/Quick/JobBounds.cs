namespace Kiln.Bounds;

/// <summary>The least that each job takes in any plan, in ticks.</summary>
internal sealed class JobBounds
{
    private const long MostPairs = 500_000;

    public JobBounds(Instance x)
    {
        Start = new long[x.OperationCount];
        End = new long[x.OperationCount];
        Length = new long[x.OperationCount];
        Share = new double[x.OperationCount];
        Capacity = new long[x.FamilyCount];
        var looksAtEach = (long)x.OperationCount * x.MachineCount <= MostPairs;
        for (var family = 0; family < x.FamilyCount; family++)
        {
            if (x.OperationsOfFamily[family].Length == 0) continue;
            var opens = Instance.Never;
            var shortest = Instance.Never;
            var most = 1L;
            foreach (var machine in x.Earliest.Machines(family))
            {
                if (x.Calendar[machine].From is [var first, ..]) opens = Math.Min(opens, first);
                if (x.FamilyDuration[x.Pair(family, machine)] is > 0 and var duration) shortest = Math.Min(shortest, duration);
                most = Math.Max(most, x.MaxLoad[x.Pair(family, machine)]);
            }

            Capacity[family] = most;
            foreach (var job in x.OperationsOfFamily[family])
            {
                Length[job] = x.OwnDuration[job] > 0 ? x.OwnDuration[job] : shortest == Instance.Never ? 0 : shortest;
                Start[job] = Math.Max(x.Release[job], opens == Instance.Never ? 0 : opens);
                End[job] = Math.Max(Start[job] + Length[job], x.Earliest.PinnedEnd[job]);
                Share[job] = Length[job] * Math.Min(1, (double)x.Size[job] / most);
                if (looksAtEach && x.Earliest.PinnedEnd[job] == 0) Tighten(x, job);
            }
        }

        foreach (var pin in x.Pins)
        {
            foreach (var job in pin.Jobs)
            {
                Start[job] = pin.Start;
                Length[job] = pin.End - pin.Start;
            }
        }
    }

    public long[] Start { get; }

    public long[] End { get; }

    public long[] Length { get; }

    /// <summary>Its part of a machine's time: its duration × its part of the load.</summary>
    public double[] Share { get; }

    /// <summary>For each family, the greatest load on any machine.</summary>
    public long[] Capacity { get; }

    private void Tighten(Instance x, int job)
    {
        var start = Instance.Never;
        var end = Instance.Never;
        var length = Instance.Never;
        var share = double.MaxValue;
        foreach (var machine in x.Earliest.Machines(x.Family[job]))
        {
            if (x.Earliest.Start(job, machine) is not (< Instance.Never and var here)) continue;
            var duration = x.Duration(job, machine);
            start = Math.Min(start, here);
            end = Math.Min(end, here + duration);
            length = Math.Min(length, duration);
            share = Math.Min(share, (double)duration * x.Size[job] / x.MaxLoad[x.Pair(x.Family[job], machine)]);
        }

        if (start < Instance.Never)
        {
            Start[job] = start;
            End[job] = end;
            Length[job] = length;
            Share[job] = share;
        }
    }
}
