using Kiln.Bounds;
using Kiln.Dispatching;

namespace Kiln.Exact.Constraints;

/// <summary>A general constraint model, hinted with a dispatching rule's plan.</summary>
internal sealed class CpSatMethod : NativeMethod
{
    private const int MostWorkers = 256;

    public override string Name => "cp-sat";

    public override string Summary => "Solves a general constraint model with CP-SAT, from a dispatching rule's plan.";

    public override IReadOnlyList<MethodParameter> Parameters { get; } =
        [new("workers", "the threads; at least 8 where those are all cores", "The solver's parallel searches.")];

    internal override Rules Honours => ConstraintModel.Scope.Rules;

    internal override IReadOnlyList<Measure> Measures => ConstraintModel.Scope.Measures;

    internal override TimeSpan? DefaultTime => TimeSpan.FromSeconds(10);

    internal override string? Refusal(Instance instance) => ConstraintModel.Refusal(instance);

    protected override void Run(SolveContext context)
    {
        var workers = context.Settings.Whole("workers", CpSat.Workers(context.Threads), 1, MostWorkers);
        Dispatcher.Start(context);
        if (!context.Budget.IsSpent) context.Bound(LowerBounds.Quick(context.Instance));
        var proof = new Proof(context, SolverLimits.Of(context));

        // A proven objective does not end the weighing of moves: a dearer plan may be worth the moves that it saves.
        var untilSpent = new Proof(context, proof.Limits with { IsDone = () => false });
        if (context.Previous is not { MoveCost: > 0 } previous || CpSat.RunWithMoves(untilSpent, workers, previous))
            CpSat.Run(proof, workers);
        proof.SettleTies();
        proof.WarnIfWithheld();
    }
}
