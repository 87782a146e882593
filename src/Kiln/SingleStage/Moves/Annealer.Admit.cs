using System.Runtime.CompilerServices;
using static Kiln.SingleStage.Layout;

namespace Kiln.SingleStage;

// Moves that find a place for an unscheduled job, if need be at the expense of others.
internal sealed unsafe partial class Annealer
{
    /// <summary>
    /// Raises the urge of the jobs that are still out, so that they come to displace jobs that are easier to place.
    /// </summary>
    public void Press()
    {
        for (var job = layout.Jobs; job < layout.Jobs + layout.JobCount; job++)
            job->Urge = job->Batch == null ? job->Urge + 0.02 : 1 + ((job->Urge - 1) * 0.995);
    }

    /// <summary>Takes most batches out of the plan, to be placed anew.</summary>
    public void Ruin()
    {
        allowance = double.MaxValue;
        for (var tries = layout.BatchCount; tries > 0; tries--)
        {
            var batch = layout.Batches[rng.Next(layout.BatchCount)];
            if (batch->Pinned) continue;
            layout.Redraft(batch);
            Decide();
        }

        layout.ForgetBest();
    }

    [MethodImpl(Hot)]
    private void Admit()
    {
        if (layout.UnscheduledCount == 0) return;
        var job = layout.Unscheduled[rng.Next(layout.UnscheduledCount)];
        if (job->Machines == 0) return;
        var family = layout.Families + job->Family;
        if (family->Count > 0 && layout.MostJobs > 1 && Chance(40) ? Join(job, family->Batches[rng.Next(family->Count)])
            : Found(job))
        {
            var change = layout.Price();
            var more = layout.LeftOut(out var urge);
            if (change < Infeasible
                && (layout.Costs.MakingRoom ? change + urge <= allowance : more < 0 || (more == 0 && change <= allowance)))
            {
                Accept();
                return;
            }
        }

        layout.Discard();
    }

    [MethodImpl(Hot)]
    private bool Join(JobState* job, BatchState* batch)
    {
        var leaving = job->Size <= Room(batch) && Chance(80) ? null : AnyJobOf(batch);
        if (batch->Pinned || !Takes(batch, leaving, job)) return false;
        layout.Redraft(batch, leaving, job);
        AwaitPrice(batch, double.MaxNative(batch->Now.Start, job->Release));
        return true;
    }

    /// <summary>Under a tariff, a batch that must wait for a job may do better to wait for the next cheap time too.</summary>
    [MethodImpl(Hot)]
    private void AwaitPrice(BatchState* batch, double start)
    {
        if (layout.Costs.Energy > 0 && Chance(50))
            layout.Hold(batch, StartNear(start + (rng.NextDouble() * Scale.Length * (1 << Few())), batch->Draft->Length));
    }

    /// <summary>Founds a batch for the job, beside or in place of another, and fills it.</summary>
    [MethodImpl(Hot)]
    private bool Found(JobState* job)
    {
        if (!layout.CanCreate) return false;
        var line = LineFor(job);
        var earliest = PositionAt(line, job->Release);
        var latest = Math.Max(earliest, PositionAt(line, double.MinNative(job->LatestStart, job->Deadline)));
        var position = Chance(20) ? rng.Next(line->Count + 1) : Chance(20) ? latest : rng.Between(earliest, latest);
        var draft = layout.Redraft(InsertAt(line, position, job->Family));
        layout.Add(draft, job);
        if (line->Count > 0 && Chance(30))
        {
            var evicted = line->Batches[Chance(70) ? Math.Min(position, line->Count - 1) : rng.Next(line->Count)];
            if (!evicted->Pinned) layout.Redraft(evicted);
        }

        var start = double.MaxNative(job->Release, line->Batches[position - 1]->Now.End);
        var family = layout.Families + job->Family;
        var (offset, isPatient) = (rng.Next(family->JobCount), Chance(50));
        var least = line->MinLoad[job->Family];
        var enough = Chance(60) ? line->MaxLoad[job->Family] : least;

        // Unscheduled jobs first; then, for a minimum load, what other batches can spare.
        for (var i = 0; i < 2 * family->JobCount && draft->Load < (i < family->JobCount ? enough : least); i++)
        {
            var other = layout.Jobs + family->FirstJob + ((offset + i) % family->JobCount);
            if (other == job || (other->Batch == null) != (i < family->JobCount) || (other->Release > start && !isPatient))
                continue;
            if (Joins(other, draft, line) && other->LatestStart >= start && other->Deadline > start
                && (other->Batch == null || Spares(other)))
                layout.Add(draft, other);
        }

        return draft->Load >= least;
    }

    /// <summary>Takes the job out of its batch, if that keeps its minimum load.</summary>
    [MethodImpl(Hot)]
    private bool Spares(JobState* job)
    {
        var batch = job->Batch;
        var contents = batch->Draft;
        if (contents->Count == 0) return true;
        if (batch->Pinned || !layout.CanDraft || contents->Count > PoolLimit
            || contents->Load - job->Size < batch->Now.Line->MinLoad[job->Family])
        {
            return false;
        }

        poolCount = 0;
        Gather(contents);
        var draft = layout.Redraft(batch);
        for (var i = 0; i < poolCount; i++)
            if (pool[i] != job) layout.Add(draft, pool[i]);
        return true;
    }
}
