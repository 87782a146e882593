namespace Kiln.Benchmarks;

/// <summary>
/// A diffusion area in the manner of Chiang, Cheng and Fu, with rules added that a good plan of it already obeys. That plan's
/// objective can therefore still be reached, and shows what the rules alone cost the search.
/// </summary>
internal static class MixedRules
{
    private const int LotSize = 25;
    private const long PlanMoves = 10_000_000;

    public static IReadOnlyList<string> Kinds { get; } = ["sizes", "durations", "limits", "setups", "loads", "all"];

    public static (Problem Problem, decimal Reachable) Draw(string kind, int seed)
    {
        var rng = new Rng(seed);
        var clean = DrawClean(ref rng);
        var plan = Scheduler.Solve(new(clean), new() { Method = "search", Iterations = PlanMoves, Threads = 1 }).Schedule;
        var startOf = plan.Batches.SelectMany(batch => batch.Jobs, (batch, job) => (job, batch.Start)).ToDictionary();
        var durationOf = clean.Families.ToDictionary(family => family.Id, family => family.Duration);
        var jobs = clean.Jobs.Select(job => job with
        {
            Size = Has("sizes") && rng.Next(3) == 0 ? LotSize - rng.Between(1, 3) : LotSize,
            Duration = Has("durations") && rng.Next(10) == 0 ? durationOf[job.Family!] - 0.25m : null,
            LatestStart = Has("limits") && rng.Next(6) == 0 ? startOf[job.Id] + rng.Between(0, 20) : null,
        }).ToDictionary(job => job.Id);
        var changes = plan.Batches.GroupBy(batch => batch.Machine).Select(own => own.OrderBy(batch => batch.Start).ToList())
            .SelectMany(own => own.Zip(own.Skip(1), (before, after) => (before.Family, after.Family))).ToHashSet();
        var setups =
            from before in clean.Families
            from after in clean.Families
            where Has("setups") && before != after && !changes.Contains((before.Id, after.Id))
            select new Setup { From = before.Id, To = after.Id, Duration = rng.Between(1, 2) };
        var families = clean.Families.Select(family => family with
        {
            MinLoad = !Has("loads") ? null
                : plan.Batches.Where(batch => batch.Family == family.Id).Min(batch => batch.Jobs.Sum(job => jobs[job].Size)),
        });
        return (new(clean with { Jobs = [.. jobs.Values], Setups = [.. setups], Families = [.. families] }), plan.Objective);

        bool Has(string rule) => kind == rule || kind == "all";
    }

    private static ProblemData DrawClean(ref Rng rng)
    {
        int[] durations = [2, 2, 4, 4, 10, 10, 10, 16, 16, 20];
        var jobCount = 60 * rng.Between(3, 5);
        var machineCount = rng.Between(3, 5);
        var lots = 4 * rng.Between(1, 2);
        var families = new List<Family>();
        for (var count = 3 << rng.Next(3); families.Count < count;)
            families.Add(new() { Id = $"F{families.Count + 1}", Duration = durations[rng.Next(durations.Length)] });
        var work = families.Average(family => family.Duration!.Value) * jobCount / (machineCount * lots);
        var lastRelease = (int)(work * rng.Between(1, 3) / 4);
        var mostSlack = (int)(work * rng.Between(1, 2) / 4);
        var jobs = new List<Job>();
        for (var j = 0; j < jobCount; j++)
        {
            var release = rng.Between(0, lastRelease);
            jobs.Add(new()
            {
                Id = $"J{j + 1}",
                Family = families[j % families.Count].Id,
                Size = LotSize,
                Release = release,
                Due = release + rng.Between(0, mostSlack),
                Weight = rng.Between(1, 99) / 100m,
            });
        }

        return new()
        {
            Families = families,
            Machines =
                [.. Enumerable.Range(1, machineCount).Select(m => new Machine { Id = $"M{m}", Capacity = lots * LotSize })],
            Jobs = jobs,
        };
    }
}
