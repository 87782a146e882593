using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Sorts the jobs of two batches, and fills the first with them as far as they fit. The second takes the rest.</summary>
internal sealed unsafe class RepackBatches(MoveContext context) : Move(context)
{
    // The orders to choose from. Every number above AtRandom sorts by duration, so that half of the tries do where they vary.
    private const int ByRelease = 0;
    private const int ByDue = 1;
    private const int AtRandom = 2;
    private const int OrderCount = 3;

    /// <summary>Jobs that are overdue by more than this many mean durations count as equally urgent.</summary>
    private const double OverdueDurations = 4;

    private readonly JobPool pool = new(context.State.Arena);

    public override bool IsSupported => Traits.SharesBatches;

    public override double Share => Traits.RefillsSlots ? 2 : 12;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        var partner = batch->IsPinned ? null : Context.PartnerOf(Context.AnyJobOf(batch), batch);
        if (partner == null) return Proposal.None;
        pool.Clear();
        if (!pool.TryAddAll(batch) || !pool.TryAddAll(partner)) return Proposal.None;

        // The earlier batch gets the early jobs, and the longer batch the long ones.
        var order = Rng.Next(State.DurationsVary ? 2 * OrderCount : OrderCount);
        var partnerLeads = order < AtRandom ? batch->Start > partner->Start
            : order > AtRandom && batch->Duration < partner->Duration;
        var first = partnerLeads ? partner : batch;
        var second = partnerLeads ? batch : partner;
        Sort(order, first->Start);

        var firstDraft = Trial.Redraft(first);
        var secondDraft = Trial.Redraft(second);
        for (var i = 0; i < pool.Count; i++)
        {
            var job = pool.Sorted(i);
            if (State.Gate.MayJoin(job, firstDraft, first->Machine)) firstDraft->Add(job);
            else if (State.Gate.MayJoin(job, secondDraft, second->Machine)) secondDraft->Add(job);
            else return Abandon();
        }

        return Proposal.Trial;
    }

    [MethodImpl(Jit.Inline)]
    private void Sort(int order, double start)
    {
        var unit = Context.Typical.Duration;
        for (var i = 0; i < pool.Count; i++)
        {
            var job = pool[i];
            pool.SetPriority(i, order switch
            {
                ByRelease => unit / (unit + job->Release),
                ByDue => unit / (unit + double.MaxNative(0, job->Due - start + (OverdueDurations * unit))),
                AtRandom => Rng.NextDouble(),
                _ => job->Duration + Rng.NextDouble(),
            });
        }

        pool.Sort();
    }
}
