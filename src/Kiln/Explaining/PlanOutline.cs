namespace Kiln.Explaining;

/// <summary>A schedule as reports and explanations read it: its batches by machine, and each job's way through them.</summary>
internal sealed class PlanOutline
{
    private readonly Problem problem;
    private readonly JobRules jobs;
    private Dictionary<string, decimal>? endsOfGone;

    public PlanOutline(Problem problem, Schedule schedule)
    {
        this.problem = problem;
        schedule = schedule.InClock(problem.Clock);
        Now = schedule.Run?.Now;
        var all = new BatchResolver(problem, Now, []) { TrustsSchedule = true }.Resolve(schedule);

        // A batch of jobs that have left still holds its machine. The history may repeat one that the schedule has too.
        var places = all.Exists(batch => batch.Index is null)
            ? all.Where(batch => batch.Index is not null).Select(batch => (batch.Machine.Id, batch.Batch.Start)).ToHashSet()
            : [];
        Past = all.FindAll(batch => batch.IsHistory);
        Batches = all.FindAll(batch =>
            batch.Items.Length > 0
                || (batch.Completion > 0 && (batch.Index is not null || places.Add((batch.Machine.Id, batch.Batch.Start)))));
        jobs = new(problem, Batches, []);
    }

    /// <summary>By machine and start.</summary>
    public List<ResolvedBatch> Batches { get; }

    /// <summary>The batches that had begun when the plan was made.</summary>
    public List<ResolvedBatch> Past { get; }

    /// <summary>The present of a replan.</summary>
    public decimal? Now { get; }

    /// <summary>From the first start to the last unloading.</summary>
    public Interval Span => Batches.Count == 0 ? default
        : new(Batches.Min(batch => batch.Batch.Start), Batches.Max(batch => batch.Completion));

    /// <summary>When the job's last step and part end; null where the batches do not finish it.</summary>
    public decimal? EndOf(int job) => jobs.Ends[job];

    public bool IsLate(int job) => EndOf(job) > problem.Jobs[job].Due;

    /// <summary>Whether a late job ends with this batch.</summary>
    public bool EndsLateJob(ResolvedBatch batch) =>
        Array.Exists(batch.Items, item => IsLate(item.JobIndex) && EndOf(item.JobIndex) == batch.Completion);

    /// <summary>The job's places in batches, by part and step.</summary>
    public IReadOnlyList<JobRules.Visit> VisitsOf(int job) => jobs.VisitsOf(job) is { Count: > 1 } visits
        ? [.. visits.OrderBy(visit => visit.Item.Part).ThenBy(visit => visit.Item.StepIndex)]
        : jobs.VisitsOf(job);

    /// <summary>The visit of the same part to an earlier step, perhaps from before the job was divided.</summary>
    public JobRules.Visit? Earlier(ResolvedItem item, int step)
    {
        JobRules.Visit? found = null;
        foreach (var visit in step < 0 ? [] : jobs.VisitsOf(item.JobIndex))
        {
            if (visit.Item.StepIndex != step) continue;
            if (visit.Item.Part == item.Part) return visit;
            if (visit.Item.Part == 0) found = visit;
        }

        return found;
    }

    /// <summary>When an item can start, as far as its own job and those that it comes after go.</summary>
    public decimal ReadyAt(ResolvedItem item) => Earlier(item, item.StepIndex - 1) is { } before
        ? problem.Clock.Sum(before.Batch.Completion, item.Operation.Step?.MinWait ?? 0)
        : Math.Max(item.Job.Release, LastPredecessor(item.Job)?.End ?? item.Job.Release);

    /// <summary>Of the jobs that a job comes after, the one that ends last.</summary>
    public (string Id, decimal End)? LastPredecessor(Job job)
    {
        (string Id, decimal End)? last = null;
        foreach (var id in job.After ?? [])
        {
            var end = problem.IndexOfJob(id) is >= 0 and var other ? EndOf(other) : EndOfGone(id);
            if (end is { } time && !(time <= last?.End)) last = (id, time);
        }

        return last;
    }

    private decimal? EndOfGone(string id)
    {
        endsOfGone ??= Past.SelectMany(batch => batch.Batch.Jobs, (batch, job) => (Job: job, End: batch.Completion))
            .GroupBy(entry => entry.Job).ToDictionary(group => group.Key, group => group.Max(entry => entry.End));
        return endsOfGone.TryGetValue(id, out var end) ? end : null;
    }
}
