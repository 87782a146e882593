using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>What a try of a move has come to.</summary>
internal enum Proposal
{
    /// <summary>It found nothing to change, and left no trial.</summary>
    None,

    /// <summary>It has described a trial, which the annealer prices and then commits or discards.</summary>
    Trial,

    /// <summary>As <see cref="Trial"/>, but the trial may change which jobs are unscheduled.</summary>
    Insertion,

    /// <summary>
    /// The state has taken the change already, since it moves no batch. See <see cref="SearchState.TryTrade"/>.
    /// </summary>
    Applied,
}

/// <summary>
/// One kind of change to a schedule. A move only proposes, and need know no rule: <see cref="TrialPricer"/> refuses a trial that
/// breaks one. Its own checks only save time, with one exception: it must ask for room before it adds a job to a batch.
/// A move allocates its buffers when it is made, and nothing afterwards.
/// </summary>
internal abstract unsafe class Move(MoveContext context)
{
    public MoveCounts Counts;

    /// <summary>How many tries of a <see cref="MoveSelector.Burst"/> it makes. A slow move makes fewer.</summary>
    public int TriesPerBurst { get; protected init; } = MoveSelector.Burst;

    protected MoveContext Context { get; } = context;

    protected SearchState State { get; } = context.State;

    protected Trial Trial { get; } = context.State.Trial;

    protected ref Rng Rng => ref Context.Rng;

    protected ref readonly SearchTraits Traits => ref Context.Traits;

    /// <summary>Whether the move can be of use for the state's problem and present costs.</summary>
    public abstract bool IsSupported { get; }

    /// <summary>How often it is tried where it is supported, relative to the other moves.</summary>
    public abstract double Share { get; }

    /// <summary>The share of the annealer's temperature at which it is tried.</summary>
    public virtual double TemperatureFactor
    {
        [MethodImpl(Jit.Hot)]
        get => 1;
    }

    /// <summary>Tries the move once. It is given a random batch, which it may ignore.</summary>
    public abstract Proposal Propose(BatchState* batch);

    /// <summary>Gives up on a trial that is partly described.</summary>
    [MethodImpl(Jit.Inline)]
    protected Proposal Abandon()
    {
        Trial.Discard();
        return Proposal.None;
    }
}
