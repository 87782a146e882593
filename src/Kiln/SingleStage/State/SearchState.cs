using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// A valid schedule of one region, and the best that it has been since it was loaded. A move describes a change in
/// <see cref="Trial"/>, <see cref="Pricer"/> prices it, and <see cref="Commit"/> applies it. None of that allocates.
/// Jobs, families and machines have indices of the region's own.
/// </summary>
internal sealed unsafe class SearchState : IDisposable
{
    public const double Never = TimingStep.Never;

    /// <summary>A smaller fall in cost is rounding, and is not counted as a gain.</summary>
    private const double LeastGain = 1e-9;

    private readonly RegionTables tables;
    private readonly NativeArray<JobState> jobs;
    private readonly NativeArray<FamilyState> families;
    private readonly NativeArray<MachineSequence> machines;
    private readonly PointerArray<JobState> unscheduled;
    private readonly BatchRecords records;
    private readonly Snapshot best;
    private BatchLists lists;

    /// <summary>
    /// Whether the present state is the best and is not yet copied. It is copied only when the search leaves it.
    /// </summary>
    private bool isAtBest;

    public SearchState(Instance instance, Region region, SearchCosts costs, PreviousPlan? previous = null)
        : this(instance, region, costs, previous, BatchGate.FurtherRulesOf(instance))
    {
    }

    public SearchState(Instance instance, Region region, SearchCosts costs, PreviousPlan? previous, BatchRule? furtherRules)
    {
        Instance = instance;
        Region = region;
        tables = new(instance, region, previous, Arena);
        jobs = tables.Jobs;
        families = tables.Families;
        machines = tables.Machines;
        JobCount = tables.JobCount;
        MachineCount = region.Segments.Length;
        MostJobs = tables.MostJobs;
        DurationsVary = instance.Has(Rules.JobDurations);

        // A move that has only asked for room may draft one job more than a further rule allows.
        var spareLanes = furtherRules is not null || instance.Has(BatchContents.FurtherRules) ? 1 : 0;
        records = new(Arena, MostJobs + spareLanes, JobCount, region.Batches.Count());
        unscheduled = Arena.Pointers<JobState>(JobCount);
        lists = new(Arena, tables, records.Capacity);
        best = new(Arena, region, tables, records.Capacity);
        Trial = new(Arena, records, machines, MachineCount);
        Gate = new(instance, region, records.Lanes, furtherRules);
        Pricer = new(instance, region, machines, Trial, Gate, records.Lanes);
        var heads = records.Allocate(MachineCount);
        for (var m = 0; m < MachineCount; m++) AllocateSequence(Machine(m), heads[m]);
        Load(region.Batches, costs);
    }

    public Arena Arena { get; } = new();

    public Instance Instance { get; }

    public Region Region { get; }

    public Trial Trial { get; }

    public TrialPricer Pricer { get; }

    public BatchGate Gate { get; }

    public int JobCount { get; }

    public int MachineCount { get; }

    /// <summary>No batch holds more jobs.</summary>
    public int MostJobs { get; }

    /// <summary>Whether jobs of one family can differ in duration.</summary>
    public bool DurationsVary { get; }

    public int BatchCount => lists.Count;

    /// <summary>In no order, except after <see cref="SortBatchesByStart"/>.</summary>
    public PointerArray<BatchState> Batches => lists.All;

    public int UnscheduledCount { get; private set; }

    public ref readonly SearchCosts Costs => ref Pricer.Costs;

    public double Cost => Pricer.Cost;

    public double BestCost { get; private set; }

    public int BestUnscheduled { get; private set; }

    /// <summary>Whether the last change placed more jobs, or as many for less.</summary>
    public bool LastChangeGained { get; private set; }

    public void Dispose() => Arena.Dispose();

    [MethodImpl(Jit.Inline)]
    public JobState* Job(int index) => jobs.At(index);

    [MethodImpl(Jit.Inline)]
    public FamilyState* Family(int index) => families.At(index);

    [MethodImpl(Jit.Inline)]
    public MachineSequence* Machine(int index) => machines.At(index);

    [MethodImpl(Jit.Inline)]
    public BatchState* Batch(int index)
    {
        Guard.InRange(index, 0, BatchCount);
        return lists.All[index];
    }

    [MethodImpl(Jit.Inline)]
    public JobState* Unscheduled(int index)
    {
        Guard.InRange(index, 0, UnscheduledCount);
        return unscheduled[index];
    }

    public void SortBatchesByStart() => lists.SortByStart();

    /// <summary>Starts again from these valid batches, given by machine and start, and forgets the best state.</summary>
    public void Load(IEnumerable<PlannedBatch> batches, SearchCosts costs)
    {
        var byMachine = batches.ToLookup(batch => batch.Machine);
        var ends = byMachine.Select(sequence => (double)Placement.After(Instance, sequence.Last()).Free);
        Pricer.SetCosts(costs with { EndLimit = ends.Append(costs.EndLimit).Max() });
        tables.SetCosts(costs);
        records.FreeAll(Pricer.IsPlain);
        lists.Clear();
        for (var j = 0; j < JobCount; j++) jobs[j].Batch = null;
        var pinnedJobs = Instance.Pins.Select(pin => pin.Jobs[0]).ToHashSet();
        for (var m = 0; m < MachineCount; m++)
        {
            machines[m].Count = 0;
            foreach (var planned in byMachine[Region.Segments[m].Machine])
                LoadBatch(Machine(m), planned, pinnedJobs.Count > 0 && planned.Jobs.Any(pinnedJobs.Contains));
        }

        ListUnscheduled();
        Reprice();
        Retarget();
        ForgetBest();
    }

