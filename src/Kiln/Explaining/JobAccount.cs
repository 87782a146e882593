namespace Kiln.Explaining;

/// <summary>What a schedule does with one job.</summary>
/// <param name="Job">The job.</param>
/// <param name="Visits">Its places in batches, by part and step. A job that began and cannot finish has some too.</param>
/// <param name="End">When its last step and part end; null where it is unscheduled.</param>
/// <param name="Delay">Why it is late; null where it is not.</param>
/// <param name="Reason">Why it is unscheduled; null where it is not.</param>
internal sealed record JobAccount(Job Job, IReadOnlyList<VisitAccount> Visits, decimal? End, Delay? Delay, string? Reason)
{
    /// <summary>The batch with which it ends.</summary>
    public Batch? Batch => Visits.LastOrDefault(visit => visit.Batch.Completion == End)?.Batch.Batch;

    public static JobAccount Of(Problem problem, Schedule schedule, Job job)
    {
        var plan = new PlanOutline(problem, schedule);
        var index = problem.IndexOfJob(job.Id);
        List<VisitAccount> visits = [.. plan.VisitsOf(index).Select(visit => VisitAccount.Of(problem, plan, visit))];
        if (plan.EndOf(index) is { } end)
            return new(job, visits, end, plan.IsLate(index) ? new Delays(problem, plan).Of(index) : null, null);
        var reason = schedule.Unscheduled.FirstOrDefault(entry => entry.Job == job.Id)?.Reason;
        return new(job, visits, null, null, string.IsNullOrEmpty(reason) ? "The schedule gives no reason." : reason);
    }
}

/// <summary>One of a job's places in a batch, with how long it waited for it.</summary>
internal sealed record VisitAccount(ResolvedItem Item, ResolvedBatch Batch, IReadOnlyList<StepWait> Waits)
{
    public static VisitAccount Of(Problem problem, PlanOutline plan, JobRules.Visit visit)
    {
        var item = visit.Item;
        var waits = new List<StepWait>();
        if (item.Operation.Step is not { } step) return new(item, visit.Batch, waits);
        Add(item.StepIndex - 1, step.MinWait, step.MaxWait);
        foreach (var (id, limit) in step.MaxWaitAfter ?? Enumerable.Empty<KeyValuePair<string, decimal>>())
            Add(problem.IndexOfStep(item.Job, id), 0, limit);
        return new(item, visit.Batch, waits);

        void Add(int index, decimal least, decimal? most)
        {
            if (plan.Earlier(item, index) is not { } before) return;
            waits.Add(
                new(before.Item.Operation.Step!.Id!, problem.Clock.Sum(visit.Start, -before.Batch.Completion), least, most));
        }
    }
}

/// <summary>The time from the end of an earlier step to the start of this one, and its limits.</summary>
internal sealed record StepWait(string After, decimal Length, decimal Least, decimal? Most);
