namespace Kiln.Literature.Tardiness;

/// <summary>A published method for weighted tardiness, on jobs of one size with one duration for each family.</summary>
internal abstract class PaperMethod : Method
{
    protected const Rules IdenticalMachines = Rules.SeveralMachines | Rules.SeveralFamilies | Rules.MaxLoad;

    protected const Rules DedicatedMachines =
        IdenticalMachines | Rules.Releases | Rules.UnequalCapacities | Rules.Dedication | Rules.AvailableFrom;

    internal override Rules Honours => IdenticalMachines;

    internal sealed override IReadOnlyList<Measure> Measures { get; } = [Measure.WeightedTardiness];

    internal sealed override void Solve(SolveContext context)
    {
        var problem = new FamilyProblem(context.Instance, context.Budget);
        if (problem.Jobs.Length > 0) Solve(context, problem);
        else context.Offer(new(context.Instance, []));
        if (context.Best is { Cost: 0 }) context.Bound(0);
    }

    /// <summary>The most iterations: the user's own limits take the place of the paper's, unless that is set by name.</summary>
    protected static long Limit(SolveContext context, string name, int paper) => Math.Min(
        context.Budget.Iterations ?? long.MaxValue,
        context.Budget.IsLimited && !context.Settings.Has(name)
            ? long.MaxValue
            : context.Settings.Whole(name, paper, 1, int.MaxValue));

    protected static MethodParameter[] If(bool applies, MethodParameter[] parameters) => applies ? parameters : [];

    protected abstract void Solve(SolveContext context, FamilyProblem problem);
}
