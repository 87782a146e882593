using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Moves a job to another batch of its family, or swaps it with a job there.</summary>
internal sealed unsafe class TradeJobs(MoveContext context) : Move(context)
{
    /// <summary>Where slots are refilled, jobs trade colder: badly filled slots would hide which slots are good.</summary>
    private const double SlotTemperatureFactor = 0.15;

    /// <summary>Where the other batch has room, a plain move is as likely as a swap with this many of its jobs.</summary>
    private const int PlainMoveWeight = 2;

    public override bool IsSupported => Traits.SharesBatches;

    public override double Share => 40;

    public override double TemperatureFactor
    {
        [MethodImpl(Jit.Hot)]
        get => Traits.RefillsSlots ? SlotTemperatureFactor : 1;
    }

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        var context = Context;
        var job = context.AnyJob();
        var one = job->Batch;
        if (one == null || one->IsPinned) return Proposal.None;
        var other = context.PartnerOf(job, one);
        if (other == null) return Proposal.None;
        var choice = context.Rng.Next(other->Count + (other->HasRoomFor(job) ? PlainMoveWeight : 0));
        var partner = choice < other->Count ? other->Job(choice) : null;
        if (!other->MayTake(job, partner) || (partner != null && !one->MayTake(partner, job))) return Proposal.None;

        // Most trades are settled here, without timing any machine. If no batch can end earlier for the trade, then the change
        // in the two jobs' own costs is the least that it costs.
        var pricer = State.Pricer;
        if (pricer.PricesTradesByJob && !HoldsUp(job, one) && (partner == null ? one->Count > 1 : !HoldsUp(partner, other)))
        {
            var change = pricer.CostOf(job, other->End) - pricer.CostOf(job, one->End);
            if (partner != null) change += pricer.CostOf(partner, one->End) - pricer.CostOf(partner, other->End);
            var limit = context.PackingReward == 0 ? context.Threshold : context.Threshold + PackingBonus(job, partner, other);
            if (change > limit && !context.Traits.ChoosesStarts) return Proposal.None;
            if (KeepsTimes(job, other) && (partner == null || KeepsTimes(partner, one)))
                return change <= limit && State.TryTrade(job, other, partner, change) ? Proposal.Applied : Proposal.None;
            if (pricer.IsPlain && change + Delay(other, partner, job) + (partner == null ? 0 : Delay(one, job, partner)) > limit)
                return Proposal.None;
        }

        Trial.Redraft(one, job, partner);
        Trial.Redraft(other, partner, job);
        return Proposal.Trial;
    }

    /// <summary>Whether the job can join the batch without making it start later or last longer.</summary>
    [MethodImpl(Jit.Inline)]
    private static bool KeepsTimes(JobState* job, BatchState* batch) =>
        job->Release <= batch->Start && job->Duration <= batch->Duration;

    /// <summary>Whether the batch might end earlier without this job.</summary>
    [MethodImpl(Jit.Inline)]
    private bool HoldsUp(JobState* job, BatchState* batch) =>
        (job->Release == batch->Release && job->Release > batch->Previous->End)
        || (State.DurationsVary && job->Duration == batch->Duration);

    /// <summary>The reward for <see cref="Trial.PackingGain"/>, worked out for a trade alone.</summary>
    [MethodImpl(Jit.Inline)]
    private double PackingBonus(JobState* job, JobState* partner, BatchState* other)
    {
        var moved = job->Size - (partner == null ? 0 : partner->Size);
        var capacity = other->Machine->MaxLoad(job->Family);
        return Context.PackingReward * 2 * moved * (moved + other->Load - job->Batch->Load) / (capacity * capacity);
    }

    /// <summary>What the batch's own jobs lose when it waits, or lasts longer, for one that joins. For a plain problem.</summary>
    [MethodImpl(Jit.Inline)]
    private double Delay(BatchState* batch, JobState* leaving, JobState* joining)
    {
        var pricer = State.Pricer;
        var end = double.MaxNative(batch->Start, joining->Release) + double.MaxNative(batch->Duration, joining->Duration);
        var delay = pricer.PlainCostOf(batch, end) - batch->Now.Cost
            + pricer.CostOf(joining, end) - pricer.CostOf(joining, batch->End);
        return leaving == null ? delay : delay - pricer.CostOf(leaving, end) + pricer.CostOf(leaving, batch->End);
    }
}
