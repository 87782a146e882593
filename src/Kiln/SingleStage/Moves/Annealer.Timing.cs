using System.Runtime.CompilerServices;
using static Kiln.SingleStage.Layout;

namespace Kiln.SingleStage;

// Moves for when the earliest start is not the best: under a tariff, or where batches should stay as they were planned.
internal sealed unsafe partial class Annealer
{
    private bool usesHolds;

    /// <summary>Pushes each machine's batches earlier, as far as they must go to end by this time and as they can.</summary>
    public void EndBy(double time)
    {
        for (var line = layout.Lines; line < layout.Lines + layout.LineCount; line++)
        {
            PushBack(line, line->Count - 1, time);
            allowance = double.MaxValue;
            Decide();
        }
    }

    /// <summary>Gives a reordered stretch new holds: it begins when it did before, or ends when it did before.</summary>
    [MethodImpl(Hot)]
    private void Anchor(Line* line)
    {
        var (first, end) = (line->First, line->TrialEnd);
        if (layout.Costs.Energy == 0)
        {
            for (var i = first; i < end; i++) layout.Hold(line->Trial[i], 0);
            return;
        }

        var choice = rng.Next(8);
        if (choice == 0 && line->Resume < line->Count) layout.Hold(line->Batches[line->Resume], 0);
        if (first == end) return;
        if (choice >= 5)
        {
            var time = line->Resume < line->Count ? line->Batches[line->Resume]->Now.Start
                : line->Batches[line->Count - 1]->Now.End;
            if (line->Resume > first && choice > 5) time = line->Batches[line->Resume - 1]->Now.End;
            for (var i = end - 1; i >= first; i--) layout.Hold(line->Trial[i], time -= LengthOn(line->Trial[i], line));
            PushBack(line, first - 1, time);
            return;
        }

        // Each batch takes over the start of the one whose place it takes, where that had waited.
        var anchors = line->Resume - first;
        for (var i = first; i < end; i++)
        {
            var old = i - first < anchors ? line->Batches[i] : null;
            var waited = old != null && (i == first || choice > 2) && choice > 0
                && old->Now.Start > line->Batches[i - 1]->Now.End;
            layout.Hold(line->Trial[i], waited ? old->Now.Start : 0);
        }
    }

    /// <summary>Moves the batch at this position, and those before it, earlier as far as they must to end by this time.</summary>
    [MethodImpl(Hot)]
    private void PushBack(Line* line, int position, double time)
    {
        for (; position >= 0 && line->Batches[position]->Now.End > time; position--)
        {
            var batch = line->Batches[position];
            time -= batch->Now.End - batch->Now.Start;
            layout.Hold(batch, time);
            time -= layout.SetupTime(line->Batches[position - 1]->Family, batch->Family);
        }
    }

    /// <summary>A start near this time at which a batch of this length begins or ends with a price, or just near it.</summary>
    [MethodImpl(Hot)]
    private double StartNear(double time, double length)
    {
        var step = (double)layout.Instance.Step;
        var choice = rng.Next(3);
        var change = choice == 2 ? Never
            : layout.Instance.Prices!.NextChange((long)(time - (length * (1 - choice)) + (length * (rng.NextDouble() - 0.5))));
        return double.MaxNative(0, change < Never ? change - (choice * length) : Math.Round(time / step) * step);
    }

    /// <summary>Shifts a few batches in time, pushing their neighbours along.</summary>
    [MethodImpl(Hot)]
    private void Shift(BatchState* batch)
    {
        var line = batch->Now.Line;
        var length = batch->Now.End - batch->Now.Start;
        var start = rng.Next(4) switch
        {
            0 => double.MaxNative(batch->Release, line->Batches[batch->Position - 1]->Now.End),
            1 => batch->Now.Start + (layout.Instance.Step * (1 + Few()) * ((rng.Next(2) * 2) - 1)),
            _ => StartNear(batch->Now.Start + ((rng.NextDouble() - 0.5) * length * (2 << Few())), length),
        };
        var shift = start - batch->Now.Start;
        if (shift == 0 || start < batch->Release) return;
        var end = Math.Min(line->Count, batch->Position + (Chance(25) ? line->Count : 1 + Few()));
        for (var i = batch->Position; i < end; i++) layout.Hold(line->Batches[i], line->Batches[i]->Now.Start + shift);
        PushBack(line, batch->Position - 1, start - layout.SetupTime(line->Batches[batch->Position - 1]->Family, batch->Family));
        Decide();
    }

    /// <summary>
    /// Moves a batch to any time on any of its machines, or swaps it with the batch there. All others stay, unless pushed.
    /// </summary>
    [MethodImpl(Hot)]
    private void Reschedule(BatchState* batch)
    {
        var from = batch->Now.Line;
        var line = LineFor(AnyJobOf(batch));
        var length = LengthOn(batch, line);
        var latest = double.MinNative(layout.Costs.EndLimit - length,
            double.MaxNative(from->Now.End, line->Now.End) + (length * (1 << Few())));
        var start = StartNear(Chance(30) ? batch->Now.Start
            : batch->Release + (rng.NextDouble() * (latest - batch->Release)), length);
        var position = PositionAt(line, start + (length / 2));
        var partner = position < line->Count && line->Batches[position]->Now.Start < start + length && Chance(70)
            ? line->Batches[position] : null;
        if (partner == batch) return;
        if (partner != null) start = Chance(50) ? partner->Now.Start : partner->Now.End - length;
        else if (position < line->Count && Chance(70))
            start = double.MinNative(start, line->Batches[position]->Now.Start - length);
        if (start < batch->Release) return;

        var (at, resume) = (batch->Position, position + (partner == null ? 0 : 1));
        if (line == from)
        {
            var (first, end) = (Math.Min(at, position), Math.Max(at + 1, resume));
            layout.Open(line, first, end);
            for (var i = first; i <= end; i++)
            {
                if (i == position) Append(line, batch);
                if (i == at && partner != null) Append(line, partner);
                if (i < end && i != at && line->Batches[i] != partner) Append(line, line->Batches[i]);
            }
        }
        else
        {
            layout.Open(from, at, at + 1);
            layout.Open(line, position, resume);
            Append(line, batch);
            if (partner != null) Append(from, partner);
        }

        if (Chance(60)) PushBack(line, position - 1, start);
        layout.Hold(batch, start);
        if (partner != null)
        {
            var back = Chance(50) ? batch->Now.Start : batch->Now.End - LengthOn(partner, from);
            if (line != from) PushBack(from, at - 1, back);
            layout.Hold(partner, back);
        }

        Decide();
    }

    /// <summary>
    /// Sends a batch, or all that remain on its machine, to where the previous plan had one of its jobs; or lets it start early
    /// again.
    /// </summary>
    [MethodImpl(Hot)]
    private void GoHome(BatchState* batch)
    {
        var job = AnyJobOf(batch);
        var from = batch->Now.Line;
        if (job->HomeStart < 0 || job->HomeStart >= Never || job->HomeMachine < 0 || Chance(20))
        {
            layout.Hold(batch, 0);
            Decide();
            return;
        }

        var line = layout.Lines + job->HomeMachine;
        if (line != from)
        {
            var position = PositionAt(line, job->HomeStart);
            var (to, otherTo) = Chance(50) ? (from->Count, line->Count)
                : (batch->Position + 1, Math.Min(line->Count, position + rng.Next(2)));
            layout.Open(from, batch->Position, to);
            layout.Open(line, position, otherTo);
            Append(line, from, batch->Position, to);
            Append(from, line, position, otherTo);
        }

        layout.Hold(batch, job->HomeStart);
        Decide();
    }
}
