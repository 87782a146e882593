using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Swaps two batches of one machine.</summary>
internal sealed unsafe class SwapBatches(MoveContext context) : ReorderingMove(context)
{
    /// <summary>Always, so that every problem has at least one move.</summary>
    public override bool IsSupported => true;

    public override double Share => !Traits.OrderMatters ? 1 : Traits.SharesBatches ? 6 : 12;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        var machine = batch->Machine;
        if (machine->Count < 2) return Proposal.None;
        var other = machine->Batches[Rng.Near(batch->Position, machine->Count, FarPercent)];
        var first = Math.Min(batch->Position, other->Position);
        var last = Math.Max(batch->Position, other->Position);
        Trial.Open(machine, first, last + 1);
        machine->Append(machine->Batches[last]);
        machine->Append(machine, first + 1, last);
        machine->Append(machine->Batches[first]);
        return Complete(batch, other, machine, null);
    }
}
