namespace Kiln;

/// <summary>
/// A plan as a replay needs it: batches by start, with what each waits for, and times in the clock's smallest steps.
/// </summary>
internal sealed class ReplayPlan
{
    /// <summary>Shifts are laid out for a week past the plan for each batch, within these limits.</summary>
    private const int FewestSpareWeeks = 8;
    private const int MostSpareWeeks = 260;
    private const int DaysPerWeek = 7;

    private readonly TimeScale scale;

    public ReplayPlan(Problem problem, Schedule schedule, decimal? now)
    {
        Problem = problem;
        scale = new(problem.Clock, 1);
        var resolved = new BatchResolver(problem, now, []) { TrustsSchedule = true }.Resolve(schedule)
            .OrderBy(batch => !batch.IsHistory).ThenBy(batch => batch.Batch.Start).ToList();
        var calendars = Calendars(resolved);
        var resources = new SharedResources(problem, new(), scale);
        ResourceCapacity = resources.Capacity;

        // The history may repeat a batch of the schedule, for those of its jobs that have left.
        var listed = resolved.Where(batch => batch.Index is not null).Select(batch => (batch.Machine.Id, batch.Batch.Start))
            .ToHashSet();
        Batches =
        [
            .. from batch in resolved
               where batch.Index is not null || !listed.Contains((batch.Machine.Id, batch.Batch.Start))
               let machine = problem.IndexOfMachine(batch.Machine.Id)
               select new ReplayBatch(batch, machine, calendars[machine])
               {
                   Start = Steps(batch.Batch.Start),
                   Length = Steps(batch.Batch.End) - Steps(batch.Batch.Start),
                   Completion = Steps(batch.Completion),
                   Setup = Steps(batch.Setup?.Duration ?? 0),
                   Needs = [.. resources.OfMachine[machine], .. resources.OfFamily[problem.IndexOfFamily(batch.Family)]],
               },
        ];
        var visits = Batches.Index().SelectMany(batch => batch.Item.Source.Items, (batch, item) => (batch.Index, Item: item))
            .ToLookup(visit => visit.Item.JobIndex);
        var left = schedule.Unscheduled.Select(entry => problem.IndexOfJob(entry.Job)).ToHashSet();
        Jobs = [.. visits.Where(job => !left.Contains(job.Key)).OrderBy(job => job.Key).Select(job => ToJob([.. job], now))];
        var byId = Jobs.ToDictionary(job => job.Source.Id);
        foreach (var (index, job) in Jobs.Index()) Link(index, job, [.. visits[problem.IndexOfJob(job.Source.Id)]], byId);
    }

    public Problem Problem { get; }

    /// <summary>The past first, and then by start, so that each comes after all that it waits for.</summary>
    public ReplayBatch[] Batches { get; }

    /// <summary>The jobs that the plan finishes.</summary>
    public ReplayJob[] Jobs { get; }

    public long[] ResourceCapacity { get; }

    public double StepsPerUnit => (double)Problem.Clock.Steps;

    public long Steps(decimal? time) => scale.ToTicks(time);

    private ReplayJob ToJob(List<(int Batch, ResolvedItem Item)> visits, decimal? now)
    {
        var job = visits[0].Item.Job;
        var last = Problem.StepCountOf(job) - 1;
        return new(job, [.. visits.Where(visit => visit.Item.StepIndex == last).Select(visit => visit.Batch)])
        {
            Release = Steps(job.Release),
            Due = Steps(job.Due),
            Weight = (double)job.Weight,
            HasArrived = job.Release < now || visits.Exists(visit => Batches[visit.Batch].IsPast),
        };
    }

