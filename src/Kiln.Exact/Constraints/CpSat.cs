using Google.OrTools.Sat;
using Kiln.Exact.Native;

namespace Kiln.Exact.Constraints;

/// <summary>
/// Solves the constraint model from the best plan so far: first for the most jobs, if some are left out, then for the objective.
/// </summary>
internal sealed class CpSat
{
    /// <summary>How many iterations make one second of the solver's own deterministic time.</summary>
    private const double IterationsPerSecond = 10_000;
    private const double LargeModel = 5_000;
    private const int ManyJobs = 30;
    private const int FullPortfolio = 8;
    private const double ShareOfPlacing = 0.5;
    private const double UnitsPerMove = 100;
    private const double NoLimit = 1e9;
    private const int StopPollMilliseconds = 10;

    private readonly Proof proof;
    private readonly NativeRun run;
    private readonly ConstraintModel model;
    private readonly string settings;
    private int missing;

    private CpSat(Proof proof, NativeRun run, ConstraintModel model, string settings)
    {
        this.proof = proof;
        this.run = run;
        this.model = model;
        this.settings = settings;
    }

    /// <summary>
    /// The solver's portfolio of searches wants eight workers, even on two cores. Where the user has kept cores back, eight
    /// workers would use those too.
    /// </summary>
    public static int Workers(int threads) =>
        threads > 1 && threads >= Environment.ProcessorCount ? Math.Max(FullPortfolio, threads) : threads;

    /// <summary>Minimises the objective. The problem must be within <see cref="ConstraintModel.Scope"/>.</summary>
    public static void Run(Proof proof, int workers)
    {
        var x = proof.Instance;
        var context = proof.Context;

        // Shifts are laid out for far longer than a good plan lasts. The solver gets them all only once it is done with a few.
        var horizon = ModelHorizon.Safe(x, context.Best!);
        var near = ModelHorizon.Near(x, context.Best!);
        var startsNear = x.Has(Rules.Shifts) && near < horizon && ModelSize.Choices(x, horizon) > LargeModel;
        if (startsNear && !Run(proof, workers, near, proves: false, previous: null)) return;

        // What holds for one division of the jobs need not hold for another.
        Run(proof, workers, ModelHorizon.Safe(x, context.Best!), proves: !x.Has(Rules.Splitting), previous: null);
    }

    /// <summary>
    /// Minimises the objective plus the cost of moves, which gives no bound. Says whether it reached the least.
    /// </summary>
    public static bool RunWithMoves(Proof proof, int workers, PreviousPlan previous)
    {
        var x = proof.Instance;
        var reach = x.Has(Rules.Shifts) ? ModelHorizon.Near(x, proof.Context.Best!) : PlanningHorizon.Of(x);
        var horizon = Math.Max(reach, ModelHorizon.EndOf(x, [.. proof.Context.Best!.Batches, .. previous.Batches]));
        return Run(proof, workers, horizon, proves: false, previous);
    }

    /// <summary>Says whether the solver reached the model's optimum.</summary>
    private static bool Run(Proof proof, int workers, long horizon, bool proves, PreviousPlan? previous)
    {
        VisualCppRuntime.Require();
        var x = proof.Instance;
        var start = proof.Context.Best!;
        var choices = ModelSize.Choices(x, horizon);
        if (x.Has(Rules.Shifts) && choices > ModelSize.MostChoices)
        {
            proof.HasTooManyShifts = true;
            return false;
        }

        // A plan without batches has a makespan of 0, which a model with a later origin cannot state.
        var origin = start.Batches.Length == 0 ? 0 : TimeOrigin.Of(x);
        var settings = Settings(proof, workers, choices);
        var isOptimal = false;
        NativeRun.Run(proof.Limits, run =>
        {
            var model = new ConstraintModel(x, (origin, horizon), placesAll: start.Missing == 0, previous);
            isOptimal = new CpSat(proof, run, model, settings).Solve(start, proves, previous?.MoveCost ?? 0);
        });
        return isOptimal && !proof.Limits.ShouldStop;
    }

