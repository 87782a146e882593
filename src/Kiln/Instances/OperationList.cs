namespace Kiln.Instances;

/// <summary>A step of a job, or of one of its parts, that has begun.</summary>
internal readonly record struct BegunItem(int Step, int Part, decimal Size, decimal End);

/// <summary>Lists what is left to do of each job: its parts, and for each part the steps that have not begun.</summary>
internal sealed class OperationList(Problem problem, IReadOnlyList<Batch> pins)
{
    private readonly List<PendingOperation> operations = new(problem.Jobs.Count);
    private readonly ILookup<int, (int Part, decimal Size)> pinned =
        pins.SelectMany(problem.ItemsOf).ToLookup(item => item.JobIndex, item => (item.Part, item.Size));

    private readonly InitialDivision initial = new(problem);

    /// <summary>No operation starts earlier.</summary>
    public decimal Now { get; init; }

    /// <summary>What has begun, by the index of its job.</summary>
    public IReadOnlyDictionary<int, List<BegunItem>> Begun { get; init; } = new Dictionary<int, List<BegunItem>>();

    /// <summary>By id, the last end of what has begun of each job, also of those that have left the problem.</summary>
    public IReadOnlyDictionary<string, decimal> Ends { get; init; } = new Dictionary<string, decimal>();

    /// <summary>
    /// By the index of a job, the sizes into which to divide what is neither begun nor pinned of it. A job without an entry,
    /// or whose entry is no valid division of that rest, is divided only where it is too large.
    /// </summary>
    public IReadOnlyDictionary<int, decimal[]> Division { get; init; } = new Dictionary<int, decimal[]>();

    /// <summary>
    /// After <see cref="Build"/>: for each job that could be divided in several ways, its fixed parts.
    /// </summary>
    public Dictionary<int, IReadOnlySet<int>> Divisible { get; } = [];

    public static PendingOperation[] Of(Problem problem) => new OperationList(problem, []).Build();

    /// <exception cref="InputException">There would be too many parts.</exception>
    public PendingOperation[] Build()
    {
        for (var index = 0; index < problem.Jobs.Count; index++)
        {
            var job = problem.Jobs[index];
            var begun = Begun.GetValueOrDefault(index);
            if (job.SplitBy is null && begun?.Exists(item => item.Part > 0) != true)
            {
                AddSteps(index, 0, job.Size, begun);
                continue;
            }

            foreach (var (part, size) in PartsOf(index, begun ?? [])) AddSteps(index, part, size, begun);
            if (operations.Count > Limits.Operations)
                throw new InputException("jobs", $"Divided to fit, the jobs have over {Limits.Operations} parts and steps, "
                    + "which is the limit. Plan the work in parts.");
        }

        return [.. operations];
    }

    /// <summary>
    /// Parts that have begun or are pinned keep their numbers and sizes. The others take the lowest free numbers.
    /// </summary>
    private SortedDictionary<int, decimal> PartsOf(int index, List<BegunItem> begun)
    {
        var job = problem.Jobs[index];
        var firstStep = problem.FirstStepOf(job);
        var parts = new SortedDictionary<int, decimal>();
        foreach (var item in begun.Where(item => item.Part > 0 || item.Step >= firstStep)) parts.TryAdd(item.Part, item.Size);
        foreach (var (part, size) in pinned[index]) parts.TryAdd(part, size);
        var rest = job.Size - parts.Values.Sum();
        if (rest <= 0) return parts;
        if (rest > job.SplitBy) Divisible[index] = parts.Keys.ToHashSet();
        var sizes = Division.TryGetValue(index, out var given) && Divides(given, rest, job.SplitBy) ? given
            : initial.Of(index, rest);
        var number = parts.Count == 0 && sizes.Length == 1 ? 0 : 1;
        foreach (var size in sizes)
        {
            while (!parts.TryAdd(number, size)) number++;
        }

        return parts;
    }

    private static bool Divides(decimal[] sizes, decimal rest, decimal? unit) =>
        unit is not null && sizes.Length <= Limits.PartsOfAJob && sizes.Sum() == rest && Array.TrueForAll(sizes, size => size > 0)
        && sizes.Count(size => size % unit != 0) <= 1;

    private void AddSteps(int index, int part, decimal size, List<BegunItem>? begun)
    {
        var job = problem.Jobs[index];
        var steps = problem.StepsOf(job);
        var firstToDo = problem.FirstStepOf(job);
        var next = Math.Max(firstToDo, begun?.Where(item => item.Part == part).Max(item => (int?)item.Step + 1) ?? 0);
        for (var step = next; step < (steps?.Count ?? 1); step++)
        {
            var release = Math.Max(Now, job.Release);
            var latest = step == firstToDo ? job.LatestStart : null;
            foreach (var id in step == firstToDo ? job.After ?? [] : []) release = Math.Max(release, Ends.GetValueOrDefault(id));
            if (begun is not null && steps?[step] is { } limits)
            {
                if (EndOf(step - 1) is { } end) release = Math.Max(release, problem.Clock.Sum(end, limits.MinWait));
                Limit(step - 1, limits.MaxWait);
                foreach (var (id, wait) in limits.MaxWaitAfter ?? Enumerable.Empty<KeyValuePair<string, decimal>>())
                    Limit(problem.IndexOfStep(job, id), wait);
            }

            operations.Add(new(index, step, part, size, release, latest));

            void Limit(int earlier, decimal? wait)
            {
                if (wait is not { } most || EndOf(earlier) is not { } end) return;
                var last = problem.Clock.Sum(end, most);
                latest = Math.Min(last, latest ?? last);
            }
        }

        decimal? EndOf(int step) =>
            begun!.Where(item => item.Step == step && (item.Part == part || item.Part == 0)).Max(item => (decimal?)item.End);
    }
}
