using System.Runtime.InteropServices;

namespace Kiln.Dispatching;

/// <summary>
/// FFLPT and BFLPT. A family's jobs, longest first, go into the first or the fullest batch with room. Then the batches, in order
/// of release, each go to the machine that ends them first.
/// </summary>
internal static class LongestFirst
{
    /// <summary>Batches are formed with no regard to time or fullness, so rules about those cannot be kept.</summary>
    public const Rules Honours = (Rules.Basic | Placement.FurtherRules | Rules.PastMaxima)
        & ~(Rules.MinLoad | Rules.MaxDuration | Rules.LatestStart | Rules.Deadline);

    private const int WorkBetweenLooks = 200_000;

    /// <summary>Gives each item its bin, where bins count up from 0. The items come longest first.</summary>
    private delegate int[] Packer(long[] sizes, long[] durations, long capacity);

    public static Plan Run(Instance x, bool bestFit, Budget budget) => Schedule(x, Form(x, bestFit), budget);

    /// <summary>The same with batches formed by <see cref="FullLoads"/>, which is not a published rule.</summary>
    public static Plan RunFull(Instance x, Budget budget) => Schedule(x, Form(x, FullLoads.Pack, mixes: true), budget);

    /// <summary>The batches, each with its longest job first, and with the largest machine that takes it.</summary>
    public static List<(int Machine, int[] Jobs)> Form(Instance x, bool bestFit) =>
        Form(x, (sizes, _, room) => bestFit ? Packing.BestFit(sizes, room) : Packing.FirstFit(sizes, room), mixes: false);

    private static Plan Schedule(Instance x, List<(int Machine, int[] Jobs)> loads, Budget budget)
    {
        var order = new (long Release, long Negated, int Index)[loads.Count];
        for (var i = 0; i < order.Length; i++)
        {
            var (home, jobs) = loads[i];
            order[i] = (0, -x.Duration(jobs[0], home), i);
            foreach (var job in jobs) order[i].Release = Math.Max(order[i].Release, x.Release[job]);
        }

        Array.Sort(order);
        var schedule = new PartialSchedule(x);
        var machines = new PriorityQueue<int, (long Free, int Machine)>();
        for (var machine = 0; machine < x.MachineCount; machine++) machines.Enqueue(machine, (0, machine));
        var asked = new List<int>();
        var work = 0L;
        var hurried = false;
        foreach (var (release, negated, index) in order)
        {
            var (home, jobs) = loads[index];
            var shortest = x.Has(Rules.MachineDurations) ? 1 : -negated;
            PlannedBatch? best = null;
            while (machines.TryPeek(out var machine, out var entry) && !(Math.Max(entry.Free, release) + shortest >= best?.End))
            {
                if (hurried && asked.Count >= 2) break;
                asked.Add(machines.Dequeue());
                if (Place(x, schedule, machine, release, jobs) is { } batch && !(batch.End >= best?.End)) best = batch;
                if (++work % WorkBetweenLooks == 0) hurried = budget.IsSpent;
            }

            if ((best ?? Place(x, schedule, home, release, jobs)) is { } chosen) schedule.Add(chosen);
            foreach (var machine in asked) machines.Enqueue(machine, (schedule.Free(machine), machine));
            asked.Clear();
        }

        return schedule.ToPlan();
    }

    /// <summary>With <paramref name="mixes"/>, jobs of one duration come in a random order, whatever the problem's is.</summary>
    private static List<(int Machine, int[] Jobs)> Form(Instance x, Packer packer, bool mixes)
    {
        var pinned = PartialSchedule.Pinned(x);
        var loads = new List<(int, int[])>();
        var byMachine = new SortedDictionary<int, List<int>>();
        var machines = new int[x.MachineCount];
        var keys = new long[x.MachineCount];
        for (var family = 0; family < x.FamilyCount; family++)
        {
            if (x.OperationsOfFamily[family].Length == 0) continue;
            for (var machine = 0; machine < machines.Length; machine++)
            {
                machines[machine] = machine;
                keys[machine] = -x.MaxLoad[x.Pair(family, machine)];
            }

            Array.Sort(keys, machines);
            foreach (var job in x.OperationsOfFamily[family])
            {
                var at = 0;
                while (at < machines.Length && !x.Fits(job, machines[at])) at++;
                if (pinned[job] || at == machines.Length) continue;
                if (!byMachine.TryGetValue(machines[at], out var jobs)) byMachine[machines[at]] = jobs = [];
                jobs.Add(job);
            }

            foreach (var (home, jobs) in byMachine)
            {
                if (mixes) new Rng(family).Shuffle(CollectionsMarshal.AsSpan(jobs));
                Pack(x, home, jobs, packer, loads);
            }

            byMachine.Clear();
        }

        return loads;
    }

    private static void Pack(Instance x, int home, List<int> jobs, Packer packer, List<(int, int[])> loads)
    {
        var order = new (long Negated, int Index)[jobs.Count];
        for (var i = 0; i < order.Length; i++) order[i] = (-x.Duration(jobs[i], home), i);
        Array.Sort(order);
        var sizes = Array.ConvertAll(order, entry => x.Size[jobs[entry.Index]]);
        var capacity = x.MaxLoad[x.Pair(x.Family[jobs[0]], home)];
        var binOf = packer(sizes, Array.ConvertAll(order, entry => -entry.Negated), capacity);
        var counts = new int[binOf.Max() + 1];
        foreach (var bin in binOf) counts[bin]++;
        var bins = Array.ConvertAll(counts, count => new int[count]);
        for (var i = order.Length - 1; i >= 0; i--) bins[binOf[i]][--counts[binOf[i]]] = jobs[order[i].Index];
        foreach (var bin in bins) loads.Add((home, bin));
    }

    private static PlannedBatch? Place(Instance x, PartialSchedule schedule, int machine, long release, int[] jobs)
    {
        if (BatchContents.Of(x, machine, jobs) is not { } contents) return null;
        var start = schedule.EarliestStart(machine, contents.Family, release, contents.Length);
        return start == Instance.Never ? null : new(machine, start, start + contents.Length, jobs);
    }
}
