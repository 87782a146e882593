namespace Kiln.Literature.Tardiness;

/// <summary>Turns a chromosome, a machine for each batch or job, into a schedule by the stages of a variant.</summary>
internal sealed class Decoder
{
    private const int CacheSize = 1 << 16;
    private readonly bool batchesDynamically;
    private readonly Edd? edd;
    private readonly Batc? batc;
    private readonly Decomposition? decomposition;
    private readonly BatchSequences? batches;
    private readonly BatchSequences scratch;
    private readonly int[] jobs;
    private readonly int[] assigned;
    private readonly int[] from;
    private readonly ulong[] geneHashes;
    private readonly ulong[] machineHashes;

    // Machines are alike and children resemble their parents, so the same genes often share a machine again.
    // The cost of each such set is kept under a 64-bit hash.
    private readonly (ulong Hash, double Cost)[] cache = new (ulong, double)[CacheSize];

    /// <param name="problem">The problem.</param>
    /// <param name="assignsJobs">Version 2, where version 1 assigns batches.</param>
    /// <param name="start">The plan of ATC-BATC, or null to batch and order by EDD.</param>
    /// <param name="decomposition">Improves each machine's order, if given.</param>
    /// <param name="batchesDynamically">Whether version 2 forms each batch when it is to start, and not all at time 0.</param>
    public Decoder(
        FamilyProblem problem, bool assignsJobs, AtcStart? start, Decomposition? decomposition, bool batchesDynamically = false)
    {
        this.batchesDynamically = batchesDynamically;
        this.decomposition = decomposition;
        scratch = new(problem);
        if (start is null) edd = new(problem);
        else batc = new(problem, start);
        jobs = edd?.Jobs ?? start!.Jobs(problem);
        if (!assignsJobs)
        {
            batches = start is null ? new(problem) : BatchSequences.Of(problem, start.Plan);
            if (start is null) batches.AddFull(jobs, 0);
        }

        assigned = new int[Genes];
        from = new int[problem.MachineCount + 2];
        machineHashes = new ulong[problem.MachineCount];
        geneHashes = [.. Enumerable.Range(0, Genes).Select(gene => new Rng(gene + 1).NextBits())];
    }

    public int Genes => batches?.Count ?? jobs.Length;

    /// <summary>In version 1, the machines on which ATC-BATC ran the batches.</summary>
    public short[] Dispatched() => [.. batches!.Machine.Take(Genes).Select(machine => (short)machine)];

    /// <summary>The weighted tardiness after sequencing.</summary>
    public double Cost(ReadOnlySpan<short> genes)
    {
        Array.Clear(machineHashes);
        for (var gene = 0; gene < genes.Length; gene++) machineHashes[genes[gene]] ^= geneHashes[gene];
        var cost = 0.0;
        var isGrouped = false;
        for (var machine = 0; machine < machineHashes.Length; machine++)
        {
            if (machineHashes[machine] == 0) continue;
            ref var known = ref cache[machineHashes[machine] % CacheSize];
            if (known.Hash != machineHashes[machine])
            {
                if (!isGrouped) Group(genes);
                isGrouped = true;
                known = (machineHashes[machine], scratch.Cost(Schedule(machine)));
            }

            cost += known.Cost;
        }

        return cost;
    }

    /// <summary>A cost that depends on all machines together. It is asked for only if the chromosome is not remembered.</summary>
    public double Cost(short[] genes, Func<short[], double> whole)
    {
        var key = 1UL;
        for (var gene = 0; gene < genes.Length; gene++) key += geneHashes[gene] * (ulong)genes[gene];
        ref var known = ref cache[key % CacheSize];
        if (known.Hash != key) known = (key, whole(genes));
        return known.Cost;
    }

    public void Decode(ReadOnlySpan<short> genes, BatchSequences sequences)
    {
        Group(genes);
        sequences.Clear();
        for (var machine = 0; machine < machineHashes.Length; machine++)
            foreach (var batch in Schedule(machine)) sequences.Add(scratch.Jobs(batch), machine);
        sequences.Arrange();
    }

    private void Group(ReadOnlySpan<short> genes)
    {
        Array.Clear(from);
        foreach (var machine in genes) from[machine + 2]++;
        for (var i = 2; i < from.Length; i++) from[i] += from[i - 1];
        for (var gene = 0; gene < genes.Length; gene++) assigned[from[genes[gene] + 1]++] = batches is null ? jobs[gene] : gene;
    }

    /// <summary>
    /// Builds one machine's batches in the scratch schedule, and returns their order in the place of its genes.
    /// </summary>
    private Span<int> Schedule(int machine)
    {
        var own = assigned.AsSpan(from[machine]..from[machine + 1]);
        scratch.Clear();
        if (batches is not null)
            foreach (var batch in own) scratch.Add(batches.Jobs(batch), machine);
        else if (batc is null) scratch.AddFull(own, machine);
        else if (batchesDynamically) batc.BatchAndSequence(own, machine, scratch);
        else batc.BatchAtTimeZero(own, machine, scratch);

        var sequence = own[..scratch.Count];
        for (var i = 0; i < sequence.Length; i++) sequence[i] = i;
        edd?.Sequence(scratch, sequence);
        if (!batchesDynamically) batc?.Sequence(scratch, sequence);
        decomposition?.Improve(scratch, sequence);
        return sequence;
    }
}
