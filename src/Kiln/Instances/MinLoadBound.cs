namespace Kiln.Instances;

/// <summary>Counts the jobs that minimum and maximum loads force out of every plan.</summary>
internal static class MinLoadBound
{
    private const Rules Honours = Rules.Basic | Rules.Shifts | Rules.Unattended | Rules.Unloading | Rules.MachineSetups
        | Rules.MaxJobs | Rules.NamedLimits | Rules.Ranges | Rules.PastMaxima;

    /// <summary>For each family, the least number of its jobs that any plan leaves out.</summary>
    public static int[] Of(Instance x)
    {
        var least = new int[x.FamilyCount];
        if (!x.Has(Rules.MinLoad) || x.Has(~Honours)) return least;
        for (var family = 0; family < x.FamilyCount; family++) least[family] = Of(x, family);
        return least;
    }

    private static int Of(Instance x, int family)
    {
        var sizes = Array.ConvertAll(Array.FindAll(x.OperationsOfFamily[family], job => x.Earliest.PinnedEnd[job] == 0), job =>
            x.Size[job]);
        if (sizes.Length == 0) return 0;
        var low = Instance.Never;
        var high = 0L;
        foreach (var machine in x.Earliest.Machines(family))
        {
            low = Math.Min(low, x.MinLoad[x.Pair(family, machine)]);
            high = Math.Max(high, x.MaxLoad[x.Pair(family, machine)]);
        }

        if (low <= 1) return 0;
        Array.Sort(sizes);

        // A batch has at least as many jobs as it takes of the largest, and at most as many as fit of the smallest.
        var fewest = 0;
        var most = 0;
        var total = 0L;
        foreach (var size in sizes)
            if ((total += size) <= high) most++;
        for (var load = 0L; fewest < sizes.Length && load < low;) load += sizes[^++fewest];
        var batches = Math.Min(total / low, sizes.Length / fewest);
        var byCount = sizes.Length - (int)Math.Min(sizes.Length, batches * most);
        var byLoad = 0;
        for (var load = total; load > (Int128)batches * high;) load -= sizes[^++byLoad];
        return Math.Max(byCount, byLoad);
    }
}
