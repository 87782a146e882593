using System.Runtime.CompilerServices;

namespace Kiln.SingleStage;

// Plans in and out, and the best state so far.
internal sealed unsafe partial class Layout
{
    private readonly int* bestJobs;
    private readonly KeptBatch* bestBatches;
    private int bestBatchCount;

    /// <summary>
    /// Whether the present state is the best and is not yet copied. It is copied only when the search leaves it.
    /// </summary>
    private bool atBest;

    public double BestCost { get; private set; }

    public int BestUnscheduled { get; private set; }

    /// <summary>Starts again from these valid batches, given by machine and start, and forgets the best state.</summary>
    public void Load(IEnumerable<PlannedBatch> batches, Costs costs)
    {
        var byMachine = batches.ToLookup(batch => batch.Machine);
        Adopt(costs with { EndLimit = byMachine.Select(line => (double)line.Last().End).Append(costs.EndLimit).Max() });
        BatchCount = 0;
        for (var job = Jobs; job < Jobs + JobCount; job++) job->Batch = null;
        for (var f = 0; f < FamilyCount; f++) Families[f].Count = 0;
        for (spareCount = 0; spareCount < recordCount; spareCount++) spare[spareCount] = Record(recordCount - 1 - spareCount);
        var pins = Instance.Pins.Select(pin => pin.Jobs[0]).ToHashSet();
        for (var line = Lines; line < Lines + LineCount; line++)
        {
            line->Count = 0;
            foreach (var planned in byMachine[region.Stretches[line->Index].Machine])
                Place(line, planned, pins.Count > 0 && planned.Jobs.Any(pins.Contains));
        }

        ListUnscheduled();
        (endTarget, latenessTarget) = (Never, Never);
        Reprice();
        if (HasPeak) Retarget();
        ForgetBest();
    }

    public void ForgetBest() => (BestCost, BestUnscheduled, atBest) = (Cost, UnscheduledCount, true);

    /// <summary>Aims the guide just below the best maxima that have been seen.</summary>
    public void Retarget()
    {
        var (end, lateness) = ((double)region.OtherEnd, -Never);
        for (var line = Lines; line < Lines + LineCount; line++)
            (end, lateness) = (Math.Max(end, line->Now.End), Math.Max(lateness, line->Now.Lateness));
        if (end > endTarget && lateness > latenessTarget) return;
        endTarget = Math.Min(endTarget, end - Instance.Step);
        latenessTarget = Math.Min(latenessTarget, Math.Max(lateness, -Never / 8) - Instance.Step);
        Reprice();
    }

    /// <summary>Times and prices everything afresh, which also clears the rounding that sums of changes gather.</summary>
    [MethodImpl(Hot)]
    public void Reprice()
    {
        var wasAtBest = atBest;
        (sum, peak, guide, triedPeak, triedGuide, atBest) = (0, 0, 0, 0, 0, false);
        for (var line = Lines; line < Lines + LineCount; line++)
        {
            Open(line, 0, line->Count);
            Append(line, line, 0, line->Count);
            line->Now.Cost = 0;
            for (var i = 0; i < line->Count; i++) line->Batches[i]->Now.Cost = 0;
        }

        if (Price() == Infeasible) throw new InvalidOperationException("The search holds a schedule that breaks a rule.");
        Commit();
        atBest |= wasAtBest;
    }

    /// <summary>The best state's batches, by machine and start.</summary>
    public List<PlannedBatch> Best()
    {
        if (atBest) KeepBest();
        var batches = new List<PlannedBatch>(bestBatchCount);
        var next = bestJobs;
        for (var kept = bestBatches; kept < bestBatches + bestBatchCount; kept++)
        {
            batches.Add(Instance.Batch(region.Stretches[kept->Line].Machine, (long)kept->Start,
                new Span<int>(next, kept->Count).ToArray()));
            next += kept->Count;
        }

        return batches;
    }

    /// <summary>The present state's batches, by machine and start.</summary>
    public List<PlannedBatch> Present()
    {
        var batches = new List<PlannedBatch>(BatchCount);
        for (var line = Lines; line < Lines + LineCount; line++)
        {
            for (var i = 0; i < line->Count; i++)
            {
                var batch = line->Batches[i];
                var jobs = new int[batch->Count];
                for (var k = 0; k < jobs.Length; k++) jobs[k] = JobsOf(batch)[k]->Source;
                batches.Add(new(region.Stretches[line->Index].Machine, (long)batch->Now.Start, (long)batch->Now.End, jobs));
            }
        }

        return batches;
    }

    private void Place(Line* line, PlannedBatch planned, bool isPinned)
    {
        var batch = Create(Jobs[localJob[planned.Jobs[0]]].Family);
        createdCount = 0;
        foreach (var source in planned.Jobs)
        {
            var job = Jobs + localJob[source];
            job->Batch = batch;
            Add(batch, job);
        }

        if (isPinned)
            (batch->Pinned, batch->Release, batch->LatestStart, batch->Machines) =
                (true, planned.Start, planned.Start, 1UL << line->Index);
        if (Costs.Energy > 0 || (Costs.Moved > 0 && MovedJobs(batch, line, planned.Start) < batch->Count))
            batch->Hold = planned.Start;
        batch->Now.Line = line;
        line->Batches[batch->Position = line->Count++] = batch;
        Enlist(batch);
    }

    [MethodImpl(Inline)]
    private void NoteBest()
    {
        if (UnscheduledCount == BestUnscheduled ? Cost < BestCost : UnscheduledCount < BestUnscheduled) ForgetBest();
    }

    [MethodImpl(Hot)]
    private void KeepBest()
    {
        var kept = bestBatches;
        var next = bestJobs;
        for (var line = Lines; line < Lines + LineCount; line++)
        {
            for (var i = 0; i < line->Count; i++)
            {
                var batch = line->Batches[i];
                *kept++ = new() { Start = batch->Now.Start, Line = line->Index, Count = batch->Count };
                for (var k = 0; k < batch->Count; k++) *next++ = JobsOf(batch)[k]->Source;
            }
        }

        (bestBatchCount, atBest) = (BatchCount, false);
    }

    private struct KeptBatch
    {
        public double Start;
        public int Line;
        public int Count;
    }
}
