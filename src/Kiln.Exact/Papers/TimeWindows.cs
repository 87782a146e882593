using Kiln.Dispatching;
using Kiln.Exact.Linear;

namespace Kiln.Exact.Papers;

/// <summary>
/// Klemmt's time-window decomposition. Whenever a machine is free, the jobs that are there or about to arrive are planned on the
/// machines that are free soon. Batches that start before the next event are fixed; the rest is planned again then.
/// </summary>
internal sealed class TimeWindows
{
    private const double JobsPerWindow = 2;

    private readonly SolveContext context;
    private readonly Instance x;
    private readonly List<PlannedBatch> started = [];
    private readonly long[] free;
    private readonly long[] duration;
    private readonly double window;
    private readonly double pool;
    private readonly double lookAhead;
    private readonly double penalty;
    private readonly double seconds;
    private readonly int mostJobs;

    /// <summary>The jobs not yet started, by release.</summary>
    private readonly List<int> waiting;

    public TimeWindows(SolveContext context)
    {
        this.context = context;
        x = context.Instance;
        var machines = Enumerable.Range(0, x.MachineCount);
        var home = x.OperationsOfFamily
            .Select(jobs => jobs.Length == 0 ? -1 : machines.FirstOrDefault(machine => x.Fits(jobs[0], machine), -1)).ToArray();
        duration = [.. x.Family.Select((family, job) => home[family] < 0 ? 0 : x.Duration(job, home[family]))];
        waiting = [.. Enumerable.Range(0, x.OperationCount).Where(job => duration[job] > 0).OrderBy(job => x.Release[job])];
        free = PaperModels.Ready(x);
        var settings = context.Settings;
        var mean = waiting.Select(job => duration[job]).DefaultIfEmpty().Average();
        window = mean * settings.Number("window", 0.5, 0, 1_000);
        pool = mean * settings.Number("pool", 1, 0, 1_000);
        lookAhead = mean * settings.Number("k", 2, 0.001, 1_000);
        penalty = settings.Number("penalty", 10_000, 0, 1e8);
        seconds = settings.Number("seconds", 5, 0, 86_400);
        mostJobs = settings.Whole("jobs", 25, 1, 200);
    }

    public Plan Run()
    {
        var now = 0L;
        while (waiting.Count > 0 && !context.Budget.IsSpent) now = Decide(now);
        if (waiting.Count == 0) return new(x, started);
        context.Warn($"Time ran out, so BATC planned the last {waiting.Count} jobs in place of mip-window.");
        return new(x, started.Concat(Batc([.. waiting], [.. Enumerable.Range(0, x.MachineCount)], ReadyAt(now))));
    }

    /// <summary>Plans the window at this time, fixes what starts in it, and returns the time of the next event.</summary>
    private long Decide(long now)
    {
        var known = waiting.TakeWhile(job => x.Release[job] <= now || x.Release[job] < now + window).ToList();
        var machines = Enumerable.Range(0, x.MachineCount).Where(machine => free[machine] <= now || free[machine] < now + pool)
            .ToArray();
        int[] jobs = [.. known.Where(job => machines.Any(machine => x.Fits(job, machine)))
            .OrderByDescending(job => Index(job, now)).Take(mostJobs)];
        var next = free.Where(time => time > now).Append(Instance.Never).Min();
        if (waiting.FindIndex(job => x.Release[job] > now) is >= 0 and var coming)
            next = Math.Min(next, x.Release[waiting[coming]]);

        // A window matters only where one of its machines could start one of its jobs before the next event.
        if (!machines.Any(machine => free[machine] <= now && jobs.Any(job => x.Release[job] <= now && x.Fits(job, machine))))
            return next;
        var plan = Solve(jobs, machines, now);
        next = Math.Min(next, plan.Min(batch => batch.End));
        if (window >= 1) next = Math.Min(next, now + (long)window);
        foreach (var batch in plan.Where(batch => batch.Start < next))
        {
            started.Add(batch);
            free[batch.Machine] = batch.End;
            waiting.RemoveAll(batch.Jobs.Contains);
        }

        return next;
    }

