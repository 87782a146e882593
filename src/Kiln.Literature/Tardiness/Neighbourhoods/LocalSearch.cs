using System.Runtime.InteropServices;

namespace Kiln.Literature.Tardiness;

/// <summary>
/// Klemmt's local search: it balances the machines, then inserts jobs, swaps jobs and swaps batches while that pays.
/// </summary>
internal sealed class LocalSearch(FamilyProblem problem, VnsSchedule schedule)
{
    private readonly List<VnsBatch>[] ofFamily = [.. problem.JobsOf.Select(_ => new List<VnsBatch>())];
    private BudgetPoller poller = new(problem.Budget);

    internal enum Step
    {
        JobInsert,
        JobSwap,
        BatchSwap,
    }

    public void Improve()
    {
        Balance();
        bool improved;
        do
        {
            schedule.Round++;
            improved = Pass(Step.JobInsert) | Pass(Step.JobSwap) | Pass(Step.BatchSwap);
        }
        while (improved && !poller.IsSpent(0));
    }

    /// <summary>
    /// Moves the last batch of the machine that ends last to the suitable one that ends first, while it starts earlier there.
    /// </summary>
    public void Balance()
    {
        while (true)
        {
            var from = -1;
            var to = -1;
            for (var machine = 0; machine < problem.MachineCount; machine++)
                if (schedule.Sequences[machine].Count > 0 && (from < 0 || EndOf(machine) > EndOf(from))) from = machine;
            var batch = schedule.Sequences[from][^1];
            for (var machine = 0; machine < problem.MachineCount; machine++)
                if (schedule.Fits(batch, machine) && (to < 0 || EndOf(machine) < EndOf(to))) to = machine;
            if (Math.Max(EndOf(to), batch.Ready) >= batch.Start
                || poller.IsSpent(problem.MachineCount + (8L * batch.Position))) return;
            schedule.Sequences[from].RemoveAt(batch.Position);
            schedule.Sequences[to].Add(batch);
            schedule.Time(from);
            schedule.Time(to);
        }
    }

    /// <summary>
    /// Tries a step on each pair of batches of a family, but for pairs that have not changed since the last round.
    /// </summary>
    public bool Pass(Step step)
    {
        foreach (var batches in ofFamily) batches.Clear();
        foreach (var sequence in schedule.Sequences)
            foreach (var batch in sequence) ofFamily[batch.Family].Add(batch);

        var improved = false;
        var since = schedule.Round - 1;
        foreach (var family in ofFamily)
        {
            var batches = CollectionsMarshal.AsSpan(family);
            for (var i = 0; i < batches.Length; i++)
            {
                if (poller.IsSpent(batches.Length)) return improved;
                foreach (var b in batches[(i + 1)..])
                {
                    var a = batches[i];
                    if ((a.Changed < since && b.Changed < since) || a.Count == 0 || b.Count == 0) continue;
                    improved |= step switch
                    {
                        Step.JobInsert => InsertJobs(a, b) | InsertJobs(b, a),
                        Step.JobSwap => a.Start <= b.Start ? SwapJobs(a, b) : SwapJobs(b, a),
                        _ => SwapBatches(a, b),
                    };
                }
            }
        }

        return improved;
    }

    private double EndOf(int machine) => schedule.FreeAt(machine, schedule.Sequences[machine].Count);

    private bool InsertJobs(VnsBatch from, VnsBatch to)
    {
        var improved = false;
        var duration = problem.Duration[from.Family];
        for (var i = from.Count - 1; i >= 0 && to.Count > 0 && to.Count < problem.Capacity(to.Family, to.Machine); i--)
        {
            var job = from.Jobs[i];
            var advance = from.Count == 1
                ? from.Start + duration - schedule.FreeAt(from.Machine, from.Position)
                : MostAdvance(from, job);
            var change = LeastCost(job, to, advance) - problem.Cost(job, from.Start + duration);
            if (change >= advance * (from.Count == 1 ? from.LateWeight + LateWeightAfter(from) : from.LateWeight)
                || poller.IsSpent(to.Count))
                continue;
            to.Add(from.Take(i));
            if (KeepIfBetter(from, to))
            {
                improved = true;
                continue;
            }

            from.Add(to.Take(to.Count - 1));
            (from.Jobs[i], from.Jobs[^1]) = (from.Jobs[^1], from.Jobs[i]);
        }

        return improved;
    }

