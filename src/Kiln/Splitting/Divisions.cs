namespace Kiln.Splitting;

/// <summary>A job that may be divided. Sizes are in the instance's units.</summary>
/// <param name="Job">Its number among the instance's jobs.</param>
/// <param name="Size">How much of it is neither begun, pinned nor frozen.</param>
/// <param name="Unit">All its parts but one are multiples of this.</param>
/// <param name="FirstOperation">The first step of one of its free parts, which stands for that step of any part.</param>
/// <param name="Steps">How many steps each part has.</param>
/// <param name="FixedParts">The numbers of its other parts.</param>
internal sealed record DivisibleJob(int Job, long Size, long Unit, int FirstOperation, int Steps, IReadOnlySet<int> FixedParts);

/// <summary>Makes the instances in which an instance's jobs are divided in other ways. They all have the same ticks.</summary>
internal sealed class Divisions
{
    private readonly Dictionary<int, int> byProblemJob = [];

    public Divisions(Instance instance)
    {
        Instance = instance;
        var jobs = new List<DivisibleJob>();
        foreach (var (index, fixedParts) in instance.Work.Divisible.OrderBy(entry => entry.Key))
        {
            if (Describe(index, fixedParts) is not { } job) continue;
            byProblemJob[index] = jobs.Count;
            jobs.Add(job);
        }

        Jobs = jobs;
    }

    /// <summary>The run's own instance.</summary>
    public Instance Instance { get; }

    public IReadOnlyList<DivisibleJob> Jobs { get; }

    /// <summary>Whether batches depend on each other only through their machines.</summary>
    public bool IsSingleStage => !Instance.Has(Rules.Steps | Rules.After | Rules.Resources);

    /// <summary>The index in <see cref="Jobs"/> of the job that this is a free part of; negative where it is none.</summary>
    public int JobOf(PendingOperation operation) =>
        byProblemJob.TryGetValue(operation.Job, out var job) && !Jobs[job].FixedParts.Contains(operation.Part) ? job : -1;

    /// <summary>The numbers that so many free parts of a job get.</summary>
    public int[] Numbers(int job, int count)
    {
        var taken = Jobs[job].FixedParts;
        return count == 1 && taken.Count == 0 ? [0] : [.. Enumerable.Range(1, count + taken.Count).Except(taken).Take(count)];
    }

    /// <summary>The work with each divisible job in parts of these sizes, which methods may not change.</summary>
    public RemainingWork Work(IReadOnlyList<long[]> sizes)
    {
        var x = Instance;
        var operations = new List<PendingOperation>(x.OperationCount);
        for (var operation = 0; operation < x.OperationCount; operation++)
        {
            var index = JobOf(x.Pending![operation]);
            if (index < 0) operations.Add(x.Pending[operation]);
            if (index < 0 || operation != Jobs[index].FirstOperation) continue;
            var numbers = Numbers(index, sizes[index].Length);
            for (var part = 0; part < numbers.Length; part++)
            {
                foreach (var step in x.Pending.AsSpan(operation, Jobs[index].Steps))
                    operations.Add(step with { Part = numbers[part], Size = sizes[index][part] * x.SizeUnit });
            }
        }

        return x.Work with
        {
            Operations = [.. operations],
            Divisible = new Dictionary<int, IReadOnlySet<int>>(),
            ShiftSpan = x.ShiftSpan,
        };
    }

    /// <summary>The sizes of the free parts in one of the instances.</summary>
    public long[][] SizesIn(Instance other)
    {
        var sizes = Jobs.Select(_ => new List<long>()).ToArray();
        foreach (var operation in other.Pending!)
        {
            if (JobOf(operation) is >= 0 and var job && operation.Step == Instance.Pending![Jobs[job].FirstOperation].Step)
                sizes[job].Add((long)(operation.Size / Instance.SizeUnit));
        }

        return Array.ConvertAll(sizes, parts => parts.ToArray());
    }

    private DivisibleJob? Describe(int index, IReadOnlySet<int> fixedParts)
    {
        var x = Instance;
        if (x.FirstOperationOf(index) is not (>= 0 and var first)) return null;
        var own = Enumerable.Range(first, x.FirstOperation[x.JobOf[first] + 1] - first).ToList();
        var taken = own.Where(each => x.Pending![each].FrozenOn is not null).Select(each => x.Pending![each].Part)
            .Concat(fixedParts).ToHashSet();
        var parts = own.Where(each => !taken.Contains(x.Pending![each].Part)).GroupBy(each => x.Pending![each].Part).ToList();
        if (parts.Count == 0) return null;
        var unit = (long)(x.JobAt(first).SplitBy!.Value / x.SizeUnit);
        return new(x.JobOf[first], parts.Sum(part => x.Size[part.First()]), unit, parts[0].First(), parts[0].Count(), taken);
    }
}
