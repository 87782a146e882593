using System.Numerics;
using System.Runtime.CompilerServices;

namespace Kiln.SingleStage;

// Describing a trial: a new order for part of some machines, new contents for some batches, new holds.
internal sealed unsafe partial class Layout
{
    private readonly Line** touched;
    private readonly BatchState** drafted;
    private readonly BatchState** created;
    private readonly BatchState** held;
    private readonly double* heldBefore;
    private int touchedCount;
    private int draftCount;
    private int createdCount;
    private int heldCount;

    /// <summary>The number of the trial under way.</summary>
    public long Stamp = 1;

    /// <summary>Whether the trial may redraft a few more batches.</summary>
    public bool CanDraft => draftCount < DraftLimit - 4;

    public bool CanCreate => spareCount > 0;

    /// <summary>
    /// Takes the batches at <c>from..to</c> off an untouched line; <see cref="Append(Line*, BatchState*)"/> says what replaces
    /// them.
    /// </summary>
    [MethodImpl(Inline)]
    public void Open(Line* line, int from, int to)
    {
        touched[touchedCount++] = line;
        line->First = line->TrialEnd = from;
        line->Resume = to;
    }

    [MethodImpl(Inline)]
    public static void Append(Line* line, BatchState* batch) => line->Trial[line->TrialEnd++] = batch;

    [MethodImpl(Inline)]
    public static void Append(Line* line, Line* source, int from, int to)
    {
        var end = line->TrialEnd;
        for (var i = from; i < to; i++) line->Trial[end++] = source->Batches[i];
        line->TrialEnd = end;
    }

    /// <summary>Makes sure that the trial times this batch again.</summary>
    [MethodImpl(Inline)]
    public void Cover(BatchState* batch)
    {
        var line = batch->Now.Line;
        if (line == null) return;
        var position = batch->Position;
        if (line->First < 0) Open(line, position, position);
        while (line->First > position)
        {
            line->First--;
            line->Trial[line->First] = line->Batches[line->First];
        }

        while (line->Resume <= position) Append(line, line->Batches[line->Resume++]);
    }

    /// <summary>A new batch, yet to be appended to a line and drafted.</summary>
    [MethodImpl(Inline)]
    public BatchState* Create(int family)
    {
        var batch = created[createdCount++] = spare[--spareCount];
        Empty(batch, family);
        batch->Draft = batch;
        batch->Now.Line = null;
        batch->Now.Cost = batch->Hold = 0;
        batch->Pinned = false;
        return batch;
    }

    /// <summary>Gives the batch new contents, empty so far. A batch that stays empty is removed.</summary>
    [MethodImpl(Hot)]
    public BatchState* Redraft(BatchState* batch)
    {
        if (batch->Draft == batch)
        {
            Cover(batch);
            batch->Draft = Record(recordCount + draftCount);
            drafted[draftCount++] = batch;
        }

        Empty(batch->Draft, batch->Family);
        return batch->Draft;
    }

    /// <summary>
    /// Redrafts the batch with one job less and one more; either may be null. The result must fit some machine.
    /// </summary>
    [MethodImpl(Hot)]
    public BatchState* Redraft(BatchState* batch, JobState* leaving, JobState* joining)
    {
        var draft = Redraft(batch);
        var jobs = JobsOf(batch);
        for (var i = 0; i < batch->Count; i++)
            if (jobs[i] != leaving) Add(draft, jobs[i]);
        if (joining != null) Add(draft, joining);
        return draft;
    }

    /// <summary>Adds a job to a draft. The caller has seen that the load fits some machine, which bounds the lanes.</summary>
    [MethodImpl(Inline)]
    public void Add(BatchState* draft, JobState* job)
    {
        var lane = (double*)(draft + 1) + draft->Count++;
        lane[0] = job->Due;
        lane[stride] = job->Weight;
        ((JobState**)lane)[2 * stride] = job;
        draft->Release = double.MaxNative(draft->Release, job->Release);
        draft->Length = double.MaxNative(draft->Length, job->Length);
        draft->Load += job->Size;
        if (IsPlain) return;
        draft->TimedByMachine |= job->Length == 0;
        draft->Machines &= job->Machines;
        draft->LatestStart = double.MinNative(draft->LatestStart, job->LatestStart);
        draft->Deadline = double.MinNative(draft->Deadline, job->Deadline);
        draft->MaxLength = double.MinNative(draft->MaxLength, job->MaxLength);
        draft->FirstDue = double.MinNative(draft->FirstDue, job->Due);
        draft->Weight += job->Weight;
    }