    private IReadOnlyList<PlannedBatch> Solve(int[] jobs, int[] machines, long now)
    {
        var ready = ReadyAt(now);
        IReadOnlyList<PlannedBatch> best = Batc(jobs, machines, ready);

        // A machine gets its full batches, and one more for each release time that could split one.
        var slots = new int[x.MachineCount];
        foreach (var machine in machines)
        {
            var own = jobs.Where(job => x.Fits(job, machine)).ToList();
            var splits = own.Where(job => x.Release[job] > ready[machine]).DistinctBy(job => (x.Family[job], x.Release[job]))
                .Count();
            slots[machine] = Math.Max(best.Count(batch => batch.Machine == machine),
                Math.Min(own.Count, PaperModels.FullBatches(x, own, machine) + splits));
        }

        if (PaperModels.TermsPerPlace * jobs.Length * slots.Sum() > PaperModels.MostTerms)
            throw new InputException("set jobs",
                $"A window of {jobs.Length} jobs on {machines.Length} machines is too large a model. Give fewer jobs.");
        var formulation = new KlemmtWindowModel(x, jobs, slots, ready, penalty);
        var mip = new Mip(new(formulation.Model, 0))
        {
            Start = formulation.Encode(best),
            Improved = values =>
            {
                if (formulation.Decode(values) is { } batches && Cost(batches, now) < Cost(best, now)) best = batches;
            },
        };
        mip.Solve(SolverLimits.Of(context, WindowBudget()));
        context.Count(1);
        return best;
    }

    // Under a time limit the windows share what is left, by an estimate of how many are still to come.
    private Budget WindowBudget()
    {
        var whole = context.Budget;
        var own = whole.Iterations is null || context.Settings.Has("seconds") ? TimeSpan.FromSeconds(seconds) : (TimeSpan?)null;
        var share = whole.Remaining / (1 + (waiting.Count / JobsPerWindow));
        return new(own is null || share < own ? share : own, whole.Iterations, whole.Cancellation);
    }

    /// <summary>Objective (11), less a constant. Ends count from the given time, so that large times lose no digits.</summary>
    private double Cost(IReadOnlyList<PlannedBatch> batches, long from) =>
        x.TickLength * batches.Sum(batch => batch.Jobs.Sum(job =>
        (penalty * x.Weight[job] * Math.Max(0, batch.End - Math.Max(from, x.Due[job]))) + (batch.End - from)));

    /// <summary>The logarithm of the ATC index, with the wait for a job's release added to its slack.</summary>
    private double Index(int job, long now) =>
        Math.Log(x.Weight[job] / duration[job])
        - ((Math.Max(0, x.Due[job] - duration[job] - now) + Math.Max(0, x.Release[job] - now)) / lookAhead);

    private long[] ReadyAt(long now) => Array.ConvertAll(free, time => Math.Max(time, now));

    /// <summary>
    /// BATC's plan of a window. That is stated from the instance, which has taken in the past and further rules.
    /// </summary>
    private PlannedBatch[] Batc(int[] jobs, int[] machines, long[] ready)
    {
        var families = jobs.DistinctBy(job => x.Family[job]).OrderBy(job => x.Family[job]).ToList();
        var part = new Instance(new(new()
        {
            Clock = x.Problem.Clock,
            Objective = x.Objective,
            Families = [.. families.Select(job => new Family { Id = $"{x.Family[job]}", Duration = x.ToTime(duration[job]) })],
            Machines = [.. machines.Select(machine => new Machine
            {
                Id = $"{machine}",
                Capacity = Math.Min(x.Capacity[machine], Limits.Number),
                Families = [.. families.Where(job => x.Fits(job, machine)).Select(job => $"{x.Family[job]}")],
                AvailableFrom = x.ToTime(ready[machine]),
            })],
            Jobs = [.. jobs.Select(job => new Job
            {
                Id = $"{job}",
                Family = $"{x.Family[job]}",
                Release = x.ToTime(x.Release[job]),
                Due = x.JobAt(job).Due,
                Weight = x.JobAt(job).Weight,
            })],
        }));
        var plan = AtcBatc.Best(Priorities.Tardiness(part), AtcBatc.LookAheads, context.Budget).Plan;
        return [.. plan.Batches.Select(batch =>
            x.Batch(machines[batch.Machine], x.ToTicks(part.ToTime(batch.Start)), [.. batch.Jobs.Select(job => jobs[job])]))];
    }
}
