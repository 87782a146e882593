using Kiln.Annealing;
using Kiln.Dispatching;

namespace Kiln.General;

/// <summary>How the annealer chooses and judges its moves, for one shop and goal.</summary>
internal sealed class GoalTuning
{
    /// <summary>How often a move starts from a critical path.</summary>
    private const int UsualCriticalPercent = 40;
    private const int CriticalPercentForMakespan = 70;
    private const int CriticalPercentWhenLarge = 90;

    /// <summary>Under the makespan alone and without batches, what the mean work of a machine weighs beside it.</summary>
    private const double WeightOfMeanWork = 2;

    /// <summary>
    /// Beyond a small problem, <see cref="CriticalWeights"/> refuse most moves early, unless few steps have a choice of machines.
    /// In a large one a move delays hundreds of batches, so it must promise this share of a typical change as a gain.
    /// </summary>
    private const int SmallProblem = 100;
    private const int LargeProblem = 2_000;
    private const double LeastChoiceToEstimate = 0.1;
    private const double LeastEstimatedGain = 0.025;

    /// <summary>
    /// The delays that one job's steps cause mostly reach the same jobs, so the slopes of <see cref="DelayCosts"/> count only in
    /// part: least where every end costs, and more where a step can avoid them on another machine.
    /// </summary>
    private const double SlopesForEveryEnd = 0.35;
    private const double SlopesWithoutChoice = 0.4;
    private const double SlopesForChoice = 0.7;
    private const double SlopesForMakespan = 1.5;

    /// <param name="x">The instance.</param>
    /// <param name="shop">The traits that depend on no goal.</param>
    /// <param name="goal">What is minimised.</param>
    /// <param name="tie">What is minimised instead, among plans that cost no more.</param>
    /// <param name="isReplan">Whether there is a previous plan.</param>
    public GoalTuning(Instance x, ShopTraits shop, Goal goal, Goal? tie, bool isReplan)
    {
        var rates = goal.Rates;
        var annealed = tie ?? goal;
        var isOnlyMakespan = tie is null && rates.Makespan > 0 && goal == new Goal(new() { Makespan = rates.Makespan });
        Traits = shop with
        {
            WeighsPrices = rates.Energy + annealed.Rates.Energy > 0,
            WeighsMoves = isReplan && goal.MoveCost + annealed.MoveCost > 0,
            WeighsOnlyMakespan = isOnlyMakespan,
            WeighsEveryEnd = rates.Completion > 0,
            HasDelayCosts = tie is null && shop.HasRoutes && (isOnlyMakespan ? shop.Batches > 0 : DelayCosts.Suit(rates)),
        };
        Temperatures = ShopScales.Temperatures(x, annealed, Traits);
        DelayRate = ((rates.Tardiness + rates.Completion) * ShopScales.MeanWeight(x)) + rates.Makespan
            + (rates.LateJob / OperationLinks.Of(x).MeanDuration);
        SlopeFactor = isOnlyMakespan ? SlopesForMakespan
            : Traits.WeighsEveryEnd ? SlopesForEveryEnd
            : SlopesWithoutChoice + (SlopesForChoice * shop.Choice);
        WorkWeight = isOnlyMakespan && !Traits.HasDelayCosts ? WeightOfMeanWork * rates.Makespan / x.MachineCount : 0;

        var isLarge = x.OperationCount > LargeProblem;
        EstimatesWithoutWaits = tie is null && CriticalWeights.Suit(rates)
            && (isLarge || (x.OperationCount > SmallProblem && shop.Choice > LeastChoiceToEstimate));
        Estimates = EstimatesWithoutWaits && (isLarge || !x.Has(Rules.WaitLimits));
        EstimateMargin = isLarge ? LeastEstimatedGain * Temperatures.LargestChange : 0;
        CriticalPercent = tie is not null ? 0
            : Estimates && isLarge ? CriticalPercentWhenLarge
            : isOnlyMakespan ? CriticalPercentForMakespan
            : UsualCriticalPercent;
    }

    public ShopTraits Traits { get; }

    public TemperatureScale Temperatures { get; }

    /// <summary>What it costs that a mean job ends one tick later, where it is late.</summary>
    public double DelayRate { get; }

    public double SlopeFactor { get; }

    /// <summary>What a tick more of processing counts, beside the goal.</summary>
    public double WorkWeight { get; }

    /// <summary>Whether <see cref="CriticalWeights"/> refuse moves early.</summary>
    public bool Estimates { get; }

    /// <summary>The same while the limits on waits are not in the graph.</summary>
    public bool EstimatesWithoutWaits { get; }

    public double EstimateMargin { get; }

    public int CriticalPercent { get; }
}
