namespace Kiln;

/// <summary>
/// Gives a tiny problem the little work that it needs, also where reading or a busy computer has used up the time limit.
/// </summary>
internal static class TinyRun
{
    private const int MostJobs = 8;
    private const int MostOperations = 24;

    /// <summary>For each thread: about a tenth of a second.</summary>
    private const long Moves = 50_000;

    /// <summary>The budget of a second search, where the clock cut the first one short; else null.</summary>
    public static Budget? After(SolveContext context, Method method)
    {
        var budget = context.Budget;
        var isStarved = budget is { IsSpent: true, Iterations: null, Cancellation.IsCancellationRequested: false }
            && !context.IsProven && context.Iterations < Moves;
        var isTiny = context.Instance is { JobCount: <= MostJobs, OperationCount: <= MostOperations };
        return isStarved && isTiny && method.WithoutBounds is SearchMethod ? new(null, Moves, budget.Cancellation) : null;
    }
}
