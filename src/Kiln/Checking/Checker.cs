using static Kiln.Wording;

namespace Kiln;

/// <summary>The one judge of rules and measures. It works in exact decimals and shares no code with any method.</summary>
public static class Checker
{
    /// <summary>Lists every rule that the schedule breaks, and prices it. The schedule's own figures are not read.</summary>
    public static CheckReport Check(Problem problem, Schedule schedule)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(schedule);
        var violations = new List<Violation>();
        var batchOf = new int?[problem.Jobs.Count];
        var runs = CheckBatches(problem, schedule.Batches, batchOf, violations);
        var unscheduled = CheckCoverage(problem, schedule, batchOf, violations);
        CheckPins(problem, schedule, violations);
        var measures = MeasureValues.Of(problem, runs);
        var objective = 0m;
        foreach (var measure in problem.Objective.Measures) objective += problem.Objective[measure] * measures[measure];
        return new(violations, measures, Decimals.Tidy(objective), unscheduled);
    }

    /// <summary>The rules that these batches break, leaving aside the jobs and pins that they lack.</summary>
    internal static List<Violation> CheckBatches(Problem problem, IReadOnlyList<Batch> batches)
    {
        var violations = new List<Violation>();
        CheckBatches(problem, batches, new int?[problem.Jobs.Count], violations);
        return violations;
    }

    private static List<ResolvedBatch> CheckBatches(Problem problem, IReadOnlyList<Batch> batches, int?[] batchOf,
        List<Violation> violations)
    {
        var runs = ResolvedBatch.Resolve(problem, batches, violations, batchOf);
        MachineHours? hours = null;
        foreach (var run in runs)
        {
            if (!ReferenceEquals(hours?.Machine, run.Machine)) hours = new(run.Machine);
            BatchRules.Check(problem, run, hours!, violations);
        }

        return runs;
    }

    private static int CheckCoverage(Problem problem, Schedule schedule, int?[] batchOf, List<Violation> violations)
    {
        var listed = new bool[batchOf.Length];
        foreach (var entry in schedule.Unscheduled)
        {
            if (problem.IndexOfJob(entry.Job) is >= 0 and var job) listed[job] = true;
            else violations.Add(new("unknown", $"The unscheduled job {Quote(entry.Job)} is not in the problem."));
        }

        var unscheduled = 0;
        for (var job = 0; job < batchOf.Length; job++)
        {
            if (batchOf[job] is null) unscheduled++;
            if (batchOf[job] is null == listed[job]) continue;
            var id = Quote(problem.Jobs[job].Id);
            violations.Add(listed[job]
                ? new("duplicate", $"Job {id} is in a batch, and is also listed as unscheduled.", batchOf[job])
                : new("missing", $"Job {id} is missing: it is in no batch, and is not listed as unscheduled."));
        }

        return unscheduled;
    }

    private static void CheckPins(Problem problem, Schedule schedule, List<Violation> violations)
    {
        if (problem.Pinned.Count == 0) return;
        var batches = schedule.Batches.ToLookup(batch => (batch.Machine, batch.Start));
        foreach (var pin in problem.Pinned.Where(pin =>
            !batches[(pin.Machine, pin.Start)].Any(batch => batch.Jobs.ToHashSet().SetEquals(pin.Jobs))))
        {
            violations.Add(new("pinned",
                $"The pinned batch of {string.Join(", ", pin.Jobs.Select(Quote))} on {Quote(pin.Machine)} "
                + $"at {problem.Clock.Describe(pin.Start)} is moved or changed."));
        }
    }
}
