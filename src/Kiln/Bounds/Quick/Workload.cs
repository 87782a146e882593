namespace Kiln.Bounds;

/// <summary>
/// The machine time that a set of jobs needs. For each duration, the jobs at least that long need so many batches. Counting those
/// by total size is the split-job bound of Uzsoy, as in Li and Wang; counting apart the jobs that leave room for no other gives
/// Jia's.
/// </summary>
internal sealed class Workload
{
    private readonly Instance x;
    private readonly JobBounds least;
    private readonly int[][] longestFirst;
    private readonly long[] opens;

    public Workload(Instance instance, JobBounds least)
    {
        x = instance;
        this.least = least;
        longestFirst = new int[instance.FamilyCount][];
        opens = new long[instance.MachineCount];
        for (var family = 0; family < x.FamilyCount; family++)
        {
            var jobs = longestFirst[family] = [.. x.OperationsOfFamily[family]];
            var keys = new long[jobs.Length];
            for (var i = 0; i < jobs.Length; i++) keys[i] = -least.Length[jobs[i]];
            if (keys.Length > 1 && keys.AsSpan().ContainsAnyExcept(keys[0])) Array.Sort(keys, jobs);
        }

        for (var machine = 0; machine < opens.Length; machine++)
            opens[machine] = x.Calendar[machine].From is [var first, ..] ? first : Instance.Never;
        Array.Sort(opens);
    }

    /// <summary>The time and the batches for a family's jobs that cannot start before one time and are due by another.</summary>
    /// <remarks>The longest job of each batch is added to <paramref name="leaders"/>, longest first.</remarks>
    public (double Time, long Batches) OfFamily(int family, long from = 0, long dueBy = Instance.Never, List<int>? leaders = null)
    {
        var capacity = least.Capacity[family];
        var smallest = Instance.Never;
        var jobs = longestFirst[family];
        foreach (var job in jobs)
            if (least.Start[job] >= from && x.Due[job] <= dueBy) smallest = Math.Min(smallest, x.Size[job]);
        var time = 0.0;
        var shares = 0.0;
        var batches = 0L;
        var count = 0L;
        var load = 0L;
        var overHalf = 0L;
        var overThird = 0L;
        foreach (var job in jobs)
        {
            if (least.Start[job] < from || x.Due[job] > dueBy) continue;
            var size = x.Size[job];
            count++;
            load += size + smallest > capacity ? capacity : size;
            overHalf += 2 * size > capacity ? 1 : 0;
            overThird += 3 * size > 2 * capacity ? 2 : 3 * size > capacity ? 1 : 0;
            shares += least.Share[job];

            // One more job needs at most one more batch.
            var bySize = load <= batches * capacity && overHalf <= batches && overThird <= 2 * batches;
            if (bySize && count <= batches * (capacity / smallest)) continue;
            time += least.Length[job];
            batches++;
            leaders?.Add(job);
        }

        return (Math.Max(time, shares), batches);
    }

    /// <summary>
    /// The least that a family's batches cost, given a cost for each length that is never negative and never falls.
    /// </summary>
    public double CostOf(int family, Func<long, double> ofLength)
    {
        var leaders = new List<int>();
        OfFamily(family, leaders: leaders);
        return leaders.Sum(job => ofLength(least.Length[job]));
    }

    public double Time(long from = 0, long dueBy = Instance.Never)
    {
        var time = 0.0;
        for (var family = 0; family < x.FamilyCount; family++) time += OfFamily(family, from, dueBy).Time;
        return time;
    }

    /// <summary>When all the machines together, starting no earlier than this, can have done so much work.</summary>
    public long Finish(long from, double work)
    {
        var level = 0.0;
        var used = 0;
        while (used < opens.Length && opens[used] < Instance.Never && (used == 0 || Math.Max(from, opens[used]) < level))
        {
            work += Math.Max(from, opens[used++]);
            level = work / used;
        }

        return OnGrid(level);
    }

    /// <summary>A plan can be shifted left onto the grid, so a bound on an end can be rounded up to it.</summary>
    public long OnGrid(double time) => (long)Math.Ceiling((time * (1 - 1e-10) / x.Step) - 1e-9) * x.Step;
}
