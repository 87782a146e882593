namespace Kiln.Dispatching;

/// <summary>
/// Puts whole jobs into a schedule, one after another, each step where it ends soonest. Where a step would wait too long, the
/// step before the wait is held back. Where a step is below a minimum load, later jobs are placed together with this one.
/// </summary>
internal sealed class RouteInsertion(Instance x, RouteSchedule table)
{
    /// <summary>An operation is held back so many times by just what is needed, and then by ever more.</summary>
    private const int ExactDelays = 24;
    private const int MostDelays = ExactDelays + 24;

    /// <summary>The most jobs that are tried as partners of one job.</summary>
    private const int MostPartners = 200;

    private readonly OperationLinks links = OperationLinks.Of(x);

    /// <summary>For each operation, the time before which its batch must not end, and how often that was raised.</summary>
    private readonly long[] leaveFrom = new long[x.OperationCount];
    private readonly int[] delays = new int[x.OperationCount];

    /// <summary>For each operation, the schedule's mark from before it was placed.</summary>
    private readonly int[] markBefore = new int[x.OperationCount];

    /// <summary>The jobs that are being placed together.</summary>
    private readonly List<int> group = [];

    /// <summary>Their operations that are ready, but found no place alone.</summary>
    private readonly List<int> waiting = [];

    /// <summary>For each operation, whether the schedule had it from the start. Such a one is never moved.</summary>
    private bool[] isGiven = [];
    private int[] rank = [];
    private int[]?[] jobsOfFamily = [];

    private enum Outcome
    {
        Placed,
        Delayed,
        Waiting,
        Failed,
    }

    /// <summary>How much later a step may end, in its own durations, to join a batch and not start one.</summary>
    public double Patience { get; init; } = 0.5;

    /// <summary>Places those of the jobs that it can. Each must come after the jobs that it waits for.</summary>
    public void Run(IReadOnlyList<int> order)
    {
        isGiven = [.. Enumerable.Range(0, x.OperationCount).Select(operation => table[operation] is not null)];
        rank = new int[x.JobCount];
        jobsOfFamily = new int[x.FamilyCount][];
        for (var i = 0; i < order.Count; i++) rank[order[i]] = i;
        foreach (var job in order)
            if (IsDue(job)) PlaceWithPartners(job);
    }

    private bool IsDue(int job)
    {
        for (var operation = x.FirstOperation[job]; operation < x.FirstOperation[job + 1]; operation++)
        {
            foreach (var earlier in links.Awaited[operation])
                if (!table.IsPlaced(x.JobOf[earlier])) return false;
        }

        return !table.IsPlaced(job);
    }

    private void PlaceWithPartners(int job)
    {
        var mark = table.Mark;
        HashSet<int>? tried = null;
        group.Clear();
        group.Add(job);
        while (PlaceGroup(out var culprit) is var outcome and not Outcome.Placed)
        {
            table.RollBack(mark);
            tried ??= [job];
            if (outcome == Outcome.Waiting && tried.Count <= MostPartners && AddPartners(x.Family[culprit], tried)) continue;
            if (group.Count == 1) return;
            group.Remove(x.JobOf[culprit] == job ? group[^1] : x.JobOf[culprit]);
        }
    }

    /// <summary>
    /// Adds the next job that has a step of the family, and the last few too where they could not fill a batch.
    /// </summary>
    private bool AddPartners(int family, HashSet<int> tried)
    {
        var machines = x.Earliest.Machines(family);
        var least = machines.Length == 0 ? 0 : machines.Min(machine => x.MinLoad[x.Pair(family, machine)]);
        if (!x.Has(Rules.MinLoad) || machines.All(machine => x.MinLoad[x.Pair(family, machine)] <= 1)) return false;
        var jobs = jobsOfFamily[family] ??=
            [.. x.OperationsOfFamily[family].Select(operation => x.JobOf[operation]).Distinct().OrderBy(job => rank[job])];
        var partners = new List<int>();
        var rest = 0L;
        foreach (var job in jobs.Where(job => !table.IsPlaced(job) && !tried.Contains(job) && IsDue(job)))
        {
            if (partners.Count > 0) rest += x.Size[x.FirstOperation[job]];
            partners.Add(job);
            if (rest >= least) break;
        }

        var taken = rest >= least && partners.Count > 1 ? partners[..1] : partners;
        group.AddRange(taken);
        tried.UnionWith(taken);
        return taken.Count > 0;
    }

    private Outcome PlaceGroup(out int culprit)
    {
        foreach (var job in group)
        {
            var own = x.FirstOperation[job]..x.FirstOperation[job + 1];
            leaveFrom.AsSpan(own).Clear();
            delays.AsSpan(own).Clear();
        }

        while (true)
        {
            var outcome = Advance(out culprit);
            if (outcome is Outcome.Placed or Outcome.Failed) return outcome;
            if (outcome == Outcome.Waiting && !waiting.Exists(TryOpenTogether)) return outcome;
        }
    }

