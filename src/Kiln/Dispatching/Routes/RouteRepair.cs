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
    private readonly PreviousPlan previous;
    private readonly bool waitsForLateJobs;
    private readonly bool[] isPlacedAnew;
    private readonly long[] leaveFrom;

    private RouteRepair(Instance x, PreviousPlan previous, bool waitsForLateJobs)
    {
        this.x = x;
        this.previous = previous;
        this.waitsForLateJobs = waitsForLateJobs;
        links = OperationLinks.Of(x);
        isPlacedAnew = new bool[x.JobCount];
        leaveFrom = new long[x.OperationCount];
    }

    /// <summary>The repaired plan; null where it does not finish a job that a pinned or frozen one comes after.</summary>
    public static Plan? From(Instance x, PreviousPlan previous)
    {
        var waiting = new RouteRepair(x, previous, waitsForLateJobs: true).Run();
        if (waiting is { Missing: 0 } && previous.Moved(waiting) == 0) return waiting;
        return new[] { waiting, new RouteRepair(x, previous, waitsForLateJobs: false).Run() }.OfType<Plan>()
            .OrderBy(plan => plan.Missing).ThenBy(previous.Moved).ThenBy(plan => plan.Cost).FirstOrDefault();
    }

    private Plan? Run()
    {
        var table = new RouteSchedule(x);
        for (var round = 0; round < MostRounds; round++)
        {
            foreach (var batch in previous.Batches) Keep(table, batch);
            if (IsSettled(table, mayDelay: round < DelayRounds)) break;
            table.RollBack(0);
        }

        var orders = new JobOrders(x);
        new RouteInsertion(x, table).Run(orders.By(orders.Keys().First()));
        return RouteDispatch.UnfinishedBeforeFixed(x, table) is null ? table.ToPlan() : null;
    }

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
    /// Whether every job is kept whole or not at all, and keeps its waits. Otherwise it prepares the next round.
    /// </summary>
    private bool IsSettled(RouteSchedule table, bool mayDelay)
    {
        var isSettled = true;
        for (var job = 0; job < x.JobCount; job++)
        {
            // A job that is fixed in all its steps has nothing to give way with.
            if (!links.OperationsOf(job).Any(operation => table[operation] is not null && !links.IsFixed[operation])) continue;
            var isSound = table.IsPlaced(job) && links.OperationsOf(job).All(operation => IsInOrder(table, operation));
            foreach (var (from, to, most) in isSound ? links.OperationsOf(job).SelectMany(each => links.LimitsTo[each]) : [])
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

    private bool IsInOrder(RouteSchedule table, int operation) => table[operation] is { } batch
        && table.Ready(operation) <= batch.Start
        && Array.TrueForAll(links.Awaited[operation], earlier => table.IsPlaced(x.JobOf[earlier]))
        && Array.TrueForAll(links.Followers[operation], later => !(table[later]?.Start < batch.Completion));
}
