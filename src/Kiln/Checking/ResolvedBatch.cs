namespace Kiln;

/// <summary>A batch with its ids looked up, and with what comes before it on its machine.</summary>
internal sealed class ResolvedBatch(int index, Batch batch, Machine machine, Job[] jobs)
{
    public int Index => index;

    public Batch Batch => batch;

    public Machine Machine => machine;

    public Job[] Jobs => jobs;

    /// <summary>Of the batches that start earlier on the machine, the one that ends last.</summary>
    public ResolvedBatch? Before { get; private set; }

    public Setup? Setup { get; private set; }

    public string? Family => Jobs[0].Family;

    public decimal SetupStart => Batch.Start - (Setup?.Duration ?? 0);

    /// <summary>
    /// The batches by machine and start, noting each job's batch. What cannot be looked up is reported and left out.
    /// </summary>
    public static List<ResolvedBatch> Resolve(Problem problem, IReadOnlyList<Batch> batches, List<Violation> violations,
        int?[]? batchOf = null)
    {
        var runs = new List<ResolvedBatch>(batches.Count);
        var jobs = new List<Job>();
        batchOf ??= new int?[problem.Jobs.Count];
        for (var index = 0; index < batches.Count; index++)
        {
            var batch = batches[index];
            var machine = problem.FindMachine(batch.Machine);
            if (machine is null) violations.Add(new("unknown", $"There is no machine {Wording.Quote(batch.Machine)}.", index));
            if (batch.Jobs.Count == 0) violations.Add(new("empty", $"{Name(problem, batch)} has no jobs.", index));
            jobs.Clear();
            foreach (var id in batch.Jobs)
            {
                var job = problem.IndexOfJob(id);
                if (job < 0)
                {
                    violations.Add(new("unknown", $"There is no job {Wording.Quote(id)}.", index));
                    continue;
                }

                if (batchOf[job] is { } other)
                    violations.Add(new("duplicate", $"Job {Wording.Quote(id)} is placed twice.", index, other));
                batchOf[job] = index;
                jobs.Add(problem.Jobs[job]);
            }

            // Pricing such a batch could overflow.
            if (Math.Abs(batch.Start) > Limits.Time || Math.Abs(batch.End) > Limits.Time)
                violations.Add(new("range",
                    $"{Name(problem, batch)} lies beyond the limit on times, {Wording.Number(Limits.Time)}.", index));
            else if (machine is not null && jobs.Count > 0)
                runs.Add(new(index, batch, machine, [.. jobs]));
        }

        var ordered = new List<ResolvedBatch>(runs.Count);
        foreach (var onMachine in runs.GroupBy(run => run.Machine.Id))
        {
            var sequence = onMachine.ToList();
            sequence.Sort((a, b) => a.Batch.Start != b.Batch.Start ? a.Batch.Start.CompareTo(b.Batch.Start) : a.Index - b.Index);
            ResolvedBatch? before = null;
            foreach (var run in sequence)
            {
                run.Before = before;
                run.Setup = problem.FindSetup(before is null ? run.Machine.InitialFamily : before.Family, run.Family);
                if (before is null || run.Batch.End >= before.Batch.End) before = run;
                ordered.Add(run);
            }
        }

        return ordered;
    }

    private static string Name(Problem problem, Batch batch) =>
        $"The batch on {Wording.Quote(batch.Machine)} at {problem.Clock.Describe(batch.Start)}";
}
