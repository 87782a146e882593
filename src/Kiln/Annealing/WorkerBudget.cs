namespace Kiln.Annealing;

/// <summary>How much of the run's budget one worker has used. It counts that worker's moves, and belongs to its thread.</summary>
internal sealed class WorkerBudget(Budget budget, Func<bool> shouldStop)
{
    /// <summary>The most moves between two looks at the clock: a few tenths of a millisecond.</summary>
    public const int Stride = 2_048;

    private const int ShortestStride = 8;

    /// <summary>
    /// A run is cut into at least this many strides, so that a short one still passes through many temperatures.
    /// </summary>
    private const int LeastStrides = 64;
    private const double TypicalMovesPerSecond = 6e6;

    public long Moves { get; private set; }

    /// <summary>The share of the budget that is used, from 0 to 1.</summary>
    public double Share => Math.Min(1, Math.Max(
        budget.Iterations is { } iterations ? (double)Moves / Math.Max(1, iterations) : 0,
        budget.Time is { } time ? budget.Elapsed.TotalSeconds / Math.Max(1e-9, time.TotalSeconds) : 0));

    public bool IsOver => Moves >= budget.Iterations || budget.IsSpent || shouldStop();

    /// <summary>About how many moves the rest of the budget is worth.</summary>
    public double MovesLeft => Math.Min(
        budget.Iterations - Moves ?? double.MaxValue, budget.Remaining?.TotalSeconds * TypicalMovesPerSecond ?? double.MaxValue);

    /// <summary>The <see cref="Share"/> after this fraction of the way from now to <paramref name="untilShare"/>.</summary>
    public double PartWayTo(double untilShare, double fraction) => Share + ((untilShare - Share) * fraction);

    /// <summary>Counts other work against a limit on iterations, as the moves that it is worth.</summary>
    public void Spend(int moves) => Moves += budget.Iterations is null ? 0 : moves;

    /// <summary>Counts the next stride of a run of this many moves, and returns its length.</summary>
    public int TakeStride(long runLength)
    {
        var moves = (int)Math.Clamp(
            Math.Min(runLength, budget.Iterations ?? long.MaxValue) / LeastStrides, ShortestStride, Stride);
        if (budget.Iterations is { } limit) moves = (int)Math.Clamp(limit - Moves, 0, moves);
        Moves += moves;
        return moves;
    }
}
