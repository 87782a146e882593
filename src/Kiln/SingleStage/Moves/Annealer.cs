using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Simulated annealing on one state: chooses a move, has its trial priced, and accepts or rejects it.</summary>
internal sealed unsafe class Annealer : IAnnealer
{
    /// <summary>
    /// A move takes time in proportion to its batches' jobs, and the clock must be read often even where they are huge.
    /// </summary>
    private const int StrideBasisInJobs = 4_000_000;

    /// <summary>Strides between two fresh pricings, which clear the rounding errors of a long sum of changes.</summary>
    private const int RepricingInterval = 256;

    private readonly SearchState state;
    private readonly Trial trial;
    private readonly TrialPricer pricer;
    private readonly MoveContext context;
    private readonly Move[] moves;
    private readonly Move insertion;
    private readonly MoveSelector selector = new();
    private readonly Acceptance acceptance = new();

    public Annealer(SearchState state, Rng rng)
    {
        this.state = state;
        trial = state.Trial;
        pricer = state.Pricer;
        context = new(state, rng);
        insertion = new InsertUnscheduled(context);
        moves =
        [
            new TradeJobs(context),
            new EjectJob(context),
            new RepackBatches(context),
            new SplitBatch(context),
            new DissolveBatch(context),
            new RelocateBatches(context),
            new SwapBatches(context),
            new CrossExchange(context),
            new ReorderQueue(context),
            new ChangeWait(context),
            new AddSlot(context),
            new DropSlot(context),
            insertion,
            new ShiftBatches(context),
            new RescheduleBatch(context),
            new OptimiseStarts(context),
            new RestorePrevious(context),
        ];
        Prepare();
    }

    public IReadOnlyList<Move> Moves => moves;

    /// <summary>Called after each accepted move.</summary>
    public Action? Accepted { get; set; }

    public TypicalChanges Typical => context.Typical;

    /// <summary>The temperatures take the smallest typical change as no less than this part of the largest.</summary>
    public double LeastChangeShare { get; set; }

    public TemperatureScale Temperatures => new(Typical.Largest, Math.Max(Typical.Smallest, LeastChangeShare * Typical.Largest));

    public long StrideBasis => StrideBasisInJobs / state.MostJobs;

    /// <summary>Chooses the moves and the temperatures for the state as it is loaded now.</summary>
    public void Prepare()
    {
        context.Typical = TypicalChanges.Of(state);
        context.Traits = new(state);
        selector.SetShares(Array.ConvertAll(moves, move => move.IsSupported ? move.Share : 0));
    }

    /// <summary>Tries only this move until the next <see cref="Prepare"/>, to test or measure it alone.</summary>
    public void UseOnly(Move only) => selector.SetShares(Array.ConvertAll(moves, move => move == only ? 1.0 : 0));

    [MethodImpl(Jit.Hot)]
    public void Run(int moves, double temperature)
    {
        var state = this.state;
        var context = this.context;
        context.PackingReward = context.Traits.PackingPull * temperature;
        while (moves > 0)
        {
            var chosen = state.BatchCount == 0 ? insertion : this.moves[selector.Next(ref context.Rng)];
            var heat = temperature * chosen.TemperatureFactor;
            var burst = Math.Min(moves, MoveSelector.Burst);
            moves -= burst;
            for (; burst > 0; burst--)
            {
                // One draw serves twice: its low bits set the threshold, and its high bits choose the batch.
                var bits = context.Rng.NextBits();
                context.Threshold = acceptance.Threshold(heat, bits);
                var move = insertion;
                BatchState* batch = null;
                if (state.BatchCount > 0)
                {
                    if (burst > chosen.TriesPerBurst) continue;
                    move = chosen;
                    batch = state.Batch((int)(((bits >> 32) * (uint)state.BatchCount) >> 32));
                }

                Try(move, batch);
            }
        }
    }

    public void AfterStride(int strides)
    {
        state.Retarget();
        if (strides % RepricingInterval == 0) state.Reprice();
    }

    /// <summary>Takes most batches out of the plan, so that their jobs are placed anew.</summary>
    public void Ruin()
    {
        for (var tries = state.BatchCount; tries > 0; tries--)
        {
            var batch = state.Batch(context.Rng.Next(state.BatchCount));
            if (batch->IsPinned) continue;
            trial.Redraft(batch);
            if (trial.LeavesFrozenOut()) trial.Discard();
            else CommitIfFeasible();
        }

        state.ForgetBest();
    }

    /// <summary>Starts each machine's batches earlier so that they end by this time, as far as the rules allow.</summary>
    public void EndBy(double time)
    {
        var starts = new StartTimes(context);
        for (var m = 0; m < state.MachineCount; m++)
        {
            starts.PushEarlier(state.Machine(m), state.Machine(m)->Count - 1, time);
            CommitIfFeasible();
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Try(Move move, BatchState* batch)
    {
        move.Counts.Tries++;
        var proposal = move.Propose(batch);
        if (proposal == Proposal.None) return;
        if (proposal != Proposal.Applied && !(proposal == Proposal.Trial ? Decide() : DecideInsertion())) return;
        move.Counts.Accepted++;
        move.Counts.Gains += state.LastChangeGained ? 1 : 0;
        Accepted?.Invoke();
    }

    private void CommitIfFeasible()
    {
        context.Threshold = double.MaxValue;
        if (Decide()) Accepted?.Invoke();
    }

    /// <summary>Prices the trial, and commits or discards it.</summary>
    [MethodImpl(Jit.Inline)]
    private bool Decide()
    {
        if (context.Traits.OrdersByDue) trial.SortByDue();
        var change = pricer.Price();
        var reward = context.PackingReward > 0 ? context.PackingReward * trial.PackingGain() : 0;
        return Settle(change <= context.Threshold + reward);
    }

    /// <summary>Placing more jobs outranks any cost, unless the costs put a price on each job that is left out.</summary>
    [MethodImpl(Jit.Hot)]
    private bool DecideInsertion()
    {
        if (state.Instance.Has(Rules.Frozen) && trial.LeavesFrozenOut()) return Settle(false);
        var change = pricer.Price();
        var moreLeftOut = trial.LeftOut(out var penalty);
        return Settle(change < TrialPricer.Infeasible && (state.Costs.PricesUnscheduled
            ? change + penalty <= context.Threshold
            : moreLeftOut < 0 || (moreLeftOut == 0 && change <= context.Threshold)));
    }

    [MethodImpl(Jit.Inline)]
    private bool Settle(bool isAccepted)
    {
        if (isAccepted) state.Commit();
        else trial.Discard();
        return isAccepted;
    }
}
