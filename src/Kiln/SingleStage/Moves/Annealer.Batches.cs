using System.Runtime.CompilerServices;
using static Kiln.SingleStage.Layout;

namespace Kiln.SingleStage;

// Moves that change the order of batches, or their machines.
internal sealed unsafe partial class Annealer
{
    /// <summary>A lone job is more often right far from where it is than a full batch is.</summary>
    private int FarPercent => layout.MostJobs == 1 ? 60 : 15;

    /// <summary>Moves a short run of batches to another place on its machine.</summary>
    [MethodImpl(Hot)]
    private void Relocate(BatchState* batch)
    {
        var line = batch->Now.Line;
        var from = batch->Position;
        var length = Chance(70) ? 1 : Math.Min(2 + Few(), line->Count - from);
        if (line->Count <= length) return;
        var to = Near(from, line->Count - length + 1, FarPercent);
        if (to < from)
        {
            layout.Open(line, to, from + length);
            Append(line, line, from, from + length);
            Append(line, line, to, from);
            Finish(batch, line->Batches[from - 1], line, null);
        }
        else
        {
            layout.Open(line, from, to + length);
            Append(line, line, from + length, to + length);
            Append(line, line, from, from + length);
            Finish(batch, line->Batches[from + length], line, null);
        }
    }

    /// <summary>Swaps two batches of one machine.</summary>
    [MethodImpl(Hot)]
    private void Swap(BatchState* batch)
    {
        var line = batch->Now.Line;
        if (line->Count < 2) return;
        var other = line->Batches[Near(batch->Position, line->Count, FarPercent)];
        var (first, last) = (Math.Min(batch->Position, other->Position), Math.Max(batch->Position, other->Position));
        layout.Open(line, first, last + 1);
        Append(line, line->Batches[last]);
        Append(line, line, first + 1, last);
        Append(line, line->Batches[first]);
        Finish(batch, other, line, null);
    }

    /// <summary>Exchanges runs of batches between two machines: of like length, of any length, or all that remain.</summary>
    [MethodImpl(Hot)]
    private void Exchange(BatchState* batch)
    {
        var one = batch->Now.Line;
        var index = rng.Next(layout.LineCount - 1);
        var other = layout.Lines + index + (index >= one->Index ? 1 : 0);
        if (other->MaxLoad[batch->Family] == 0) return;
        var from = batch->Position;
        var to = Math.Min(one->Count, from + (Chance(70) ? 1 : 2 + Few()));
        var otherFrom = Chance(20) ? rng.Next(other->Count + 1)
            : Math.Clamp(PositionAt(other, batch->Now.Start) + rng.Next(2) + (Few() * ((rng.Next(2) * 2) - 1)), 0, other->Count);
        var otherFree = other->Batches[otherFrom - 1]->Now.End;
        var work = one->Batches[to - 1]->Now.End - batch->Now.Start;
        var otherTo = otherFrom;
        var kind = rng.Next(100);
        if (kind < 8)
        {
            (to, otherTo) = (one->Count, other->Count);
        }
        else if (kind < 58)
        {
            while (otherTo < other->Count
                && other->Batches[otherTo]->Now.End - (0.5 * other->Batches[otherTo]->Length) <= otherFree + work) otherTo++;
        }
        else
        {
            otherTo = Math.Min(other->Count, otherFrom + Few());
        }

        layout.Open(one, from, to);
        layout.Open(other, otherFrom, otherTo);
        Append(one, other, otherFrom, otherTo);
        Append(other, one, from, to);
        Finish(batch, otherTo > otherFrom ? other->Batches[otherFrom] : null, one, other);
    }

    /// <summary>Decides a trial that has reordered one or two lines; the named batches have moved most.</summary>
    [MethodImpl(Hot)]
    private void Finish(BatchState* batch, BatchState* second, Line* line, Line* secondLine)
    {
        if (usesHolds)
        {
            Anchor(line);
            if (secondLine != null) Anchor(secondLine);
        }

        if (follows && Chance(35))
        {
            Loosen(batch);
            if (second != null) Loosen(second);
            Follow(MoveMargin * Scale.Largest);
        }
        else
        {
            Decide();
        }
    }
}
