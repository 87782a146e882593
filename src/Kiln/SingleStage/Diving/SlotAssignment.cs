using System.Runtime.CompilerServices;
using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>A place for a batch of one family: its machine, and its start in ticks.</summary>
internal readonly record struct Slot(int Machine, int Family, long Start);

/// <summary>Turns slots into a plan, for jobs of one size whose duration is their family's.</summary>
internal static class SlotAssignment
{
    /// <summary>A limit on the sum, over the batches, of the squared size of their family: some tens of milliseconds.</summary>
    private const double WorkLimit = 1e8;

    /// <summary>
    /// A cost for each tick, so low that it only prefers the earliest of equal places. That empties the last slots.
    /// </summary>
    private const double EarlinessTieBreak = 1e-7;

    /// <summary>
    /// In refilling a plan, the horizon is this many times its length, so that no job prefers to go without a slot.
    /// </summary>
    private const int RefillHorizon = 4;

    /// <summary>The family's jobs that are not pinned.</summary>
    public static int[] Movable(Instance x, int family) =>
        x.Pins.Length == 0 ? x.OperationsOfFamily[family]
            : Array.FindAll(x.OperationsOfFamily[family], job => x.Earliest.PinnedEnd[job] == 0);

    /// <summary>Whether filling is quick enough, since it cannot be interrupted.</summary>
    public static bool IsQuick(Instance x, Plan plan) =>
        plan.Batches.Sum(batch => Math.Pow(x.OperationsOfFamily[x.Family[batch.Jobs[0]]].Length, 2)) <= WorkLimit;

    /// <summary>The same slots with the best jobs.</summary>
    public static Plan Refill(Instance x, Plan plan) => Fill(
        x,
        plan.Batches.Where(batch => x.Earliest.PinnedEnd[batch.Jobs[0]] == 0).Select(batch =>
            new Slot(batch.Machine, x.Family[batch.Jobs[0]], batch.Start)),
        RefillHorizon * plan.Batches.Max(batch => batch.End));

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
                var next = (int)Math.Min(jobs.Length, done + x.MaxLoad[x.Pair(x.Family[jobs[0]], machine)]);
                Run(machine, jobs[done..next]);
                done = next;
            }
        }

        return new(x, batches);

        // This calendar leaves out the pins, so that batches go around them.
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

    [MethodImpl(Jit.Hot)]
    private static double[] Costs(Instance x, int[] jobs, Slot[] slots, long horizon)
    {
        var costs = new double[jobs.Length * (slots.Length + 1)];
        var next = 0;
        foreach (var job in jobs)
        {
            foreach (var slot in slots)
            {
                var end = slot.Start + x.Duration(job, slot.Machine);
                costs[next++] = slot.Start < x.Release[job] ? Assignment.Barred
                    : (x.Weight[job] * Math.Max(0, end - x.Due[job])) + (EarlinessTieBreak * end);
            }

            // A job without a slot counts as ending at twice the horizon.
            costs[next++] = (x.Weight[job] * Math.Max(0, (2 * horizon) - x.Due[job])) + (2 * EarlinessTieBreak * horizon);
        }

        return costs;
    }
}
