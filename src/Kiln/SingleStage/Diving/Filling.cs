using System.Runtime.CompilerServices;

namespace Kiln.SingleStage;

/// <summary>A place for a batch of one family: its machine, and its start in ticks.</summary>
internal readonly record struct Slot(int Machine, int Family, long Start);

/// <summary>Turns slots into a plan, for jobs of one size whose duration is their family's.</summary>
internal static class Filling
{
    public static int[] Movable(Instance x, int family) =>
        x.Pins.Length == 0 ? x.JobsOfFamily[family] : Array.FindAll(x.JobsOfFamily[family], job => x.Earliest.PinnedEnd[job] == 0);

    /// <summary>Whether filling takes at most tens of milliseconds, since it cannot be interrupted.</summary>
    public static bool IsQuick(Instance x, Plan plan) =>
        plan.Batches.Sum(batch => Math.Pow(x.JobsOfFamily[x.Family[batch.Jobs[0]]].Length, 2)) <= 1e8;

    /// <summary>The same slots with the best jobs.</summary>
    public static Plan Refill(Instance x, Plan plan) => Fill(
        x,
        plan.Batches.Where(batch => x.Earliest.PinnedEnd[batch.Jobs[0]] == 0).Select(batch =>
            new Slot(batch.Machine, x.Family[batch.Jobs[0]], batch.Start)),
        4 * plan.Batches.Max(batch => batch.End));

    /// <summary>
    /// Fills the slots at the least weighted tardiness, and starts each as early as it can. Jobs that find no slot run last.
    /// </summary>
    public static Plan Fill(Instance x, IEnumerable<Slot> slots, long horizon)
    {
        var byFamily = slots.ToLookup(slot => slot.Family);
        var filled = new List<(Slot Slot, int[] Jobs)>();
        var leftOver = new List<int[]>();
        for (var family = 0; family < x.FamilyCount; family++)
        {
            if (Movable(x, family) is not { Length: > 0 } jobs) continue;
            var own = byFamily[family].OrderBy(slot => slot.Start).ToArray();
            int[] room = [.. own.Select(slot => (int)Math.Min(jobs.Length, x.MaxLoad[x.Pair(family, slot.Machine)])),
                jobs.Length];
            var slotOf = Assignment.Solve(Costs(x, jobs, own, horizon), room);
            var held = Array.ConvertAll(room, _ => new List<int>());
            for (var i = 0; i < jobs.Length; i++) held[slotOf[i]].Add(jobs[i]);
            for (var s = 0; s < own.Length; s++)
                if (held[s].Count > 0) filled.Add((own[s], [.. held[s]]));
            leftOver.Add([.. held[^1]]);
        }

        var ends = new long[x.MachineCount];
        var batches = new List<PlannedBatch>(x.Pins);
        filled.Sort((a, b) => a.Slot.Start.CompareTo(b.Slot.Start));
        foreach (var (slot, jobs) in filled) Run(slot.Machine, jobs);
        foreach (var jobs in leftOver)
        {
            for (var done = 0; done < jobs.Length;)
            {
                var machine = Enumerable.Range(0, x.MachineCount).Where(machine => x.Fits(jobs[0], machine)).MinBy(machine =>
                    StartOf(machine, jobs));
                Run(machine, jobs[done..(done =
                    (int)Math.Min(jobs.Length, done + x.MaxLoad[x.Pair(x.Family[jobs[0]], machine)]))]);
            }
        }

        return new(x, batches);

        long StartOf(int machine, int[] jobs) =>
            x.Earliest.Calendar[machine].EarliestStart(ends[machine], 0, jobs.Max(job => x.Release[job]),
                x.Duration(jobs[0], machine));

        void Run(int machine, int[] jobs)
        {
            if (StartOf(machine, jobs) is not (< Instance.Never and var start)) return;
            batches.Add(x.Batch(machine, start, jobs));
            ends[machine] = batches[^1].End;
        }
    }

    [MethodImpl(Layout.Hot)]
    private static double[] Costs(Instance x, int[] jobs, Slot[] slots, long horizon)
    {
        var costs = new double[jobs.Length * (slots.Length + 1)];
        var next = 0;
        foreach (var job in jobs)
        {
            foreach (var slot in slots)
            {
                // Of equal places the earliest, which empties the last slots.
                var end = slot.Start + x.Duration(job, slot.Machine);
                costs[next++] = slot.Start < x.Release[job] ? Assignment.Barred
                    : (x.Weight[job] * Math.Max(0, end - x.Due[job])) + (1e-7 * end);
            }

            costs[next++] = (x.Weight[job] * Math.Max(0, (2 * horizon) - x.Due[job])) + (2e-7 * horizon);
        }

        return costs;
    }
}