    /// <summary>Takes each job of the group as far along its route as it gets alone.</summary>
    private Outcome Advance(out int culprit)
    {
        waiting.Clear();
        foreach (var job in group)
        {
            var isStuck = false;
            for (culprit = x.FirstOperation[job]; culprit < x.FirstOperation[job + 1]; culprit++)
            {
                if (isStuck && links.FollowsStep(culprit)) continue;
                isStuck = table[culprit] is null && !TryPlace(culprit);
                if (isStuck) waiting.Add(culprit);
                else if (CheckWaits(culprit) is var outcome and not Outcome.Placed) return outcome;
            }
        }

        culprit = waiting.Count > 0 ? waiting[0] : -1;
        return waiting.Count > 0 ? Outcome.Waiting : Outcome.Placed;
    }

    private Outcome CheckWaits(int operation)
    {
        var start = table[operation]!.Start;
        if (start < table.Ready(operation)) return Outcome.Failed;
        foreach (var follower in links.Followers[operation])
            if (table[follower]?.Start < table[operation]!.Completion) return Outcome.Failed;
        foreach (var (from, _, most) in links.LimitsTo[operation])
        {
            if (start - table[from]!.Completion <= most) continue;
            if (isGiven[from] || ++delays[from] > MostDelays) return Outcome.Failed;
            var further = delays[from] > ExactDelays ? x.Step << (delays[from] - ExactDelays) : 0;
            leaveFrom[from] = start - most + Math.Clamp(further, 0, start);
            table.RollBack(markBefore[from]);
            return Outcome.Delayed;
        }

        return Outcome.Placed;
    }

    private bool TryPlace(int operation)
    {
        var ready = table.Ready(operation);
        var lastStart = Instance.Never;
        foreach (var (from, _, most) in links.LimitsTo[operation])
            lastStart = Math.Min(lastStart, table[from]!.Completion + most);
        var best = (Excess: Instance.Never, End: double.MaxValue);
        (int Machine, long Start, RouteSchedule.Entry? Room) choice = (-1, 0, null);
        foreach (var machine in links.Machines[operation])
        {
            var alone = new BatchContents(x, machine, x.Family[operation]);
            if (!alone.TryAdd(operation)) continue;
            if (!alone.IsFull && table.FindRoom(operation, machine, ready, leaveFrom[operation]) is { } room)
                Consider(machine, room.Start, room.Completion - (Patience * alone.Length), room);
            if (alone.IsFullEnough && FindGap(alone, ready, leaveFrom[operation]) is < Instance.Never and var start)
                Consider(machine, start, Placement.Completion(x, machine, start + alone.Length), null);
        }

        if (choice.Machine < 0) return false;
        markBefore[operation] = table.Mark;
        if (choice.Room is null) table.Open(choice.Machine, choice.Start, [operation]);
        else table.Join(choice.Room, operation);
        return true;

        void Consider(int machine, long start, double end, RouteSchedule.Entry? room)
        {
            var score = (Math.Max(0, start - lastStart), end);
            if (score.CompareTo(best) >= 0) return;
            best = score;
            choice = (machine, start, room);
        }
    }

    private long FindGap(in BatchContents contents, long ready, long leave) =>
        table.FindGap(contents, Math.Max(ready, links.EndToLeaveAt(contents.Machine, leave) - contents.Length));

    /// <summary>Starts a batch of this and other waiting operations, on the machine where it ends soonest.</summary>
    private bool TryOpenTogether(int operation)
    {
        if (waiting.Count == 1) return false;
        var others = waiting.Where(other => other != operation && x.Family[other] == x.Family[operation])
            .OrderBy(table.Ready).ToList();
        PlannedBatch? best = null;
        foreach (var machine in links.Machines[operation])
        {
            if (Fill(machine, operation, others) is not { } members) continue;
            var contents = BatchContents.Of(x, machine, members)!.Value;
            var start = FindGap(contents, members.Max(table.Ready), members.Max(member => leaveFrom[member]));
            if (start < Instance.Never && !(start + contents.Length >= best?.End)) best = x.Batch(machine, start, members);
        }

        if (best is not { } batch) return false;
        foreach (var member in batch.Jobs) markBefore[member] = table.Mark;
        table.Open(batch.Machine, batch.Start, batch.Jobs);
        return true;
    }

    /// <summary>A batch that reaches the minimum load. Where not all fit, it leaves enough for another, if it can.</summary>
    private int[]? Fill(int machine, int operation, List<int> others)
    {
        var contents = new BatchContents(x, machine, x.Family[operation]);
        if (!contents.TryAdd(operation)) return null;
        var pair = x.Pair(contents.Family, machine);
        var rest = others.Sum(other => x.Size[other]);
        var allFit = contents.Load + rest <= x.MaxLoad[pair];
        List<int> members = [operation];
        foreach (var other in others)
        {
            if (!allFit && contents.IsFullEnough && rest - x.Size[other] < x.MinLoad[pair]) break;
            if (!contents.TryAdd(other)) continue;
            members.Add(other);
            rest -= x.Size[other];
        }

        return contents.IsFullEnough ? [.. members] : null;
    }
}
