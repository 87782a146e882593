using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>Puts an unscheduled job into a batch, or into a new one. It may push another job or batch out of the plan.</summary>
internal sealed unsafe class InsertUnscheduled(MoveContext context) : Move(context)
{
    /// <summary>How often the job joins a batch, and how often it then uses spare room rather than another job's place.</summary>
    private const int JoinPercent = 40;
    private const int SpareRoomPercent = 80;

    /// <summary>How often a new batch goes anywhere, and else how often as late as the job's limits allow.</summary>
    private const int AnywherePercent = 20;
    private const int LatestPercent = 20;

    /// <summary>How often a new batch pushes another out, and how often that is the one at its place.</summary>
    private const int EvictPercent = 30;
    private const int EvictNeighbourPercent = 70;

    /// <summary>How often a new batch is filled up, and not only to its minimum load.</summary>
    private const int FillUpPercent = 60;

    private readonly StartTimes starts = new(context);
    private readonly JobPool pool = new(context.State.Arena);

    public override bool IsSupported => State.Costs.PricesUnscheduled || State.UnscheduledCount > 0;

    public override double Share => State.Costs.PricesUnscheduled ? 40 : 8;

    [MethodImpl(Jit.Hot)]
    public override Proposal Propose(BatchState* batch)
    {
        if (State.UnscheduledCount == 0) return Proposal.None;
        var job = State.Unscheduled(Rng.Next(State.UnscheduledCount));
        if (job->Machines == 0) return Proposal.None;
        var family = State.Family(job->Family);
        return family->Count > 0 && Traits.SharesBatches && Rng.Chance(JoinPercent)
            ? Join(job, family->Batches[Rng.Next(family->Count)])
            : OpenBatch(job);
    }

    [MethodImpl(Jit.Hot)]
    private Proposal Join(JobState* job, BatchState* batch)
    {
        var leaving = batch->HasRoomFor(job) && Rng.Chance(SpareRoomPercent) ? null : Context.AnyJobOf(batch);
        if (batch->IsPinned || !batch->MayTake(job, leaving)) return Proposal.None;
        var draft = Trial.Redraft(batch, leaving, job);

        // Under a tariff, a batch that must wait for a job may do better to wait for the next cheap time too.
        if (State.Costs.HasTariff && Rng.Toss())
        {
            var wait = Rng.NextDouble() * Context.Typical.Duration * (1 << Rng.Geometric());
            Trial.SetNotBefore(batch, starts.Near(double.MaxNative(batch->Start, job->Release) + wait, draft->Duration));
        }

        return Proposal.Insertion;
    }

    [MethodImpl(Jit.Hot)]
    private Proposal OpenBatch(JobState* job)
    {
        if (!Trial.CanCreate) return Proposal.None;
        var machine = Context.AnyMachineFor(job);
        var earliest = machine->PositionAt(job->Release);
        var latest = Math.Max(earliest, machine->PositionAt(double.MinNative(job->LatestStart, job->Deadline)));
        var position = Rng.Chance(AnywherePercent) ? Rng.Next(machine->Count + 1)
            : Rng.Chance(LatestPercent) ? latest : Rng.Between(earliest, latest);
        var draft = Trial.Redraft(Trial.Insert(machine, position, job->Family));
        draft->Add(job);
        if (machine->Count > 0 && Rng.Chance(EvictPercent))
        {
            var evicted = machine->Batches[
                Rng.Chance(EvictNeighbourPercent) ? Math.Min(position, machine->Count - 1) : Rng.Next(machine->Count)];
            if (!evicted->IsPinned) Trial.Redraft(evicted);
        }

        Fill(draft, machine, double.MaxNative(job->Release, machine->Batches[position - 1]->End));
        return draft->Load >= machine->MinLoad(job->Family) ? Proposal.Insertion : Abandon();
    }

    /// <summary>
    /// Adds unscheduled jobs to a new batch; then, to reach its minimum load, jobs that other batches can spare.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private void Fill(BatchState* draft, MachineSequence* machine, double start)
    {
        var first = draft->Job(0);
        var family = State.Family(draft->Family);
        var count = family->JobCount;
        var offset = Rng.Next(count);
        var waitsForReleases = Rng.Toss();
        var least = machine->MinLoad(draft->Family);
        var wanted = Rng.Chance(FillUpPercent) ? machine->MaxLoad(draft->Family) : least;

        // Two passes over the family's jobs, from a random one: the unscheduled in the first, and the others in the second.
        for (var i = 0; i < 2 * count && draft->Load < (i < count ? wanted : least); i++)
        {
            var job = State.Job(family->FirstJob + ((offset + i) % count));
            if (job == first || (job->Batch == null) != (i < count) || (job->Release > start && !waitsForReleases)) continue;
            if (State.Gate.MayJoin(job, draft, machine) && job->LatestStart >= start && job->Deadline > start
                && (job->Batch == null || TryTakeOut(job)))
                draft->Add(job);
        }
    }

    /// <summary>Takes the job out of its batch, if that keeps its minimum load or is evicted anyway.</summary>
    [MethodImpl(Jit.Hot)]
    private bool TryTakeOut(JobState* job)
    {
        var batch = job->Batch;
        var contents = batch->Draft;
        if (contents->Count == 0) return true;
        if (batch->IsPinned || !Trial.CanRedraft || contents->Load - job->Size < batch->Machine->MinLoad(job->Family))
            return false;
        pool.Clear();
        if (!pool.TryAddAll(contents)) return false;
        var draft = Trial.Redraft(batch);
        for (var i = 0; i < pool.Count; i++)
            if (pool[i] != job) draft->Add(pool[i]);
        return true;
    }
}
