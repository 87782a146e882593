using System.Runtime.CompilerServices;

namespace Kiln.Literature.Tardiness;

/// <summary>
/// Lets an inner loop obey a budget, reading the clock only once in so much work. A mutable struct: keep it in a field.
/// </summary>
internal struct BudgetPoller(Budget budget)
{
    private const long Stride = 200_000;
    private long done;

    /// <summary>Adds work, counted in jobs looked at, and says whether the budget is known to be spent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsSpent(long work)
    {
        if ((done += work) < Stride) return false;
        if (budget.IsSpent) return true;
        done = 0;
        return false;
    }
}
