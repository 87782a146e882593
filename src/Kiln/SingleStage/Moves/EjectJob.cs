using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>A short ejection chain: moves a job to a second batch, and one of that batch's jobs to a third.</summary>
internal sealed unsafe class EjectJob(MoveContext context) : Move(context)
{
    public override bool IsSupported => Traits.SharesBatches && !Traits.RefillsSlots;

    public override double Share => 10;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        var job = Context.AnyJob();
        var first = job->Batch;
        if (first == null || first->IsPinned) return Proposal.None;
        var second = Context.PartnerOf(job, first);
        if (second == null) return Proposal.None;
        var ejected = Context.AnyJobOf(second);
        if (!second->MayTake(job, ejected)) return Proposal.None;
        var third = Context.PartnerOf(ejected, second);
        if (third == null || third == first || !third->MayTake(ejected, null)) return Proposal.None;
        Trial.Redraft(first, job, null);
        Trial.Redraft(second, ejected, job);
        Trial.Redraft(third, null, ejected);
        return Proposal.Trial;
    }
}
