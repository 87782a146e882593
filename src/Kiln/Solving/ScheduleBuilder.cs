namespace Kiln.Solving;

/// <summary>Turns a method's plan into a schedule that the checker has passed and priced. Thread-safe.</summary>
/// <param name="problem">The user's own problem. The instance's may be stricter, but has the same jobs and machines.</param>
/// <param name="instance">What the method planned.</param>
/// <param name="screening">What took jobs out of the instance, where any were.</param>
internal sealed class ScheduleBuilder(Problem problem, Instance instance, Screening? screening = null)
{
    public Schedule Build(Plan plan, double lowerBound, RunInfo run, bool placesMost = false)
    {
        var placed = new bool[problem.Jobs.Count];
        var batches = new Batch[plan.Batches.Length];
        for (var index = 0; index < batches.Length; index++) batches[index] = ToBatch(plan.Batches[index], placed);
        var unscheduled = placed.Contains(false) ? Unscheduled(placed, placesMost) : [];
        var schedule = new Schedule { Batches = batches, Unscheduled = unscheduled, Run = run };
        var report = Checker.Check(problem, schedule);
        if (!report.IsValid)
            throw new InvalidOperationException($"Method {run.Method} broke a rule. {report.Violations[0].Message}");
        var bound = Bound(lowerBound, plan, report.Objective);
        return schedule with
        {
            Status = schedule.Unscheduled.Count > 0 ? ScheduleStatus.Incomplete
                : bound == report.Objective ? ScheduleStatus.Optimal : ScheduleStatus.Feasible,
            Objective = report.Objective,
            Measures = report.Measures,
            LowerBound = bound,
        };
    }

    private Batch ToBatch(PlannedBatch batch, bool[] placed)
    {
        var jobs = (int[])batch.Jobs.Clone();
        var ids = new string[batch.Jobs.Length];
        Array.Sort(jobs);
        for (var i = 0; i < jobs.Length; i++)
        {
            placed[instance.Source[jobs[i]]] = true;
            ids[i] = problem.Jobs[instance.Source[jobs[i]]].Id;
        }

        return new(
            problem.Machines[batch.Machine].Id, Decimals.Tidy(instance.ToTime(batch.Start)),
                Decimals.Tidy(instance.ToTime(batch.End)),
            problem.Jobs[instance.Source[jobs[0]]].Family, ids);
    }

    private List<UnscheduledJob> Unscheduled(bool[] placed, bool placesMost)
    {
        var reasons = new UnscheduledReasons(instance, placed, placesMost);
        var unscheduled = new List<UnscheduledJob>();
        for (var job = 0; job < placed.Length; job++)
        {
            if (placed[job]) continue;
            var index = Array.BinarySearch(instance.Source, job);
            var reason = index >= 0 ? reasons.Reason(index) : screening?.Reason(job) ?? "It was not planned.";
            unscheduled.Add(new(problem.Jobs[job].Id, reason));
        }

        return unscheduled;
    }

    private static decimal? Bound(double bound, Plan plan, decimal objective)
    {
        // A bound above a checked schedule is false, and proves nothing.
        if (!(Math.Abs(bound) < Limits.Objective) || bound > plan.Cost + Plan.Tolerance(plan.Cost)) return null;
        if (plan.IsProvenBy(bound)) return objective;

        // A cast keeps fifteen digits and may round up. Only a proof may make the bound equal to the objective.
        var shown = Math.Round((decimal)(bound + 1e-9), 4, MidpointRounding.ToNegativeInfinity);
        return shown < objective ? Decimals.Tidy(shown) : null;
    }
}
