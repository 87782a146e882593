namespace Kiln.Dispatching;

/// <summary>
/// Lets time run as on a shop floor. Steps queue as they arrive, and a free machine takes the one that has waited longest, with
/// those of its family that fit beside it. It keeps the rules of batches, machines and resources, and does not look at waits.
/// </summary>
internal sealed class ShopRulePass
{
    /// <summary>Filling a load ends after so many steps that did not fit.</summary>
    private const int MostMisfits = 200;

    private readonly Instance x;
    private readonly OperationLinks links;
    private readonly RouteSchedule table;
    private readonly bool waitsForFullLoad;
    private readonly long[] heldUntil;

    /// <summary>For each family, the steps that wait, in the order of their arrival.</summary>
    private readonly LinkedList<int>[] queues;
    private readonly int[][] familiesOf;

    /// <summary>By family and machine, how many steps that it could take have yet to arrive.</summary>
    private readonly int[] toCome;

    /// <summary>For each operation, its place in the order of arrivals, and whether its arrival is known or ruled out.</summary>
    private readonly int[] rank;
    private readonly bool[] isAnnounced;
    private readonly MachineState[] states;
    private readonly PriorityQueue<int, (long Time, int Operation)> arrivals = new();
    private readonly SortedSet<(long Time, int Machine)> looks = [];
    private int arrived;

    /// <param name="instance">What is to be planned.</param>
    /// <param name="waitsForFullLoad">Whether a load waits until it is full.</param>
    /// <param name="heldUntil">For each job, a time before which it joins no queue.</param>
    /// <param name="isOut">For each job, whether it joins none at all.</param>
    public ShopRulePass(Instance instance, bool waitsForFullLoad, long[] heldUntil, bool[] isOut)
    {
        x = instance;
        this.waitsForFullLoad = waitsForFullLoad;
        this.heldUntil = heldUntil;
        links = OperationLinks.Of(x);
        table = new(x);
        queues = [.. Enumerable.Range(0, x.FamilyCount).Select(_ => new LinkedList<int>())];
        states = [.. Enumerable.Range(0, x.MachineCount).Select(machine => Placement.Initial(x, machine))];
        toCome = new int[x.MaxLoad.Length];
        rank = new int[x.OperationCount];
        isAnnounced = new bool[x.OperationCount];
        for (var operation = 0; operation < x.OperationCount; operation++)
        {
            isAnnounced[operation] = isOut[x.JobOf[operation]] || links.IsFixed[operation];
            foreach (var machine in isAnnounced[operation] ? [] : links.Machines[operation])
                toCome[x.Pair(x.Family[operation], machine)]++;
        }

        familiesOf = [.. Enumerable.Range(0, x.MachineCount).Select(machine =>
            Enumerable.Range(0, x.FamilyCount).Where(family => toCome[x.Pair(family, machine)] > 0).ToArray())];
    }

    public RouteSchedule Run()
    {
        for (var operation = 0; operation < x.OperationCount; operation++) Announce(operation);
        var now = 0L;
        while (true)
        {
            if (arrivals.TryPeek(out var operation, out var next) && (looks.Count == 0 || next.Time <= looks.Min.Time))
            {
                arrivals.Dequeue();
                now = Math.Max(now, next.Time);
                Arrive(operation, now);
            }
            else if (looks.Count > 0)
            {
                (now, var machine) = looks.Min;
                looks.Remove(looks.Min);
                if (states[machine].Free <= now) Look(machine, now);
            }
            else if (!waitsForFullLoad || !StartOldest(now))
            {
                return table;
            }
        }
    }

    private void Announce(int operation)
    {
        if (isAnnounced[operation] || table.Ready(operation) is not (< Instance.Never and var ready)) return;
        isAnnounced[operation] = true;
        arrivals.Enqueue(operation, (Math.Max(ready, heldUntil[x.JobOf[operation]]), operation));
    }

