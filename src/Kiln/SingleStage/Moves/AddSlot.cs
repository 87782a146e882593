using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Opens a slot for a family shortly before one of its batches, beside or in place of another family's slot.</summary>
internal sealed unsafe class AddSlot(MoveContext context) : Move(context)
{
    private readonly SlotRefill slots = new(context);

    public override bool IsSupported => Traits.RefillsSlots;

    public override double Share => 4;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        if (batch->IsPinned || !Trial.CanCreate) return Proposal.None;
        var seed = Context.AnyJobOf(batch);
        var machine = Context.AnyMachineFor(seed);
        var position = machine->PositionAt(seed->Release + (Rng.NextDouble() * (batch->End - seed->Release)));
        var replaced = position < machine->Count && Rng.Toss() ? machine->Batches[position] : null;
        if (replaced != null && (replaced->Family == batch->Family || !slots.CanDrop(replaced))) return Proposal.None;
        slots.MarkNew(Trial.Insert(machine, position, batch->Family), seed);
        if (replaced != null) slots.Drop(replaced);
        return slots.Refill(SlotRefill.MarginAfterAdding);
    }
}
