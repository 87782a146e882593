using Kiln.Bounds;
using Kiln.Exact.ArcFlow;
using Kiln.Exact.Constraints;
using Kiln.Exact.TimeIndexed;
using Kiln.SingleStage;

namespace Kiln.Exact;

/// <summary>
/// What one thread of <c>auto</c> does for bounds and proof. Its time is lost to the search, so a model is tried only where its
/// size is in proportion to the limit, and for long only where a proof is likely.
/// </summary>
internal sealed class Prover(SolveContext context)
{
    // Under a count of moves, so many stand for a second, and a second for so many of a solver's steps.
    private const double MovesPerSecond = 5_000_000;
    private const double NodesPerSecond = 100;
    private const double ConstraintStepsPerSecond = 2_000;

    private const double LeastSecondsToPack = 0.25;
    private const double LeastSecondsToProve = 2;
    private const double PackingColumnsPerSecond = 10_000;
    private const double PackedColumnsPerSecond = 15_000;
    private const double TimedColumnsPerSecond = 1_000;
    private const double ChoicesPerSecond = 1_000;
    private const double BoundedJobsPerSecond = 2_000;
    private const double PackedJobsPerSecond = 100_000;

    private readonly Instance x = context.Instance;
    private readonly double seconds = context.Budget.Time?.TotalSeconds ?? (context.Budget.Iterations / MovesPerSecond) ?? 0;
    private Packings? packings;
    private bool isSized;

    /// <summary>False where nothing but the quick bounds applies, or the problem is too large for the time.</summary>
    public bool HasWork => Packable() is not null || IsSmall
        || (LagrangianRelaxation.Suits(x) && x.JobCount <= BoundedJobsPerSecond * Math.Max(1, seconds));

    private bool IsSmall =>
        x.JobCount <= 25 + (seconds / 2) && Leaders.Choices(x) <= Math.Min(Leaders.MostChoices, ChoicesPerSecond * seconds);

    private bool IsTimed => context.Budget.Time is not null;

    public void Run()
    {
        if (context.ShouldStop || !HasWork) return;
        try
        {
            if (Pack()) return;
            LowerBounds.Improve(context, Allowance.Share(context, seconds < LeastSecondsToProve ? 0.07 : 0.2).Budget);
            if (seconds >= LeastSecondsToProve && !context.ShouldStop) Prove();
        }
        catch (NativeLibraryException)
        {
            context.Warn("The native library of OR-Tools does not load on this system, so the bound may be weaker than usual.");
        }
    }

    /// <summary>The arc-flow model's graphs, where it suits the problem and the time.</summary>
    private Packings? Packable()
    {
        if (isSized) return packings;
        isSized = true;
        if (seconds < LeastSecondsToPack || x.JobCount > PackedJobsPerSecond * seconds || !Packings.Suit(x)) return null;
        var found = NativeRun.Get(Allowance.Of(context), () => Packings.For(x, context.Best!));
        return packings = found?.Columns <= PackingColumnsPerSecond * Math.Max(1, seconds) ? found : null;
    }

    private bool Pack()
    {
        if (Packable() is not { } graphs) return false;
        if (context.Previous is not null) SearchFirst();
        Proof(0.9, NodesPerSecond).Solve(() => new ArcFlowModel(graphs));
        return true;
    }

    private void Prove()
    {
        var small = IsSmall;
        if (Grid() is null && !small) return;
        SearchFirst();
        var grid = Grid();
        if (grid is not null)
            TimeIndexedProof.Run(Proof(grid.IsPacked ? 1 : grid.IsExact ? 0.5 : 0.1, NodesPerSecond), grid, branch: grid.IsExact);
        if (small && grid is not { IsExact: true }) CpSat.Run(Proof(0.6, ConstraintStepsPerSecond), workers: 1);
    }

    private TimeGrid? Grid() =>
        TimeGrid.For(x, context.Best!) is { } grid
            && grid.Columns <= seconds * (grid.IsPacked ? PackedColumnsPerSecond : TimedColumnsPerSecond) ? grid : null;

    /// <summary>
    /// A good plan lets a solver drop most of its model. In a replan the search gets longer, since of equal plans it finds the one
    /// that moves few jobs, and a solver does not.
    /// </summary>
    private void SearchFirst()
    {
        if (!IsTimed) return;
        var time = context.Previous is null ? Math.Min(0.08 * seconds, 0.01 * x.JobCount) : 0.4 * seconds;
        new SearchEngine(context, new(TimeSpan.FromSeconds(time), null, context.Budget.Cancellation)).Work(context.Threads);
    }

    // A lone thread must keep time for the search.
    private Proof Proof(double share, double stepsPerSecond) =>
        new(context, Allowance.Share(context, context.Threads == 1 ? 0.6 * share : share, Steps(stepsPerSecond)));

    private long? Steps(double perSecond) => IsTimed ? null : (long)Math.Max(100, perSecond * seconds);
}
