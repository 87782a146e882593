namespace Kiln.Literature.Makespan;

internal static class IterationLimit
{
    /// <summary>The cycles or generations to run: those asked for; as many as the time allows; or else the paper's.</summary>
    public static long Of(Budget budget, int published) =>
        Math.Max(1, budget.Iterations ?? (budget.Time is null ? published : long.MaxValue));
}
