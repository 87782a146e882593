namespace Kiln.Solving;

/// <summary>Joins a method's plan to the past, as a schedule that the checker has passed and priced. Thread-safe.</summary>
/// <param name="x">What the method planned.</param>
/// <param name="history">The past.</param>
/// <param name="screening">What took jobs out of the instance.</param>
internal sealed class ScheduleBuilder(Instance x, History history, Screening screening)
{
    private readonly Problem problem = x.Problem;
    private readonly Lazy<Plan> nothing = new(() => new(x, []));

    /// <summary>What the past adds to a measure of every plan.</summary>
    public double OfPast(Measure measure) =>
        history.Measures.TryGetValue(measure, out var value) ? (double)value - nothing.Value[measure] : 0;

    /// <summary>What the past adds to the cost of every plan.</summary>
    public double CostOfPast => x.Objective.Measures.Sum(measure => x.WeightOf(measure) * OfPast(measure));

    public Schedule Build(Plan plan, double lowerBound, RunInfo run, bool placesMost = false)
    {
        if (plan.Instance != x)
            return new ScheduleBuilder(plan.Instance, history, screening).Build(plan, lowerBound, run, placesMost);
        var placed = new bool[x.OperationCount];
        var batches = new Batch[plan.Batches.Length];
        Chunks.Run(batches.Length, (from, until) =>
        {
            for (var index = from; index < until; index++) batches[index] = ToBatch(plan.Batches[index], placed);
        });
        var schedule = new Schedule
        {
            Batches = history.Batches.Count == 0 ? batches
                : [.. history.Batches.Concat(batches).OrderBy(batch => problem.IndexOfMachine(batch.Machine))
                .ThenBy(batch => batch.Start)],
            Unscheduled = plan.Missing + screening.ExcludedJobs > 0 ? Unscheduled(placed, placesMost) : [],
            History = history.Gone,
            Withdrawn = history.Withdrawn,
            Clock = problem.Clock,
            Run = run with { Now = history.Now },
        };
        var report = Checker.CheckReplan(problem, schedule, history.Now);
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
        var operations = (int[])batch.Jobs.Clone();
        Array.Sort(operations);
        foreach (var operation in operations) placed[operation] = true;
        var ids = new string[operations.Length];
        for (var i = 0; i < ids.Length; i++) ids[i] = problem.IdOfJob(x.Source[operations[i]]);
        var family = problem.Families.ElementAtOrDefault(x.Family[operations[0]])?.Id;
        var unloaded = Placement.Completion(x, batch.Machine, batch.End);
        return new(problem.Machines[batch.Machine].Id, Time(batch.Start), Time(batch.End), family, ids)
        {
            Items = problem.HasItems ? Array.ConvertAll(operations, x.ItemOf) : null,
            Unloaded = unloaded > batch.End && unloaded < Instance.Never ? Time(unloaded) : null,
        };
    }

    private decimal Time(long ticks) => Decimals.Tidy(x.ToTime(ticks));

    private List<UnscheduledJob> Unscheduled(bool[] placed, bool placesMost)
    {
        var reasons = new UnscheduledReasons(x, placed, placesMost);
        var unscheduled = new List<UnscheduledJob>();
        for (var job = 0; job < problem.Jobs.Count; job++)
        {
            var reason = x.FirstOperationOf(job) is >= 0 and var first ? reasons.OfJob(x.JobOf[first]) : screening.Reason(job);
            if (reason is not null) unscheduled.Add(new(problem.Jobs[job].Id, reason));
        }

        return unscheduled;
    }

    private decimal? Bound(double bound, Plan plan, decimal objective)
    {
        // A bound above a checked schedule is false, and proves nothing.
        if (!(Math.Abs(bound) < Limits.Objective) || bound > plan.Cost + Plan.Tolerance(plan.Cost)) return null;
        if (plan.IsProvenBy(bound)) return objective;

        // A cast keeps fifteen digits and may round up. Only a proof may make the bound equal to the objective.
        var shown = Math.Round((decimal)(bound + CostOfPast + 1e-9), 4, MidpointRounding.ToNegativeInfinity);
        return shown < objective ? Decimals.Tidy(shown) : null;
    }
}
