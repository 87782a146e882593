using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>A move that changes the order of batches, or their machines. Their starts and their jobs may then follow.</summary>
internal abstract unsafe class ReorderingMove(MoveContext context) : Move(context)
{
    /// <summary>How often one batch moves alone, and not a run of them.</summary>
    protected const int SingleBatchPercent = 70;

    /// <summary>How often a batch goes anywhere on its machine, and not nearby. A lone job belongs far away more often.</summary>
    private const int FarBatchPercent = 15;
    private const int FarLoneJobPercent = 60;
    private const int RefillPercent = 35;

    private readonly StartTimes starts = new(context);
    private readonly SlotRefill slots = new(context);

    protected int FarPercent { get; } = context.State.MostJobs > 1 ? FarBatchPercent : FarLoneJobPercent;

    /// <summary>Completes a trial that has reordered one or two machines. The one or two batches given have moved most.</summary>
    [MethodImpl(Jit.Hot)]
    protected Proposal Complete(
        BatchState* batch, BatchState* secondBatch, MachineSequence* machine, MachineSequence* secondMachine)
    {
        if (Traits.ChoosesStarts)
        {
            starts.Reassign(machine);
            if (secondMachine != null) starts.Reassign(secondMachine);
        }

        if (!Traits.RefillsSlots || !Rng.Chance(RefillPercent)) return Proposal.Trial;
        slots.Mark(batch);
        if (secondBatch != null) slots.Mark(secondBatch);
        return slots.Refill(SlotRefill.MarginAfterMoving);
    }
}
