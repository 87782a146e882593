using Kiln.Bounds;
using Kiln.Dispatching;
using Kiln.Exact.ArcFlow;
using Kiln.Exact.Constraints;
using Kiln.Exact.TimeIndexed;
using Kiln.SingleStage;

namespace Kiln.Exact;

/// <summary>The strongest model for the problem's structure, from a start that a short search finds.</summary>
internal sealed class ExactMethod : NativeMethod
{
    private const double ShareOfSearch = 0.1;
    private const double ShareOfPricing = 0.15;
    private const long MovesPerJob = 10_000;

    public override string Name => "exact";

    public override string Summary =>
        "Aims at a proof: arc-flow for makespan with sizes, a time-indexed model for tardiness, else cp-sat.";

    internal override TimeSpan? DefaultTime => TimeSpan.FromSeconds(10);

    protected override void Run(SolveContext context)
    {
        var (x, proof) = (context.Instance, new Proof(context, Allowance.Of(context)));
        Dispatcher.Start(context);
        if (!context.Budget.IsSpent) context.Bound(LowerBounds.Quick(x));
        if (NativeRun.Get(proof.Allowance, () => Packings.For(x, context.Best!)) is { } packings)
        {
            proof.Solve(() => new ArcFlowModel(packings));
            return;
        }

        if (context.ShouldStop) return;
        var refusal = TooLarge(Leaders.Choices(x), Leaders.MostChoices, "choices");
        if (refusal is not null && TimeGrid.For(x, context.Best!) is not { IsExact: true })
            throw new InputException("method",
                $"Method exact cannot honour {refusal}. Use auto or search, which take every problem.");
        var budget = context.Budget;
        SearchEngine.Run(context, context.Threads,
            new(budget.Remaining * ShareOfSearch, MovesPerJob * x.JobCount, budget.Cancellation));
        if (budget.Time is not null) LowerBounds.Improve(context, Allowance.Share(context, ShareOfPricing).Budget);
        var grid = TimeGrid.For(x, context.Best!);
        if (grid is { IsExact: true }) TimeIndexedProof.Run(proof, grid, branch: true);
        else if (grid is not null) TimeIndexedProof.Run(new(context, Allowance.Share(context, 0.25)), grid, branch: false);
        if (grid is not { IsExact: true } && refusal is null) CpSat.Run(proof, CpSat.Workers(context.Threads));
    }
}
