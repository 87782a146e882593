namespace Kiln.Literature.Makespan;

/// <summary>Li and Wang's multiple jobs exchange, MJE. It never raises the makespan.</summary>
internal static class JobExchange
{
    /// <summary>One pass, from the longest batch to the shortest. Returns the new batches.</summary>
    public static int[][] Apply(SizedJobs jobs, int[][] groups)
    {
        var batches = groups.OrderByDescending(group => Length(jobs, group)).ToArray();
        var traded = new List<int>();
        for (var k = 1; k < batches.Length; k++)
        {
            var longer = batches[k - 1];
            var shorter = batches[k];
            var dominant = shorter.MaxBy(job => (jobs.Duration[job], jobs.Size[job]));

            // The last exchange may have shortened the batch before, which this job would lengthen again.
            if (jobs.Duration[dominant] > Length(jobs, longer)) continue;
            var limit = Room(jobs, shorter) + jobs.Size[dominant];
            var load = 0L;
            traded.Clear();

            // The paper does not say which subset to try. Its step 1 orders a batch by size, so the largest jobs go first.
            var noLonger = longer.Where(job => jobs.Duration[job] <= jobs.Duration[dominant]);
            foreach (var job in noLonger.OrderByDescending(job => jobs.Size[job]))
            {
                if (load + jobs.Size[job] > limit) continue;
                traded.Add(job);
                load += jobs.Size[job];
            }

            if (traded.Count == 0 || jobs.Size[dominant] > load + Room(jobs, longer)) continue;
            batches[k - 1] = [.. longer.Except(traded), dominant];
            batches[k] = [.. shorter.Where(job => job != dominant), .. traded];
        }

        return batches;
    }

    public static long Makespan(SizedJobs jobs, int[][] groups) => groups.Sum(group => Length(jobs, group));

    private static long Length(SizedJobs jobs, int[] group)
    {
        var length = 0L;
        foreach (var job in group) length = Math.Max(length, jobs.Duration[job]);
        return length;
    }

    private static long Room(SizedJobs jobs, int[] group)
    {
        var room = jobs.Capacity;
        foreach (var job in group) room -= jobs.Size[job];
        return room;
    }
}
