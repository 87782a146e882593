using Kiln.Dispatching;

namespace Kiln.SingleStage;

/// <summary>
/// Joins the beginning of one plan to the end of another. Good plans are seldom good in the same stretch of time.
/// </summary>
internal static class Splice
{
    /// <summary>
    /// The first plan's batches that start before the time, and then the second's others, as soon as they can start. Those lose
    /// the jobs that have run, and take the ones that neither part has, where they fit. A batch that would break a rule is left
    /// out. It takes the rules of <see cref="LoadDive.Scope"/>.
    /// </summary>
    public static Plan Join(Instance x, Plan first, Plan second, long time)
    {
        var schedule = new PartialSchedule(x);
        var isPlaced = PartialSchedule.Pinned(x);
        var waits = x.WeightOf(Measure.EnergyCost) > 0;
        var skipped = second.Batches.Where(batch => batch.Start < time).SelectMany(batch => batch.Jobs)
            .OrderBy(job => x.Due[job]).ToLookup(job => x.Family[job]);
        foreach (var batch in first.Batches.Where(batch => batch.Start < time)) Add(batch, []);
        foreach (var batch in second.Batches.Where(batch => batch.Start >= time).OrderBy(batch => batch.Start))
            Add(batch, skipped[x.Family[batch.Jobs[0]]]);
        return schedule.ToPlan();

        void Add(PlannedBatch batch, IEnumerable<int> others)
        {
            if (x.Earliest.PinnedEnd[batch.Jobs[0]] > 0) return;
            var contents = new BatchContents(x, batch.Machine, x.Family[batch.Jobs[0]]);
            var jobs = new List<int>();
            foreach (var job in batch.Jobs.Concat(others))
                if (!isPlaced[job] && contents.TryAddAt(job, batch.Start)) jobs.Add(job);
            if (jobs.Count == 0 || !contents.IsFullEnough) return;
            var release = waits ? batch.Start : contents.Release;
            var start = schedule.EarliestStart(batch.Machine, contents.Family, release, contents.Length);
            if (!Placement.IsInTime(x, contents, start)) return;
            schedule.Add(x.Batch(batch.Machine, start, [.. jobs]));
            foreach (var job in jobs) isPlaced[job] = true;
        }
    }
}