    private void Arrive(int operation, long now)
    {
        rank[operation] = arrived++;
        queues[x.Family[operation]].AddLast(operation);
        foreach (var machine in links.Machines[operation])
        {
            toCome[x.Pair(x.Family[operation], machine)]--;
            if (states[machine].Free <= now) looks.Add((now, machine));
        }
    }

    /// <summary>Starts the oldest load that can start now. Failing that, it looks again when the first of them can.</summary>
    private void Look(int machine, long now)
    {
        var again = Instance.Never;
        foreach (var first in Oldest(machine, now))
        {
            if (Form(machine, first, now) is not { } load) continue;
            if (waitsForFullLoad && !load.IsFull && toCome[x.Pair(x.Family[first], machine)] > 0) continue;
            var setupBegins = load.Start - x.SetupTime(machine, states[machine].Family, x.Family[first]);
            if (setupBegins <= now)
            {
                Start(machine, load);
                return;
            }

            again = Math.Min(again, setupBegins);
        }

        if (again < Instance.Never) looks.Add((again, machine));
    }

    /// <summary>Where every load waits for steps that wait in another, the oldest starts as it is.</summary>
    private bool StartOldest(long now)
    {
        var candidates = Enumerable.Range(0, x.MachineCount)
            .SelectMany(machine => Oldest(machine, now).Select(first => (machine, first))).OrderBy(each => rank[each.first]);
        foreach (var (machine, first) in candidates)
        {
            if (Form(machine, first, now) is not { } load) continue;
            Start(machine, load);
            return true;
        }

        return false;
    }

    /// <summary>
    /// Of each family, the step that has waited longest among those that the machine can still run; oldest first.
    /// </summary>
    private List<int> Oldest(int machine, long now)
    {
        var oldest = new List<int>();
        foreach (var family in familiesOf[machine])
        {
            foreach (var operation in queues[family])
            {
                if (!x.Fits(operation, machine) || Math.Min(x.LatestStart[operation], x.Deadline[operation]) < now
                    || table.FindGap(BatchContents.Of(x, machine, [operation])!.Value, now) == Instance.Never)
                    continue;
                oldest.Add(operation);
                break;
            }
        }

        oldest.Sort((a, b) => rank[a] - rank[b]);
        return oldest;
    }

    /// <summary>The load of a step and of those that can start with it; null where it is below the minimum.</summary>
    private Load? Form(int machine, int first, long now)
    {
        var contents = BatchContents.Of(x, machine, [first])!.Value;
        var start = table.FindGap(contents, now);
        List<int> operations = [first];
        var misfits = 0;
        foreach (var operation in queues[x.Family[first]])
        {
            if (contents.IsFull || misfits == MostMisfits) break;
            if (operation == first || !x.Fits(operation, machine)) continue;
            var larger = contents;
            if (larger.TryAddAt(operation, start) && (larger.Length == contents.Length || table.FindGap(larger, start) == start))
            {
                contents = larger;
                operations.Add(operation);
            }
            else if (contents is var trial && !trial.TryAdd(operation))
            {
                misfits++;
            }
        }

        var isFull = contents.IsFull || misfits > 0 || contents.Count >= x.Problem.Machines[machine].MaxJobs;
        return contents.IsFullEnough ? new([.. operations], start, isFull) : null;
    }

    private void Start(int machine, Load load)
    {
        states[machine] = table.Open(machine, load.Start, load.Operations).State;
        looks.Add((states[machine].Free, machine));
        foreach (var operation in load.Operations)
        {
            queues[x.Family[operation]].Remove(operation);
            if (!x.Precedences.IsLast(operation)) Announce(operation + 1);
            foreach (var follower in links.Followers[operation]) Announce(follower);
        }
    }

    /// <param name="Operations">Its steps.</param>
    /// <param name="Start">When it can start.</param>
    /// <param name="IsFull">Whether it has no room left, or none for a step that waits.</param>
    private sealed record Load(int[] Operations, long Start, bool IsFull);
}
