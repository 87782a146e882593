namespace Kiln.Solving;

/// <summary>Turns the previous schedule into a plan that obeys today's rules, changing as little as it can.</summary>
internal static class WarmStart
{
    /// <summary>
    /// A batch that no longer fits its time is delayed. A job that no longer fits its batch is left for the search to place.
    /// </summary>
    public static Plan From(Instance x, PreviousPlan previous)
    {
        var pins = x.Pins.ToLookup(pin => pin.Machine);
        var batches = new List<PlannedBatch>(x.Pins);
        foreach (var sequence in previous.Batches.GroupBy(batch => batch.Machine))
        {
            var state = Placement.Initial(x, sequence.Key);
            var ahead = new Queue<PlannedBatch>(pins[sequence.Key]);
            foreach (var old in sequence)
            {
                if (Keepable(x, old) is not var (jobs, contents)) continue;
                var batch = Place(state);
                while (batch is { } placed && ahead.TryPeek(out var pin)
                    && !Placement.CanFollow(x, Placement.After(x, placed), pin))
                {
                    state = Placement.After(x, ahead.Dequeue());
                    batch = Place(state);
                }

                if (batch is null || !Placement.IsInTime(x, contents, batch.Value.Start)) continue;
                batches.Add(batch.Value);
                state = Placement.After(x, batch.Value);

                PlannedBatch? Place(MachineState before)
                {
                    var release = Math.Max(old.Start, contents.Release);
                    var start = Placement.EarliestStart(x, old.Machine, before, contents.Family, release, contents.Length);
                    return start == Instance.Never ? null : new(old.Machine, start, start + contents.Length, jobs);
                }
            }
        }

        return new(x, batches);
    }

    private static (int[] Jobs, BatchContents Contents)? Keepable(Instance x, PlannedBatch batch)
    {
        var jobs = Array.FindAll(batch.Jobs, job => x.Earliest.PinnedEnd[job] == 0 && x.Fits(job, batch.Machine));
        if (jobs.Length == 0) return null;
        var contents = new BatchContents(x, batch.Machine, x.Family[jobs[0]]);
        var kept = new List<int>();
        foreach (var job in jobs)
            if (contents.TryAdd(job)) kept.Add(job);
        return contents.IsFullEnough ? ([.. kept], contents) : null;
    }
}