    private void Link(int index, ReplayJob job, List<(int Batch, ResolvedItem Item)> visits, Dictionary<string, ReplayJob> byId)
    {
        var source = job.Source;
        foreach (var (at, item) in visits.Where(visit => !Batches[visit.Batch].IsPast))
        {
            var batch = Batches[at];
            var step = item.Operation.Step;
            if (item.StepIndex == Problem.FirstStepOf(source))
            {
                foreach (var earlier in (source.After ?? []).Where(byId.ContainsKey).SelectMany(id => byId[id].LastBatches))
                    batch.Awaited.Add((earlier, 0));
            }

            if (BatchOf(item.StepIndex - 1) is { } before) batch.Awaited.Add((before, Steps(step!.MinWait)));
            Limit(item.StepIndex - 1, step?.MaxWait);
            foreach (var (id, wait) in step?.MaxWaitAfter ?? Enumerable.Empty<KeyValuePair<string, decimal>>())
                Limit(Problem.IndexOfStep(source, id), wait);
            batch.Members.Add(new(index,
                item.StepIndex == Problem.FirstStepOf(source) ? Steps(source.LatestStart) : Instance.Never,
                item.StepIndex == Problem.StepCountOf(source) - 1 ? Steps(source.Deadline) : Instance.Never,
                Steps(item.Operation.MaxDuration)));

            void Limit(int earlier, decimal? wait)
            {
                if (wait is not null && BatchOf(earlier) is { } from) batch.WaitLimits.Add((index, from, Steps(wait)));
            }

            // A step that was done before the job was divided counts for every part.
            int? BatchOf(int stepIndex) => visits
                .Where(visit => visit.Item.StepIndex == stepIndex && (visit.Item.Part == item.Part || visit.Item.Part == 0))
                .Max(visit => (int?)visit.Batch);
        }
    }

    private Calendar[] Calendars(List<ResolvedBatch> batches)
    {
        var week = (decimal)DaysPerWeek * TimeSpan.SecondsPerDay / Problem.Clock.SecondsPerUnit;
        var span = Explaining.ClosedTimes.SpanOf(batches.Where(batch => !batch.IsHistory).Select(batch => batch.Batch));
        var spare = Math.Clamp(batches.Count, FewestSpareWeeks, MostSpareWeeks) * week;
        var workingTime = new WorkingTime(Problem, span.From - week, span.To + spare);
        return
        [
            .. Problem.Machines.Select(machine => new Calendar(
                workingTime.Of(machine) is { } stretches ? InSteps(stretches) : [(-Instance.Never, Instance.Never)],
                InSteps(machine.Downtime), machine.Staffed)),
        ];
    }

    private (long From, long To)[] InSteps(IEnumerable<Interval> intervals) =>
        [.. intervals.Select(each => (From: Steps(each.From), To: Steps(each.To))).Where(each => each.From < each.To).Order()];
}

/// <summary>A planned batch.</summary>
internal sealed record ReplayBatch(ResolvedBatch Source, int Machine, Calendar Calendar)
{
    public bool IsPast => Source.IsHistory;

    public long Start { get; init; }

    public long Length { get; init; }

    public long Completion { get; init; }

    public long Setup { get; init; }

    public ResourceNeed[] Needs { get; init; } = [];

    /// <summary>The batches of its jobs' earlier steps, and of the jobs that they come after, each with the least wait.</summary>
    public List<(int Batch, long Wait)> Awaited { get; } = [];

    /// <summary>The most that a job may wait from an earlier batch's end to this one's start.</summary>
    public List<(int Job, int From, long Most)> WaitLimits { get; } = [];

    /// <summary>Its jobs, each with the hard limits that bear on this batch.</summary>
    public List<(int Job, long LatestStart, long Deadline, long MaxDuration)> Members { get; } = [];
}

/// <summary>A job, with the batches of its last step.</summary>
internal sealed record ReplayJob(Job Source, int[] LastBatches)
{
    public long Release { get; init; }

    public long Due { get; init; }

    public double Weight { get; init; }

    /// <summary>Whether it is in the shop by now, and so cannot come late.</summary>
    public bool HasArrived { get; init; }
}
