using System.Runtime.CompilerServices;
using Kiln.Annealing;
using static Kiln.General.BatchNode;

namespace Kiln.General;

/// <summary>
/// Tries moves on one worker's plan, and keeps the best plan that it passes. A move that places more jobs is always accepted.
/// Given a goal for ties, it anneals on that, and accepts no move that costs more by the first goal.
/// </summary>
internal sealed class GraphAnnealer : IAnnealer
{
    /// <summary>A new best plan is copied at most once in this share of as many moves as there are operations.</summary>
    private const double SnapshotSpacing = 1.0 / 32;
    private const int StridesPerUpkeep = 16;

    /// <summary>Moves on a large plan are slow, so its strides are short: this many moves' worth of operations.</summary>
    private const long StrideOperations = 200_000_000;

    /// <summary>How often a move starts from a critical path.</summary>
    private const int CriticalPercent = 40;
    private const int CriticalPercentForMakespan = 70;
    private const int CriticalPercentWhenLarge = 90;

    /// <summary>Under the makespan alone, what the mean work of a machine weighs beside it.</summary>
    private const double WorkWeight = 2;

    /// <summary>
    /// Beyond a small problem, <see cref="CriticalWeights"/> refuse most moves early. In a large one a move delays hundreds of
    /// batches, so it must promise this share of a typical change as a gain. The weights are refreshed after so many moves.
    /// </summary>
    private const int SmallProblem = 100;
    private const int LargeProblem = 2_000;
    private const double LeastEstimatedGain = 0.025;
    private const int AcceptedPerRefresh = 32;

    private readonly Instance x;
    private readonly Neighbourhood around;
    private readonly MoveSelector selector = new();
    private readonly Acceptance acceptance = new();
    private readonly PlanSnapshot snapshot;
    private readonly ChangeHold holds;
    private readonly GraphMove[] moves;
    private readonly ShopTraits shop;
    private ShopTraits traits;
    private TemperatureScale fullHeat;
    private double workWeight;
    private long movesToSnapshot;
    private Plan? bestPlan;
    private long acceptedToRefresh;

    public GraphAnnealer(Instance instance, PreviousPlan? previous, Rng rng)
    {
        x = instance;
        State = new(x, previous);
        around = new(State, previous, rng);
        snapshot = new(x);
        holds = new(around);
        moves =
        [
            new ShiftBatch(around), new RelocateBatch(around), new ExchangeBatches(around), new ExchangeRuns(around),
            new JoinBatch(around), new TradeOperations(around), new DivideBatch(around), new MergeBatch(around),
            new ReinsertSteps(around), new RebuildJobs(around), new ReorderClaims(around), new RestoreJob(around), holds,
            new PassOnCriticalPath(around), new RelocateByTails(around),
        ];
        shop = ShopScales.Traits(x);
    }

    public PlanState State { get; }

    public IReadOnlyList<GraphMove> Moves => moves;

    /// <summary>Scales every temperature. Below 1 where there are too few moves to build a plan anew.</summary>
    public double Heat { get; set; } = 1;

    public TemperatureScale Temperatures => new(Heat * fullHeat.LargestChange, Heat * fullHeat.SmallestChange);

    public long StrideBasis => StrideOperations / x.OperationCount;

    public Score Present { get; private set; }

    /// <summary>Of the best plan since the last <see cref="Load"/>.</summary>
    public Score Best { get; private set; }

    /// <summary>Called after each accepted move.</summary>
    public Action? Accepted { get; set; }

    /// <summary>Starts from a plan. Unless a goal gains by waiting, its batches then start as early as they can.</summary>
    public void Load(Plan plan, Goal goal, Goal? tie = null)
    {
        State.Load(plan);
        State.SetGoals(goal, tie);
        var annealed = tie ?? goal;
        traits = shop with
        {
            WeighsPrices = goal.Rates.Energy + annealed.Rates.Energy > 0,
            WeighsMoves = around.Previous is not null && goal.MoveCost + annealed.MoveCost > 0,
            WeighsOnlyMakespan =
                tie is null && goal.Rates.Makespan > 0 && goal == new Goal(new() { Makespan = goal.Rates.Makespan }),
        };
        fullHeat = ShopScales.Temperatures(x, annealed);
        var isLarge = x.OperationCount > LargeProblem;
        var estimates = tie is null && CriticalWeights.Suit(goal.Rates)
            && (isLarge || (x.OperationCount > SmallProblem && !x.Has(Rules.WaitLimits)));
        workWeight = traits.WeighsOnlyMakespan ? WorkWeight * goal.Rates.Makespan / x.MachineCount : 0;
        around.CriticalPercent = tie is not null ? 0 :
            estimates && isLarge ? CriticalPercentWhenLarge : traits.WeighsOnlyMakespan ? CriticalPercentForMakespan
                : CriticalPercent;
        ReadScore();
        Best = Present;
        bestPlan = plan;
        if (!traits.WeighsPrices && !traits.WeighsMoves) State.DropHolds();
        State.Tails = traits.WeighsOnlyMakespan ? new(x, State.Graph) : null;
        State.Retimer.Weights = estimates ? new(x, State.Graph) : null;
        State.Retimer.Margin = isLarge ? LeastEstimatedGain * fullHeat.LargestChange : 0;
        State.FitToPlan();
        acceptedToRefresh = 0;
        ReadScore();
        SetShares();
        KeepIfBest();
    }

