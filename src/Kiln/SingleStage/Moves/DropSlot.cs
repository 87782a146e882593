using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Removes a slot, and refills its family's nearby slots with its jobs and theirs.</summary>
internal sealed unsafe class DropSlot(MoveContext context) : Move(context)
{
    private readonly SlotRefill slots = new(context);

    public override bool IsSupported => Traits.RefillsSlots;

    public override double Share => 3;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        if (!slots.CanDrop(batch)) return Proposal.None;
        slots.Drop(batch);
        return slots.Refill(0);
    }
}
