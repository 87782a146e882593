using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Lets a slot wait for the release of another job than it does now, and refills its family's slots.</summary>
internal sealed unsafe class ChangeWait(MoveContext context) : Move(context)
{
    private readonly SlotRefill slots = new(context);

    public override bool IsSupported => Traits.RefillsSlots && State.Instance.Has(Rules.Releases);

    public override double Share => 4;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        if (batch->IsPinned) return Proposal.None;

        // A job of the family's next batch makes the slot wait longer; one of its own, less long.
        var family = State.Family(batch->Family);
        var source = batch->Rank + 1 < family->Count && Rng.Toss() ? family->Batches[batch->Rank + 1] : batch;
        var release = Context.AnyJobOf(source)->Release;
        if (double.MaxNative(release, batch->Previous->End) == batch->Start) return Proposal.None;
        Trial.Include(batch);
        slots.Mark(batch, release);
        return slots.Refill(SlotRefill.MarginAfterWaiting);
    }
}
