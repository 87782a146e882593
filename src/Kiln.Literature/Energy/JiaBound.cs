namespace Kiln.Literature.Energy;

/// <summary>
/// The paper's lower bounds (equations 34 to 36), for its own problems: whole numbers, like machines, positive prices.
/// </summary>
internal static class JiaBound
{
    public static FrontPoint Of(Problem problem)
    {
        var machine = problem.Machines[0];
        var count = problem.Machines.Count;
        var work = Work(problem.Jobs, machine.Capacity);
        var makespan = Makespan(problem.Jobs, count, machine.Capacity);
        var energy = (machine.Power * work) + (machine.IdlePower * ((count * makespan) - work));
        return new((double)makespan, (double)(energy * problem.Tariff!.Prices.Min(rate => rate.Price)));
    }

    public static decimal Makespan(IReadOnlyList<Job> jobs, int machines, decimal capacity) => Math.Max(
        Math.Ceiling(Work(jobs, capacity) / machines) + jobs.Min(job => job.Release),
        jobs.Max(job => job.Release + job.Duration!.Value));

    /// <summary>
    /// The least sum of batch lengths: jobs too large for company run alone, and the rest may be cut to fill batches.
    /// </summary>
    private static decimal Work(IReadOnlyList<Job> jobs, decimal capacity)
    {
        var smallest = jobs.Min(job => job.Size);
        var work = 0m;
        var room = 0m;
        foreach (var job in jobs.OrderByDescending(job => job.Duration))
        {
            var alone = capacity - job.Size < smallest;
            if (alone || job.Size > room) work += job.Duration!.Value;
            if (!alone) room += (job.Size > room ? capacity : 0) - job.Size;
        }

        return work;
    }
}
