namespace Kiln.Solving;

/// <summary>Where an earlier schedule had the operations that are still to plan. It need not obey today's rules.</summary>
internal sealed class PreviousPlan
{
    private readonly Instance x;

    /// <summary>The jobs that have moved in any plan of the instance, since they were divided otherwise.</summary>
    private readonly HashSet<int> redivided = [];

    /// <param name="instance">What is to be planned.</param>
    /// <param name="schedule">The earlier schedule, in today's clock.</param>
    /// <param name="hasBegun">Whether an item is in the past. Facts are no moves of the replan's.</param>
    public PreviousPlan(Instance instance, Schedule schedule, Func<ResolvedItem, bool>? hasBegun = null)
    {
        x = instance;
        Machine = new int[x.OperationCount];
        Start = new long[x.OperationCount];
        Array.Fill(Start, -1);
        var batches = new List<PlannedBatch>();
        var dropped = new HashSet<int>();
        foreach (var batch in schedule.Batches.OrderBy(batch => batch.Start))
        {
            var machine = x.Problem.IndexOfMachine(batch.Machine);
            var start = x.ToTicks(Math.Clamp(batch.Start, 0, (decimal)Limits.Horizon));
            var operations = new List<int>();
            foreach (var item in x.Problem.ItemsOf(batch).Where(item => hasBegun?.Invoke(item) != true))
            {
                var operation = x.IndexOf(item.JobIndex, item.StepIndex, item.Part);
                if (operation < 0 && item.StepIndex >= x.Problem.FirstStepOf(item.Job)) dropped.Add(item.JobIndex);
                if (operation < 0 || Start[operation] >= 0) continue;
                Machine[operation] = machine;
                Start[operation] = x.ToTime(start) == batch.Start ? start : Instance.Never;
                operations.Add(operation);
            }

            if (operations.Count > 0 && machine >= 0) batches.Add(x.Batch(machine, start, [.. operations]));
        }

        Batches = [.. batches];
        foreach (var job in dropped)
        {
            if (x.FirstOperationOf(job) is >= 0 and var first) redivided.Add(x.JobOf[first]);
            else Excluded++;
        }
    }

    /// <summary>What each job that moves adds to the cost, in the objective's units.</summary>
    public double MoveCost { get; init; }

    /// <summary>The batches whose machine is still there, by start.</summary>
    public PlannedBatch[] Batches { get; }

    /// <summary>For each operation, its machine; negative where that has gone.</summary>
    public int[] Machine { get; }

    /// <summary>
    /// For each operation, its start: negative for one that was not planned, <see cref="Instance.Never"/> off today's ticks.
    /// </summary>
    public long[] Start { get; }

    /// <summary>How many jobs that were planned now fit nowhere, and are not in the instance.</summary>
    public int Excluded { get; }

    /// <summary>The starts of a schedule that a plan could keep, for the instance's ticks to include.</summary>
    public static decimal[] Starts(Schedule schedule) =>
        [.. schedule.Batches.Select(batch => batch.Start)
            .Where(start => start is > 0 and < (decimal)Limits.Horizon).Select(Limits.Round)];

    /// <summary>The sizes of the parts that are neither begun nor pinned, in the order of their numbers, by job.</summary>
    public static Dictionary<int, decimal[]> Division(Problem problem, Schedule schedule, History history)
    {
        if (!problem.HasItems) return [];
        var pinned = history.Pins.SelectMany(problem.ItemsOf).Select(item => (item.JobIndex, item.Part)).ToHashSet();
        return schedule.Batches.SelectMany(problem.ItemsOf)
            .Where(item => item.Part > 0 && !pinned.Contains((item.JobIndex, item.Part))
            && !history.HasBegun(item with { StepIndex = 0 }))
            .DistinctBy(item => (item.JobIndex, item.Part)).OrderBy(item => item.Part).GroupBy(item => item.JobIndex)
            .ToDictionary(parts => parts.Key, parts => parts.Select(item => item.Size).ToArray());
    }

    /// <summary>How many jobs of the earlier schedule have another machine or start in this plan, for any step or part.</summary>
    public int Moved(Plan plan)
    {
        var stays = new bool[x.OperationCount];
        foreach (var batch in plan.Batches)
        {
            foreach (var operation in batch.Jobs)
                stays[operation] = Machine[operation] == batch.Machine && Start[operation] == batch.Start;
        }

        var moved = redivided.Count;
        for (int operation = 0, counted = -1; operation < stays.Length; operation++)
        {
            var job = x.JobOf[operation];
            if (stays[operation] || Start[operation] < 0 || job == counted || redivided.Contains(job)) continue;
            moved++;
            counted = job;
        }

        return moved;
    }
}
