using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Exchanges runs of batches between two machines. The second run may be empty.</summary>
internal sealed unsafe class CrossExchange(MoveContext context) : ReorderingMove(context)
{
    /// <summary>How often the second run begins anywhere, and not at about the same time.</summary>
    private const int AnywherePercent = 20;

    /// <summary>How often the runs are all that remains of both machines, and how often they take about the same time.</summary>
    private const int TailsPercent = 8;
    private const int EqualWorkPercent = 50;

    public override bool IsSupported => State.MachineCount > 1;

    public override double Share => 25;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        ref var rng = ref Rng;
        var one = batch->Machine;
        var index = rng.Next(State.MachineCount - 1);
        var other = State.Machine(index + (index >= one->Index ? 1 : 0));
        if (other->MaxLoad(batch->Family) == 0) return Proposal.None;
        var from = batch->Position;
        var to = Math.Min(one->Count, from + (rng.Chance(SingleBatchPercent) ? 1 : 2 + rng.Geometric()));
        var otherFrom = rng.Chance(AnywherePercent) ? rng.Next(other->Count + 1)
            : Math.Clamp(other->PositionAt(batch->Start) + rng.Next(2) + (rng.Geometric() * rng.Sign()), 0, other->Count);
        int otherTo;
        var kind = rng.Next(100);
        if (kind < TailsPercent)
        {
            to = one->Count;
            otherTo = other->Count;
        }
        else if (kind < TailsPercent + EqualWorkPercent)
        {
            otherTo = EndOfRun(other, otherFrom, one->Batches[to - 1]->End - batch->Start);
        }
        else
        {
            otherTo = Math.Min(other->Count, otherFrom + rng.Geometric());
        }

        Trial.Open(one, from, to);
        Trial.Open(other, otherFrom, otherTo);
        one->Append(other, otherFrom, otherTo);
        other->Append(one, from, to);
        return Complete(batch, otherTo > otherFrom ? other->Batches[otherFrom] : null, one, other);
    }

    /// <summary>The position after the run that takes about this long: its last batch is at least half done by then.</summary>
    [MethodImpl(Jit.Inline)]
    private static int EndOfRun(MachineSequence* machine, int from, double time)
    {
        var until = machine->Batches[from - 1]->End + time;
        var to = from;
        while (to < machine->Count && machine->Batches[to]->End - (0.5 * machine->Batches[to]->Duration) <= until) to++;
        return to;
    }
}
