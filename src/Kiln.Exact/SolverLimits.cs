namespace Kiln.Exact;

/// <summary>What one solve may spend. The budget's iterations count a solver's own steps: nodes, or conflicts.</summary>
/// <param name="Budget">Its time, steps and cancellation.</param>
/// <param name="Seed">The seed of the solver's random choices.</param>
/// <param name="IsDone">Says that the answer is no longer needed.</param>
internal sealed record SolverLimits(Budget Budget, int Seed, Func<bool> IsDone)
{
    public bool ShouldStop => Budget.IsSpent || IsDone();

    /// <summary>The seed as solvers take it.</summary>
    public int NativeSeed => Seed & int.MaxValue;

    /// <summary>A share of the time that the run has left, and so many steps.</summary>
    public static SolverLimits Share(SolveContext context, double share, long? steps = null) =>
        Of(context, new(context.Budget.Remaining * share, steps, context.Budget.Cancellation));

    public static SolverLimits Of(SolveContext context, Budget? share = null) =>
        new(share ?? context.Budget, context.Seed, () => context.ShouldStop);
}
