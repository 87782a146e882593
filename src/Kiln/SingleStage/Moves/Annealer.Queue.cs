using System.Runtime.CompilerServices;
using static Kiln.SingleStage.Layout;

namespace Kiln.SingleStage;

// On identical machines a plan is one queue, each batch going to the machine that is free first.
// A change to the queue spreads over all machines, where the same change on one machine would unbalance them.
internal sealed unsafe partial class Annealer
{
    private readonly BatchState** queue;

    /// <summary>Adds a slot to the queue, drops one, moves one, or swaps two.</summary>
    [MethodImpl(Hot)]
    private void Requeue()
    {
        var count = layout.BatchCount;
        if (count < 2 || !layout.CanCreate) return;
        layout.SortBatches();
        var all = layout.Batches;
        var from = rng.Next(count);
        if (Chance(30)) from = rng.Next(from + 1);
        var batch = all[from];
        var distance = 1 + rng.Next(3 << Few());
        var to = Chance(50) ? from + distance : from - distance;
        if ((uint)to >= (uint)count) return;
        var first = Math.Min(from, to);
        var length = count - first;
        for (var i = 0; i < length; i++) queue[i] = all[first + i];
        var kind = rng.Next(100);
        if (follows && kind < 12)
        {
            var seed = AnyJobOf(all[first + distance]);
            if (seed->Release > all[first]->Now.End) return;
            var isReplaced = Chance(50) && all[first]->Family != seed->Family && CanDrop(all[first]);
            var slot = layout.Create(seed->Family);
            layout.Add(slot, seed);
            slot->Rank = seed->Batch->Rank;
            if (!isReplaced)
            {
                for (var i = length++; i > 0; i--) queue[i] = queue[i - 1];
            }

            queue[0] = slot;
            Loosen(slot, Chance(50) ? seed->Release : 0);
            Deal(first, length, isReplaced ? all[first] : null);
            Follow(AddMargin * Scale.Largest);
            return;
        }

        if (follows && kind < 20)
        {
            if (!CanDrop(batch)) return;
            length = count - from - 1;
            for (var i = 0; i < length; i++) queue[i] = all[from + 1 + i];
            Deal(from, length, batch);
            Follow(0);
            return;
        }

        BatchState* second = null;
        if (Chance(40))
        {
            queue[from - first] = second = all[to];
        }
        else
        {
            var step = to > from ? 1 : -1;
            for (var i = from; i != to; i += step) queue[i - first] = all[i + step];
        }

        queue[to - first] = batch;
        if (follows && Chance(60))
        {
            Loosen(batch);
            if (second != null) Loosen(second);
            Deal(first, length, null);
            Follow(MoveMargin * Scale.Largest);
            return;
        }

        Deal(first, length, null);
        Decide();
    }

    /// <summary>Replaces the batches from this one on, in order of start, by the queue. One of them may be dropped.</summary>
    [MethodImpl(Hot)]
    [SkipLocalsInit]
    private void Deal(int first, int length, BatchState* dropped)
    {
        var lines = layout.LineCount;
        var all = layout.Batches;
        var kept = stackalloc int[Region.MachineLimit];
        var times = stackalloc double[Region.MachineLimit];
        for (var m = 0; m < lines; m++) kept[m] = layout.Lines[m].Count;
        for (var i = layout.BatchCount - 1; i >= first; i--) kept[all[i]->Now.Line->Index] = all[i]->Position;

        // A line's index rides in the low bits of its time, so that finding the first free one takes no branch.
        for (var m = 0; m < lines; m++)
        {
            var line = layout.Lines + m;
            layout.Open(line, kept[m], line->Count);
            times[m] = (line->Batches[kept[m] - 1]->Now.End * 64) + m;
        }

        if (dropped != null)
        {
            Append(dropped->Now.Line, dropped);
            Drop(dropped);
        }

        for (var i = 0; i < length; i++)
        {
            var least = times[0];
            for (var m = 1; m < lines; m++) least = double.MinNative(least, times[m]);

            // Past 2^47 ticks the low bits are lost. Any line will do then, as the trial is priced exactly.
            var index = Math.Min(lines - 1, (int)(double.ConvertToIntegerNative<long>(least) & 63));
            var batch = queue[i];
            times[index] = double.MaxNative(least, (batch->Release * 64) + index) + (batch->Length * 64);
            Append(layout.Lines + index, batch);
        }
    }
}
