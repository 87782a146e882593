namespace Kiln.Annealing;

/// <summary>
/// Sets an annealer's temperature over time. Each run ends after its number of moves, or when the worker has used a given share
/// of its budget, whichever is first.
/// </summary>
internal sealed class Cooling(IAnnealer annealer, WorkerBudget budget)
{
    /// <summary>Called between strides, where a caller can report the best plan so far.</summary>
    public Action? Paused { get; set; }

    /// <summary>Cools from a point of the <see cref="TemperatureScale"/> to its cold end.</summary>
    public void Cool(double from, long moves, double untilShare)
    {
        var firstMove = budget.Moves;
        var firstShare = budget.Share;
        for (var strides = 1; !budget.IsOver; strides++)
        {
            var done = Math.Max((double)(budget.Moves - firstMove) / moves,
                (budget.Share - firstShare) / Math.Max(1e-9, untilShare - firstShare));
            if (done >= 1) break;
            RunStride(moves, annealer.Temperatures.At(from + ((1 - from) * done)));
            annealer.AfterStride(strides);
            Paused?.Invoke();
        }
    }

    /// <summary>Stays at one temperature.</summary>
    public void Hold(double temperature, long moves, double untilShare)
    {
        var lastMove = budget.Moves + moves;
        while (MayGoOn(lastMove, untilShare))
        {
            RunStride(moves, temperature);
            Paused?.Invoke();
        }
    }

    public bool MayGoOn(long lastMove, double untilShare) =>
        budget.Moves < lastMove && budget.Share < untilShare && !budget.IsOver;

    /// <summary>Makes one stride of a run of this many moves.</summary>
    public void RunStride(long runLength, double temperature) =>
        annealer.Run(budget.TakeStride(Math.Min(runLength, annealer.StrideBasis)), temperature);
}
