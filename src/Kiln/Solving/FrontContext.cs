namespace Kiln.Solving;

/// <summary>
/// One search for a trade-off, as its method sees it. The instance's objective weighs the two measures by 1 each.
/// Thread-safe; reading takes no lock.
/// </summary>
internal sealed class FrontContext(
    Instance instance, Measure first, Measure second, Budget budget, Settings settings, int seed, int threads,
    TimeSpan timePerPoint = default)
{
    private const int FewPoints = 12;
    private const double ShareForFewPoints = 0.6;

    private readonly Lock gate = new();
    private readonly List<string> warnings = [];
    private volatile Archive archive = Archive.Empty;
    private long iterations;
    private FrontContext? parent;

    public Instance Instance => instance;

    public Measure First => first;

    public Measure Second => second;

    public Budget Budget => budget;

    public Settings Settings => settings;

    public int Seed => seed;

    public int Threads => threads;

    /// <summary>In a replan, where the jobs were before. Of plans on one point, the one that moves fewest is kept.</summary>
    public PreviousPlan? Previous { get; init; }

    /// <summary>Called under the lock after each accepted plan.</summary>
    public Action<FrontContext>? Improved { get; init; }

    /// <summary>
    /// The most points that are kept, since each must be stored, and checked and written in a third of the time. A few points are
    /// worth more time than that.
    /// </summary>
    public int Capacity { get; } = (int)Math.Clamp(
        Math.Min(1e6 / instance.OperationCount, Math.Max(
            Math.Max(0.2, SecondsOf(budget) / 3) / timePerPoint.TotalSeconds,
            Math.Min(FewPoints, SecondsOf(budget) * ShareForFewPoints / timePerPoint.TotalSeconds))),
        2, 2_000);

    /// <summary>Whether points were dropped to stay within <see cref="Capacity"/>.</summary>
    public bool IsThinned { get; private set; }

    /// <summary>In ticks, when every plan of the front must have ended. See <see cref="LimitEnd"/>.</summary>
    public long EndLimit { get; private set; } = Instance.Never;

    /// <summary>A snapshot of the front so far.</summary>
    public Archive Archive => archive;

    /// <summary>Set by a method that has proven its front whole.</summary>
    public bool IsProven { get; set; }

    /// <summary>Also true ahead of the budget's end, by the time that the points so far will take to check and write.</summary>
    public bool ShouldStop =>
        IsProven || budget.Cancellation.IsCancellationRequested || budget.Remaining <= TimeToFinish(archive.Plans.Count);

    public long Iterations => Interlocked.Read(ref iterations);

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>A search of its own for the same trade-off, on an instance in which the jobs are divided otherwise.</summary>
    public FrontContext For(Instance other, Budget share) =>
        new(other, first, second, share, settings, seed, threads, timePerPoint)
        {
            Previous = Previous?.For(other),
            parent = this,
        };

    /// <summary>Drops the plans that end later, and takes no more of them. Call it before any worker starts.</summary>
    public void LimitEnd(long ticks)
    {
        if (ticks == Instance.Never) return;
        parent?.LimitEnd(parent.Instance.ToTicks(instance.ToTime(ticks)));
        EndLimit = EndLimit == Instance.Never ? ticks : Math.Max(EndLimit, ticks);
        var kept = archive.Plans.Where(EndsInTime).ToArray();
        archive = new(kept, Array.ConvertAll(kept, PointOf));
    }

    /// <summary>What so many points will take to check and write.</summary>
    public TimeSpan TimeToFinish(int points) => points * timePerPoint;

    public FrontPoint PointOf(Plan plan) => new(plan[first], plan[second]);

    /// <summary>
    /// Whether a plan with these values, in the problem's units, would join the front. Cheap: ask before building it.
    /// </summary>
    public bool Accepts(double firstValue, double secondValue, int missing = 0) =>
        archive.Accepts(firstValue, secondValue, missing);

    /// <summary>
    /// Keeps the plan if it places more jobs than the others, or as many and none covers it. It must obey every rule.
    /// </summary>
    public bool Offer(Plan plan)
    {
        if (plan.LacksFrozen || (!EndsInTime(plan) && plan.Missing >= archive.Missing)) return false;
        var point = PointOf(plan);
        lock (gate)
        {
            if (!archive.Accepts(point.First, point.Second, plan.Missing) && !MovesFewer(plan, point)) return false;
            var next = archive.With(plan, point);
            var full = next.Plans.Count > Capacity;
            archive = full ? next.Thinned() : next;
            IsThinned = IsThinned || full;
            Improved?.Invoke(this);
            return true;
        }
    }

    public void Count(long steps) => Interlocked.Add(ref iterations, steps);

    public void Warn(string message)
    {
        lock (gate)
        {
            if (!warnings.Contains(message)) warnings.Add(message);
        }
    }

    private static double SecondsOf(Budget budget) => budget.Time?.TotalSeconds ?? double.MaxValue;

    private bool EndsInTime(Plan plan) => plan[Measure.Makespan] <= (EndLimit + 0.5) * instance.TickLength;

    private bool MovesFewer(Plan plan, FrontPoint point) =>
        Previous is not null && plan.Missing == archive.Missing
        && archive.Plans.FirstOrDefault(other => point.Covers(PointOf(other))) is { } twin
        && Previous.Moved(plan) < Previous.Moved(twin);
}
