using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// On identical machines a plan is one queue, each batch going to the machine that is free first. This moves a batch in the
/// queue, swaps two, or adds or drops a slot. The change spreads over all machines, where on one it would unbalance them.
/// </summary>
internal sealed unsafe class ReorderQueue(MoveContext context) : Move(context)
{
    /// <summary>How often the choice of a batch leans towards the front of the queue, which matters most.</summary>
    private const int FrontPercent = 30;
    private const int NearDistance = 3;
    private const int AddPercent = 12;
    private const int DropPercent = 8;
    private const int SwapPercent = 40;
    private const int RefillPercent = 60;

    private readonly SlotRefill slots = new(context);

    /// <summary>The new order of the batches from the first changed one on.</summary>
    private readonly PointerArray<BatchState> queue = context.State.Arena.Pointers<BatchState>(context.State.JobCount + 2);

    /// <summary>By machine: how many batches stay as they are, and when it is free. See <see cref="Dispatch"/>.</summary>
    private readonly NativeArray<int> kept = context.State.Arena.Array<int>(Region.MachineLimit);
    private readonly NativeArray<double> freeAt = context.State.Arena.Array<double>(Region.MachineLimit);

    public override bool IsSupported =>
        State.Pricer.IsPlain && State.MachineCount > 1 && !State.Instance.Has(Rules.UnequalCapacities | Rules.Dedication);

    public override double Share => 20;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        ref var rng = ref Rng;
        var count = State.BatchCount;
        if (count < 2 || !Trial.CanCreate) return Proposal.None;
        State.SortBatchesByStart();
        var from = rng.Next(count);
        if (rng.Chance(FrontPercent)) from = rng.Next(from + 1);
        var distance = 1 + rng.Next(NearDistance << rng.Geometric());
        var to = rng.Toss() ? from + distance : from - distance;
        if ((uint)to >= (uint)count) return Proposal.None;
        var kind = rng.Next(100);
        if (!Traits.RefillsSlots || kind >= AddPercent + DropPercent) return Reorder(from, to);
        return kind < AddPercent ? Add(Math.Min(from, to), State.Batch(Math.Max(from, to))) : Drop(from);
    }

    /// <summary>Opens a slot for the family of a later batch, before or in place of the batch at this place.</summary>
    [MethodImpl(Jit.Hot)]
    private Proposal Add(int place, BatchState* later)
    {
        var present = State.Batch(place);
        var seed = Context.AnyJobOf(later);
        if (seed->Release > present->End) return Proposal.None;
        var replaces = Rng.Toss() && present->Family != seed->Family && slots.CanDrop(present);
        var slot = Trial.Create(seed->Family);
        queue[0] = slot;
        var length = Enqueue(replaces ? place + 1 : place, 1);
        slots.MarkNew(slot, seed);
        Dispatch(place, length, replaces ? present : null);
        return slots.Refill(SlotRefill.MarginAfterAdding);
    }

    [MethodImpl(Jit.Hot)]
    private Proposal Drop(int place)
    {
        var batch = State.Batch(place);
        if (!slots.CanDrop(batch)) return Proposal.None;
        Dispatch(place, Enqueue(place + 1, 0), batch);
        return slots.Refill(0);
    }

    [MethodImpl(Jit.Inline)]
    private Proposal Reorder(int from, int to)
    {
        var first = Math.Min(from, to);
        var length = Enqueue(first, 0);
        var batch = State.Batch(from);
        BatchState* second = null;
        if (Rng.Chance(SwapPercent))
        {
            second = State.Batch(to);
            queue[from - first] = second;
        }
        else
        {
            var step = to > from ? 1 : -1;
            for (var i = from; i != to; i += step) queue[i - first] = State.Batch(i + step);
        }

        queue[to - first] = batch;
        var refills = Traits.RefillsSlots && Rng.Chance(RefillPercent);
        if (refills)
        {
            slots.Mark(batch);
            if (second != null) slots.Mark(second);
        }

        Dispatch(first, length, null);
        return refills ? slots.Refill(SlotRefill.MarginAfterMoving) : Proposal.Trial;
    }

    /// <summary>Appends the batches from this place on to a queue of this length, and returns its new length.</summary>
    [MethodImpl(Jit.Inline)]
    private int Enqueue(int place, int length)
    {
        var source = State.Batches;
        var target = queue;
        for (var count = State.BatchCount; place < count; place++) target[length++] = source[place];
        return length;
    }

    /// <summary>Replaces the batches from this place on by the queue. One of them may be dropped.</summary>
    [MethodImpl(Jit.Hot)]
    private void Dispatch(int place, int length, BatchState* dropped)
    {
        const int scale = Region.MachineLimit;
        var state = State;
        var machines = state.MachineCount;
        var kept = this.kept;
        var freeAt = this.freeAt;
        for (var m = 0; m < machines; m++) kept[m] = state.Machine(m)->Count;
        for (var i = state.BatchCount - 1; i >= place; i--)
        {
            var batch = state.Batch(i);
            kept[batch->Machine->Index] = batch->Position;
        }

        // Times are scaled, with the machine's index in the low bits, so that finding the first free machine takes no branch.
        for (var m = 0; m < machines; m++)
        {
            var machine = state.Machine(m);
            Trial.Open(machine, kept[m], machine->Count);
            freeAt[m] = (machine->Batches[kept[m] - 1]->End * scale) + m;
        }

        if (dropped != null)
        {
            dropped->Machine->Append(dropped);
            slots.Drop(dropped);
        }

        for (var i = 0; i < length; i++)
        {
            var least = freeAt[0];
            for (var m = 1; m < machines; m++) least = double.MinNative(least, freeAt[m]);

            // Past 2^47 ticks the low bits are lost. Any machine will do then, as the trial is priced exactly.
            var index = Math.Min(machines - 1, (int)(double.ConvertToIntegerNative<long>(least) & (scale - 1)));
            var batch = queue[i];
            freeAt[index] = double.MaxNative(least, (batch->Release * scale) + index) + (batch->Duration * scale);
            state.Machine(index)->Append(batch);
        }
    }
}
