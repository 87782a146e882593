using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// A change that a move proposes: a new order for a part of some machines, new contents for some batches, and new earliest
/// starts. It is described beside the state, and then committed or discarded. There is one trial at a time.
/// </summary>
internal sealed unsafe class Trial
{
    private const int DraftLimit = 48;

    /// <summary>The drafts that a move may make without asking <see cref="CanRedraft"/>.</summary>
    private const int DraftReserve = 4;

    private readonly BatchRecords records;
    private readonly MachineSequence* firstMachine;
    private readonly PointerArray<MachineSequence> opened;
    private readonly PointerArray<BatchState> drafts;
    private readonly PointerArray<BatchState> redrafted;
    private readonly PointerArray<BatchState> created;
    private readonly NativeArray<ChangedStart> changedStarts;
    private int changedStartCount;

    public Trial(Arena arena, BatchRecords records, NativeArray<MachineSequence> machines, int machineCount)
    {
        this.records = records;
        firstMachine = machines.At(0);
        opened = arena.Pointers<MachineSequence>(machineCount);
        drafts = records.Allocate(DraftLimit);
        redrafted = arena.Pointers<BatchState>(DraftLimit);
        created = arena.Pointers<BatchState>(DraftLimit);
        changedStarts = arena.Array<ChangedStart>(records.Capacity);
    }

    /// <summary>Each trial has a number of its own.</summary>
    public long Number { get; private set; } = 1;

    public int OpenedCount { get; private set; }

    public int RedraftedCount { get; private set; }

    public int CreatedCount { get; private set; }

    public bool CanRedraft => RedraftedCount < DraftLimit - DraftReserve;

    public bool CanCreate => records.HasFree;

    [MethodImpl(Jit.Inline)]
    public MachineSequence* Opened(int index) => opened[index];

    [MethodImpl(Jit.Inline)]
    public BatchState* Redrafted(int index) => redrafted[index];

    [MethodImpl(Jit.Inline)]
    public BatchState* Created(int index) => created[index];

    /// <summary>The batch's timing as the trial was last priced.</summary>
    [MethodImpl(Jit.Inline)]
    public Timing* TimingOf(BatchState* batch) => batch->TrialNumber == Number ? &batch->Tried : &batch->Now;

    /// <summary>
    /// Takes the batches at <c>from..to</c> off a machine that is not open yet.
    /// <see cref="MachineSequence.Append(BatchState*)"/> then says what replaces them.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public void Open(MachineSequence* machine, int from, int to)
    {
        Guard.InRange(machine->TrialFrom, -1, 0);
        Guard.InRange(from, 0, to + 1);
        Guard.InRange(to, 0, machine->Count + 1);
        opened[OpenedCount++] = machine;
        machine->TrialFrom = machine->TrialTo = from;
        machine->ResumeAt = to;
    }

    /// <summary>Widens the trial so that it times this batch again.</summary>
    [MethodImpl(Jit.Inline)]
    public void Include(BatchState* batch)
    {
        var machine = batch->Machine;
        if (machine == null) return;
        var position = batch->Position;
        if (!machine->IsOpen) Open(machine, position, position);
        while (machine->TrialFrom > position)
        {
            machine->TrialFrom--;
            machine->TrialBatches[machine->TrialFrom] = machine->Batches[machine->TrialFrom];
        }

        while (machine->ResumeAt <= position) machine->Append(machine->Batches[machine->ResumeAt++]);
    }

    /// <summary>A new batch, yet to be appended to a machine and redrafted. Ask <see cref="CanCreate"/> first.</summary>
    [MethodImpl(Jit.Inline)]
    public BatchState* Create(int family) => created[CreatedCount++] = records.Take(family);

    /// <summary>A new batch at this position of a machine that is not open yet.</summary>
    [MethodImpl(Jit.Inline)]
    public BatchState* Insert(MachineSequence* machine, int position, int family)
    {
        var batch = Create(family);
        Open(machine, position, position);
        machine->Append(batch);
        return batch;
    }

    /// <summary>Gives the batch new contents, and returns them: empty so far. A batch that stays empty is removed.</summary>
    [MethodImpl(Jit.Hot)]
    public BatchState* Redraft(BatchState* batch)
    {
        if (!batch->IsRedrafted)
        {
            Include(batch);
            batch->Draft = drafts[RedraftedCount];
            redrafted[RedraftedCount++] = batch;
        }

        var draft = batch->Draft;
        draft->IsPlain = batch->IsPlain;
        draft->Clear(batch->Family);
        return draft;
    }