    /// <summary>The best state's batches, by machine and start.</summary>
    public List<PlannedBatch> Best()
    {
        KeepBest();
        return best.ToBatches(Instance);
    }

    /// <summary>The present state's batches, by machine and start.</summary>
    public List<PlannedBatch> Present()
    {
        var batches = new List<PlannedBatch>(BatchCount);
        for (var m = 0; m < MachineCount; m++)
        {
            var machine = Machine(m);
            for (var i = 0; i < machine->Count; i++)
            {
                var batch = machine->Batches[i];
                var members = new int[batch->Count];
                for (var k = 0; k < members.Length; k++) members[k] = batch->Job(k)->Source;
                var start = (long)batch->Start;
                batches.Add(new(Region.Segments[m].Machine, start, start + (long)machine->DurationOf(batch), members));
            }
        }

        return batches;
    }

    /// <summary>Copies the best state now, so that later states of the same cost do not replace it.</summary>
    public void KeepBest()
    {
        if (isAtBest) best.Take();
        isAtBest = false;
    }

    /// <summary>Takes the present state as the best, even if it is worse.</summary>
    [MethodImpl(Jit.Inline)]
    public void ForgetBest()
    {
        BestCost = Cost;
        BestUnscheduled = UnscheduledCount;
        isAtBest = true;
    }

    /// <summary>Aims the guide of <see cref="PeakCosts"/> just below the best maxima that have been seen.</summary>
    public void Retarget()
    {
        if (Pricer.LowerTargets()) Reprice();
    }

    /// <summary>Times and prices everything afresh, which also clears the rounding that sums of changes gather.</summary>
    [MethodImpl(Jit.Hot)]
    public void Reprice()
    {
        var wasAtBest = isAtBest;
        isAtBest = false;
        Pricer.Reset();
        for (var m = 0; m < MachineCount; m++)
        {
            var machine = Machine(m);
            Trial.Open(machine, 0, machine->Count);
            machine->Append(machine, 0, machine->Count);
            machine->Now.SuccessorCost = 0;
            for (var i = 0; i < machine->Count; i++) machine->Batches[i]->Now.Cost = 0;
        }

        if (Pricer.Price() == TrialPricer.Infeasible)
            throw new InvalidOperationException("The search holds a schedule that breaks a rule.");
        Commit();
        isAtBest |= wasAtBest;
    }

    /// <summary>Applies the trial, which must have been priced last and found feasible.</summary>
    [MethodImpl(Jit.Hot)]
    public void Commit()
    {
        var trial = Trial;
        var change = Pricer.CostChange;
        var placed = 0;
        for (var d = 0; d < trial.RedraftedCount; d++) placed += trial.Redrafted(d)->Draft->Count - trial.Redrafted(d)->Count;
        if (isAtBest && (change > 0 || placed < 0)) KeepBest();
        LastChangeGained = placed == 0 ? change < -LeastGain : placed > 0;

        var changesUnscheduled = (placed != 0 || UnscheduledCount > 0) && (DetachRedraftedJobs() || placed != 0);
        for (var d = 0; d < trial.RedraftedCount; d++) TakeDraft(trial.Redrafted(d));
        for (var c = 0; c < trial.CreatedCount; c++) lists.Add(trial.Created(c));
        for (var m = 0; m < trial.OpenedCount; m++) TakeOrder(trial.Opened(m));
        for (var m = 0; m < trial.OpenedCount && MostJobs > 1; m++)
        {
            var machine = trial.Opened(m);
            for (var i = machine->TrialFrom; i < machine->UnchangedFrom; i++) lists.Rerank(machine->Batches[i]);
        }

        lists.NoteChangedStarts();
        Pricer.Commit();
        trial.Close();
        if (changesUnscheduled) ListUnscheduled();
        NoteBest();
    }

    /// <summary>
    /// Moves a job to another batch, in exchange for a partner or for none, if the gate allows it. It needs no trial: the caller
    /// has seen that no start or end changes, and gives the change in the jobs' own costs.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public bool TryTrade(JobState* job, BatchState* other, JobState* partner, double change)
    {
        var one = job->Batch;
        if (!Gate.AllowsInPlace(one, job, partner) || !Gate.AllowsInPlace(other, partner, job)) return false;
        if (isAtBest && change > 0) KeepBest();
        LastChangeGained = change < -LeastGain;
        Replace(one, job, partner);
        Replace(other, partner, job);
        Pricer.Add(change);
        NoteBest();
        return true;
    }

