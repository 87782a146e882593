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

    /// <summary><see cref="CriticalWeights"/> are refreshed after so many accepted moves.</summary>
    private const int AcceptedPerRefresh = 32;

    /// <summary><see cref="DelayCosts"/> are refreshed after so many moves for each operation, but no fewer than these.</summary>
    private const double MovesPerOperationToRefresh = 0.2;
    private const int FewestMovesToRefresh = 24;

    /// <summary>Where limits are hard, a place is charged this for a tick past one, in ticks of a mean job's delay.</summary>
    private const double HardLimitPrice = 4;

    /// <summary>
    /// A move that does not start from a broken limit is expected to save at most these temperatures of penalty.
    /// </summary>
    private const double ExpectedRelief = 1.5;

    private readonly Instance x;
    private readonly Neighbourhood around;
    private readonly MoveSelector selector = new();
    private readonly Acceptance acceptance = new();
    private readonly PlanSnapshot snapshot;
    private readonly ChangeHold holds;
    private readonly GraphMove[] moves;
    private readonly ShopTraits shop;
    private ShopTraits traits;
    private GoalTuning tuning = null!;
    private long movesToSnapshot;
    private Plan? bestPlan;
    private long acceptedToRefresh;
    private long movesToRefresh;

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
            new PassOnCriticalPath(around), new RelocateByTails(around), new DisplaceJob(around), new ReinsertQueue(around),
            new ReinsertRivals(around),
        ];
        shop = ShopScales.Traits(x);
    }

    public PlanState State { get; }

    public IReadOnlyList<GraphMove> Moves => moves;

    /// <summary>Scales every temperature. Below 1 where there are too few moves to build a plan anew.</summary>
    public double Heat { get; set; } = 1;

    public TemperatureScale Temperatures =>
        new(Heat * tuning.Temperatures.LargestChange, Heat * tuning.Temperatures.SmallestChange);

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
        tuning = new(x, shop, goal, tie, isReplan: around.Previous is not null);
        traits = tuning.Traits;
        around.SlopeFactor = tuning.SlopeFactor;
        around.LimitRate = HardLimitPrice * tuning.DelayRate;
        around.CriticalPercent = tuning.CriticalPercent;
        ReadScore();
        Best = Present;
        bestPlan = plan;
        if (!traits.WeighsPrices && !traits.WeighsMoves) State.DropHolds();
        State.Tails = traits.WeighsOnlyMakespan ? new(x, State.Graph) : null;
        State.Retimer.Weights = tuning.Estimates ? new(x, State.Graph) : null;
        State.Retimer.Margin = tuning.EstimateMargin;
        State.Delays = traits.HasDelayCosts ? new(x, State.Graph, goal.Rates) : null;
        State.FitToPlan();
        acceptedToRefresh = 0;
        movesToRefresh = 0;
        ReadScore();
        SetShares();
        KeepIfBest();
    }

    public bool HasDelayCosts => traits.HasDelayCosts;

    /// <summary>Whether a <see cref="RelaxedRun"/> suits the plan and the goal that are loaded.</summary>
    public bool MayRelaxWaits =>
        x.Has(Rules.WaitLimits) && !x.Has(~SoftWaits.Honours) && traits.HasDelayCosts && !traits.WeighsMoves;

    /// <summary>Until the next <see cref="Load"/>, waits may be too long. The best plan still keeps their limits.</summary>
    public void IgnoreWaits()
    {
        State.IgnoreWaits();
        around.LimitRate = 0;
        if (tuning.EstimatesWithoutWaits) State.Retimer.Weights ??= new(x, State.Graph);
        ReadScore();
        selector.SetShares(Array.ConvertAll(moves, move => move.Share(traits)));
    }

    /// <summary>Sets what a tick too long costs, in ticks of a mean job's delay.</summary>
    public SoftWaits ChargeForWaits(double price)
    {
        around.LimitRate = price * tuning.DelayRate;
        return State.SoftenWaits();
    }

    public Plan BestPlan() => bestPlan ??= snapshot.ToPlan();

    public Plan PresentPlan()
    {
        var copy = new PlanSnapshot(x);
        copy.Take(State);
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

            if (movesToRefresh <= 0)
            {
                State.RefreshDelays();
                movesToRefresh = Math.Max(FewestMovesToRefresh, (long)(MovesPerOperationToRefresh * x.OperationCount));
            }

            movesToRefresh -= MoveSelector.Burst;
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
        around.MendsWait = false;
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
        if (tuning.WorkWeight > 0) allowed -= tuning.WorkWeight * AddedWork();
        var limit = Present.Cost + allowed + Score.Tolerance(Present.Cost);
        var penalty = around.LimitRate * (State.Waits?.Penalty ?? 0);
        var relaxed = limit + (around.MendsWait ? penalty : Math.Min(penalty, ExpectedRelief * around.Temperature));
        if (!State.Time(relaxed) || State.Pricer.Total() is var cost && cost > relaxed) return null;
        if (State.Waits is { } waits)
        {
            waits.FollowMove();
            if (cost + (around.LimitRate * waits.Penalty) > limit + penalty) return null;
        }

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
        if (!Present.Beats(Best) || !State.IsValid) return;
        Best = Present;
        bestPlan = null;
        snapshot.Take(State);
        movesToSnapshot = (long)(SnapshotSpacing * x.OperationCount);
    }
}
