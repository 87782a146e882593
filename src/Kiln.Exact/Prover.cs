using Kiln.Bounds;
using Kiln.Exact.ArcFlow;
using Kiln.Exact.Constraints;
using Kiln.Exact.Native;
using Kiln.Exact.TimeIndexed;
using Kiln.SingleStage;

namespace Kiln.Exact;

/// <summary>
/// What one thread of <c>auto</c> does for bounds and proof. Its time is lost to the search, so a model is tried only where its
/// size is in proportion to the limit, and for long only where a proof is likely. A model whose scope lacks one of the problem's
/// rules or measures is skipped.
/// </summary>
internal sealed class Prover(SolveContext context)
{
    // A limit on moves is turned into seconds, and those into a limit on a solver's steps.
    private const double MovesPerSecond = 5_000_000;
    private const double NodesPerSecond = 100;
    private const double ConstraintStepsPerSecond = 2_000;
    private const double FewestSteps = 100;

    // The shortest runs in which a model is tried, and the largest models for each second of the run.
    private const double LeastSecondsToPack = 0.25;
    private const double LeastSecondsToProve = 2;
    private const double ArcFlowColumnsPerSecond = 10_000;
    private const double ArcFlowJobsPerSecond = 100_000;
    private const double NoWaitColumnsPerSecond = 15_000;
    private const double TimeIndexedColumnsPerSecond = 1_000;
    private const double LagrangianJobsPerSecond = 2_000;
    private const double ConstraintChoicesPerSecond = 1_000;
    private const double ConstraintJobs = 25;
    private const double MoreConstraintJobsPerSecond = 0.5;

    // Shares of the time left. A lone thread gives solvers only part of theirs, since it must also search.
    private const double ShareOfArcFlow = 0.9;
    private const double ShareOfLagrangian = 0.5;
    private const double ShareOfLagrangianInShortRuns = 0.2;
    private const double ShareOfLagrangianBesideRegions = 0.3;
    private const double ShareOfPacking = 0.85;
    private const double ShareBeforeArcFlowPerJob = 0.001;
    private const double LeastShareBeforeArcFlow = 0.1;
    private const double ShareOfTimeIndexed = 0.5;
    private const double ShareOfRelaxation = 0.1;
    private const double ShareOfCpSat = 0.6;
    private const double ShareOnOneThread = 0.6;

    // The search before a solver starts, as shares of the whole run.
    private const double ShareOfFirstSearch = 0.08;
    private const double ShareOfFirstSearchInReplans = 0.4;
    private const double FirstSearchSecondsPerJob = 0.01;

    private readonly Instance x = context.Instance;
    private readonly double seconds = context.Budget.Time?.TotalSeconds ?? (context.Budget.Iterations / MovesPerSecond) ?? 0;
    private Packings? packings;
    private bool isSized;
    private bool lacksSolvers;

    /// <summary>False where nothing but the quick bounds applies, or the problem is too large for the time.</summary>
    public bool HasWork => Packable() is not null || SuitsCpSat
        || (LowerBounds.CanImprove(x) && x.OperationCount <= LagrangianJobsPerSecond * Math.Max(1, seconds));

    private bool SuitsCpSat => x.OperationCount <= ConstraintJobs + (MoreConstraintJobsPerSecond * seconds)
        && ConstraintModel.Refusal(x) is null && ModelSize.Choices(x) <= ConstraintChoicesPerSecond * seconds;

    private bool IsTimed => context.Budget.Time is not null;

    public void Run()
    {
        if (context.ShouldStop || !HasWork) return;
        var graphs = Packable();
        LowerBounds.Improve(context, SolverLimits.Share(context, ShareOfBounds(graphs is not null)).Budget);
        if (context.ShouldStop || (graphs is not null && TrySolver(() => Pack(graphs)))) return;
        if (seconds >= LeastSecondsToProve) TrySolver(Prove);
    }

