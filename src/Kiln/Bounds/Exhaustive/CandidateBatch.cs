namespace Kiln.Bounds;

/// <summary>Jobs that may share a batch on a machine.</summary>
internal sealed record CandidateBatch(int[] Jobs, BatchContents Contents)
{
    /// <summary>Every batch of these jobs, indexed by a bit for each job; null where they cannot share one.</summary>
    public static CandidateBatch?[] All(Instance x, int machine, int[] jobs)
    {
        // The minimum load comes last, so that until then each set extends a smaller one.
        var batches = new CandidateBatch?[1 << jobs.Length];
        for (var set = 1; set < batches.Length; set++)
        {
            var job = jobs[int.TrailingZeroCount(set)];
            var others = batches[set & (set - 1)];
            if (others is null && !int.IsPow2(set)) continue;
            var contents = others?.Contents ?? new(x, machine, x.Family[job]);
            if (contents.TryAdd(job) && contents.Release <= contents.LastStart)
                batches[set] = new([job, .. others?.Jobs ?? []], contents);
        }

        for (var set = 1; set < batches.Length; set++)
            if (batches[set] is { Contents.IsFullEnough: false }) batches[set] = null;
        return batches;
    }
}
