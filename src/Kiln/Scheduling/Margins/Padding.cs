namespace Kiln;

/// <summary>
/// Makes the variant of a problem in which every batch takes longer by a margin. Its limits on waits are shorter by as much,
/// since a batch that takes its true time ends early, and its jobs then wait longer.
/// </summary>
internal sealed class Padding
{
    /// <summary>Where a limit on a wait has no room for the whole margin, the margin takes this share of its room.</summary>
    private const decimal ShareOfTightWait = 0.5m;

    private readonly Problem problem;

    /// <summary>By the index of a family: its longest duration, and its margin.</summary>
    private readonly decimal[] longest;
    private readonly decimal[] margins;

    public Padding(Problem problem, decimal margin)
    {
        this.problem = problem;
        longest = new decimal[problem.Families.Count + 1];
        margins = Array.ConvertAll(longest, _ => margin);
        var routes = problem.Jobs.Where(job => problem.StepsOf(job) is not null).DistinctBy(problem.StepsOf).ToList();
        if (!routes.Exists(job => Waits(problem.StepsOf(job)!).Any())) return;
        foreach (var job in problem.Jobs.Where(job => problem.StepsOf(job) is null).Concat(routes))
        {
            for (var step = 0; step < problem.StepCountOf(job); step++)
            {
                var operation = problem.OperationOf(job, step);
                ref var most = ref longest[problem.IndexOfFamily(operation.Family)];
                most = Math.Max(most, problem.Machines.Max(machine => problem.DurationOf(operation, machine)) ?? 0);
            }
        }

        foreach (var job in routes) FitIntoWaits(problem.StepsOf(job)!, margin);
        Reduced = [.. margins.Index().Where(family => family.Item < margin)
            .Select(family => problem.Families.ElementAtOrDefault(family.Index)?.Id ?? "no family")];
    }

    /// <summary>The families that get less than the margin, for the sake of a limit on a wait.</summary>
    public IReadOnlyList<string> Reduced { get; } = [];

    /// <param name="exempt">The indices of the jobs that keep their true durations.</param>
    public Problem Apply(IReadOnlySet<int> exempt) => problem.Variant(problem.Data with
    {
        Families = [.. problem.Families.Select(family => family with { Duration = Pad(family.Duration, family.Id) })],
        Machines = [.. problem.Machines.Select(machine => machine with
        {
            Durations = machine.Durations?.ToDictionary(entry => entry.Key, entry => Pad(entry.Value, entry.Key)!.Value),
        })],
        Routes = [.. problem.Data.Routes.Select(route => route with { Steps = Pad(route.Steps) })],
        Jobs = [.. problem.Jobs.Select((job, index) => exempt.Contains(index) ? Unpadded(job) : Pad(job))],
    });

    private static IEnumerable<(int From, int To, decimal Most)> Waits(IReadOnlyList<Step> steps)
    {
        for (var to = 1; to < steps.Count; to++)
        {
            if (steps[to].MaxWait is { } most) yield return (to - 1, to, most);
            foreach (var (id, limit) in steps[to].MaxWaitAfter ?? Enumerable.Empty<KeyValuePair<string, decimal>>())
                yield return (steps.Index().First(step => step.Item.Id == id).Index, to, limit);
        }
    }

    private void FitIntoWaits(IReadOnlyList<Step> steps, decimal margin)
    {
        foreach (var (from, to, most) in Waits(steps))
        {
            var families = steps.Take(from..to).Select(step => problem.IndexOfFamily(step.Family)).ToList();
            var work = families.Sum(family => longest[family]);
            var room = most - steps.Take((from + 1)..(to + 1)).Sum(step => step.MinWait) - (work - longest[families[0]]);
            if (margin * work <= room || work == 0) continue;
            foreach (var family in families)
                margins[family] = Math.Clamp(ShareOfTightWait * room / work, 0, margins[family]);
        }
    }

    private Job Pad(Job job) => job with
    {
        Duration = Pad(job.Duration, job.Family),
        MaxDuration = Pad(job.MaxDuration, job.Family),
        Durations = Pad(job.Durations, job.Family),
        Steps = job.Steps is null ? null : Pad(job.Steps),
    };

    private List<Step> Pad(IReadOnlyList<Step> steps) =>
    [
        .. steps.Select((step, index) => step with
        {
            Duration = Pad(step.Duration, step.Family),
            MaxDuration = Pad(step.MaxDuration, step.Family),
            Durations = Pad(step.Durations, step.Family),
            MaxWait = index > 0 && step.MaxWait is { } most ? Math.Max(step.MinWait, Less(most, steps[index - 1])) : step.MaxWait,
            MaxWaitAfter = step.MaxWaitAfter?.ToDictionary(
                entry => entry.Key, entry => Math.Max(0, Less(entry.Value, steps.First(earlier => earlier.Id == entry.Key)))),
        }),
    ];

    /// <summary>A limit on a wait, less the most by which the step before the wait can end early.</summary>
    private decimal Less(decimal limit, Step before)
    {
        var length = longest[problem.IndexOfFamily(before.Family)];
        return problem.Clock.Sum(problem.Clock.Sum(limit, length), -Pad(length, before.Family)!.Value);
    }

    private Dictionary<string, decimal>? Pad(IReadOnlyDictionary<string, decimal>? durations, string? family) =>
        durations?.ToDictionary(entry => entry.Key, entry => Pad(entry.Value, family)!.Value);

    private decimal? Pad(decimal? duration, string? family)
    {
        if (duration is not { } length) return null;
        var steps = Math.Round(length * problem.Clock.Steps);
        return Limits.Round(Math.Ceiling(steps * (1 + margins[problem.IndexOfFamily(family)])) / problem.Clock.Steps);
    }

    /// <summary>The job with its true durations as its own, since those of families and machines are padded.</summary>
    private Job Unpadded(Job job) => problem.StepsOf(job) is { } steps
        ? job with { Route = null, Steps = [.. steps.Select(step => step with { Durations = TrueDurations(new(job, step)) })] }
        : job with { Durations = TrueDurations(new(job, null)) };

    private IReadOnlyDictionary<string, decimal>? TrueDurations(Operation operation) =>
        operation is not { Duration: null, Durations: null } ? operation.Durations
        : problem.Machines.Where(machine => problem.DurationOf(operation, machine) is not null)
            .ToDictionary(machine => machine.Id, machine => problem.DurationOf(operation, machine)!.Value);
}