    /// <summary>Gives a machine its lists, and the batch at position -1 that ends when it can first work.</summary>
    private void AllocateSequence(MachineSequence* machine, BatchState* head)
    {
        machine->Batches = Arena.Pointers<BatchState>(records.Capacity + 1).From(1);
        machine->TrialBatches = Arena.Pointers<BatchState>(records.Capacity);
        machine->Batches[-1] = head;
        head->Family = tables.FamilyOf(Region.Segments[machine->Index].Before.Family);
        var opens = machine->Windows[0].Opens;
        head->Now = new() { End = Math.Max(machine->FreeFrom, opens < Never ? opens : 0), Lateness = -Never, Machine = machine };
    }

    private void LoadBatch(MachineSequence* machine, PlannedBatch planned, bool isPinned)
    {
        var batch = records.Take(tables.JobOf(planned.Jobs[0])->Family);
        foreach (var source in planned.Jobs)
        {
            var job = tables.JobOf(source);
            job->Batch = batch;
            batch->Add(job);
        }

        if (isPinned)
        {
            batch->IsPinned = true;
            batch->Release = batch->LatestStart = planned.Start;
            batch->Machines = 1UL << machine->Index;
        }

        if (Costs.HasTariff || (Costs.Moved > 0 && TrialPricer.MovedJobs(batch, machine, planned.Start) < batch->Count))
            batch->NotBefore = planned.Start;
        batch->Now.Machine = machine;
        machine->Batches[batch->Position = machine->Count++] = batch;
        lists.Add(batch);
    }

    [MethodImpl(Jit.Hot)]
    private void Replace(BatchState* batch, JobState* leaving, JobState* joining)
    {
        var members = batch->Jobs;
        var count = batch->Count;
        if (leaving != null)
        {
            batch->Now.Cost -= Pricer.CostOf(leaving, batch->End);
            var lane = 0;
            while (members[lane] != leaving) lane++;
            members[lane] = members[--count];
        }

        if (joining != null)
        {
            batch->Now.Cost += Pricer.CostOf(joining, batch->End);
            members[count++] = joining;
            joining->Batch = batch;
        }

        batch->Clear(batch->Family);
        for (var i = 0; i < count; i++) batch->Add(members[i]);
    }

    /// <summary>
    /// Takes the redrafted batches' jobs out of them, and tells whether a draft has a job that was unscheduled.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private bool DetachRedraftedJobs()
    {
        var found = false;
        for (var d = 0; d < Trial.RedraftedCount; d++)
        {
            var draft = Trial.Redrafted(d)->Draft;
            for (var i = 0; i < draft->Count; i++) found |= draft->Job(i)->Batch == null;
        }

        for (var d = 0; d < Trial.RedraftedCount; d++)
        {
            var batch = Trial.Redrafted(d);
            for (var i = 0; i < batch->Count; i++) batch->Job(i)->Batch = null;
        }

        return found;
    }

    [MethodImpl(Jit.Hot)]
    private static void TakeDraft(BatchState* batch)
    {
        var draft = batch->Draft;
        var members = draft->Jobs;
        batch->Clear(batch->Family);
        for (var i = 0; i < draft->Count; i++)
        {
            var job = members[i];
            job->Batch = batch;
            batch->Add(job);
        }
    }

    /// <summary>Gives a machine the trial's order and timing, less the batches that are now empty.</summary>
    [MethodImpl(Jit.Hot)]
    private void TakeOrder(MachineSequence* machine)
    {
        var order = machine->TrialBatches;
        var end = machine->TrialFrom;
        for (var i = end; i < machine->TrialTo; i++)
        {
            var batch = order[i];
            if (batch->Count > 0)
            {
                order[end++] = batch;
                continue;
            }

            lists.Remove(batch);
            records.Free(batch);
        }

        var growth = end - machine->ResumeAt;
        if (growth != 0)
        {
            machine->Batches.Copy(machine->ResumeAt, end, machine->Count - machine->ResumeAt);
            machine->Count += growth;
            machine->UnchangedFrom += growth;
            for (var i = machine->UnchangedFrom; i < machine->Count; i++) machine->Batches[i]->Position = i;
        }

        var hasTariff = Costs.HasTariff;
        for (var i = machine->TrialFrom; i < machine->UnchangedFrom; i++)
        {
            if (i < end) machine->Batches[i] = order[i];
            var batch = machine->Batches[i];
            batch->Position = i;
            batch->Now = batch->Tried;

            // Under a tariff, a batch keeps its start until a move gives it another.
            if (hasTariff) batch->NotBefore = batch->Start;
        }

        machine->Now = machine->Tried;
    }

    [MethodImpl(Jit.Hot)]
    private void ListUnscheduled()
    {
        var count = 0;
        for (var j = 0; j < JobCount; j++)
            if (jobs[j].Batch == null) unscheduled[count++] = jobs.At(j);
        UnscheduledCount = count;
    }

    [MethodImpl(Jit.Inline)]
    private void NoteBest()
    {
        if (UnscheduledCount == BestUnscheduled ? Cost < BestCost : UnscheduledCount < BestUnscheduled) ForgetBest();
    }
}