    /// <summary>The most that the bounds without a solver get. They stop sooner, once they stall.</summary>
    private double ShareOfBounds(bool arcFlowFollows)
    {
        var share = arcFlowFollows
            ? Math.Clamp(ShareBeforeArcFlowPerJob * x.OperationCount, LeastShareBeforeArcFlow, ShareOfLagrangian)
            : LowerBounds.MakesPlans(x) && context.Previous is null ? ShareOfPacking
            : seconds < LeastSecondsToProve ? ShareOfLagrangianInShortRuns
            : Partition.IsNeeded(x) ? ShareOfLagrangianBesideRegions : ShareOfLagrangian;
        return context.Threads == 1 ? ShareOnOneThread * share : share;
    }

    /// <summary>False, with a warning, where the solvers cannot run on this system.</summary>
    private bool TrySolver(Action solve)
    {
        try
        {
            if (!lacksSolvers) solve();
        }
        catch (NativeLibraryException error)
        {
            lacksSolvers = true;
            context.Warn($"Kiln planned without OR-Tools, so the bound may be weaker than usual. {error.Message}");
        }

        return !lacksSolvers;
    }

    /// <summary>The arc-flow model's graphs, where it suits the problem and the time.</summary>
    private Packings? Packable()
    {
        if (isSized) return packings;
        isSized = true;
        if (seconds < LeastSecondsToPack || x.OperationCount > ArcFlowJobsPerSecond * seconds || !Packings.Scope.Takes(x))
            return null;
        var found = NativeRun.Get(SolverLimits.Of(context), () => Packings.For(x, context.Best!));
        packings = found?.Columns <= ArcFlowColumnsPerSecond * Math.Max(1, seconds) ? found : null;
        return packings;
    }

    private void Pack(Packings graphs)
    {
        if (context.Previous is not null) SearchFirst();
        Proof(ShareOfArcFlow, NodesPerSecond).Solve(() => new ArcFlowModel(graphs));
    }

    private void Prove()
    {
        var suitsCpSat = SuitsCpSat;
        if (Grid() is null && !suitsCpSat) return;
        SearchFirst();
        var grid = Grid();
        if (grid is not null)
        {
            var share = grid.NeverWaits ? 1 : grid.IsExact ? ShareOfTimeIndexed : ShareOfRelaxation;
            TimeIndexedProof.Run(Proof(share, NodesPerSecond), grid, branch: grid.IsExact);
        }

        if (suitsCpSat && grid is not { IsExact: true }) CpSat.Run(Proof(ShareOfCpSat, ConstraintStepsPerSecond), workers: 1);
    }

    private TimeGrid? Grid() =>
        TimeGrid.For(x, context.Best!) is { } grid
            && grid.Columns <= seconds * (grid.NeverWaits ? NoWaitColumnsPerSecond : TimeIndexedColumnsPerSecond) ? grid : null;

    /// <summary>
    /// A good plan lets a solver drop most of its model. In a replan the search gets longer, since of equal plans it finds the
    /// one that moves few jobs, and a solver does not.
    /// </summary>
    private void SearchFirst()
    {
        if (!IsTimed || !SearchEngine.Scope.Takes(x)) return;
        var time = context.Previous is null
            ? Math.Min(ShareOfFirstSearch * seconds, FirstSearchSecondsPerJob * x.OperationCount)
            : ShareOfFirstSearchInReplans * seconds;
        new SearchEngine(context, new(TimeSpan.FromSeconds(time), null, context.Budget.Cancellation)).Work(context.Threads);
    }

    private Proof Proof(double share, double stepsPerSecond) =>
        new(context, SolverLimits.Share(context, context.Threads == 1 ? ShareOnOneThread * share : share, Steps(stepsPerSecond)));

    private long? Steps(double perSecond) => IsTimed ? null : (long)Math.Max(FewestSteps, perSecond * seconds);
}
