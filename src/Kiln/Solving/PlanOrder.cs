namespace Kiln.Solving;

/// <summary>
/// Which of two plans a run prefers: the one that places more jobs, then the one that costs less with its moves, then the one
/// that moves fewer jobs, then the one with the lower tie-break, and last the one with fewer parts.
/// </summary>
internal sealed class PlanOrder
{
    private readonly Instance x;
    private readonly PreviousPlan? previous;

    public PlanOrder(Instance instance, PreviousPlan? previous)
    {
        x = instance;
        this.previous = previous;
        MoveCost = previous?.MoveCost ?? 0;
        var tieBreak = x.Problem.TieBreak;
        var measures = Enum.GetValues<Measure>();
        TieWeights = Array.ConvertAll(measures, measure => (double)tieBreak[measure]);
        var first = x.Objective.Measures[0];
        HasTieBreak = measures.Any(measure => tieBreak[measure] * x.Objective[first] != x.Objective[measure] * tieBreak[first]);
    }

    /// <summary>What each job that moves adds to the cost.</summary>
    public double MoveCost { get; init; }

    /// <summary>The tie-break's weight of each <see cref="Measure"/>.</summary>
    public double[] TieWeights { get; }

    /// <summary>False where there is none, or it is a multiple of the objective and so can tell no plans apart.</summary>
    public bool HasTieBreak { get; }

    public int Moved(Plan plan) => previous?.Moved(plan) ?? 0;

    /// <summary>The objective and the cost of the plan's moves.</summary>
    public double CostOf(Plan plan) => MoveCost == 0 ? plan.Cost : plan.Cost + (MoveCost * Moved(plan));

    public double TieOf(Plan plan) => TieWeights.Select((weight, measure) => weight * plan[(Measure)measure]).Sum();

    /// <summary>Whether the plan places more jobs than the other, or as many for less, moves included.</summary>
    public bool Beats(Plan plan, Plan? other)
    {
        if (MoveCost == 0 || other is null || plan.Missing != other.Missing || plan.LacksFrozen != other.LacksFrozen)
            return plan.Beats(other);

        // The difference keeps its digits where the costs are huge, as with times since 1970.
        var change = plan.Cost - other.Cost + (MoveCost * (Moved(plan) - Moved(other)));
        return change < -Math.Min(ObjectiveGranularity.Of(x).Tolerance(other.Cost), MoveCost / 4);
    }

    /// <summary>The whole order, with or without the tie-break.</summary>
    public bool Prefers(Plan plan, Plan? other, bool breaksTies)
    {
        if (other is null || Beats(plan, other)) return true;
        if (Beats(other, plan)) return false;
        if (Moved(plan) - Moved(other) is not 0 and var moreMoved) return moreMoved < 0;
        var tieChange = breaksTies && HasTieBreak ? TieOf(plan) - TieOf(other) : 0;
        return Math.Abs(tieChange) > Plan.Tolerance(TieOf(other)) ? tieChange < 0
            : plan.Instance.OperationCount < other.Instance.OperationCount;
    }
}
