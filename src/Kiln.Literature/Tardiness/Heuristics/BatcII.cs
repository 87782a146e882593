using Kiln.Dispatching;

namespace Kiln.Literature.Tardiness;

/// <summary>
/// BATC-II: a free machine also sees the jobs that arrive within a window, and may wait for them. A batch's index is the sum
/// of its jobs' ATC indices, with its wait added to each slack, times its fullness.
/// BATC-IIi also runs other batches during the wait.
/// </summary>
internal sealed class BatcII(FamilyProblem problem, Priorities priorities, double window, bool inserts)
{
    private readonly Backlog backlog = new(problem, priorities);
    private readonly TopK topK = new(problem.Jobs.Length);
    private readonly int[] byRelease = [.. problem.JobsOf.SelectMany(jobs => jobs.OrderBy(job => problem.Release[job]))];
    private readonly int[] chosen = new int[problem.LargestBatch];
    private BudgetPoller poller = new(problem.Budget);

    /// <summary>The plan, or null where the budget ran out.</summary>
    public Plan? Run(double lookAhead)
    {
        backlog.Reset(byRelease);
        var batches = new List<PlannedBatch>();
        var free = new PriorityQueue<int, (double Time, int)>(
            problem.AvailableFrom.Select((time, machine) => (machine, (time, machine))));
        while (backlog.Count > 0 && free.TryDequeue(out var machine, out var at))
        {
            if (poller.IsSpent(problem.FamilyCount)) return null;
            if (Take(machine, at.Time, at.Time + window, double.PositiveInfinity, lookAhead) is not { } batch)
            {
                if (NextRelease(machine) is var release && double.IsFinite(release))
                    free.Enqueue(machine, (release - window, machine));
                continue;
            }

            batches.Add(batch);
            var time = at.Time;
            while (inserts && Take(machine, time, batch.Start, batch.Start, lookAhead) is { } filler)
            {
                batches.Add(filler);
                time = filler.End;
            }

            free.Enqueue(machine, (batch.End, machine));
        }

        return backlog.Count == 0 ? new(problem.Instance, batches) : null;
    }

    // For a given start, the best batch holds the arrived jobs of highest index.
    // So trying each start tries every batch that can win.
    private PlannedBatch? Take(int machine, double time, double seen, double endBy, double lookAhead)
    {
        var decay = backlog.Decay(lookAhead);
        var best = -1;
        var highest = 0.0;
        var size = 0;
        for (var family = 0; family < problem.FamilyCount; family++)
        {
            var capacity = problem.Capacity(family, machine);
            var latest = Math.Min(seen, endBy - problem.Duration[family]);
            if (capacity == 0 || latest < time) continue;
            var jobs = backlog.Jobs(family);
            for (var count = 0; count < jobs.Length && problem.Release[jobs[count]] <= latest;)
            {
                var start = Math.Max(time, problem.Release[jobs[count]]);
                while (count < jobs.Length && problem.Release[jobs[count]] <= start) count++;
                if (poller.IsSpent(count)) return null;
                var logs = backlog.LogIndices(family, time - (start - time), decay, count);
                var places = topK.Of(logs, capacity);
                var room = problem.Instance.MaxLoad[problem.Instance.Pair(problem.Instance.Family[jobs[0]], machine)];
                var index = TopK.LogSum(logs, places) + Math.Log((double)places.Length / room);
                if (best >= 0 && index <= highest) continue;
                best = family;
                highest = index;
                size = places.Length;
                places.CopyTo(chosen);
            }
        }

        if (best < 0) return null;
        var members = chosen[..size];
        backlog.Take(best, members);
        return problem.Instance.Batch(machine, (long)Math.Max(time, members.Max(job => problem.Release[job])), members);
    }

    private double NextRelease(int machine)
    {
        var release = double.PositiveInfinity;
        for (var family = 0; family < problem.FamilyCount; family++)
            if (problem.Capacity(family, machine) > 0 && backlog.Jobs(family) is [var job, ..])
                release = Math.Min(release, problem.Release[job]);
        return release;
    }
}
