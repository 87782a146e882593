namespace Kiln.Explaining;

/// <summary>What a schedule does with one job.</summary>
/// <param name="Job">The job.</param>
/// <param name="Batch">Its batch; null where it is unscheduled.</param>
/// <param name="Delay">Why it is late; null where it is not.</param>
/// <param name="Reason">Why it is unscheduled; null where it is not.</param>
internal sealed record JobAccount(Job Job, Batch? Batch, Delay? Delay, string? Reason)
{
    public static JobAccount Of(Problem problem, Schedule schedule, Job job)
    {
        var runs = ResolvedBatch.Of(problem, schedule);
        if (runs.Find(run => run.Batch.Jobs.Contains(job.Id)) is not { } own)
        {
            var reason = schedule.Unscheduled.FirstOrDefault(entry => entry.Job == job.Id)?.Reason;
            return new(job, null, null, string.IsNullOrEmpty(reason) ? "The schedule gives no reason." : reason);
        }

        var delays = new Delays(problem).Explain(runs.FindAll(run => run.Machine.Id == own.Machine.Id));
        return new(job, own.Batch, delays.Find(delay => delay.Job.Id == job.Id), null);
    }
}
