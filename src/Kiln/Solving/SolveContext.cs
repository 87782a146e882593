namespace Kiln.Solving;

/// <summary>One run, as its method sees it: the instance, the budget, and the best plan and bound so far. Thread-safe.</summary>
internal sealed class SolveContext(Instance instance, Budget budget, Settings settings, int seed, int threads)
{
    private readonly Lock gate = new();
    private readonly List<string> warnings = [];
    private volatile Plan? best;
    private volatile bool isProven;
    private (int Missing, double Cost) partialBound = (-1, double.NegativeInfinity);
    private long iterations;

    public Instance Instance => instance;

    public Budget Budget => budget;

    public Settings Settings => settings;

    public int Seed => seed;

    public int Threads => threads;

    /// <summary>In a replan, where the jobs were before.</summary>
    public PreviousPlan? Previous { get; init; }

    /// <summary>How plans are ranked. Bounds and proofs speak of the objective alone, whatever moves cost.</summary>
    public PlanOrder Order => field ??= new(instance, Previous);

    /// <summary>
    /// Whether the tie-break counts. A method turns it on when it begins to settle ties; no published one does.
    /// </summary>
    public bool BreaksTies { get; set; }

    /// <summary>Called under the lock after each better plan or bound.</summary>
    public Action<SolveContext>? Improved { get; init; }

    /// <summary>
    /// Whether the first plan is a good one already, so that a short search should refine it and not start afresh.
    /// </summary>
    public bool Refines { get; init; }

    public Plan? Best => best;

    /// <summary>No plan that places every job of the instance costs less. Negative infinity where none is known.</summary>
    public double LowerBound { get; private set; } = double.NegativeInfinity;

    /// <summary>No plan leaves out fewer jobs.</summary>
    public int LeastMissing { get; private set; } = instance.LeastMissing;

    /// <summary>
    /// No plan that places as many jobs as <see cref="Best"/> costs less. Negative infinity where none is known.
    /// </summary>
    public double BoundOfBest
    {
        get
        {
            lock (gate)
            {
                var missing = best?.Missing ?? 0;
                return missing == 0 ? LowerBound : missing == partialBound.Missing ? partialBound.Cost : double.NegativeInfinity;
            }
        }
    }

    /// <summary>The dispatching rule that the run started from, and its plan.</summary>
    public (string Rule, Plan Plan)? Baseline { get; set; }

    /// <summary>Whether no plan places more jobs than the best, or as many for less.</summary>
    public bool IsProven => isProven;

    public bool ShouldStop => isProven || budget.IsSpent;

    public long Iterations => Interlocked.Read(ref iterations);

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Whether a bound is so near a cost that the plan is worth offering at once. It is no proof.</summary>
    public static bool Meets(double bound, double cost) => cost - bound <= 1e-7 + (1e-11 * Math.Abs(cost));

    /// <summary>Keeps the plan if it is the best so far. It must obey every rule.</summary>
    public bool Offer(Plan plan)
    {
        if (plan.LacksFrozen) return false;
        lock (gate)
        {
            if (best is not null && !Prefers(plan, best)) return false;
            best = plan;
            Announce();
            return true;
        }
    }

    /// <summary>Whether the run would rather have this plan than the other.</summary>
    public bool Prefers(Plan plan, Plan other) => Order.Prefers(plan, other, BreaksTies);

    /// <summary>Records a true lower bound, in the problem's units.</summary>
    public void Bound(double value)
    {
        lock (gate)
        {
            if (!(value > LowerBound)) return;
            LowerBound = Floored(value);
            if (best is not null) Announce();
        }
    }

    /// <summary>Records that no plan leaves out fewer jobs than this, and a true bound on those that leave out as many.</summary>
    public void Bound(double value, int leastMissing)
    {
        lock (gate)
        {
            if (leastMissing < LeastMissing) return;
            if (leastMissing == 0)
            {
                Bound(value);
            }
            else if (leastMissing > partialBound.Missing || value > partialBound.Cost)
            {
                LeastMissing = leastMissing;
                partialBound = (leastMissing, Floored(value));
                if (best is not null) Announce();
            }
        }
    }

    /// <summary>Offers a plan whose objective is proven best, complete or not. One that moves fewer jobs may be kept.</summary>
    public void Prove(Plan plan)
    {
        Offer(plan);
        Bound(plan.Cost, plan.Missing);
    }

    public void Count(long steps) => Interlocked.Add(ref iterations, steps);

    public void Warn(string message)
    {
        lock (gate)
        {
            if (!warnings.Contains(message)) warnings.Add(message);
        }
    }

    // A relaxation can begin far below zero, although most objectives cannot be negative.
    private double Floored(double bound) =>
        bound is < 0 and > double.NegativeInfinity
            && !instance.Objective.Measures.Any(measure => measure.Definition().CanBeNegative)
            ? 0 : bound;

    private void Announce()
    {
        isProven = best!.Missing == LeastMissing && best.IsProvenBy(BoundOfBest);
        Improved?.Invoke(this);
    }
}
