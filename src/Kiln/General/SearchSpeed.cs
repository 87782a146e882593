using Kiln.Annealing;

namespace Kiln.General;

/// <summary>Measures how many moves one worker makes for a share of its budget.</summary>
internal sealed class SearchSpeed(WorkerBudget budget)
{
    private (long Move, double Share) from;
    private double movesPerShare = double.MaxValue;
    private bool hasCompiled;

    /// <summary>The share of the budget that the present measurement has taken.</summary>
    public double MeasuredShare => budget.Share - from.Share;

    public double MovesFor(double share) => movesPerShare * share;

    public double MovesUntil(double share) => MovesFor(share - budget.Share);

    public void Begin() => from = (budget.Moves, budget.Share);

    /// <summary>The first stride of all does not count, since it compiles the code.</summary>
    public void AfterStride()
    {
        if (MeasuredShare > 0) movesPerShare = (budget.Moves - from.Move) / MeasuredShare;
        if (!hasCompiled) Begin();
        hasCompiled = true;
    }
}
