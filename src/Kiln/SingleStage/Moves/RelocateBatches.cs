using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Moves a batch, or a short run of batches, to another place on its machine.</summary>
internal sealed unsafe class RelocateBatches(MoveContext context) : ReorderingMove(context)
{
    public override bool IsSupported => Traits.OrderMatters;

    public override double Share => 7;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        var machine = batch->Machine;
        var from = batch->Position;
        var length = Rng.Chance(SingleBatchPercent) ? 1 : Math.Min(2 + Rng.Geometric(), machine->Count - from);
        if (machine->Count <= length) return Proposal.None;
        var to = Rng.Near(from, machine->Count - length + 1, FarPercent);
        if (to < from)
        {
            Trial.Open(machine, to, from + length);
            machine->Append(machine, from, from + length);
            machine->Append(machine, to, from);
            return Complete(batch, machine->Batches[from - 1], machine, null);
        }

        Trial.Open(machine, from, to + length);
        machine->Append(machine, from + length, to + length);
        machine->Append(machine, from, from + length);
        return Complete(batch, machine->Batches[from + length], machine, null);
    }
}
