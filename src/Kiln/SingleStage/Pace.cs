namespace Kiln.SingleStage;

/// <summary>How much of its budget one worker has used. It counts that worker's moves, and belongs to its thread.</summary>
internal sealed class Pace(Budget budget, Func<bool> isOver)
{
    /// <summary>Moves between looks at the clock: a few tenths of a millisecond.</summary>
    public const int Stride = 2_048;

    public long Moves { get; private set; }

    /// <summary>From 0 to 1.</summary>
    public double Share => Math.Min(1, Math.Max(
        budget.Iterations is { } iterations ? (double)Moves / Math.Max(1, iterations) : 0,
        budget.Time is { } time ? budget.Elapsed.TotalSeconds / Math.Max(1e-9, time.TotalSeconds) : 0));

    public bool IsOver => Moves >= budget.Iterations || budget.IsSpent || isOver();

    /// <summary>About how many moves the rest of the budget is worth.</summary>
    public double MovesLeft =>
        Math.Min(budget.Iterations - Moves ?? double.MaxValue, budget.Remaining?.TotalSeconds * 6e6 ?? double.MaxValue);

    /// <summary>Counts other work against a limit on iterations, as the moves that it is worth.</summary>
    public void Spend(int moves) => Moves += budget.Iterations is null ? 0 : moves;

    /// <summary>
    /// Counts the next moves, and says how many they are. A short run takes short strides, so that it still cools.
    /// </summary>
    public int Take(long outOf = long.MaxValue)
    {
        var moves = (int)Math.Clamp(Math.Min(outOf, budget.Iterations ?? long.MaxValue) / 64, 8, Stride);
        if (budget.Iterations is { } limit) moves = (int)Math.Clamp(limit - Moves, 0, moves);
        Moves += moves;
        return moves;
    }
}