    private bool SwapJobs(VnsBatch early, VnsBatch late)
    {
        var improved = false;
        var duration = problem.Duration[early.Family];
        foreach (ref var other in late.Jobs)
        {
            if (poller.IsSpent(early.Count)) break;
            var otherAdvance = MostAdvance(late, other);
            var otherChange = LeastCost(other, early, 0) - problem.Cost(other, late.Start + duration);
            foreach (ref var job in early.Jobs)
            {
                // The two jobs' own change, against the most that earlier starts could save.
                var advance = MostAdvance(early, job) + otherAdvance;
                var change = otherChange + problem.Cost(job, late.Start + duration) - problem.Cost(job, early.Start + duration);
                var weight = early.LateWeight + late.LateWeight + problem.Weight[job] + problem.Weight[other];
                if (change >= advance * weight) continue;
                (job, other) = (other, job);
                if (KeepIfBetter(early, late))
                {
                    improved = true;
                    break;
                }

                (job, other) = (other, job);
            }
        }

        return improved;
    }

    private bool SwapBatches(VnsBatch a, VnsBatch b)
    {
        if (!schedule.Fits(a, b.Machine) || !schedule.Fits(b, a.Machine)) return false;
        a.TradeJobs(b);
        if (KeepIfBetter(a, b)) return true;
        a.TradeJobs(b);
        return false;
    }

    /// <summary>At most how much earlier the batch could start without the job, were its machine free.</summary>
    private double MostAdvance(VnsBatch batch, int job)
    {
        if (problem.Release[job] < batch.Start) return 0;
        var ready = 0.0;
        foreach (var other in batch.Jobs)
            if (other != job) ready = double.MaxNative(ready, problem.Release[other]);
        return batch.Start - double.MaxNative(ready, schedule.FreeAt(batch.Machine, batch.Position));
    }

    /// <summary>The job's cost in the batch, should that start earlier by so much.</summary>
    private double LeastCost(int job, VnsBatch batch, double advance) =>
        problem.Cost(job, double.MaxNative(batch.Start - advance, problem.Release[job]) + problem.Duration[batch.Family]);

    private double LateWeightAfter(VnsBatch batch) =>
        batch.Position + 1 < schedule.Sequences[batch.Machine].Count
            ? schedule.Sequences[batch.Machine][batch.Position + 1].LateWeight
            : 0;

    /// <summary>Prices a change to the jobs of two batches, and records it if it pays.</summary>
    private bool KeepIfBetter(VnsBatch a, VnsBatch b)
    {
        if (a.Start > b.Start) (a, b) = (b, a);
        var elsewhere = a.Machine == b.Machine ? 0 : CostChange(b, b, double.PositiveInfinity);
        var change = elsewhere + CostChange(a, a.Machine == b.Machine ? b : a, -elsewhere);
        if (!FamilyProblem.IsBelow(a.Cost + b.Cost + change, a.Cost + b.Cost)) return false;
        a.Changed = b.Changed = schedule.Round;
        if (a.Count == 0) schedule.Drop(a);
        if (b.Count == 0) schedule.Drop(b);
        schedule.Time(a.Machine);
        if (b.Machine != a.Machine) schedule.Time(b.Machine);
        poller.IsSpent(8L * schedule.Sequences[a.Machine].Count);
        return true;
    }

    /// <summary>
    /// The change in a machine's cost when two of its batches, perhaps the same one, have other jobs.
    /// It gives up once the change is sure to reach the limit.
    /// </summary>
    private double CostChange(VnsBatch first, VnsBatch last, double limit)
    {
        var sequence = CollectionsMarshal.AsSpan(schedule.Sequences[first.Machine]);
        var time = schedule.FreeAt(first.Machine, first.Position);
        var change = 0.0;
        var steps = 0;
        for (var position = first.Position; position < sequence.Length; position++, steps++)
        {
            var batch = sequence[position];
            var isChanged = batch == first || batch == last;
            var start = double.MaxNative(time, isChanged ? schedule.ReadyOf(batch) : batch.Ready);
            if (!isChanged && start == batch.Start)
            {
                if (position > last.Position) break;
                time = schedule.FreeAt(last.Machine, last.Position);
                position = last.Position - 1;
                continue;
            }

            if (position > last.Position && start > batch.Start && change >= limit) break;
            if (batch.Count > 0) time = start + problem.Duration[batch.Family];
            change += problem.Cost(batch.Jobs, time) - batch.Cost;
        }

        poller.IsSpent((long)steps * first.Count);
        return change;
    }
}
