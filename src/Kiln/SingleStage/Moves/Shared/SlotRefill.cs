using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// Treats batches as slots: places in time that any of a family's jobs could fill. After a move has marked the slots that it
/// moves, adds or drops, the family's jobs are handed out to the nearby slots again. A batch that keeps its jobs fits badly
/// anywhere else, so without this the search freezes early.
/// </summary>
internal sealed unsafe class SlotRefill(MoveContext context)
{
    /// <summary>The most that refilling is likely to gain, in units of the largest typical change.</summary>
    public const double MarginAfterMoving = 5;
    public const double MarginAfterWaiting = 6;
    public const double MarginAfterAdding = 6;

    /// <summary>How many of a family's batches on each side of a marked one may be refilled.</summary>
    private const int Neighbours = 5;
    private const int MarkLimit = 4;

    /// <summary>How often a moved slot waits for no job's release.</summary>
    private const int NoWaitPercent = 60;

    /// <summary>Among jobs that lose equally by waiting, those due within about this many mean durations go first.</summary>
    private const double LookAhead = 2;
    private const double TieBreakWeight = 0.01;

    private readonly SearchState state = context.State;
    private readonly Trial trial = context.State.Trial;
    private readonly JobPool pool = new(context.State.Arena);
    private readonly NativeArray<MarkedSlot> marked = context.State.Arena.Array<MarkedSlot>(MarkLimit);

    /// <summary>The family's slots around a marked one, in order of their ends in the trial.</summary>
    private readonly PointerArray<BatchState> slots = context.State.Arena.Pointers<BatchState>((2 * Neighbours) + 2);
    private int markedCount;

    /// <summary>Marks a slot that the trial has moved. It waits for one of its jobs, or for none.</summary>
    [MethodImpl(Jit.Inline)]
    public void Mark(BatchState* slot) => Mark(slot, context.Rng.Chance(NoWaitPercent) ? 0 : context.AnyJobOf(slot)->Release);

    /// <summary>
    /// Marks a slot. Until it is refilled it waits only for this release, and in a plain problem fits any machine.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public void Mark(BatchState* slot, double release)
    {
        if (slot->IsPinned) return;
        marked[markedCount++] = new() { Slot = slot, Release = slot->Release, Load = slot->Load };
        slot->Release = release;
        if (state.Pricer.IsPlain) slot->Load = 1;
        slot->IsMarked = true;
    }

    /// <summary>
    /// Marks a slot that the trial has created. The seed gives it a duration, and a place among its family's batches.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public void MarkNew(BatchState* slot, JobState* seed)
    {
        slot->Add(seed);
        slot->Rank = seed->Batch->Rank;
        Mark(slot, context.Rng.Toss() ? seed->Release : 0);
    }

    /// <summary>Whether the family's nearby batches have room for this one's load.</summary>
    [MethodImpl(Jit.Hot)]
    public bool CanDrop(BatchState* slot)
    {
        var family = state.Family(slot->Family);
        var room = -slot->Room;
        for (var rank = Math.Max(0, slot->Rank - 1); rank < family->Count && rank <= slot->Rank + Neighbours; rank++)
            room += family->Batches[rank]->Room;
        return room >= slot->Load && !slot->IsPinned;
    }

    [MethodImpl(Jit.Inline)]
    public void Drop(BatchState* slot)
    {
        trial.Redraft(slot);
        Mark(slot, 0);
    }

    /// <summary>
    /// Times the trial with its marked slots, and refills their families if it is within the margin of being accepted.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public Proposal Refill(double margin)
    {
        var isPromising = state.Pricer.Price() <= context.Threshold + (margin * context.Typical.Largest);
        for (var i = 0; i < markedCount; i++)
        {
            marked[i].Slot->Release = marked[i].Release;
            marked[i].Slot->Load = marked[i].Load;
        }

        for (var i = 0; i < markedCount && isPromising; i++)
            if (i == 0 || marked[i].Slot->Family != marked[0].Slot->Family) isPromising = RefillAround(marked[i].Slot);
        while (markedCount > 0) marked[--markedCount].Slot->IsMarked = false;
        if (isPromising) return Proposal.Trial;
        trial.Discard();
        return Proposal.None;
    }

