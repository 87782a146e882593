namespace Kiln.Dispatching;

/// <summary>
/// The parts of the jobs' ATC indices that do not depend on the time or the look-ahead, shared by all passes.
/// The logarithm of an index is <c>Worth − max(Critical − t, 0) ÷ (k × mean duration)</c>.
/// </summary>
internal sealed class Priorities
{
    // The logarithm that stands for a weight of zero.
    private const double Worthless = -700;

    // A due date far enough to rank last, and near enough that doubles still tell the weights apart.
    private const double FarDue = 1e13;

    private Priorities(Instance x, Func<int, double, (double Ratio, double Critical)> index)
    {
        var n = x.OperationCount;
        Instance = x;
        Duration = new double[n];
        Worth = new double[n];
        Critical = new double[n];
        ByFamily = new int[x.FamilyCount][];
        Shortest = new long[x.FamilyCount];
        var pinned = PartialSchedule.Pinned(x);
        Chunks.Each(x.FamilyCount, n, family =>
        {
            var (mean, least) = FamilyDuration(x, family);
            var open = new List<int>(x.OperationsOfFamily[family].Length);
            var shortest = Instance.Never;
            foreach (var job in x.OperationsOfFamily[family])
            {
                var own = x.OwnDuration[job];
                if (pinned[job] || (own == 0 && mean == 0)) continue;
                open.Add(job);
                shortest = Math.Min(shortest, own > 0 ? own : least);
                Duration[job] = own > 0 ? own : mean;
                (var ratio, Critical[job]) = index(job, Duration[job]);
                Worth[job] = ratio > 0 ? Math.Log(ratio) : Worthless;
            }

            Shortest[family] = shortest;
            ByFamily[family] = [.. open];
        });

        // The sort by release is the longest, so it starts first.
        ByRelease = [.. ByFamily.SelectMany(jobs => jobs)];
        Chunks.Each(x.FamilyCount + 1, n, sort =>
        {
            if (sort == 0) SortByRelease();
            else Array.Sort(Array.ConvertAll(ByFamily[sort - 1], job => Critical[job]), ByFamily[sort - 1]);
        });

        void SortByRelease()
        {
            if (x.Has(Rules.Releases)) Array.Sort(Array.ConvertAll(ByRelease, job => x.Release[job]), ByRelease);
        }
    }

    public Instance Instance { get; }

    /// <summary>A job's duration, averaged over the machines where they differ.</summary>
    public double[] Duration { get; }

    /// <summary>The logarithm of a job's index once it has no slack.</summary>
    public double[] Worth { get; }

    /// <summary>When a job's slack runs out.</summary>
    public double[] Critical { get; }

    /// <summary>The jobs to place, by family and then by <see cref="Critical"/>.</summary>
    public int[][] ByFamily { get; }

    public int[] ByRelease { get; }

    /// <summary>For each family, the least duration of any job on any machine.</summary>
    public long[] Shortest { get; }

    /// <summary>The published index: weight ÷ duration, and the slack to the due date.</summary>
    public static Priorities Tardiness(Instance x) => new(x, (job, p) => (x.Weight[job] / p, Due(x.Due[job]) - p));

    /// <summary>The earliest due date first.</summary>
    public static Priorities DueDates(Instance x)
    {
        // Shifted so that no slack runs out: among late jobs too, the order must stay that of the due dates.
        var shift = FarDue - x.Due.Min();
        return new(x, (job, _) => (1, x.Due[job] == Instance.Never ? 100 * FarDue : x.Due[job] + shift));
    }

    /// <summary>The greatest weight ÷ duration first.</summary>
    public static Priorities Completion(Instance x) => new(x, (job, p) => (x.Weight[job] / p, 0));

    /// <summary>The longest job first, which keeps jobs of like duration together.</summary>
    public static Priorities Longest(Instance x) => new(x, (_, p) => (p, 0));

    /// <summary>Jobs with a hard limit first, the more so the nearer it is; the others as for tardiness.</summary>
    public static Priorities HardLimits(Instance x, double boost)
    {
        var heaviest = Math.Max(1, x.Weight.Max());
        return new(x, (job, p) => x.LatestStart[job] == Instance.Never && x.Deadline[job] == Instance.Never
            ? (x.Weight[job] / p, Due(x.Due[job]) - p)
            : (boost * heaviest / p, Math.Min(x.LatestStart[job], x.Deadline[job] - p)));
    }

    private static double Due(long due) => due == Instance.Never ? FarDue : due;

    private static (double Mean, long Least) FamilyDuration(Instance x, int family)
    {
        var sum = 0.0;
        var count = 0;
        var least = Instance.Never;
        for (var pair = x.Pair(family, 0); pair < x.Pair(family + 1, 0); pair++)
        {
            if (x.MaxLoad[pair] > 0 && x.FamilyDuration[pair] is > 0 and var duration)
            {
                sum += duration;
                count++;
                least = Math.Min(least, duration);
            }
        }

        return (count == 0 ? 0 : sum / count, least);
    }
}