    /// <summary>Redrafts the batch with one job less and one more; either may be null. The batch must have room.</summary>
    [MethodImpl(Jit.Hot)]
    public BatchState* Redraft(BatchState* batch, JobState* leaving, JobState* joining)
    {
        var draft = Redraft(batch);
        var jobs = batch->Jobs;
        for (var i = 0; i < batch->Count; i++)
            if (jobs[i] != leaving) draft->Add(jobs[i]);
        if (joining != null) draft->Add(joining);
        return draft;
    }

    /// <summary>Sets the time before which a batch does not start. Call it after the trial's machines are opened.</summary>
    [MethodImpl(Jit.Hot)]
    public void SetNotBefore(BatchState* batch, double time)
    {
        if (batch->NotBefore == time || changedStartCount == records.Capacity) return;
        Include(batch);
        changedStarts[changedStartCount++] = new() { Batch = batch, NotBefore = batch->NotBefore };
        batch->NotBefore = time;
    }

    [MethodImpl(Jit.Inline)]
    public void Discard()
    {
        while (CreatedCount > 0) records.Free(created[--CreatedCount]);
        while (changedStartCount > 0)
        {
            var change = changedStarts.At(--changedStartCount);
            change->Batch->NotBefore = change->NotBefore;
        }

        Close();
    }

    /// <summary>Ends a trial that the state has taken over.</summary>
    [MethodImpl(Jit.Inline)]
    public void Close()
    {
        for (var i = 0; i < OpenedCount; i++) opened[i]->TrialFrom = -1;
        for (var i = 0; i < RedraftedCount; i++)
        {
            var batch = redrafted[i];
            batch->Draft = batch;
        }

        OpenedCount = RedraftedCount = CreatedCount = changedStartCount = 0;
        Number++;
    }

    /// <summary>How many more jobs the trial leaves out, and the change in the sum of their penalties.</summary>
    [MethodImpl(Jit.Hot)]
    public int LeftOut(out double penalty)
    {
        var count = 0;
        penalty = 0;
        for (var d = 0; d < RedraftedCount; d++)
        {
            var batch = redrafted[d];
            count += batch->Count - batch->Draft->Count;
            for (var i = 0; i < batch->Count; i++) penalty += batch->Job(i)->Penalty;
            for (var i = 0; i < batch->Draft->Count; i++) penalty -= batch->Draft->Job(i)->Penalty;
        }

        return count;
    }

    public bool LeavesFrozenOut()
    {
        var count = 0;
        for (var d = 0; d < RedraftedCount; d++)
        {
            var batch = redrafted[d];
            for (var i = 0; i < batch->Count; i++) count += batch->Job(i)->IsFrozen ? 1 : 0;
            for (var i = 0; i < batch->Draft->Count; i++) count -= batch->Draft->Job(i)->IsFrozen ? 1 : 0;
        }

        return count > 0;
    }

    /// <summary>The change in the sum of the batches' squared fills, which grows as spare room gathers in few batches.</summary>
    [MethodImpl(Jit.Hot)]
    public double PackingGain()
    {
        var change = 0.0;
        for (var d = 0; d < RedraftedCount; d++)
        {
            var batch = redrafted[d];
            var capacity = (batch->Machine == null ? firstMachine : batch->Machine)->MaxLoad(batch->Family);
            var squaredLoad = batch->Draft->Load * batch->Draft->Load;
            change += (squaredLoad - (batch->Load * batch->Load)) / double.MaxNative(capacity * capacity, squaredLoad);
        }

        return change;
    }

    /// <summary>
    /// For one machine: puts the trial's batches, and the neighbours that they pass, in order of first due dates.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void SortByDue()
    {
        var machine = firstMachine;
        if (!machine->IsOpen) return;
        var earliest = SearchState.Never;
        var latest = -SearchState.Never;
        for (var d = 0; d < RedraftedCount; d++)
        {
            var draft = redrafted[d]->Draft;
            if (draft->Count == 0) continue;
            earliest = Math.Min(earliest, draft->FirstDue);
            latest = Math.Max(latest, draft->FirstDue);
        }

        while (machine->TrialFrom > 0 && machine->Batches[machine->TrialFrom - 1]->FirstDue > earliest)
            Include(machine->Batches[machine->TrialFrom - 1]);
        while (machine->ResumeAt < machine->Count && machine->Batches[machine->ResumeAt]->FirstDue < latest)
            Include(machine->Batches[machine->ResumeAt]);
        var order = machine->TrialBatches;
        for (var i = machine->TrialFrom + 1; i < machine->TrialTo; i++)
        {
            var batch = order[i];
            var at = i;
            for (; at > machine->TrialFrom && order[at - 1]->Draft->FirstDue > batch->Draft->FirstDue; at--)
                order[at] = order[at - 1];
            order[at] = batch;
        }
    }

    /// <summary>A batch whose earliest start the trial has changed, and what that was before.</summary>
    private struct ChangedStart
    {
        public BatchState* Batch;
        public double NotBefore;
    }
}
