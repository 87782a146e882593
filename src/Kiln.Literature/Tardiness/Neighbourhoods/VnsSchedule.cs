using System.Runtime.CompilerServices;

namespace Kiln.Literature.Tardiness;

/// <summary>A schedule with releases: each machine's batches in order, each starting as early as it can.</summary>
internal sealed class VnsSchedule(FamilyProblem problem)
{
    private readonly Stack<VnsBatch> spare = [];

    public List<VnsBatch>[] Sequences { get; } = [.. Enumerable.Range(0, problem.MachineCount).Select(_ => new List<VnsBatch>())];

    /// <summary>What a change is stamped with; see <see cref="VnsBatch.Changed"/>.</summary>
    public long Round { get; set; } = 1;

    public static VnsSchedule Of(FamilyProblem problem, Plan plan)
    {
        var schedule = new VnsSchedule(problem);
        foreach (var batch in plan.Batches) schedule.Sequences[batch.Machine].Add(schedule.NewBatch(batch.Jobs));
        schedule.TimeAll();
        return schedule;
    }

    public VnsBatch NewBatch(ReadOnlySpan<int> jobs)
    {
        var batch = spare.TryPop(out var old) ? old : new();
        batch.Fill(jobs);
        batch.Family = problem.Family[jobs[0]];
        batch.Changed = Round;
        return batch;
    }

    public void Drop(VnsBatch batch)
    {
        Sequences[batch.Machine].RemoveAt(batch.Position);
        spare.Push(batch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Fits(VnsBatch batch, int machine) => batch.Count <= problem.Capacity(batch.Family, machine);

    /// <summary>When the machine is free for the batch at this position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FreeAt(int machine, int position) =>
        position == 0 ? problem.AvailableFrom[machine]
        : Sequences[machine][position - 1].Start + problem.Duration[Sequences[machine][position - 1].Family];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ReadyOf(VnsBatch batch)
    {
        var ready = 0.0;
        foreach (var job in batch.Jobs) ready = double.MaxNative(ready, problem.Release[job]);
        return ready;
    }

    public void TimeAll()
    {
        for (var machine = 0; machine < Sequences.Length; machine++) Time(machine);
    }

    /// <summary>Brings a machine's figures up to date, and stamps the batches whose figures change.</summary>
    public void Time(int machine)
    {
        var sequence = Sequences[machine];
        var time = problem.AvailableFrom[machine];
        for (var position = 0; position < sequence.Count; position++)
        {
            var batch = sequence[position];
            batch.Ready = ReadyOf(batch);
            var start = double.MaxNative(time, batch.Ready);
            if (start != batch.Start || machine != batch.Machine) batch.Changed = Round;
            time = start + problem.Duration[batch.Family];
            batch.Machine = machine;
            batch.Position = position;
            batch.Start = start;
            batch.Cost = problem.Cost(batch.Jobs, time);
        }

        var lateWeight = 0.0;
        for (var position = sequence.Count - 1; position >= 0; position--)
        {
            var batch = sequence[position];
            var end = batch.Start + problem.Duration[batch.Family];
            foreach (var job in batch.Jobs) lateWeight += end > problem.Due[job] ? problem.Weight[job] : 0;
            if (lateWeight != batch.LateWeight) batch.Changed = Round;
            batch.LateWeight = lateWeight;
            if (batch.Start == batch.Ready) lateWeight = 0;
        }
    }

    public double Cost()
    {
        var cost = 0.0;
        foreach (var sequence in Sequences)
            foreach (var batch in sequence) cost += batch.Cost;
        return cost;
    }

    /// <summary>Becomes a copy of another, with no batch stamped.</summary>
    public void CopyFrom(VnsSchedule other)
    {
        for (var machine = 0; machine < Sequences.Length; machine++)
        {
            foreach (var batch in Sequences[machine]) spare.Push(batch);
            Sequences[machine].Clear();
            foreach (var source in other.Sequences[machine])
            {
                var batch = NewBatch(source.Jobs);
                batch.Machine = machine;
                batch.Position = source.Position;
                batch.Ready = source.Ready;
                batch.Start = source.Start;
                batch.Cost = source.Cost;
                batch.LateWeight = source.LateWeight;
                batch.Changed = 0;
                Sequences[machine].Add(batch);
            }
        }
    }

    public Plan ToPlan() => new(problem.Instance, Sequences.SelectMany(sequence => sequence).Select(batch =>
        problem.Instance.Batch(batch.Machine, (long)batch.Start, batch.Jobs.ToArray())));
}
