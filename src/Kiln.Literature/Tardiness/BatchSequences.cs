using System.Runtime.CompilerServices;

namespace Kiln.Literature.Tardiness;

/// <summary>
/// A schedule without idle time: batches, and their order on each machine. Reused, so that a search allocates nothing.
/// </summary>
internal sealed class BatchSequences(FamilyProblem problem)
{
    private readonly int[] jobs = new int[problem.Jobs.Length];
    private readonly int[] first = new int[problem.Jobs.Length + 1];
    private readonly int[] order = new int[problem.Jobs.Length];
    private readonly int[] machineStart = new int[problem.MachineCount + 2];

    public int Count { get; private set; }

    /// <summary>By batch. After a change, call <see cref="Arrange"/>.</summary>
    public int[] Machine { get; } = new int[problem.Jobs.Length];

    public int[] Family { get; } = new int[problem.Jobs.Length];

    /// <summary>By batch, as of the last <see cref="Time"/>.</summary>
    public double[] End { get; } = new double[problem.Jobs.Length];

    /// <summary>The plan's batches, numbered by start.</summary>
    public static BatchSequences Of(FamilyProblem problem, Plan plan)
    {
        var sequences = new BatchSequences(problem);
        foreach (var batch in plan.Batches.OrderBy(batch => batch.Start)) sequences.Add(batch.Jobs, batch.Machine);
        sequences.Arrange();
        return sequences;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Jobs(int batch) => jobs.AsSpan(first[batch], first[batch + 1] - first[batch]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Duration(int batch) => problem.Duration[Family[batch]];

    /// <summary>The machine's batches in order. Sequencing rules permute them in place.</summary>
    public Span<int> OnMachine(int machine) =>
        order.AsSpan(machineStart[machine], machineStart[machine + 1] - machineStart[machine]);

    public void Clear() => Count = 0;

    public void Add(ReadOnlySpan<int> members, int machine)
    {
        members.CopyTo(jobs.AsSpan(first[Count]));
        Machine[Count] = machine;
        Family[Count] = problem.Family[members[0]];
        first[Count + 1] = first[Count] + members.Length;
        Count++;
    }

    /// <summary>Cuts jobs that are listed family by family into batches, all full but each family's last.</summary>
    public void AddFull(ReadOnlySpan<int> members, int machine)
    {
        while (!members.IsEmpty)
        {
            var family = problem.Family[members[0]];
            var size = 1;
            var most = Math.Min(members.Length, problem.Capacity(family, machine));
            while (size < most && problem.Family[members[size]] == family) size++;
            Add(members[..size], machine);
            members = members[size..];
        }
    }

    /// <summary>Puts each machine's batches in the order in which they were added.</summary>
    public void Arrange()
    {
        Array.Clear(machineStart);
        for (var batch = 0; batch < Count; batch++) machineStart[Machine[batch] + 2]++;
        for (var i = 2; i < machineStart.Length; i++) machineStart[i] += machineStart[i - 1];
        for (var batch = 0; batch < Count; batch++) order[machineStart[Machine[batch] + 1]++] = batch;
    }

    /// <summary>The weighted tardiness of one machine's batches, whose ends it sets.</summary>
    public double Cost(ReadOnlySpan<int> sequence)
    {
        var time = 0.0;
        var cost = 0.0;
        foreach (var batch in sequence) cost += problem.Cost(Jobs(batch), End[batch] = time += Duration(batch));
        return cost;
    }

    /// <summary>Sets every end, and returns the weighted tardiness.</summary>
    public double Time()
    {
        var cost = 0.0;
        for (var machine = 0; machine < problem.MachineCount; machine++) cost += Cost(OnMachine(machine));
        return cost;
    }

    /// <summary>Times the batches and lists them by start, ties by machine. The keys are scratch space.</summary>
    public Span<int> ByStart(int[] batches, (double, int)[] keys)
    {
        var at = 0;
        for (var machine = 0; machine < problem.MachineCount; machine++)
        {
            var time = 0.0;
            foreach (var batch in OnMachine(machine))
            {
                batches[at] = batch;
                keys[at] = (time, machine);
                End[batch] = time += Duration(batch);
                at++;
            }
        }

        keys.AsSpan(0, Count).Sort(batches.AsSpan(0, Count));
        return batches.AsSpan(0, Count);
    }

    public Plan ToPlan()
    {
        Time();
        return new(problem.Instance, Enumerable.Range(0, Count).Select(batch =>
            new PlannedBatch(Machine[batch], (long)(End[batch] - Duration(batch)), (long)End[batch], Jobs(batch).ToArray())));
    }
}
