using System.Numerics;
using System.Runtime.CompilerServices;
using static Kiln.SingleStage.Layout;

namespace Kiln.SingleStage;

// Moves that treat a batch as a slot: it moves, appears or goes, and its family's jobs are dealt to the slots again.
// A batch that keeps its jobs fits badly anywhere else, so without this the search freezes early.
internal sealed unsafe partial class Annealer
{
    /// <summary>How many of a family's batches on each side of a changed one may be refilled.</summary>
    private const int Reach = 5;
    private const int MovedLimit = 4;
    private const int PoolLimit = 128;

    /// <summary>
    /// The most that refilling is likely to gain, in units of the scale, after a slot has moved, waited or appeared.
    /// </summary>
    private const double MoveMargin = 5;
    private const double WaitMargin = 6;
    private const double AddMargin = 6;

    private readonly JobState** pool;
    private readonly JobState** ordered;
    private readonly int* keys;
    private readonly int* ranks;
    private readonly BatchState** chain;
    private readonly BatchState** moved;
    private readonly (double Release, double Load)* movedState;
    private int poolCount;
    private int movedCount;
    private bool follows;

    /// <summary>Lets a batch wait for other jobs than it does, or for none.</summary>
    [MethodImpl(Hot)]
    private void Rewait(BatchState* batch)
    {
        if (batch->Pinned) return;
        var family = layout.Families + batch->Family;
        var source = batch->Rank + 1 < family->Count && Chance(50) ? family->Batches[batch->Rank + 1] : batch;
        var release = AnyJobOf(source)->Release;
        if (double.MaxNative(release, batch->Now.Line->Batches[batch->Position - 1]->Now.End) == batch->Now.Start) return;
        layout.Cover(batch);
        Loosen(batch, release);
        Follow(WaitMargin * Scale.Largest);
    }

    /// <summary>Opens a slot for a family shortly before one of its batches, in addition or in place of another slot.</summary>
    [MethodImpl(Hot)]
    private void AddSlot(BatchState* later)
    {
        if (later->Pinned || !layout.CanCreate) return;
        var seed = AnyJobOf(later);
        var line = LineFor(seed);
        var position = PositionAt(line, seed->Release + (rng.NextDouble() * (later->Now.End - seed->Release)));
        var replaced = position < line->Count && Chance(50) ? line->Batches[position] : null;
        if (replaced != null && (replaced->Family == later->Family || !CanDrop(replaced))) return;
        var slot = InsertAt(line, position, later->Family);
        layout.Add(slot, seed);
        slot->Rank = later->Rank;
        Loosen(slot, Chance(50) ? seed->Release : 0);
        if (replaced != null) Drop(replaced);
        Follow(AddMargin * Scale.Largest);
    }

    [MethodImpl(Hot)]
    private void DropSlot(BatchState* batch)
    {
        if (!CanDrop(batch)) return;
        Drop(batch);
        Follow(0);
    }

    [MethodImpl(Inline)]
    private void Drop(BatchState* batch)
    {
        layout.Redraft(batch);
        Loosen(batch, 0);
    }

    [MethodImpl(Hot)]
    private bool CanDrop(BatchState* batch)
    {
        var family = layout.Families + batch->Family;
        var room = -Room(batch);
        for (var rank = Math.Max(0, batch->Rank - 1); rank < family->Count && rank <= batch->Rank + Reach; rank++)
            room += Room(family->Batches[rank]);
        return room >= batch->Load && !batch->Pinned;
    }

    [MethodImpl(Inline)]
    private void Loosen(BatchState* batch) => Loosen(batch, Chance(60) ? 0 : AnyJobOf(batch)->Release);

    /// <summary>Until it is refilled, the batch waits only for this release, and fits any machine of its family.</summary>
    [MethodImpl(Inline)]
    private void Loosen(BatchState* batch, double release)
    {
        if (batch->Pinned) return;
        moved[movedCount] = batch;
        movedState[movedCount++] = (batch->Release, batch->Load);
        batch->Release = release;
        batch->Load = layout.IsPlain ? 1 : batch->Load;
        batch->Moved = true;
    }

    /// <summary>
    /// Times the trial with its loosened slots, refills their families if it comes within the margin, and decides it.
    /// </summary>
    [MethodImpl(Hot)]
    private void Follow(double margin)
    {
        var isPromising = layout.Price() <= allowance + margin;
        for (var i = 0; i < movedCount; i++) (moved[i]->Release, moved[i]->Load) = movedState[i];
        for (var i = 0; i < movedCount && isPromising; i++)
            if (i == 0 || moved[i]->Family != moved[0]->Family) isPromising = Refill(moved[i]);
        while (movedCount > 0) moved[--movedCount]->Moved = false;
        if (isPromising) Decide();
        else layout.Discard();
    }