    private static string Settings(Proof proof, int workers, double choices)
    {
        var x = proof.Instance;
        var settings = FormattableString.Invariant($"num_workers:{workers}");

        // Taking turns makes several workers repeatable.
        if (workers > 1 && proof.Limits.Budget.Iterations is not null) settings += " interleave_search:true";

        // On a large model, a full presolve takes much of a usual time limit.
        if (choices > LargeModel) settings += " max_presolve_iterations:1 cp_model_probing_level:0 symmetry_level:0";

        // A sum over many jobs will not be proven, and its relaxation is weak: many small, quick neighbourhoods gain the most.
        var sums = x.WeightOf(Measure.WeightedTardiness) + x.WeightOf(Measure.WeightedCompletion) > 0;
        if (workers > 1 && x.OperationCount > ManyJobs && sums)
        {
            settings += " num_full_subsolvers:1 linearization_level:0 use_feasibility_jump:false"
                + " lns_initial_difficulty:0.15 lns_initial_deterministic_limit:0.02";
        }

        return settings;
    }

    private bool Solve(Plan start, bool proves, double moveCost)
    {
        var x = proof.Instance;
        var placed = LinearExpr.Sum(model.Placed);
        var mostPlaced = true;
        if (start.Missing > proof.Context.LeastMissing)
        {
            model.Model.Maximize(placed);
            var (isOptimal, values) = Search(start, ShareOfPlacing, scale: null);
            var fuller = values is not null && model.Decode(values) is { } batches ? new Plan(x, batches) : null;
            mostPlaced = isOptimal && fuller is not null;
            if (fuller?.Beats(start) == true) start = fuller;
            model.Model.Model.Objective = null;
        }

        // A bound on the plans that place at least as many jobs holds for those that place them all, too.
        model.Model.Add(placed >= x.JobCount - start.Missing);
        missing = mostPlaced ? start.Missing : 0;
        if (proves) run.Post(() => proof.Context.Bound(double.NegativeInfinity, missing));
        var scale = model.Minimise(moveCost > 0 ? Math.Min(proof.Rounding.Step, moveCost / UnitsPerMove) : proof.Rounding.Step);
        if (proves && scale is null) run.Post(() => proof.HasWithheldBound = true);
        return Search(start, share: 1, proves && PlanningHorizon.Holds(x) ? scale : null).Optimal;
    }

    private (bool Optimal, long[]? Values) Search(Plan start, double share, ObjectiveScale? scale)
    {
        // The solver takes up a hint at once only if it has every variable, so a first solve works out the rest.
        model.Hint(start);
        if (Call("num_workers:1 fix_variables_to_their_hinted_value:true", share / 2, null).Values is { } whole)
        {
            model.Model.Model.SolutionHint = new() { Vars = { Enumerable.Range(0, whole.Length) }, Values = { whole } };
        }

        return Call(settings, share, scale);
    }

    private (bool Optimal, long[]? Values) Call(string own, double share, ObjectiveScale? scale)
    {
        if (run.IsStopped) return (false, null);
        var budget = proof.Limits.Budget;
        var seconds = budget.Remaining?.TotalSeconds * share ?? NoLimit;
        var steps = budget.Iterations * share / IterationsPerSecond ?? NoLimit;
        var limits = FormattableString.Invariant($"max_time_in_seconds:{seconds:F4} max_deterministic_time:{steps:F6}");
        using var solver = new CpSolver
        {
            StringParameters = FormattableString.Invariant(
                $"{own} catch_sigint_signal:false random_seed:{proof.Limits.NativeSeed} {limits}"),
        };
        using var listener = new Listener(values => run.Post(() => Offer(values)));
        if (scale is { } known) solver.SetBestBoundCallback(bound => run.Post(() => proof.Bound(known.Bound(bound), missing)));

        // A stop that comes before the search has begun is lost, so it is repeated.
        using var watch = new Timer(_ => StopIfAsked(solver), null, 0, StopPollMilliseconds);
        var status = solver.Solve(model.Model, listener);
        if (status is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible)) return (false, null);
        var last = solver.BestObjectiveBound;
        var conflicts = solver.NumConflicts();
        var found = solver.Response!.Solution.ToArray();
        run.Post(() =>
        {
            Offer(found);
            if (scale is not null) proof.Bound(scale.Value.Bound(last), missing);
            proof.Context.Count(conflicts);
        });
        return (status == CpSolverStatus.Optimal, found);
    }

    private void StopIfAsked(CpSolver solver)
    {
        if (run.IsStopped) solver.StopSearch();
    }

    private void Offer(long[] values)
    {
        if (model.Decode(values) is { } batches) proof.Context.Offer(new(proof.Instance, batches));
    }

    private sealed class Listener(Action<long[]> found) : CpSolverSolutionCallback
    {
        public override void OnSolutionCallback() => found([.. Response().Solution]);
    }
}
