using Kiln.Bounds;
using Kiln.Dispatching;
using Kiln.Exact.ArcFlow;
using Kiln.Exact.Constraints;
using Kiln.Exact.Native;
using Kiln.Exact.TimeIndexed;
using Kiln.SingleStage;

namespace Kiln.Exact;

/// <summary>The strongest model for the problem's structure, from a start that a short search finds.</summary>
internal sealed class ExactMethod : NativeMethod
{
    // Shares of the time left.
    private const double ShareOfSearch = 0.1;
    private const double ShareOfLagrangian = 0.15;
    private const double ShareOfRelaxation = 0.25;
    private const long MovesPerJob = 10_000;

    public override string Name => "exact";

    public override string Summary =>
        "Aims at a proof: arc-flow for makespan with sizes, a time-indexed model for tardiness, else cp-sat.";

    // The constraint model is the one that it falls back on.
    internal override Rules Honours => ConstraintModel.Scope.Rules;

    internal override IReadOnlyList<Measure> Measures => ConstraintModel.Scope.Measures;

    internal override TimeSpan? DefaultTime => TimeSpan.FromSeconds(10);

    protected override void Run(SolveContext context)
    {
        var x = context.Instance;
        var proof = new Proof(context, SolverLimits.Of(context));
        Dispatcher.Start(context);
        if (!context.Budget.IsSpent) context.Bound(LowerBounds.Quick(x));
        if (NativeRun.Get(proof.Limits, () => Packings.For(x, context.Best!)) is { } packings)
            proof.Solve(() => new ArcFlowModel(packings));
        else if (!context.ShouldStop)
            SearchAndProve(proof);
        proof.SettleTies();
        proof.WarnIfWithheld();
    }

    private static void SearchAndProve(Proof proof)
    {
        var context = proof.Context;
        var x = context.Instance;
        var refusal = ConstraintModel.Refusal(x);
        if (refusal is not null && TimeGrid.For(x, context.Best!) is not { IsExact: true })
            throw new InputException("method",
                $"Method exact cannot honour {refusal}. Use auto or search, which take every problem.");
        var budget = context.Budget;
        if (SearchEngine.Scope.Takes(x))
        {
            SearchEngine.Run(context, context.Threads,
                new(budget.Remaining * ShareOfSearch, MovesPerJob * x.OperationCount, budget.Cancellation));
        }

        if (budget.Time is not null) LowerBounds.Improve(context, SolverLimits.Share(context, ShareOfLagrangian).Budget);
        var grid = TimeGrid.For(x, context.Best!);
        if (grid is { IsExact: true })
        {
            TimeIndexedProof.Run(proof, grid, branch: true);
            return;
        }

        if (grid is not null)
            TimeIndexedProof.Run(new(context, SolverLimits.Share(context, ShareOfRelaxation)), grid, branch: false);
        if (refusal is null) CpSat.Run(proof, CpSat.Workers(context.Threads));
    }
}
