using static Kiln.Wording;

namespace Kiln;

/// <summary>The one judge of rules and measures. It works in exact decimals and shares no code with any method.</summary>
public static class Checker
{
    /// <summary>Lists every rule that the schedule breaks, and prices it. The schedule's own figures are not read.</summary>
    /// <remarks>The problem's started batches are facts, and are not judged.</remarks>
    public static CheckReport Check(Problem problem, Schedule schedule) => Check(problem, schedule, null);

    /// <summary>The same at a present time. The batches that began before it are history, and are not judged.</summary>
    public static CheckReport Check(Problem problem, Schedule schedule, decimal? now)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(schedule);
        return Check(schedule.InClock(problem.Clock), new BatchResolver(problem, now, []));
    }

    /// <summary>The same for a schedule that Kiln has just made, so that a batch which it marks as started is history.</summary>
    internal static CheckReport CheckReplan(Problem problem, Schedule schedule, decimal? now) =>
        Check(schedule, new BatchResolver(problem, now, []) { TrustsSchedule = true });

    /// <summary>The rules that these batches break, leaving aside the jobs, pins and started batches that they lack.</summary>
    internal static List<Violation> CheckBatches(Problem problem, IReadOnlyList<Batch> batches) =>
        CheckBatches(problem, new Schedule { Batches = batches }, null);

    internal static List<Violation> CheckBatches(
        Problem problem, Schedule schedule, decimal? now, IReadOnlySet<int>? withoutSetup = null)
    {
        var resolver = new BatchResolver(problem, now, []) { TrustsSchedule = true, WithoutSetup = withoutSetup };
        CheckBatches(schedule, resolver, isWhole: false);
        return resolver.Violations.FindAll(violation => violation.Rule != "started");
    }

    private static CheckReport Check(Schedule schedule, BatchResolver resolver)
    {
        var problem = resolver.Problem;
        var (batches, jobs) = CheckBatches(schedule, resolver, isWhole: true);
        var pinned = CheckPins(problem, schedule, batches, resolver.Violations);
        var unscheduled = CheckCoverage(schedule, resolver, jobs, pinned);
        var measures = MeasureValues.Of(problem, batches, jobs.Ends);
        var objective = 0m;
        foreach (var measure in problem.Objective.Measures) objective += problem.Objective[measure] * measures[measure];
        return new(resolver.Violations, measures, Decimals.Tidy(objective), unscheduled);
    }

    private static (List<ResolvedBatch> Batches, JobRules Jobs) CheckBatches(Schedule schedule, BatchResolver resolver,
        bool isWhole)
    {
        var problem = resolver.Problem;
        var batches = resolver.Resolve(schedule);
        var endsOfGone = schedule.Withdrawn.Distinct().ToDictionary(id => id, _ => -Limits.Time);
        CheckEachBatch(problem, batches, resolver.Violations);
        foreach (var batch in batches.Where(batch => batch.IsHistory))
        {
            foreach (var id in batch.Batch.Jobs)
                endsOfGone[id] = Math.Max(batch.Completion, endsOfGone.GetValueOrDefault(id, batch.Completion));
        }

        var jobs = new JobRules(problem, batches, resolver.Violations);
        jobs.CheckOrder(endsOfGone, isWhole);
        ResourceRules.Check(problem, batches, resolver.Violations);
        return (batches, jobs);
    }

    private static void CheckEachBatch(Problem problem, List<ResolvedBatch> batches, List<Violation> violations)
    {
        var byChunk = new SortedDictionary<int, List<Violation>>();
        Chunks.Run(batches.Count, (from, until) =>
        {
            var found = new List<Violation>();
            MachineHours? hours = null;
            for (var position = from; position < until; position++)
            {
                var batch = batches[position];
                if (position == from || !ReferenceEquals(batches[position - 1].Machine, batch.Machine))
                    hours = new(problem, batch.Machine);
                if (!batch.IsHistory) BatchRules.Check(problem, batch, hours!, found);
            }

            lock (byChunk) byChunk[from] = found;
        });
        foreach (var found in byChunk.Values) violations.AddRange(found);
    }

    private static int CheckCoverage(Schedule schedule, BatchResolver resolver, JobRules jobs, HashSet<int?> pinned)
    {
        var problem = resolver.Problem;
        var violations = resolver.Violations;
        var listed = new bool[problem.Jobs.Count];
        foreach (var entry in schedule.Unscheduled)
        {
            if (problem.IndexOfJob(entry.Job) is >= 0 and var job) listed[job] = true;
            else violations.Add(new("unknown", $"The unscheduled job {Quote(entry.Job)} is not in the problem."));
        }

        var unscheduled = 0;
        for (var job = 0; job < listed.Length; job++)
        {
            var isFinished = jobs.Ends[job] is not null;
            if (!listed[job] && (isFinished || resolver.Unresolved.Contains(problem.Jobs[job].Id))) continue;
            var id = Quote(problem.Jobs[job].Id);
            var batches = jobs.VisitsOf(job).Select(visit => visit.Batch).ToList();
            var planned = batches.Find(batch => !batch.IsHistory && !pinned.Contains(batch.Index));
            if (isFinished)
                violations.Add(new("duplicate", $"Job {id} is in a batch, and is also listed as unscheduled.", batches[0].Index));
            else if (planned is not null)
                violations.Add(new("missing", $"Job {id} lacks a step or a part. Place a job whole, or not at all.",
                    planned.Index));
            else if (!listed[job])
                violations.Add(new("missing",
                    $"Job {id} is missing: it is {(batches.Count == 0 ? "in no batch" : "not finished")}, "
                        + "and is not listed as unscheduled."));
            if (!isFinished) unscheduled++;
        }

        return unscheduled;
    }

    /// <summary>Returns the positions of the pinned batches.</summary>
    private static HashSet<int?> CheckPins(Problem problem, Schedule schedule, List<ResolvedBatch> resolved,
        List<Violation> violations)
    {
        var pinned = new HashSet<int?>();
        if (problem.Pinned.Count == 0) return pinned;
        var batches = schedule.Batches.Index().ToLookup(entry => (entry.Item.Machine, entry.Item.Start));
        var begun = problem.ItemsIn(resolved.Where(batch => batch is { IsHistory: true, Batch.Started: true })
            .Select(batch => batch.Batch));
        foreach (var pin in problem.Pinned.Select(problem.BatchOf))
        {
            var same = batches[(pin.Machine, pin.Start)].Where(entry => problem.HaveSameItems(pin, entry.Item)).ToList();
            pinned.UnionWith(same.Select(entry => (int?)entry.Index));

            // Once a pin's work has really begun, what happened takes its place.
            if (same.Count > 0 || begun.Overlaps(problem.ItemsIn([pin]))) continue;
            violations.Add(new("pinned",
                $"The pinned batch of {string.Join(", ", pin.Jobs.Select(Quote))} on {Quote(pin.Machine)} "
                + $"at {problem.Clock.Describe(pin.Start)} is moved or changed."));
        }

        return pinned;
    }
}
