using Kiln.Dispatching;
using Kiln.Exact.Linear;

namespace Kiln.Exact.Papers;

/// <summary>The papers' own formulations, solved by HiGHS from a dispatching rule's plan.</summary>
internal sealed class MipMethod : NativeMethod
{
    public override string Name => "mip";

    public override string Summary =>
        "Solves the published mixed-integer model that suits the problem; for a front, by ε-constraint.";

    public override string Source => "Mönch and Almeder; Klemmt et al. 2009; Li and Wang 2018; Jia et al. 2017";

    public override string Takes =>
        $"weightedTardiness with {PaperModels.Klemmt.Honours.Describe()}; "
        + $"makespan or energyCost with {PaperModels.Jia.Honours.Describe()}";

    public override bool FindsFronts => true;

    public override IReadOnlyList<MethodParameter> Parameters { get; } =
    [
        new("formulation", "auto",
            "Whose model: moench-almeder, klemmt, li-wang or jia. With auto, the first that takes the problem."),
        new("batches", "as many as a best plan can need",
            "The most batches on each machine, in all models but jia. Fewer give no bound."),
        new("horizon", "as long as a best plan can need",
            "The latest end in the model jia, in time units. A shorter one gives no bound."),
    ];

    // No one model takes all of these, so Refusal asks the model that suits the problem.
    internal override Rules Honours => PaperModels.Klemmt.Honours | PaperModels.Jia.Honours;

    internal override IReadOnlyList<Measure> Measures => [.. PaperModels.Klemmt.Measures, .. PaperModels.Jia.Measures];

    internal override TimeSpan? DefaultTime => TimeSpan.FromSeconds(60);

    internal override string? Refusal(Instance instance) => PaperModels.Refusal(PaperModels.For(instance), instance);

    internal override string? FrontRefusal(Instance instance) => PaperModels.Refusal(PaperModels.Jia, instance);

    internal override void FindFront(FrontContext context) => Natively(() => EpsilonConstraint.Run(context));

    protected override void Run(SolveContext context)
    {
        Dispatcher.Start(context);
        if (context.Best!.Batches.Length == 0) return;
        var (build, holdsOptimum) = PaperModels.Choose(context.Instance, context.Settings, context.Best, ModelUnit.Scaled);
        var proof = new Proof(context, SolverLimits.Of(context));
        proof.Solve(build, holdsOptimum);
        proof.WarnIfWithheld();
    }
}
