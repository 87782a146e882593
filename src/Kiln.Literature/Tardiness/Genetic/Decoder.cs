namespace Kiln.Literature.Tardiness;

/// <summary>Turns a chromosome, a machine for each batch or job, into a schedule by the stages of a recipe.</summary>
internal sealed class Decoder
{
    private const int Remembered = 1 << 16;
    private readonly bool batchesDynamically;
    private readonly Edd? edd;
    private readonly Batc? batc;
    private readonly Decomposition? decomposition;
    private readonly Layout? batches;
    private readonly Layout scratch;
    private readonly int[] jobs;
    private readonly int[] assigned;
    private readonly int[] from;
    private readonly ulong[] tags;
    private readonly ulong[] loads;

    // Machines are alike and children resemble their parents, so many loads have been priced before. A 64-bit hash names a load.
    private readonly (ulong Load, double Cost)[] memory = new (ulong, double)[Remembered];

    /// <param name="shop">The problem.</param>
    /// <param name="assignsJobs">Version 2, where version 1 assigns batches.</param>
    /// <param name="start">The plan of ATC-BATC, or null to batch and order by EDD.</param>
    /// <param name="decomposition">Improves each machine's order, if given.</param>
    /// <param name="batchesDynamically">Whether version 2 forms each batch when it is to start, and not all at time 0.</param>
    public Decoder(Shop shop, bool assignsJobs, AtcStart? start, Decomposition? decomposition, bool batchesDynamically = false)
    {
        this.batchesDynamically = batchesDynamically;
        (this.decomposition, scratch) = (decomposition, new(shop));
        if (start is null) edd = new(shop);
        else batc = new(shop, start);
        jobs = edd?.Jobs ?? start!.Jobs(shop);
        if (!assignsJobs)
        {
            batches = start is null ? new(shop) : Layout.Of(shop, start.Plan);
            if (start is null) batches.AddFull(jobs, 0);
        }

        (assigned, from, loads) = (new int[Genes], new int[shop.MachineCount + 2], new ulong[shop.MachineCount]);
        tags = [.. Enumerable.Range(0, Genes).Select(gene => new Rng(gene + 1).NextBits())];
    }

    public int Genes => batches?.Count ?? jobs.Length;

    /// <summary>In version 1, the machines on which ATC-BATC ran the batches.</summary>
    public short[] Dispatched() => [.. batches!.Machine.Take(Genes).Select(machine => (short)machine)];

    /// <summary>The weighted tardiness after sequencing.</summary>
    public double Cost(ReadOnlySpan<short> genes)
    {
        Array.Clear(loads);
        for (var gene = 0; gene < genes.Length; gene++) loads[genes[gene]] ^= tags[gene];
        var (cost, isGrouped) = (0.0, false);
        for (var machine = 0; machine < loads.Length; machine++)
        {
            if (loads[machine] == 0) continue;
            ref var known = ref memory[loads[machine] % Remembered];
            if (known.Load != loads[machine])
            {
                if (!isGrouped) Group(genes);
                isGrouped = true;
                known = (loads[machine], scratch.Cost(Schedule(machine)));
            }

            cost += known.Cost;
        }

        return cost;
    }

    /// <summary>A cost that depends on all machines together. It is asked for only if the chromosome is not remembered.</summary>
    public double Cost(short[] genes, Func<short[], double> whole)
    {
        var key = 1UL;
        for (var gene = 0; gene < genes.Length; gene++) key += tags[gene] * (ulong)genes[gene];
        ref var known = ref memory[key % Remembered];
        if (known.Load != key) known = (key, whole(genes));
        return known.Cost;
    }

    public void Decode(ReadOnlySpan<short> genes, Layout layout)
    {
        Group(genes);
        layout.Clear();
        for (var machine = 0; machine < loads.Length; machine++)
            foreach (var batch in Schedule(machine)) layout.Add(scratch.Jobs(batch), machine);
        layout.Arrange();
    }

    private void Group(ReadOnlySpan<short> genes)
    {
        Array.Clear(from);
        foreach (var machine in genes) from[machine + 2]++;
        for (var i = 2; i < from.Length; i++) from[i] += from[i - 1];
        for (var gene = 0; gene < genes.Length; gene++) assigned[from[genes[gene] + 1]++] = batches is null ? jobs[gene] : gene;
    }

    /// <summary>Builds one machine's batches in the scratch layout, and returns their order in the place of its genes.</summary>
    private Span<int> Schedule(int machine)
    {
        var own = assigned.AsSpan(from[machine]..from[machine + 1]);
        scratch.Clear();
        if (batches is not null)
            foreach (var batch in own) scratch.Add(batches.Jobs(batch), machine);
        else if (batc is null) scratch.AddFull(own, machine);
        else if (batchesDynamically) batc.BatchAndSequence(own, machine, scratch);
        else batc.BatchAtTimeZero(own, machine, scratch);

        var row = own[..scratch.Count];
        for (var i = 0; i < row.Length; i++) row[i] = i;
        edd?.Sequence(scratch, row);
        if (!batchesDynamically) batc?.Sequence(scratch, row);
        decomposition?.Improve(scratch, row);
        return row;
    }
}
