namespace Kiln.Dispatching;

/// <summary>
/// Turns the previous schedule into a plan that obeys today's rules, for every rule of <see cref="RouteDispatch.Honours"/>.
/// A batch that no longer fits its time is delayed. New jobs, and those that no longer fit their batches, go into the gaps.
/// </summary>
internal sealed class RouteRepair
{
    /// <summary>For so many rounds, a step is held back where the next waits too long. Then the job is placed anew.</summary>
    private const int DelayRounds = 12;

    /// <summary>After so many rounds in which one change has led to another, all the jobs are placed anew.</summary>
    private const int MostRounds = 60;

    private readonly Instance x;
    private readonly OperationLinks links;
    private readonly PlannedBatch[] batches;
    private readonly bool[] wasPlanned;
    private readonly bool waitsForLateJobs;
    private readonly bool[] isPlacedAnew;
    private readonly long[] leaveFrom;

    private RouteRepair(Instance x, PlannedBatch[] batches, bool waitsForLateJobs)
    {
        this.x = x;
        this.batches = batches;
        this.waitsForLateJobs = waitsForLateJobs;
        links = OperationLinks.Of(x);
        isPlacedAnew = new bool[x.JobCount];
        leaveFrom = new long[x.OperationCount];
        wasPlanned = new bool[x.OperationCount];
        foreach (var operation in batches.SelectMany(batch => batch.Jobs)) wasPlanned[operation] = true;
    }

    /// <summary>The repaired plan; null where it does not finish a job that a pinned or frozen one comes after.</summary>
    public static Plan? From(Instance x, PreviousPlan previous)
    {
        var waiting = new RouteRepair(x, previous.Batches, waitsForLateJobs: true).Run();
        if (waiting is { Missing: 0 } && previous.Moved(waiting) == 0) return waiting;
        return new[] { waiting, new RouteRepair(x, previous.Batches, waitsForLateJobs: false).Run() }.OfType<Plan>()
            .OrderBy(plan => plan.Missing).ThenBy(previous.Moved).ThenBy(plan => plan.Cost).FirstOrDefault();
    }

    /// <summary>The same for a plan in which some waits are too long.</summary>
    public static Plan? From(Plan plan) =>
        new RouteRepair(plan.Instance, [.. plan.Batches.OrderBy(batch => batch.Start)], waitsForLateJobs: true).Run();

    private Plan? Run()
    {
        var table = new RouteSchedule(x);
        var orders = new JobOrders(x);
        var order = orders.By(orders.Keys().First());
        for (var round = 0; ; round++)
        {
            if (round == MostRounds) Array.Fill(isPlacedAnew, true);
            foreach (var batch in batches) Keep(table, batch);
            if (IsSettled(table, mayDelay: round < DelayRounds) && TryFinish(table, order)) break;
            table.RollBack(0);
        }

        return RouteDispatch.UnfinishedBeforeFixed(x, table) is null ? table.ToPlan() : null;
    }

    /// <summary>
    /// Places all other steps. False where a job's kept steps leave it no way to finish; it is then to be placed anew.
    /// </summary>
    private bool TryFinish(RouteSchedule table, List<int> order)
    {
        new RouteInsertion(x, table).Run(order);
        var unfinished = order.FindAll(job => !table.IsPlaced(job) && HasKeptSteps(table, job));
        foreach (var job in unfinished) isPlacedAnew[job] = true;
        return unfinished.Count == 0;
    }

    /// <summary>False for a job that has only fixed steps in the schedule, and so has nothing to give way with.</summary>
    private bool HasKeptSteps(RouteSchedule table, int job) =>
        links.OperationsOf(job).Any(operation => table[operation] is not null && !links.IsFixed[operation]);

    private void Keep(RouteSchedule table, PlannedBatch batch)
    {
        var members = batch.Jobs.Where(operation => table[operation] is null && !isPlacedAnew[x.JobOf[operation]]
            && table.Ready(operation) < Instance.Never && x.Fits(operation, batch.Machine)).ToList();
        members.RemoveAll(TryJoinFrozen);
        if (!waitsForLateJobs && members.Exists(IsOnTime)) members = members.FindAll(IsOnTime);
        if (members.Count == 0) return;
        var contents = new BatchContents(x, batch.Machine, x.Family[members[0]]);
        var kept = new List<int>();
        foreach (var operation in members)
            if (contents.TryAdd(operation)) kept.Add(operation);
        if (!contents.IsFullEnough) return;
        var held = links.EndToLeaveAt(batch.Machine, kept.Max(operation => leaveFrom[operation])) - contents.Length;
        var start = table.FindGap(contents, Math.Max(Math.Max(batch.Start, held), kept.Max(table.Ready)));
        if (start < Instance.Never) table.Open(batch.Machine, start, [.. kept]);

        bool IsOnTime(int operation) => table.Ready(operation) <= batch.Start;

        bool TryJoinFrozen(int operation)
        {
            if (x.Frozen.Length == 0 || !IsOnTime(operation)) return false;
            var room = table.FindRoom(operation, batch.Machine, batch.Start, leaveFrom[operation]);
            if (room?.Start != batch.Start) return false;
            table.Join(room, operation);
            return true;
        }
    }

    /// <summary>
    /// Whether every job is kept whole, up to a step that is new, or not at all, and keeps its waits. Otherwise it prepares the
    /// next round.
    /// </summary>
    private bool IsSettled(RouteSchedule table, bool mayDelay)
    {
        var isSettled = true;
        for (var job = 0; job < x.JobCount; job++)
        {
            if (!HasKeptSteps(table, job)) continue;
            var kept = links.OperationsOf(job).Where(operation => table[operation] is not null || !FollowsNewStep(operation))
                .ToList();
            var isSound = kept.TrueForAll(operation => IsInOrder(table, operation));
            foreach (var (from, to, most) in isSound ? kept.SelectMany(each => links.LimitsTo[each]) : [])
            {
                if (table[to]!.Start - table[from]!.Completion <= most) continue;
                leaveFrom[from] = Math.Max(leaveFrom[from], table[to]!.Start - most);
                isSound &= mayDelay && !links.IsFixed[from];
                isSettled = false;
            }

            isPlacedAnew[job] = !isSound;
            isSettled &= isSound;
        }

        return isSettled;
    }

    /// <summary>Whether the previous plan lacks this step, or an earlier one of its route.</summary>
    private bool FollowsNewStep(int operation)
    {
        while (wasPlanned[operation] || links.IsFixed[operation])
        {
            if (!links.FollowsStep(operation)) return false;
            operation--;
        }

        return true;
    }

    private bool IsInOrder(RouteSchedule table, int operation) => table[operation] is { } batch
        && table.Ready(operation) <= batch.Start
        && Array.TrueForAll(links.Awaited[operation], earlier => table.IsPlaced(x.JobOf[earlier]))
        && Array.TrueForAll(links.Followers[operation], later => !(table[later]?.Start < batch.Completion));
}