    public Plan BestPlan() => bestPlan ??= snapshot.ToPlan();

    public Plan PresentPlan()
    {
        var copy = new PlanSnapshot(x);
        copy.Take(State.Graph);
        return copy.ToPlan();
    }

    [MethodImpl(Jit.Hot)]
    public void Run(int moves, double temperature)
    {
        around.Temperature = temperature;
        while (moves > 0)
        {
            if (acceptedToRefresh <= 0 && State.Retimer.Weights is { } weights)
            {
                weights.Refresh(State.Pricer.Rates);
                acceptedToRefresh = AcceptedPerRefresh;
            }

            var move = this.moves[selector.Next(ref around.Rng)];
            around.TraceCriticalPath();
            for (var burst = 0; burst < MoveSelector.Burst && moves > 0; burst++, moves--)
            {
                var isAccepted = Try(move, acceptance.Threshold(temperature, around.Rng.NextBits()));
                if (isAccepted && traits.WeighsOnlyMakespan) around.TraceCriticalPath();
            }
        }

        KeepIfBest();
    }

    public void AfterStride(int strides)
    {
        if (strides % StridesPerUpkeep != 0) return;
        State.FitToPlan();
        State.Reprice();
        ReadScore();
    }

    /// <summary>Makes a move, and keeps it unless it raises the cost by more than the threshold.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Try(GraphMove move, double threshold)
    {
        move.Counts.Tries++;
        movesToSnapshot--;
        around.Threshold = threshold;
        if (!move.Propose() || !State.Graph.CheckContents() || Judge(threshold) is not { } score)
        {
            State.Undo();
            return false;
        }

        State.Commit();
        move.Counts.Accepted++;
        acceptedToRefresh--;
        if (score.Beats(Present)) move.Counts.Gains++;
        var placesMore = score.Unscheduled < Present.Unscheduled;
        Present = score;
        if (placesMore) SetShares();
        if (movesToSnapshot <= 0) KeepIfBest();
        Accepted?.Invoke();
        return true;
    }

    /// <summary>The score after the present move; null where it is refused.</summary>
    [MethodImpl(Jit.Inline)]
    private Score? Judge(double threshold)
    {
        if (traits.WeighsPrices || traits.WeighsMoves) holds.FollowMove();
        var placesMore = State.MoreUnscheduled < 0;
        var settlesTies = State.TiePricer is not null;
        var allowed = placesMore ? double.PositiveInfinity : settlesTies ? 0 : threshold;

        // The makespan alone does not tell a plan with room to spare from one without, so shorter work counts a little.
        if (workWeight > 0) allowed -= workWeight * AddedWork();
        var limit = Present.Cost + allowed + Score.Tolerance(Present.Cost);
        if (!State.Time(limit) || State.Pricer.Total() is var cost && cost > limit) return null;
        var score = new Score(Present.Unscheduled + State.MoreUnscheduled, cost, settlesTies ? State.PriceTie() : 0);
        return !settlesTies || score.Tie <= Present.Tie + threshold || score.Beats(Present) ? score : null;
    }

    [MethodImpl(Jit.Inline)]
    private long AddedWork()
    {
        var graph = State.Graph;
        var work = 0L;
        foreach (ref readonly var was in graph.Before) work -= was.Machine == None ? 0 : was.Length;
        foreach (var node in graph.Changed) work += graph.Batches[node].Machine == None ? 0 : graph.Batches[node].Length;
        return work;
    }

    private void ReadScore() => Present = new(State.Unscheduled.Count, State.Pricer.Total(), State.TiePricer?.Total() ?? 0);

    private void SetShares()
    {
        if (Present.Unscheduled > 0 && traits.HasUnscheduled) return;
        traits = traits with { HasUnscheduled = Present.Unscheduled > 0 };
        selector.SetShares(Array.ConvertAll(moves, move => move.Share(traits)));
    }

    [MethodImpl(Jit.Inline)]
    private void KeepIfBest()
    {
        if (!Present.Beats(Best)) return;
        Best = Present;
        bestPlan = null;
        snapshot.Take(State.Graph);
        movesToSnapshot = (long)(SnapshotSpacing * x.OperationCount);
    }
}
