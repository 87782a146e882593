using Kiln.Dispatching;

namespace Kiln;

/// <summary>
/// Takes a run's work, with its past, pins and freeze, to a <see cref="Problem.Variant"/> of its problem, and plans back again.
/// </summary>
internal static class Variants
{
    /// <summary>The instance's work in another variant of its problem.</summary>
    /// <param name="x">The instance.</param>
    /// <param name="problem">The variant.</param>
    /// <param name="plan">A plan that it must be able to hold, with its starts and its division of jobs.</param>
    /// <param name="keeps">Which of the problem's jobs to keep, by index; all where null.</param>
    public static Instance Recast(Instance x, Problem problem, Plan? plan = null, Predicate<int>? keeps = null)
    {
        keeps ??= _ => true;
        var ofPlan = (plan?.Instance.Pending ?? []).ToLookup(operation => operation.Job);
        var operations = OperationsOf(x).GroupBy(operation => operation.Job).Where(job => keeps(job.Key))
            .SelectMany(job => ofPlan.Contains(job.Key) ? ofPlan[job.Key] : job);
        var span = plan?.Instance.ShiftSpan ?? x.ShiftSpan;
        return new(problem, x.Work with
        {
            Operations = [.. operations],
            Divisible = x.Work.Divisible.Where(entry => keeps(entry.Key)).ToDictionary(),
            PastEnds = x.Work.PastEnds.Where(entry => keeps(entry.Key)).ToDictionary(),
            PastLateness = problem.Objective == x.Objective ? x.Work.PastLateness : null,
            Marks = [.. x.Work.Marks, .. plan?.Batches.Select(batch => plan.Instance.ToTime(batch.Start)) ?? []],
            ShiftSpan = new(Math.Min(span.From, x.ShiftSpan.From), Math.Max(span.To, x.ShiftSpan.To)),
        });
    }

    public static PendingOperation[] OperationsOf(Instance x) => x.Pending ?? OperationList.Of(x.Problem);

    /// <summary>
    /// The plan in an instance that was recast for it. Batches that obey its rules stay, and the rest is repaired.
    /// </summary>
    public static Plan Carry(Plan plan, Instance target) =>
        WarmStart.From(target, new(target, ToSchedule(plan)) { RepairRoutes = RouteRepair.From });

    /// <summary>The very same batches in an instance that was recast for them, and whose rules they are known to obey.</summary>
    public static Plan Copy(Plan plan, Instance target) => new(target, new PreviousPlan(target, ToSchedule(plan)).Batches);

    /// <summary>The plan's batches alone, unchecked.</summary>
    public static Schedule ToSchedule(Plan plan) =>
        new() { Batches = Array.ConvertAll(plan.Batches, batch => ToBatch(plan.Instance, batch)) };

    public static Batch ToBatch(Instance x, PlannedBatch batch) => new(
        x.Problem.Machines[batch.Machine].Id, x.ToTime(batch.Start), x.ToTime(batch.End), x.OperationAt(batch.Jobs[0]).Family,
        Array.ConvertAll(batch.Jobs, operation => x.JobAt(operation).Id))
    {
        Items = x.Problem.HasItems ? Array.ConvertAll(batch.Jobs, x.ItemOf) : null,
    };

    /// <summary>
    /// For each of the problem's jobs, when it ends; null where it has no work left, or the plan leaves it out.
    /// </summary>
    public static decimal?[] Ends(Plan plan)
    {
        var x = plan.Instance;
        var ticks = new long[x.JobCount];
        var placed = new int[x.JobCount];
        foreach (var batch in plan.Batches)
        {
            var completion = Placement.Completion(x, batch.Machine, batch.End);
            foreach (var operation in batch.Jobs)
            {
                ticks[x.JobOf[operation]] = Math.Max(ticks[x.JobOf[operation]], completion);
                placed[x.JobOf[operation]]++;
            }
        }

        var ends = new decimal?[x.Problem.Jobs.Count];
        for (var job = 0; job < ticks.Length; job++)
        {
            if (placed[job] < x.FirstOperation[job + 1] - x.FirstOperation[job]) continue;
            var source = x.Source[x.FirstOperation[job]];
            ends[source] = Math.Max(x.ToTime(ticks[job]), x.Work.PastEnds.GetValueOrDefault(source));
        }

        return ends;
    }

    /// <summary>The jobs, by their index in the problem, with all those that they come after, however indirectly.</summary>
    public static HashSet<int> WithAwaited(Problem problem, IEnumerable<int> jobs) =>
        Closure(jobs, job => (problem.Jobs[job].After ?? []).Select(problem.IndexOfJob).Where(index => index >= 0));

    /// <summary>The jobs with all those that come after them.</summary>
    public static HashSet<int> WithFollowers(Problem problem, IEnumerable<int> jobs)
    {
        var followers = problem.Jobs.Index().SelectMany(job => job.Item.After ?? [], (job, id) => (job.Index, Awaited: id))
            .ToLookup(link => problem.IndexOfJob(link.Awaited), link => link.Index);
        return Closure(jobs, job => followers[job]);
    }

    /// <summary>The problem's jobs that have a pinned or frozen operation.</summary>
    public static HashSet<int> FixedJobs(Instance x) =>
        [.. x.Pins.SelectMany(pin => pin.Jobs).Concat(x.Frozen).Select(operation => x.Source[operation])];

    private static HashSet<int> Closure(IEnumerable<int> jobs, Func<int, IEnumerable<int>> linked)
    {
        HashSet<int> all = [.. jobs];
        var open = new Stack<int>(all);
        while (open.TryPop(out var job))
            foreach (var other in linked(job).Where(all.Add)) open.Push(other);
        return all;
    }
}
