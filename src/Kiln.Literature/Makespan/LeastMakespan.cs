namespace Kiln.Literature.Makespan;

/// <summary>
/// The optimum of a small problem, by dynamic programming. With jobs taken longest first, a batch costs what its first job
/// does, so all that matters of the past is how much room is left in the open batches.
/// </summary>
internal static class LeastMakespan
{
    /// <summary>In ticks. The states grow quickly with the jobs and the capacity, which must be below 65,536.</summary>
    public static long Of(SizedJobs jobs)
    {
        // A state is the rooms in ascending order, a character each.
        var states = new Dictionary<string, long> { [""] = 0 };
        var smallest = jobs.Size.Min();
        foreach (var job in jobs.LongestFirst())
        {
            var next = new Dictionary<string, long>();
            foreach (var (rooms, cost) in states)
            {
                Reach(rooms, jobs.Capacity - jobs.Size[job], cost + jobs.Duration[job]);
                for (var i = 0; i < rooms.Length; i++)
                    if (rooms[i] >= jobs.Size[job] && (i == 0 || rooms[i] != rooms[i - 1]))
                        Reach(rooms.Remove(i, 1), rooms[i] - jobs.Size[job], cost);
            }

            states = next;

            void Reach(string others, long room, long cost)
            {
                var rooms = room < smallest ? others : others.Insert(others.Count(other => other < room), $"{(char)room}");
                next[rooms] = Math.Min(cost, next.GetValueOrDefault(rooms, cost));
            }
        }

        return states.Values.Min();
    }
}