    /// <summary>
    /// Fills the slots around a marked one in order of time, each with the jobs that would lose most by waiting for the next.
    /// False where some jobs find no slot.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private bool RefillAround(BatchState* changed)
    {
        var family = state.Family(changed->Family);
        var isNew = changed->Machine == null;
        var isDropped = changed->Draft->Count == 0;

        // A new slot's seed still belongs to its old batch.
        if (isNew) changed->Count = 0;
        var lowestRank = Math.Max(0, changed->Rank - Neighbours);
        var old = family->Batches.From(lowestRank);
        var oldCount = Math.Min(family->Count, changed->Rank + Neighbours + 1) - lowestRank;
        var count = 0;
        for (var i = 0; i < oldCount; i++)
            if (!isDropped || old[i] != changed) InsertSlot(old[i], count++);
        if (isNew) InsertSlot(changed, count++);

        // Only the slots from first to last differ from the old order. Past them, slot k stands where old[k + shift] did.
        var shift = oldCount - count;
        var first = 0;
        var last = count - 1;
        while (first < count && first < oldCount && slots[first] == old[first] && !slots[first]->IsMarked) first++;
        while (last >= first && last + shift >= 0 && slots[last] == old[last + shift] && !slots[last]->IsMarked) last--;
        if (first > 0 && !isNew && (isDropped || context.Rng.Toss())) first--;

        pool.Clear();
        var pooled = first;
        for (var k = first; k < count; k++)
        {
            var slot = slots[k];
            var timing = trial.TimingOf(slot);
            if (slot->IsPinned) return false;

            // Past the changes, stop at the first slot that can take all that is left.
            if ((k > last && k > first) || k == count - 1)
            {
                while (pooled < oldCount && pooled <= k + shift)
                    if (!pool.TryAddAll(old[pooled++])) return false;
                if (TryTakeAll(slot, timing->Machine)) return true;
                if (k == count - 1) return false;
            }

            while (pooled < oldCount && pooled <= k + 1 + shift)
                if (!pool.TryAddAll(old[pooled++])) return false;
            Fill(slot, timing, trial.TimingOf(slots[k + 1])->End);
        }

        return false;
    }

    /// <summary>One step of an insertion sort of <see cref="slots"/>, which holds this many so far.</summary>
    [MethodImpl(Jit.Inline)]
    private void InsertSlot(BatchState* slot, int count)
    {
        var end = trial.TimingOf(slot)->End;
        var at = count;
        for (; at > 0 && trial.TimingOf(slots[at - 1])->End > end; at--) slots[at] = slots[at - 1];
        slots[at] = slot;
    }

    /// <summary>Fills the slot from the pool, and leaves the other jobs there.</summary>
    [MethodImpl(Jit.Hot)]
    private void Fill(BatchState* slot, Timing* timing, double nextEnd)
    {
        var pool = this.pool;
        var pricer = state.Pricer;
        var start = timing->Start;
        var end = timing->End;
        var machine = timing->Machine;
        var horizon = LookAhead * context.Typical.Duration;
        var tieBreak = TieBreakWeight * horizon
            * (state.Costs.Rates.Tardiness + (state.Costs.Rates.LateJob / context.Typical.Duration));
        var count = pool.Count;
        for (var i = 0; i < count; i++)
        {
            var job = pool[i];
            var urgency = tieBreak * job->Weight * horizon / (horizon + double.MaxNative(0, job->Due - nextEnd));
            var loss = pricer.CostOf(job, nextEnd) - pricer.CostOf(job, end);
            pool.SetPriority(i, (loss + urgency) * (job->Release <= start ? 1 : 0));
        }

        pool.Sort();
        pool.Clear();
        var draft = trial.Redraft(slot);
        for (var i = 0; i < count; i++)
        {
            var job = pool.Sorted(i);
            if (job->Release <= start && state.Gate.MayJoin(job, draft, machine)) draft->Add(job);
            else pool.Add(job);
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool TryTakeAll(BatchState* slot, MachineSequence* machine)
    {
        var pool = this.pool;
        var load = 0.0;
        var own = 0;
        for (var i = 0; i < pool.Count; i++)
        {
            load += pool[i]->Size;
            own += pool[i]->Batch == slot ? 1 : 0;
        }

        if (load > machine->MaxLoad(slot->Family) || pool.Count > state.MostJobs) return false;
        if (own == pool.Count && own == slot->Count && own > 0) return true;
        var draft = trial.Redraft(slot);
        for (var i = 0; i < pool.Count; i++) draft->Add(pool[i]);
        return true;
    }

    /// <summary>A marked slot, with its true release and load.</summary>
    private struct MarkedSlot
    {
        public BatchState* Slot;
        public double Release;
        public double Load;
    }
}
