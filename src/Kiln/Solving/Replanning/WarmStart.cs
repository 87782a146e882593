namespace Kiln.Solving;

/// <summary>Turns the previous schedule into a plan that obeys today's rules, changing as little as it can.</summary>
internal static class WarmStart
{
    /// <summary>
    /// A batch that no longer fits its time is delayed. A job that no longer fits its batch is left for the search to place.
    /// </summary>
    public static Plan From(Instance x, PreviousPlan previous)
    {
        var pinned = x.Pins.SelectMany(pin => pin.Jobs).ToHashSet();
        var pins = x.Pins.ToLookup(pin => pin.Machine);
        var batches = new List<PlannedBatch>(x.Pins);
        foreach (var line in previous.Batches.GroupBy(batch => batch.Machine))
        {
            var (machine, free, before) = (line.Key, 0L, x.InitialFamily[line.Key]);
            var ahead = new Queue<PlannedBatch>(pins[machine]);
            foreach (var old in line)
            {
                if (Keepable(x, old, pinned) is not { Length: > 0 } jobs) continue;
                var (family, length) = (x.Family[jobs[0]], jobs.Max(job => x.Duration(job, machine)));
                var release = Math.Max(old.Start, jobs.Max(job => x.Release[job]));
                var start = x.Calendar[machine].EarliestStart(free, x.SetupTime(before, family), release, length);
                while (start < Instance.Never && ahead.TryPeek(out var pin) && !Precedes(x, start + length, family, pin))
                {
                    (free, before) = (pin.End, x.Family[ahead.Dequeue().Jobs[0]]);
                    start = x.Calendar[machine].EarliestStart(free, x.SetupTime(before, family), release, length);
                }

                if (start == Instance.Never || jobs.Any(job =>
                    start > x.LatestStart[job] || start + length > x.Deadline[job] || length > x.MaxDuration[job]))
                    continue;
                batches.Add(new(machine, start, start + length, jobs));
                (free, before) = (start + length, family);
            }
        }

        return new(x, batches);
    }

    private static bool Precedes(Instance x, long end, int family, PlannedBatch pin) =>
        x.Calendar[pin.Machine].EarliestStart(end, x.SetupTime(family, x.Family[pin.Jobs[0]]), pin.Start,
            pin.End - pin.Start) == pin.Start;

    private static int[] Keepable(Instance x, PlannedBatch batch, HashSet<int> pinned)
    {
        var jobs = batch.Jobs.Where(job => !pinned.Contains(job) && x.Fits(job, batch.Machine)).ToList();
        if (jobs.Count == 0) return [];
        var (family, load) = (x.Family[jobs[0]], 0L);
        var pair = x.Pair(family, batch.Machine);
        var kept = new List<int>();
        foreach (var job in jobs.Where(job => x.Family[job] == family && load + x.Size[job] <= x.MaxLoad[pair]))
        {
            kept.Add(job);
            load += x.Size[job];
        }

        return load >= x.MinLoad[pair] ? [.. kept] : [];
    }
}
