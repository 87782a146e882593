using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Removes a batch by spreading its jobs over others that have room.</summary>
internal sealed unsafe class DissolveBatch(MoveContext context) : Move(context)
{
    /// <summary>A larger batch hardly ever finds room for all its jobs.</summary>
    private const int MostJobs = 12;
    private const int CandidatesPerJob = 6;

    public override bool IsSupported => Traits.SharesBatches && !Traits.RefillsSlots;

    public override double Share => 3;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        if (batch->IsPinned || batch->Count > MostJobs) return Proposal.None;
        for (var i = 0; i < batch->Count; i++)
        {
            var job = batch->Job(i);
            var target = CheapestCandidate(job, batch);
            if (target == null) return Abandon();
            if (target->IsRedrafted) target->Draft->Add(job);
            else Trial.Redraft(target, null, job);
        }

        Trial.Redraft(batch);
        return Proposal.Trial;
    }

    /// <summary>Of a few other batches, the one where the job costs least, with an estimate for delaying it. Or null.</summary>
    [MethodImpl(Jit.Inline)]
    private BatchState* CheapestCandidate(JobState* job, BatchState* batch)
    {
        BatchState* best = null;
        var least = double.PositiveInfinity;
        for (var tries = 0; tries < CandidatesPerJob; tries++)
        {
            var other = Context.PartnerOf(job, batch);
            if (other == null || !State.Gate.MayJoin(job, other->Draft, other->Machine)) continue;
            var delay = double.MaxNative(0, job->Release - other->Start) + double.MaxNative(0, job->Duration - other->Duration);
            var cost = State.Pricer.CostOf(job, other->End + delay)
                + (delay * Context.Typical.Largest / Context.Typical.Duration);
            if (cost >= least) continue;
            least = cost;
            best = other;
        }

        return best;
    }
}
