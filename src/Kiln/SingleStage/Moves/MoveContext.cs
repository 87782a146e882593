using System.Numerics;
using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>What the annealer tells its moves, and the random choices of jobs, batches and machines that they share.</summary>
internal sealed unsafe class MoveContext(SearchState state, Rng rng)
{
    public Rng Rng = rng;
    public SearchTraits Traits;
    public TypicalChanges Typical;

    /// <summary>The most by which the present try may raise the cost.</summary>
    public double Threshold;

    /// <summary>What <see cref="Trial.PackingGain"/> is worth at the present temperature.</summary>
    public double PackingReward;

    /// <summary>How often a partner is any batch of the family, and not one near in time.</summary>
    private const int FarPartnerPercent = 15;

    /// <summary>A similar job is sought within 2, 4, 8 and so on places: this many choices.</summary>
    private const int SimilarityRanges = 6;

    public SearchState State { get; } = state;

    [MethodImpl(Jit.Inline)]
    public JobState* AnyJob() => State.Job(Rng.Next(State.JobCount));

    [MethodImpl(Jit.Inline)]
    public JobState* AnyJobOf(BatchState* batch) => batch->Job(Rng.Next(batch->Count));

    /// <summary>One of the machines that may take the job.</summary>
    [MethodImpl(Jit.Inline)]
    public MachineSequence* AnyMachineFor(JobState* job)
    {
        var bits = job->Machines;
        for (var skip = Rng.Next(BitOperations.PopCount(bits)); skip > 0; skip--) bits &= bits - 1;
        return State.Machine(BitOperations.TrailingZeroCount(bits));
    }

    /// <summary>
    /// Another batch of the job's family that is not pinned: one near in time, or the batch of a similar job. Null if none is
    /// found at the first attempt.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public BatchState* PartnerOf(JobState* job, BatchState* batch)
    {
        var family = State.Family(job->Family);
        if (family->Count < 2) return null;
        BatchState* other;
        if (State.DurationsVary && Rng.Toss())
        {
            // A family's jobs are sorted by duration, so neighbours are similar.
            var range = 2 << Rng.Next(SimilarityRanges);
            var index = job->Index - family->FirstJob + Rng.Next((2 * range) + 1) - range;
            other = (uint)index < (uint)family->JobCount ? State.Job(family->FirstJob + index)->Batch : null;
            if (other == batch || other == null) return null;
        }
        else
        {
            other = family->Batches[Rng.Near(batch->Rank, family->Count, FarPartnerPercent)];
        }

        return other->IsPinned ? null : other;
    }
}