    /// <summary>
    /// Deals jobs to the slots around a changed one, in order of time, each slot taking those that would lose most by waiting.
    /// </summary>
    [MethodImpl(Hot)]
    private bool Refill(BatchState* changed)
    {
        var family = layout.Families + changed->Family;
        var (isNew, isDropped) = (changed->Now.Line == null, changed->Draft->Count == 0);
        if (isNew) changed->Count = 0;
        var low = Math.Max(0, changed->Rank - Reach);
        var old = family->Batches + low;
        var oldCount = Math.Min(family->Count, changed->Rank + Reach + 1) - low;
        var count = 0;
        for (var i = 0; i < oldCount; i++)
            if (!isDropped || old[i] != changed) Chain(old[i], count++);
        if (isNew) Chain(changed, count++);

        var shift = oldCount - count;
        var (first, last) = (0, count - 1);
        while (first < count && first < oldCount && chain[first] == old[first] && !chain[first]->Moved) first++;
        while (last >= first && last + shift >= 0 && chain[last] == old[last + shift] && !chain[last]->Moved) last--;
        if (first > 0 && !isNew && (isDropped || Chance(50))) first--;

        poolCount = 0;
        var gathered = first;
        for (var k = first; k < count; k++)
        {
            var slot = chain[k];
            var timing = TimingOf(slot);
            if (slot->Pinned) return false;
            if ((k > last && k > first) || k == count - 1)
            {
                while (gathered < oldCount && gathered <= k + shift)
                    if (!Gather(old[gathered++])) return false;
                if (TakesAll(slot, timing->Line)) return true;
                if (k == count - 1) return false;
            }

            while (gathered < oldCount && gathered <= k + 1 + shift)
                if (!Gather(old[gathered++])) return false;
            Fill(slot, timing, TimingOf(chain[k + 1])->End);
        }

        return false;
    }

    [MethodImpl(Inline)]
    private Timing* TimingOf(BatchState* batch) => batch->Stamp == layout.Stamp ? &batch->Tried : &batch->Now;

    [MethodImpl(Inline)]
    private void Chain(BatchState* batch, int at)
    {
        var end = TimingOf(batch)->End;
        for (; at > 0 && TimingOf(chain[at - 1])->End > end; at--) chain[at] = chain[at - 1];
        chain[at] = batch;
    }

    [MethodImpl(Hot)]
    private void Fill(BatchState* slot, Timing* timing, double nextEnd)
    {
        var (start, end) = (timing->Start, timing->End);
        var line = timing->Line;
        var horizon = 2 * Scale.Length;
        var tie = 0.01 * horizon * (layout.Costs.Tardiness + (layout.Costs.LateJob / Scale.Length));
        for (var i = 0; i < poolCount; i++)
        {
            var job = pool[i];
            var urgency = tie * job->Weight * horizon / (horizon + double.MaxNative(0, job->Due - nextEnd));
            SetKey(i, (layout.CostOf(job, nextEnd) - layout.CostOf(job, end) + urgency) * (job->Release <= start ? 1 : 0));
        }

        OrderPool();
        var draft = layout.Redraft(slot);
        var left = 0;
        for (var i = 0; i < poolCount; i++)
        {
            var job = ordered[i];
            if (job->Release <= start && Joins(job, draft, line)) layout.Add(draft, job);
            else pool[left++] = job;
        }

        poolCount = left;
    }

    [MethodImpl(Hot)]
    private bool TakesAll(BatchState* slot, Line* line)
    {
        var (load, own) = (0.0, 0);
        for (var i = 0; i < poolCount; i++)
        {
            load += pool[i]->Size;
            own += pool[i]->Batch == slot ? 1 : 0;
        }

        if (load > line->MaxLoad[slot->Family]) return false;
        if (own == poolCount && own == slot->Count && own > 0) return true;
        var draft = layout.Redraft(slot);
        for (var i = 0; i < poolCount; i++) layout.Add(draft, pool[i]);
        return true;
    }

    [MethodImpl(Inline)]
    private bool Gather(BatchState* batch)
    {
        if (poolCount + batch->Count > PoolLimit) return false;
        var jobs = layout.JobsOf(batch);
        var next = pool + poolCount;
        for (var i = 0; i < batch->Count; i++) next[i] = jobs[i];
        poolCount += batch->Count;
        return true;
    }

    // A float that is not negative sorts like its bits. The index in the lowest ones makes every key differ.
    [MethodImpl(Inline)]
    private void SetKey(int index, double key) =>
        keys[index] = (BitConverter.SingleToInt32Bits((float)key) & ~(PoolLimit - 1)) | index;

    /// <summary>
    /// Sorts the pool into <see cref="ordered"/>, greatest key first, by counting: no branch depends on the keys.
    /// </summary>
    [MethodImpl(Inline)]
    private void OrderPool()
    {
        for (var lane = 0; lane < poolCount; lane += Vector<int>.Count)
        {
            var (own, greater) = (Vector.Load(keys + lane), Vector<int>.Zero);
            for (var i = 0; i < poolCount; i++) greater -= Vector.GreaterThan(new Vector<int>(keys[i]), own);
            greater.Store(ranks + lane);
        }

        for (var i = 0; i < poolCount; i++) ordered[ranks[i]] = pool[i];
    }
}