    /// <summary>Sets the time before which a batch does not start. Call it after the trial's lines are opened.</summary>
    [MethodImpl(Hot)]
    public void Hold(BatchState* batch, double time)
    {
        if (batch->Hold == time || heldCount == recordCount) return;
        Cover(batch);
        held[heldCount] = batch;
        heldBefore[heldCount++] = batch->Hold;
        batch->Hold = time;
    }

    /// <summary>Forgets the trial.</summary>
    [MethodImpl(Inline)]
    public void Discard()
    {
        while (touchedCount > 0) touched[--touchedCount]->First = -1;
        while (draftCount > 0)
        {
            var batch = drafted[--draftCount];
            batch->Draft = batch;
        }

        while (createdCount > 0) spare[spareCount++] = created[--createdCount];
        while (heldCount > 0)
        {
            heldCount--;
            held[heldCount]->Hold = heldBefore[heldCount];
        }

        Stamp++;
    }

    /// <summary>How many more jobs the trial leaves out, and the change in the sum of their urges.</summary>
    [MethodImpl(Hot)]
    public int LeftOut(out double urge)
    {
        var count = 0;
        urge = 0;
        for (var d = 0; d < draftCount; d++)
        {
            var batch = drafted[d];
            count += batch->Count - batch->Draft->Count;
            for (var i = 0; i < batch->Count; i++) urge += JobsOf(batch)[i]->Urge;
            for (var i = 0; i < batch->Draft->Count; i++) urge -= JobsOf(batch->Draft)[i]->Urge;
        }

        return count;
    }

    /// <summary>Puts the trial on the only line in order of first due dates, with the neighbours that it passes.</summary>
    [MethodImpl(Hot)]
    public void SortByDue()
    {
        var line = Lines;
        if (line->First < 0) return;
        var (earliest, latest) = (Never, -Never);
        for (var d = 0; d < draftCount; d++)
        {
            var draft = drafted[d]->Draft;
            if (draft->Count > 0) (earliest, latest) = (Math.Min(earliest, draft->FirstDue), Math.Max(latest, draft->FirstDue));
        }

        while (line->First > 0 && line->Batches[line->First - 1]->FirstDue > earliest) Cover(line->Batches[line->First - 1]);
        while (line->Resume < line->Count && line->Batches[line->Resume]->FirstDue < latest) Cover(line->Batches[line->Resume]);
        for (var i = line->First + 1; i < line->TrialEnd; i++)
        {
            var batch = line->Trial[i];
            var at = i;
            for (; at > line->First && line->Trial[at - 1]->Draft->FirstDue > batch->Draft->FirstDue; at--)
                line->Trial[at] = line->Trial[at - 1];
            line->Trial[at] = batch;
        }
    }

    /// <summary>The trial's change in the sum of its batches' squared fills.</summary>
    [MethodImpl(Hot)]
    public double Packing()
    {
        var change = 0.0;
        for (var d = 0; d < draftCount; d++)
        {
            var batch = drafted[d];
            var room = (batch->Now.Line == null ? Lines : batch->Now.Line)->MaxLoad[batch->Family];
            change += ((batch->Draft->Load * batch->Draft->Load) - (batch->Load * batch->Load))
                / double.MaxNative(room * room, batch->Draft->Load * batch->Draft->Load);
        }

        return change;
    }

    [MethodImpl(Inline)]
    private void Empty(BatchState* batch, int family)
    {
        batch->Release = batch->Length = batch->Load = 0;
        batch->Count = 0;
        batch->Family = family;
        var dues = (double*)(batch + 1);
        for (var lane = 0; lane < stride; lane += Vector<double>.Count) new Vector<double>(Never).Store(dues + lane);
        if (IsPlain) return;
        batch->TimedByMachine = false;
        batch->Machines = ulong.MaxValue;
        batch->LatestStart = batch->Deadline = batch->MaxLength = batch->FirstDue = Never;
        batch->Weight = 0;
    }
}
