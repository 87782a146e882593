namespace Kiln.Bounds;

/// <summary>Jobs that may share a batch on a machine, with the first and the last start that they allow.</summary>
internal sealed record CandidateBatch(int Machine, int[] Jobs, int Family, long Length, long Release, long Latest)
{
    /// <summary>Every load of these jobs, indexed by a bit for each; null where they cannot share a batch.</summary>
    public static CandidateBatch?[] All(Instance x, int machine, int[] jobs)
    {
        // First without the minimum load, so that each set extends a smaller one.
        var (loads, sizes) = (new CandidateBatch?[1 << jobs.Length], new long[1 << jobs.Length]);
        for (var set = 1; set < loads.Length; set++)
        {
            var (job, rest) = (jobs[int.TrailingZeroCount(set)], loads[set & (set - 1)]);
            var family = x.Family[job];
            sizes[set] = sizes[set & (set - 1)] + x.Size[job];
            if (!int.IsPow2(set) && rest?.Family != family) continue;
            if (!x.Fits(job, machine) || sizes[set] > x.MaxLoad[x.Pair(family, machine)]) continue;
            int[] members = [job, .. rest?.Jobs ?? []];
            var (length, release) =
                (Math.Max(rest?.Length ?? 0, x.Duration(job, machine)), Math.Max(rest?.Release ?? 0, x.Release[job]));
            var latest = Instance.Never - 1;
            foreach (var member in members)
                latest = length > x.MaxDuration[member]
                    ? -1 : Math.Min(latest, Math.Min(x.LatestStart[member], x.Deadline[member] - length));
            if (release <= latest) loads[set] = new(machine, members, family, length, release, latest);
        }

        for (var set = 1; set < loads.Length; set++)
            if (loads[set] is { } load && sizes[set] < x.MinLoad[x.Pair(load.Family, machine)]) loads[set] = null;
        return loads;
    }
}
