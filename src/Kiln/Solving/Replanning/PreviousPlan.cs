using System.Runtime.CompilerServices;

namespace Kiln.Solving;

/// <summary>Where an earlier schedule had the operations that are still to plan. It need not obey today's rules.</summary>
internal sealed class PreviousPlan
{
    /// <summary>A batch further ahead than this, past all that the work could need, has a mistyped date.</summary>
    private const int MostFurtherDays = 730;
    private const int DaysToUnload = 14;

    private readonly Instance x;
    private readonly ConditionalWeakTable<Instance, PreviousPlan>.CreateValueCallback again;
    private readonly ConditionalWeakTable<Instance, PreviousPlan> others = [];

    /// <summary>The jobs that have moved in any plan of the instance, since they were divided otherwise.</summary>
    private readonly HashSet<int> redivided = [];

    /// <summary>By the problem's index of its job, the first item that has no operation of the same size any more.</summary>
    private readonly Dictionary<int, (ResolvedItem Item, Batch Batch)> dropped = [];
    private readonly Batch?[] batchOf;

    /// <param name="instance">What is to be planned.</param>
    /// <param name="schedule">The earlier schedule, in today's clock.</param>
    /// <param name="history">The past. Facts are no moves of the replan's.</param>
    public PreviousPlan(Instance instance, Schedule schedule, History? history = null)
    {
        x = instance;
        again = other => new(other, schedule, history) { MoveCost = MoveCost, RepairRoutes = RepairRoutes };
        Machine = new int[x.OperationCount];
        Start = new long[x.OperationCount];
        Array.Fill(Start, -1);
        var batches = new List<PlannedBatch>();
        batchOf = new Batch?[x.OperationCount];
        foreach (var batch in schedule.Batches.OrderBy(batch => batch.Start))
        {
            var machine = x.Problem.IndexOfMachine(batch.Machine);
            var start = x.ToTicks(Math.Clamp(batch.Start, 0, (decimal)Limits.Horizon));
            var operations = new List<int>();
            var hasBegunItems = false;
            foreach (var item in x.Problem.ItemsOf(batch))
            {
                if (history?.HasBegun(item) == true)
                {
                    hasBegunItems = true;
                    continue;
                }

                var operation = x.IndexOf(item.JobIndex, item.StepIndex, item.Part);
                var isDropped = operation < 0 || (item.Part > 0 && x.SizeOf(operation) != item.Size);
                if (isDropped && item.StepIndex >= x.Problem.FirstStepOf(item.Job)) dropped.TryAdd(item.JobIndex, (item, batch));
                if (operation < 0 || Start[operation] >= 0) continue;
                Machine[operation] = machine;
                Start[operation] = x.ToTime(start) == batch.Start ? start : Instance.Never;
                batchOf[operation] = batch;
                operations.Add(operation);
            }

            if (hasBegunItems) PartlyBegun.Add(batch);
            else if (batch.Start >= (history?.Now ?? 0) || operations.Count > 0) Ahead.Add(batch);
            if (operations.Count > 0 && machine >= 0) batches.Add(x.Batch(machine, start, [.. operations]));
        }

        Batches = [.. batches];
        foreach (var job in dropped.Keys)
        {
            if (x.FirstOperationOf(job) is >= 0 and var first) redivided.Add(x.JobOf[first]);
            else Excluded++;
        }
    }

    /// <summary>What each job that moves adds to the cost, in the objective's units.</summary>
    public double MoveCost { get; init; }

    /// <summary>The batches whose machine is still there, by start.</summary>
    public PlannedBatch[] Batches { get; }

    /// <summary>The schedule's batches of which nothing has begun, by start.</summary>
    public List<Batch> Ahead { get; } = [];

    /// <summary>The schedule's batches of which some or all jobs have begun.</summary>
    public HashSet<Batch> PartlyBegun { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>Repairs the plan where operations depend on one another: under routes, parts and resources.</summary>
    public Func<Instance, PreviousPlan, Plan?>? RepairRoutes { get; init; }

    /// <summary>What <see cref="WarmStart.From"/> gives, once it is known.</summary>
    public Plan? Repaired { get; set; }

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

    /// <summary>The time for which to lay out shifts, so that even the schedule's last batch can stay and be unloaded.</summary>
    public static Interval? ShiftSpan(Problem problem, RemainingWork work, Schedule schedule)
    {
        if (schedule.Batches.Count == 0 || problem.Machines.All(machine => machine.Shifts is null)) return null;
        var span = WorkingTime.For(problem, work).Span;
        var day = (decimal)TimeSpan.SecondsPerDay / problem.Clock.SecondsPerUnit;
        var end = Math.Min(schedule.Batches.Max(batch => batch.End), span.To + (MostFurtherDays * day));
        return span with { To = Math.Max(span.To, end + (DaysToUnload * day)) };
    }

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

    /// <summary>The operation's batch in the earlier schedule, where it had one.</summary>
    public Batch? BatchOf(int operation) => batchOf[operation];

    /// <summary>The jobs that <see cref="Moved"/> and <see cref="Excluded"/> count, by their earlier start.</summary>
    public List<MovedJob> Moves(Plan plan)
    {
        if (plan.Instance != x) return For(plan.Instance).Moves(plan);
        var placeOf = new PlannedBatch?[x.OperationCount];
        foreach (var batch in plan.Batches)
        {
            foreach (var operation in batch.Jobs) placeOf[operation] = batch;
        }

        var moves = dropped.ToDictionary(entry => entry.Key, entry =>
        {
            var (item, batch) = entry.Value;
            var operation = x.IndexOf(item.JobIndex, item.StepIndex, item.Part);
            return Move(item.Operation, batch, operation >= 0 ? operation : x.FirstOperationOf(item.JobIndex));
        });
        for (var operation = 0; operation < placeOf.Length; operation++)
        {
            if (batchOf[operation] is not { } batch || moves.ContainsKey(x.Source[operation])) continue;
            if (placeOf[operation]?.Machine != Machine[operation] || placeOf[operation]?.Start != Start[operation])
                moves[x.Source[operation]] = Move(x.OperationAt(operation), batch, operation);
        }

        return [.. moves.OrderBy(entry => entry.Value.FromStart).ThenBy(entry => entry.Key).Select(entry => entry.Value)];

        MovedJob Move(Operation what, Batch from, int operation)
        {
            var move = new MovedJob(what.Job.Id, from.Machine, from.Start) { Step = what.Step?.Id };
            return operation >= 0 && placeOf[operation] is { } to
                ? move with { Machine = x.Problem.Machines[to.Machine].Id, Start = Decimals.Tidy(x.ToTime(to.Start)) }
                : move;
        }
    }

    /// <summary>How many jobs of the earlier schedule have another machine or start in this plan, for any step or part.</summary>
    public int Moved(Plan plan)
    {
        if (plan.Instance != x) return For(plan.Instance).Moved(plan);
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

    /// <summary>The same schedule, as an instance sees it in which the jobs are divided otherwise.</summary>
    public PreviousPlan For(Instance other) => other == x ? this : others.GetValue(other, again);
}
