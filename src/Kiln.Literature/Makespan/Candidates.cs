namespace Kiln.Literature.Makespan;

/// <summary>A job that may join an ant's open batch, with the sum of its trails to the jobs already there.</summary>
internal record struct Candidate(int Job, long Size, long Duration, double Trail);

/// <summary>The jobs that an ant has yet to place, and those of them that fit its open batch.</summary>
internal sealed class Candidates(SizedJobs jobs)
{
    private readonly Candidate[] all =
    [
        .. Enumerable.Range(0, jobs.Count).Select(job => new Candidate(job, jobs.Size[job], jobs.Duration[job], 0))
            .OrderBy(candidate => candidate.Size),
    ];

    // Both lists stay in order of size, so the jobs that fit are always at the front.
    private readonly Candidate[] waiting = new Candidate[jobs.Count];
    private readonly Candidate[] fitting = new Candidate[jobs.Count];
    private int count;

    public int Waiting { get; private set; }

    public Span<Candidate> Fitting => fitting.AsSpan(0, count);

    public void Reset()
    {
        all.CopyTo(waiting, 0);
        Waiting = all.Length;
    }

    /// <summary>Takes a waiting job at random, to open a batch with.</summary>
    public int TakeFirst(ref Rng rng)
    {
        var at = rng.Next(Waiting);
        var first = waiting[at];
        waiting.AsSpan(at + 1, --Waiting - at).CopyTo(waiting.AsSpan(at));
        count = CountUpTo(waiting.AsSpan(0, Waiting), jobs.Capacity - first.Size);
        waiting.AsSpan(0, count).CopyTo(fitting);
        return first.Job;
    }

    /// <summary>Takes one of <see cref="Fitting"/> into a batch that had this much room.</summary>
    public int Take(int at, long room)
    {
        // What fits is a prefix of what waits, so one index serves both.
        var taken = fitting[at];
        waiting.AsSpan(at + 1, --Waiting - at).CopyTo(waiting.AsSpan(at));
        fitting.AsSpan(at + 1, --count - at).CopyTo(fitting.AsSpan(at));
        count = CountUpTo(Fitting, room - taken.Size);
        return taken.Job;
    }

    /// <summary>
    /// Draws an index in proportion to the weights, given as running sums. Where they overflow or vanish, any index.
    /// </summary>
    public static int Draw(ReadOnlySpan<double> sums, ref Rng rng)
    {
        if (!double.IsNormal(sums[^1])) return rng.Next(sums.Length);
        var mark = rng.NextDouble() * sums[^1];
        var at = 0;
        while (at < sums.Length - 1 && sums[at] <= mark) at++;
        return at;
    }

    private static int CountUpTo(ReadOnlySpan<Candidate> candidates, long room)
    {
        var count = candidates.Length;
        if (count == 0 || candidates[0].Size > room) return 0;
        while (candidates[count - 1].Size > room) count--;
        return count;
    }
}
