using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// Moves a batch to any time on any of its machines, or swaps it with the batch there. Others stay, unless pushed.
/// </summary>
internal sealed unsafe class RescheduleBatch(MoveContext context) : Move(context)
{
    /// <summary>How often the new start is near the present one.</summary>
    private const int SameTimePercent = 30;

    /// <summary>Where a batch is in the way: how often the two swap, and else how often the moved one ends before it.</summary>
    private const int SwapPercent = 70;
    private const int EndBeforePercent = 70;

    /// <summary>How often the batches before the new place start earlier to make way.</summary>
    private const int PushPercent = 60;

    private readonly StartTimes starts = new(context);

    public override bool IsSupported => State.Costs.HasTariff;

    public override double Share => 70;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        ref var rng = ref Rng;
        var source = batch->Machine;
        var target = Context.AnyMachineFor(Context.AnyJobOf(batch));
        var duration = target->DurationOf(batch);
        var latest = double.MinNative(State.Costs.EndLimit - duration,
            double.MaxNative(source->Now.End, target->Now.End) + (duration * (1 << rng.Geometric())));
        var time = rng.Chance(SameTimePercent) ? batch->Start : batch->Release + (rng.NextDouble() * (latest - batch->Release));
        var start = starts.Near(time, duration);
        var position = target->PositionAt(start + (duration / 2));
        var next = position < target->Count ? target->Batches[position] : null;
        var partner = next != null && next->Start < start + duration && rng.Chance(SwapPercent) ? next : null;
        if (partner == batch) return Proposal.None;
        if (partner != null) start = rng.Toss() ? partner->Start : partner->End - duration;
        else if (next != null && rng.Chance(EndBeforePercent)) start = double.MinNative(start, next->Start - duration);
        if (start < batch->Release) return Proposal.None;

        Reorder(batch, target, position, partner);
        if (rng.Chance(PushPercent)) starts.PushEarlier(target, position - 1, start);
        Trial.SetNotBefore(batch, start);
        if (partner == null) return Proposal.Trial;

        var partnerStart = rng.Toss() ? batch->Start : batch->End - source->DurationOf(partner);
        if (target != source) starts.PushEarlier(source, batch->Position - 1, partnerStart);
        Trial.SetNotBefore(partner, partnerStart);
        return Proposal.Trial;
    }

    /// <summary>Puts the batch at this position, and the partner, if any, where the batch was.</summary>
    [MethodImpl(Jit.Inline)]
    private void Reorder(BatchState* batch, MachineSequence* target, int position, BatchState* partner)
    {
        var source = batch->Machine;
        var at = batch->Position;
        var resume = position + (partner == null ? 0 : 1);
        if (target != source)
        {
            Trial.Open(source, at, at + 1);
            Trial.Open(target, position, resume);
            target->Append(batch);
            if (partner != null) source->Append(partner);
            return;
        }

        var first = Math.Min(at, position);
        var end = Math.Max(at + 1, resume);
        Trial.Open(target, first, end);
        for (var i = first; i <= end; i++)
        {
            if (i == position) target->Append(batch);
            if (i == at && partner != null) target->Append(partner);
            if (i < end && i != at && target->Batches[i] != partner) target->Append(target->Batches[i]);
        }
    }
}
