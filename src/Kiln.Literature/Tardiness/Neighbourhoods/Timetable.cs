using System.Runtime.CompilerServices;

namespace Kiln.Literature.Tardiness;

/// <summary>
/// A batch of a <see cref="Timetable"/>. Its figures hold as of the last <see cref="Timetable.Time"/> of its machine.
/// </summary>
internal sealed class Load
{
    private int[] members = new int[8];

    public int Count { get; private set; }

    public int Family { get; set; }

    public int Machine { get; set; }

    public int Position { get; set; }

    /// <summary>The latest release of its jobs.</summary>
    public double Ready { get; set; }

    public double Start { get; set; }

    public double Cost { get; set; }

    /// <summary>
    /// The weight of the late jobs from here to the machine's next idle time: the most that a tick of haste saves.
    /// </summary>
    public double Urgency { get; set; }

    /// <summary>The local search's round in which it, or what it holds up, last changed.</summary>
    public long Changed { get; set; }

    public Span<int> Jobs => members.AsSpan(0, Count);

    public void Add(int job)
    {
        if (Count == members.Length) Array.Resize(ref members, 2 * Count);
        members[Count++] = job;
    }

    /// <summary>Removes a job; the last one takes its place.</summary>
    public int Take(int index)
    {
        var job = members[index];
        members[index] = members[--Count];
        return job;
    }

    public void Fill(ReadOnlySpan<int> jobs)
    {
        if (jobs.Length > members.Length) members = new int[jobs.Length];
        jobs.CopyTo(members);
        Count = jobs.Length;
    }

    public void TradeJobs(Load other) => (members, other.members, Count, other.Count) = (other.members, members, other.Count, Count);
}

/// <summary>A schedule with releases: each machine's batches in order, each starting as early as it can.</summary>
internal sealed class Timetable(Shop shop)
{
    private readonly Stack<Load> spare = [];

    public List<Load>[] Rows { get; } = [.. Enumerable.Range(0, shop.MachineCount).Select(_ => new List<Load>())];

    /// <summary>What a change is stamped with; see <see cref="Load.Changed"/>.</summary>
    public long Round { get; set; } = 1;

    public static Timetable Of(Shop shop, Plan plan)
    {
        var table = new Timetable(shop);
        foreach (var batch in plan.Batches) table.Rows[batch.Machine].Add(table.NewLoad(batch.Jobs));
        table.TimeAll();
        return table;
    }

    public Load NewLoad(ReadOnlySpan<int> jobs)
    {
        var load = spare.TryPop(out var old) ? old : new();
        load.Fill(jobs);
        (load.Family, load.Changed) = (shop.Family[jobs[0]], Round);
        return load;
    }

    public void Drop(Load load)
    {
        Rows[load.Machine].RemoveAt(load.Position);
        spare.Push(load);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Fits(Load load, int machine) => load.Count <= shop.Capacity(load.Family, machine);

    /// <summary>When the machine is free for the batch at this position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FreeAt(int machine, int position) =>
        position == 0 ? shop.Opens[machine] : Rows[machine][position - 1].Start + shop.Duration[Rows[machine][position - 1].Family];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReadyOf(Load load)
    {
        var ready = 0.0;
        foreach (var job in load.Jobs) ready = double.MaxNative(ready, shop.Release[job]);
        return ready;
    }

    public void TimeAll()
    {
        for (var machine = 0; machine < Rows.Length; machine++) Time(machine);
    }

    /// <summary>Brings a machine's figures up to date, and stamps the batches whose figures change.</summary>
    public void Time(int machine)
    {
        var (row, time) = (Rows[machine], shop.Opens[machine]);
        for (var position = 0; position < row.Count; position++)
        {
            var load = row[position];
            load.Ready = ReadyOf(load);
            var start = double.MaxNative(time, load.Ready);
            if (start != load.Start || machine != load.Machine) load.Changed = Round;
            time = start + shop.Duration[load.Family];
            (load.Machine, load.Position, load.Start, load.Cost) = (machine, position, start, shop.Cost(load.Jobs, time));
        }

        var urgency = 0.0;
        for (var position = row.Count - 1; position >= 0; position--)
        {
            var load = row[position];
            var end = load.Start + shop.Duration[load.Family];
            foreach (var job in load.Jobs) urgency += end > shop.Due[job] ? shop.Weight[job] : 0;
            if (urgency != load.Urgency) load.Changed = Round;
            load.Urgency = urgency;
            if (load.Start == load.Ready) urgency = 0;
        }
    }

    public double Cost()
    {
        var cost = 0.0;
        foreach (var row in Rows)
            foreach (var load in row) cost += load.Cost;
        return cost;
    }

    /// <summary>Becomes a copy of another, with no batch stamped.</summary>
    public void CopyFrom(Timetable other)
    {
        for (var machine = 0; machine < Rows.Length; machine++)
        {
            foreach (var load in Rows[machine]) spare.Push(load);
            Rows[machine].Clear();
            foreach (var source in other.Rows[machine])
            {
                var load = NewLoad(source.Jobs);
                (load.Machine, load.Position, load.Ready, load.Start) = (machine, source.Position, source.Ready, source.Start);
                (load.Cost, load.Urgency, load.Changed) = (source.Cost, source.Urgency, 0);
                Rows[machine].Add(load);
            }
        }
    }

    public Plan ToPlan() => new(shop.Instance, Rows.SelectMany(row => row).Select(load =>
        shop.Instance.Batch(load.Machine, (long)load.Start, load.Jobs.ToArray())));
}
