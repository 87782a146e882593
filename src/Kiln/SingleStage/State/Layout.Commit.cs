using System.Runtime.CompilerServices;

namespace Kiln.SingleStage;

// Making a priced trial the present state.
internal sealed unsafe partial class Layout
{
    private bool isSorted;

    /// <summary>Puts <see cref="Batches"/> in order of start. They are nearly so already.</summary>
    [MethodImpl(Hot)]
    public void SortBatches()
    {
        if (isSorted) return;
        for (var i = 1; i < BatchCount; i++)
        {
            var batch = Batches[i];
            var at = i;
            for (; at > 0 && Batches[at - 1]->Now.Start > batch->Now.Start; at--) (Batches[at] = Batches[at - 1])->Index = at;
            Batches[batch->Index = at] = batch;
        }

        isSorted = true;
    }

    /// <summary>Applies the trial, which must have been priced last and found feasible.</summary>
    [MethodImpl(Hot)]
    public void Commit()
    {
        if (atBest && CostChange > 0) KeepBest();
        var placed = 0;
        for (var d = 0; d < draftCount; d++) placed += drafted[d]->Draft->Count - drafted[d]->Count;
        if (atBest && placed < 0) KeepBest();
        var poolChanged = false;
        if (placed != 0 || UnscheduledCount > 0) poolChanged = ReleaseDraftedJobs() || placed != 0;
        for (var d = 0; d < draftCount; d++) TakeDraft(drafted[d]);
        for (var c = 0; c < createdCount; c++) Enlist(created[c]);
        for (var t = 0; t < touchedCount; t++) Splice(touched[t]);
        if (MostJobs > 1)
        {
            for (var t = 0; t < touchedCount; t++)
                for (var i = touched[t]->First; i < touched[t]->Rejoined; i++) Rerank(touched[t]->Batches[i]);
        }

        isSorted = false;
        sum += triedSum;
        (peak, guide) = (triedPeak, triedGuide);
        createdCount = heldCount = 0;
        Discard();
        if (poolChanged) ListUnscheduled();
        NoteBest();
    }

    /// <summary>Swaps a job of one batch for a job of another, or for none, where no start or end changes.</summary>
    [MethodImpl(Hot)]
    public void Trade(BatchState* one, JobState* job, BatchState* other, JobState* partner, double change)
    {
        if (atBest && change > 0) KeepBest();
        Replace(one, job, partner);
        Replace(other, partner, job);
        sum += change;
        NoteBest();
    }

    [MethodImpl(Hot)]
    private void Replace(BatchState* batch, JobState* leaving, JobState* joining)
    {
        var jobs = JobsOf(batch);
        var count = batch->Count;
        if (leaving != null)
        {
            batch->Now.Cost -= CostOf(leaving, batch->Now.End);
            var lane = 0;
            while (jobs[lane] != leaving) lane++;
            jobs[lane] = jobs[--count];
        }

        if (joining != null)
        {
            batch->Now.Cost += CostOf(joining, batch->Now.End);
            jobs[count++] = joining;
            joining->Batch = batch;
        }

        Empty(batch, batch->Family);
        for (var i = 0; i < count; i++) Add(batch, jobs[i]);
    }

    /// <summary>Takes the redrafted batches' jobs out of them, and tells whether a draft has an unscheduled job.</summary>
    [MethodImpl(Hot)]
    private bool ReleaseDraftedJobs()
    {
        var found = false;
        for (var d = 0; d < draftCount; d++)
            for (var i = 0; i < drafted[d]->Draft->Count; i++) found |= JobsOf(drafted[d]->Draft)[i]->Batch == null;
        for (var d = 0; d < draftCount; d++)
            for (var i = 0; i < drafted[d]->Count; i++) JobsOf(drafted[d])[i]->Batch = null;
        return found;
    }

    [MethodImpl(Hot)]
    private void TakeDraft(BatchState* batch)
    {
        var draft = batch->Draft;
        Empty(batch, batch->Family);
        for (var i = 0; i < draft->Count; i++)
        {
            var job = JobsOf(draft)[i];
            job->Batch = batch;
            Add(batch, job);
        }
    }

    [MethodImpl(Hot)]
    private void Splice(Line* line)
    {
        var end = line->First;
        for (var i = end; i < line->TrialEnd; i++)
        {
            if (line->Trial[i]->Count > 0) line->Trial[end++] = line->Trial[i];
            else Retire(line->Trial[i]);
        }

        var growth = end - line->Resume;
        if (growth != 0)
        {
            var bytes = (line->Count - line->Resume) * sizeof(BatchState*);
            Buffer.MemoryCopy(line->Batches + line->Resume, line->Batches + end, bytes, bytes);
            line->Count += growth;
            line->Rejoined += growth;
            for (var i = line->Rejoined; i < line->Count; i++) line->Batches[i]->Position = i;
        }

        for (var i = line->First; i < line->Rejoined; i++)
        {
            var batch = i < end ? line->Batches[i] = line->Trial[i] : line->Batches[i];
            batch->Position = i;
            batch->Now = batch->Tried;

            // With a price on time, a batch stays put until a move says otherwise.
            if (Costs.Energy > 0) batch->Hold = batch->Now.Start;
        }

        line->Now = line->Tried;
    }

    [MethodImpl(Inline)]
    private void Enlist(BatchState* batch)
    {
        var family = Families + batch->Family;
        Batches[batch->Index = BatchCount++] = batch;
        family->Batches[batch->Rank = family->Count++] = batch;
    }

    [MethodImpl(Hot)]
    private void Retire(BatchState* batch)
    {
        var family = Families + batch->Family;
        family->Count--;
        for (var rank = batch->Rank; rank < family->Count; rank++)
            (family->Batches[rank] = family->Batches[rank + 1])->Rank = rank;
        (Batches[batch->Index] = Batches[--BatchCount])->Index = batch->Index;
        spare[spareCount++] = batch;
    }

    // The order only steers the choice of partners, so it may be slightly off after several batches have moved at once.
    [MethodImpl(Inline)]
    private void Rerank(BatchState* batch)
    {
        var family = Families + batch->Family;
        var list = family->Batches;
        var rank = batch->Rank;
        for (; rank > 0 && list[rank - 1]->Now.Start > batch->Now.Start; rank--) (list[rank] = list[rank - 1])->Rank = rank;
        for (; rank + 1 < family->Count && list[rank + 1]->Now.Start < batch->Now.Start; rank++)
            (list[rank] = list[rank + 1])->Rank = rank;
        list[batch->Rank = rank] = batch;
    }

    [MethodImpl(Hot)]
    private void ListUnscheduled()
    {
        UnscheduledCount = 0;
        for (var job = Jobs; job < Jobs + JobCount; job++)
            if (job->Batch == null) Unscheduled[UnscheduledCount++] = job;
    }
}
