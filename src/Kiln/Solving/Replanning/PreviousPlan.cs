namespace Kiln.Solving;

/// <summary>Where an earlier schedule had the jobs that are still there. It need not obey today's rules.</summary>
internal sealed class PreviousPlan
{
    public PreviousPlan(Instance instance, Schedule schedule)
    {
        Machine = new int[instance.OperationCount];
        Start = new long[instance.OperationCount];
        Array.Fill(Start, -1);
        var batches = new List<PlannedBatch>();
        foreach (var batch in schedule.Batches.OrderBy(batch => batch.Start))
        {
            var machine = instance.Problem.IndexOfMachine(batch.Machine);
            var start = instance.ToTicks(Math.Clamp(batch.Start, 0, (decimal)Limits.Horizon));
            var jobs = batch.Jobs.Select(instance.IndexOf).Where(job => job >= 0 && Start[job] < 0).Distinct().ToArray();
            foreach (var job in jobs)
            {
                Machine[job] = machine;
                Start[job] = instance.ToTime(start) == batch.Start ? start : Instance.Never;
            }

            if (jobs.Length > 0 && machine >= 0) batches.Add(instance.Batch(machine, start, jobs));
        }

        Batches = [.. batches];
    }

    /// <summary>The batches whose machine is still there, by start.</summary>
    public PlannedBatch[] Batches { get; }

    /// <summary>For each job, its machine; negative where that has gone.</summary>
    public int[] Machine { get; }

    /// <summary>
    /// For each job, its start: negative for a job that was not planned, <see cref="Instance.Never"/> off today's ticks.
    /// </summary>
    public long[] Start { get; }

    /// <summary>The starts of a schedule that a plan could keep, for the instance's ticks to include.</summary>
    public static decimal[] Starts(Schedule schedule) =>
        [.. schedule.Batches.Select(batch => batch.Start)
            .Where(start => start is > 0 and < (decimal)Limits.Horizon).Select(Limits.Round)];

    /// <summary>How many jobs of the earlier schedule have another machine or start in this plan.</summary>
    public int Moved(Plan plan)
    {
        var moved = Start.Length - Start.AsSpan().Count(-1);
        foreach (var batch in plan.Batches)
        {
            foreach (var job in batch.Jobs)
                if (Machine[job] == batch.Machine && Start[job] == batch.Start) moved--;
        }

        return moved;
    }
}
