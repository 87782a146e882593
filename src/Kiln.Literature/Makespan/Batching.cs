namespace Kiln.Literature.Makespan;

/// <summary>A division of the jobs into batches, in buffers that are used again and again.</summary>
internal sealed class Batching(SizedJobs jobs)
{
    private readonly int[] batchOf = new int[jobs.Count];
    private readonly long[] length = new long[jobs.Count];
    private readonly long[] room = new long[jobs.Count];
    private readonly int[] open = new int[jobs.Count];
    private readonly long smallest = jobs.Size.Min();

    public int Count { get; private set; }

    /// <summary>The sum of the batches' lengths: on one machine, the makespan.</summary>
    public long Total { get; private set; }

    public long Length(int batch) => length[batch];

    public long Room(int batch) => room[batch];

    public void Clear()
    {
        Count = 0;
        Total = 0;
    }

    /// <summary>Adds an empty batch, and returns its index.</summary>
    public int Open()
    {
        length[Count] = 0;
        room[Count] = jobs.Capacity;
        return Count++;
    }

    public void Add(int job, int batch)
    {
        var growth = Math.Max(0, jobs.Duration[job] - length[batch]);
        batchOf[job] = batch;
        room[batch] -= jobs.Size[job];
        length[batch] += growth;
        Total += growth;
    }

    /// <summary>Starts afresh, and puts each job in turn into the fullest batch that has room, or else into the first.</summary>
    public Batching Pack(ReadOnlySpan<int> order, bool bestFit = true)
    {
        Clear();
        var count = 0;
        foreach (var job in order)
        {
            var size = jobs.Size[job];
            var at = -1;
            var least = long.MaxValue;
            for (var i = 0; i < count; i++)
            {
                var left = room[open[i]] - size;
                if ((ulong)left >= (ulong)least) continue;
                at = i;
                least = left;
                if (left == 0 || !bestFit) break;
            }

            if (at < 0) open[at = count++] = Open();
            Add(job, open[at]);
            if (room[open[at]] < smallest) Array.Copy(open, at + 1, open, at, --count - at);
        }

        return this;
    }

    /// <summary>The jobs of each batch.</summary>
    public int[][] Groups()
    {
        var groups = new int[Count][];
        var left = new int[Count];
        foreach (var batch in batchOf) left[batch]++;
        for (var batch = 0; batch < Count; batch++) groups[batch] = new int[left[batch]];
        for (var job = batchOf.Length - 1; job >= 0; job--) groups[batchOf[job]][--left[batchOf[job]]] = job;
        return groups;
    }

    /// <summary>The batches end to end on the only machine.</summary>
    public static Plan InLine(Instance instance, IEnumerable<int[]> groups)
    {
        var batches = new List<PlannedBatch>();
        foreach (var group in groups) batches.Add(instance.Batch(0, batches.Count == 0 ? 0 : batches[^1].End, group));
        return new(instance, batches);
    }
}
