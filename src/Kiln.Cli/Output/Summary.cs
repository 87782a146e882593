namespace Kiln.Cli;

/// <summary>What a planner wants to know of a run, on one screen.</summary>
internal static class Summary
{
    private const int Reasons = 5;
    private const int Names = 4;

    public static string Of(Problem problem, SolveResult result, int width)
    {
        var schedule = result.Schedule;
        var table = new TextTable();
        table.Add("Plan", Plan(problem, schedule));
        table.Add("Objective", $"{Wording.Number(schedule.Objective)} ({problem.Objective})");
        table.Add("Status", Status(schedule));
        if (result.Baseline is { Saving: null } baseline && baseline.Rule != schedule.Run?.Method)
            table.Add("Gain", Gain(schedule, baseline));
        if (problem.Objective.Measures.Count > 1)
            table.Add("Made of", string.Join(", ", problem.Objective.Measures.Select(measure => Part(schedule, measure))));
        if (problem.Objective[Measure.EnergyCost] == 0 && schedule.Measures.TryGetValue(Measure.EnergyCost, out var energy))
            table.Add("Energy cost", Figures.Short((double)energy));
        if (problem.Objective[Measure.RunningCost] == 0 && schedule.Measures.TryGetValue(Measure.RunningCost, out var running))
            table.Add("Running cost", Figures.Short((double)running));
        if (schedule.Batches.Count > 0) table.Add("Last end", problem.Clock.Describe(schedule.Batches.Max(Completion)));
        if (problem.Jobs.Any(job => job.Due is not null)) table.Add("Late jobs", Late(problem, schedule));
        ChangeSummary.Add(table, problem, schedule);
        AddUnscheduled(table, schedule);
        var text = table + (result.Baseline?.Saving is { } saving ? Environment.NewLine + SavingSummary.Of(problem, saving) : "");
        return schedule.Batches.Count == 0 ? text : text + Environment.NewLine + new TextGantt(problem, schedule, width);
    }

    private static string Plan(Problem problem, Schedule schedule) =>
        Figures.Count(problem.Jobs.Count - schedule.Unscheduled.Count, "job")
        + $" in {Figures.Count(schedule.Batches.Count, "batch", "batches")}"
        + $" on {Figures.Count(schedule.Batches.DistinctBy(batch => batch.Machine).Count(), "machine")}"
        + (schedule.Run is { } run ? $", by {run.Method} in {Figures.Fixed(run.Seconds, 1)} s" : "");

    private static decimal Completion(Batch batch) => batch.Unloaded ?? batch.End;

    private static string Part(Schedule schedule, Measure measure) =>
        $"{measure.Name()} {Figures.Short((double)schedule.Measures[measure])}";

    private static string Status(Schedule schedule)
    {
        var frozen = schedule.Changes?.FrozenJobs > 0 ? "that keeps the freeze " : "";
        if (schedule.Status == ScheduleStatus.Optimal) return $"optimal: no plan {frozen}is better";
        var status = schedule.Status == ScheduleStatus.Incomplete
            ? $"incomplete: {Figures.Count(schedule.Unscheduled.Count, "job")} unscheduled"
            : "feasible";
        var scope = schedule.Unscheduled.Count > 0 ? "of the others " : "";

        // A bound of zero, which most measures have for nothing, says nothing of the plan.
        return schedule is { Gap: { } gap, LowerBound: { } bound and not 0 }
            ? $"{status}; gap {Figures.Percent(gap)}, as no plan {scope}{frozen}is below {Wording.Number(bound)}"
            : status;
    }

    private static string Gain(Schedule schedule, Baseline baseline)
    {
        var rule = $"the dispatching rule {baseline.Rule}";
        if (baseline.UnscheduledJobs > schedule.Unscheduled.Count)
            return $"places {Figures.Count(baseline.UnscheduledJobs - schedule.Unscheduled.Count, "more job")} than {rule}";
        var gain = baseline.Objective - schedule.Objective;
        if (gain == 0) return $"none: {rule} does as well";
        var amount = baseline.Objective > 0 && schedule.Objective >= 0
            ? Figures.Percent((double)Math.Abs(gain) / (double)baseline.Objective)
            : Figures.Short((double)Math.Abs(gain));
        return $"{amount} {(gain > 0 ? "better" : "worse")} than {rule} ({Figures.Short((double)baseline.Objective)})";
    }

    private static string Late(Problem problem, Schedule schedule)
    {
        // A job with steps or parts ends with its last batch, and a started batch may list jobs that have left.
        var lastBatch = new int[problem.Jobs.Count];
        Array.Fill(lastBatch, -1);
        var ends = schedule.Batches.Select(Completion).ToArray();
        var jobs = problem.IndicesOfJobs(schedule.Batches, 0, ends.Length);
        for (int batch = 0, next = 0; batch < ends.Length; batch++)
        {
            foreach (var job in jobs.AsSpan(next, schedule.Batches[batch].Jobs.Count))
                if (job >= 0 && (lastBatch[job] < 0 || ends[lastBatch[job]] < ends[batch])) lastBatch[job] = batch;
            next += schedule.Batches[batch].Jobs.Count;
        }

        foreach (var entry in schedule.Unscheduled)
            if (problem.IndexOfJob(entry.Job) is >= 0 and var job) lastBatch[job] = -1;
        var late = new List<(int Job, decimal By)>();
        for (var job = 0; job < lastBatch.Length; job++)
            if (lastBatch[job] >= 0 && ends[lastBatch[job]] - problem.Jobs[job].Due is > 0 and var by) late.Add((job, by));
        if (late.Count == 0) return "none";
        var worst = late.OrderByDescending(entry => entry.By).ThenBy(entry => lastBatch[entry.Job]).Take(Names)
            .Select(entry => $"{Figures.Name(problem.Jobs[entry.Job].Id)} by {Figures.Duration(entry.By, problem.Clock.Unit)}");
        return $"{late.Count}: {string.Join(", ", worst)}{(late.Count > Names ? ", ..." : "")}";
    }

    private static void AddUnscheduled(TextTable table, Schedule schedule)
    {
        var groups = schedule.Unscheduled.GroupBy(entry => entry.Reason, entry => entry.Job)
            .OrderByDescending(jobs => jobs.Count()).ToList();
        foreach (var (index, jobs) in groups.Take(Reasons).Index())
        {
            var names = string.Join(", ", jobs.Take(Names).Select(id => Figures.Name(id)));
            table.Add(index == 0 ? "Unscheduled" : "",
                $"{names}{(jobs.Count() > Names ? $" and {jobs.Count() - Names} more" : "")}: {jobs.Key}");
        }

        var others = groups.Skip(Reasons).Sum(jobs => jobs.Count());
        if (others > 0) table.Add("", $"{Figures.Count(others, "more job")} for other reasons; --out or --json lists them all.");
    }
}
