using System.Runtime.CompilerServices;

namespace Kiln.Literature.Tardiness;

/// <summary>
/// A schedule without idle time: batches, and their order on each machine. Reused, so that a search allocates nothing.
/// </summary>
internal sealed class Layout(Shop shop)
{
    private readonly int[] jobs = new int[shop.Jobs.Length];
    private readonly int[] first = new int[shop.Jobs.Length + 1];
    private readonly int[] order = new int[shop.Jobs.Length];
    private readonly int[] rowStart = new int[shop.MachineCount + 2];

    public int Count { get; private set; }

    /// <summary>By batch. After a change, call <see cref="Arrange"/>.</summary>
    public int[] Machine { get; } = new int[shop.Jobs.Length];

    public int[] Family { get; } = new int[shop.Jobs.Length];

    /// <summary>By batch, as of the last <see cref="Time"/>.</summary>
    public double[] End { get; } = new double[shop.Jobs.Length];

    /// <summary>The plan's batches, numbered by start.</summary>
    public static Layout Of(Shop shop, Plan plan)
    {
        var layout = new Layout(shop);
        foreach (var batch in plan.Batches.OrderBy(batch => batch.Start)) layout.Add(batch.Jobs, batch.Machine);
        layout.Arrange();
        return layout;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Jobs(int batch) => jobs.AsSpan(first[batch], first[batch + 1] - first[batch]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Duration(int batch) => shop.Duration[Family[batch]];

    /// <summary>The machine's batches in order. Sequencing rules permute them in place.</summary>
    public Span<int> Row(int machine) => order.AsSpan(rowStart[machine], rowStart[machine + 1] - rowStart[machine]);

    public void Clear() => Count = 0;

    public void Add(ReadOnlySpan<int> members, int machine)
    {
        members.CopyTo(jobs.AsSpan(first[Count]));
        (Machine[Count], Family[Count], first[Count + 1]) = (machine, shop.Family[members[0]], first[Count] + members.Length);
        Count++;
    }

    /// <summary>Cuts jobs that are listed family by family into batches, all full but each family's last.</summary>
    public void AddFull(ReadOnlySpan<int> members, int machine)
    {
        while (!members.IsEmpty)
        {
            var (family, size) = (shop.Family[members[0]], 1);
            var most = Math.Min(members.Length, shop.Capacity(family, machine));
            while (size < most && shop.Family[members[size]] == family) size++;
            Add(members[..size], machine);
            members = members[size..];
        }
    }

    /// <summary>Puts each machine's batches in the order in which they were added.</summary>
    public void Arrange()
    {
        Array.Clear(rowStart);
        for (var batch = 0; batch < Count; batch++) rowStart[Machine[batch] + 2]++;
        for (var i = 2; i < rowStart.Length; i++) rowStart[i] += rowStart[i - 1];
        for (var batch = 0; batch < Count; batch++) order[rowStart[Machine[batch] + 1]++] = batch;
    }

    /// <summary>The weighted tardiness of one machine's batches, whose ends it sets.</summary>
    public double Cost(ReadOnlySpan<int> row)
    {
        var (time, cost) = (0.0, 0.0);
        foreach (var batch in row) cost += shop.Cost(Jobs(batch), End[batch] = time += Duration(batch));
        return cost;
    }

    /// <summary>Sets every end, and returns the weighted tardiness.</summary>
    public double Time()
    {
        var cost = 0.0;
        for (var machine = 0; machine < shop.MachineCount; machine++) cost += Cost(Row(machine));
        return cost;
    }

    /// <summary>Times the batches and lists them by start, ties by machine. The keys are scratch space.</summary>
    public Span<int> ByStart(int[] batches, (double, int)[] keys)
    {
        var at = 0;
        for (var machine = 0; machine < shop.MachineCount; machine++)
        {
            var time = 0.0;
            foreach (var batch in Row(machine))
            {
                (batches[at], keys[at]) = (batch, (time, machine));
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
        return new(shop.Instance, Enumerable.Range(0, Count).Select(batch =>
            new PlannedBatch(Machine[batch], (long)(End[batch] - Duration(batch)), (long)End[batch], Jobs(batch).ToArray())));
    }
}
