namespace Kiln.Bounds;

/// <summary>
/// What bounds may spend, in the units of <see cref="IRelaxation.Work"/>. Under a time limit it follows the clock. Otherwise it
/// counts, so that the same run gives the same bound.
/// </summary>
internal sealed class WorkBudget(Budget clock, double counted, Func<bool> shouldStop)
{
    private const double WorkPerSecond = 1.2e9;

    // Bounds get about a tenth of the time that a count of moves takes.
    private const double WorkPerMove = 40;
    private const double MostCountedWork = 1e9;

    private WorkBudget? whole;
    private double spent;

    public double Left => (clock.Remaining?.TotalSeconds * WorkPerSecond) ?? (counted - spent);

    public bool IsSpent => clock.IsSpent || shouldStop() || (clock.Time is null && spent >= counted);

    /// <summary>Without a time limit, the work is in proportion to the search's moves: the budget's, or else the run's.</summary>
    public static WorkBudget Of(SolveContext context, Budget budget) => new(budget,
        Math.Min(MostCountedWork, WorkPerMove * (budget.Iterations ?? context.Budget.Iterations ?? long.MaxValue)),
        () => context.ShouldStop);

    /// <summary>A share of what is left. What it spends is spent here too.</summary>
    public WorkBudget Part(double share) =>
        new(new(clock.Remaining * share, null, clock.Cancellation), share * Left, shouldStop) { whole = this };

    public void Spend(double work)
    {
        spent += work;
        whole?.Spend(work);
    }
}
