namespace Kiln.Literature.Tardiness;

/// <summary>
/// A batch of a <see cref="VnsSchedule"/>. Its figures hold as of the last <see cref="VnsSchedule.Time"/> of its machine.
/// </summary>
internal sealed class VnsBatch
{
    private int[] members = new int[8];

    public int Count { get; private set; }

    public int Family { get; set; }

    public int Machine { get; set; }

    public int Position { get; set; }

    /// <summary>The latest release of its jobs.</summary>
    public double Ready { get; set; }

    public double Start { get; set; }

    public double Cost { get; set; }

    /// <summary>
    /// The weight of the late jobs from here to the machine's next idle time: the most that starting a tick earlier saves.
    /// </summary>
    public double LateWeight { get; set; }

    /// <summary>The local search's round in which it, or what it holds up, last changed.</summary>
    public long Changed { get; set; }

    public Span<int> Jobs => members.AsSpan(0, Count);

    public void Add(int job)
    {
        if (Count == members.Length) Array.Resize(ref members, 2 * Count);
        members[Count++] = job;
    }

    /// <summary>Removes a job; the last one takes its place.</summary>
    public int Take(int index)
    {
        var job = members[index];
        members[index] = members[--Count];
        return job;
    }

    public void Fill(ReadOnlySpan<int> jobs)
    {
        if (jobs.Length > members.Length) members = new int[jobs.Length];
        jobs.CopyTo(members);
        Count = jobs.Length;
    }

    public void TradeJobs(VnsBatch other)
    {
        (members, other.members) = (other.members, members);
        (Count, other.Count) = (other.Count, Count);
    }
}
