using Kiln.Exact.Linear;

namespace Kiln.Exact.Papers;

/// <summary>
/// Klemmt's model for one window: (2) to (10), with objective (11) less a constant. It has the paper's variables and optimum.
/// Its rows imply the paper's, and give a much closer linear relaxation. They assume that a machine's empty batches come last,
/// which costs nothing.
/// </summary>
internal sealed class KlemmtWindowModel : SlotModel
{
    private readonly Instance x;
    private readonly Dictionary<int, MachineTimes> machines;
    private readonly Dictionary<(int Machine, int Slot), int> starts;
    private readonly ModelTime time;

    public KlemmtWindowModel(Instance x, int[] jobs, int[] slots, long[] ready, double penalty)
        : base(x, jobs, slots, ready)
    {
        this.x = x;
        AddFamilies();
        machines = Machines.ToDictionary(machine => machine, TimesOf);
        var first = machines.Values.Min(times => times.EarliestStart(0));
        var last = Machines.Max(machine => machines[machine].LatestStart(slots[machine]));
        time = TimeBetween(first, last, ModelUnit.Scaled);
        starts = Batches.ToDictionary(batch => batch, batch => Model.Real(new("s", batch.Slot, batch.Machine),
            time.At(machines[batch.Machine].LatestStart(batch.Slot)),
            lower: time.At(machines[batch.Machine].EarliestStart(batch.Slot))));
        foreach (var (machine, slot) in Batches) AddBatch(machine, slot);
        foreach (var job in jobs)
        {
            var end = AddEnd(job, last);
            if (x.Due[job] == Instance.Never) continue;
            var cost = penalty * x.Weight[job];
            var due = DueWithin(job, first, last, cost);
            var tardiness = Model.Real(new("T", job), time.Length(last - due), cost * time.UnitLength);
            Model.AtMost(new("tardy", job), time.At(due), (end, 1), (tardiness, -1));
        }
    }

    private MachineTimes TimesOf(int machine)
    {
        var releases = JobsOf(machine).Select(job => Math.Max(Ready[machine], x.Release[job])).ToList();
        return new(releases.Min(), releases.Max(), Durations(machine).Min(), Durations(machine).Max());
    }

    private long EarliestEnd(int job, int machine, int slot) =>
        Math.Max(x.Release[job], machines[machine].EarliestStart(slot)) + x.Duration(job, machine);

    /// <summary>(3) for each family alone, and (7) once for the batch's family in place of once for each job.</summary>
    private void AddBatch(int machine, int slot)
    {
        var families = JobsOf(machine).GroupBy(job => x.Family[job]).ToList();
        foreach (var jobs in families.Where(jobs => jobs.Count() > x.Capacity[machine]))
        {
            var places = LinearModel.Sum(jobs.Select(job => Place(job, machine, slot)));
            Model.AtMost(new("load", slot, machine, jobs.Key), 0,
                [.. places, (Families[(jobs.Key, machine, slot)], -x.Capacity[machine])]);
        }

        if (!starts.TryGetValue((machine, slot + 1), out var next)) return;
        var length =
            families.Select(jobs => (Families[(jobs.Key, machine, slot)], time.Length(x.Duration(jobs.First(), machine))));
        Model.AtMost(new("next", slot, machine), 0, [(starts[(machine, slot)], 1), (next, -1), .. length]);
    }

    /// <summary>The job's end, which is at least the earliest end of the batch that it is in.</summary>
    private int AddEnd(int job, long last)
    {
        var ends = BatchesFor(job).ToDictionary(batch => batch, batch => EarliestEnd(job, batch.Machine, batch.Slot));
        var earliest = ends.Values.Min();
        var end = Model.Real(new("C", job), time.At(last), time.UnitLength, time.At(earliest));
        Model.AtMost(new("earliest", job), 0,
            [(end, -1), .. ends.Select(batch => (Place(job, batch.Key.Machine, batch.Key.Slot), time.At(batch.Value)))]);
        foreach (var (machine, slot) in ends.Keys)
        {
            AddRelease(job, machine, slot);
            AddCompletion(job, machine, slot, end, earliest);
        }

        return end;
    }

    /// <summary>(6), counted from the batch's earliest start.</summary>
    private void AddRelease(int job, int machine, int slot)
    {
        var earliest = machines[machine].EarliestStart(slot);
        if (x.Release[job] <= earliest) return;
        Model.AtMost(new("ready", job, slot, machine), -time.At(earliest),
            (Place(job, machine, slot), time.Length(x.Release[job] - earliest)), (starts[(machine, slot)], -1));
    }

    /// <summary>
    /// (8) with the least K that this row allows. It also binds where the job is in a later batch of the machine.
    /// </summary>
    private void AddCompletion(int job, int machine, int slot, int end, long earliestEnd)
    {
        var times = machines[machine];
        var duration = x.Duration(job, machine);
        var large = times.LatestStart(slot) + duration - earliestEnd;
        var places = Enumerable.Range(0, Slots[machine] - slot)
            .Select(later => (Place(job, machine, slot + later), time.Length(large + (later * times.Shortest))));
        Model.AtMost(new("completion", job, slot, machine), time.Length(large - duration),
            [(starts[(machine, slot)], 1), (end, -1), .. places]);
    }

    /// <summary>When a machine could start its first and its last job, and how long its batches are.</summary>
    private sealed record MachineTimes(long FirstRelease, long LastRelease, long Shortest, long Longest)
    {
        public long EarliestStart(int slot) => FirstRelease + (slot * Shortest);

        public long LatestStart(int slot) => LastRelease + (slot * Longest);
    }
}
