namespace Kiln.SingleStage;

/// <summary>
/// Searches a large problem in rounds: cut the best plan into regions, anneal each, and join them. A move costs the same at any
/// size.
/// </summary>
internal sealed class RegionSearch(Instance instance, double[] weights, Budget budget, Func<bool> isOver, int seed)
{
    private readonly Costs costs = Costs.Of(instance, weights);
    private int round;

    public PreviousPlan? Previous { get; init; }

    public bool Audits { get; init; }

    public long Moves { get; private set; }

    public double CostOf(Plan plan) => weights.Select((weight, measure) => weight * plan[(Measure)measure]).Sum();

    /// <summary>
    /// Improves the plan until the budget is spent. After each round, <paramref name="exchange"/> may answer with a better
    /// plan.
    /// </summary>
    public Plan Run(Plan plan, int threads, Func<Plan, Plan> exchange)
    {
        var paces = Enumerable.Range(0, threads).Select(_ => new Pace(budget, isOver)).ToArray();
        var (movesPerJob, joining) = (60.0, TimeSpan.Zero);
        while (!paces.Any(pace => pace.IsOver) && !(budget.Remaining < 2 * joining))
        {
            if (Previous is null && FarTrades.Pay(costs))
                plan = exchange(new FarTrades(instance, costs).Improve(plan, paces, seed + ((long)round << 32)));
            var began = budget.Elapsed;
            var partition = new Partition(instance, plan, costs, new(seed, --round));
            if (partition.Regions.Count == 0) break;
            if (joining == TimeSpan.Zero) joining = 2 * (budget.Elapsed - began);
            var (share, before) = (paces.Max(pace => pace.Share), paces.Sum(pace => pace.Moves));
            var results = Anneal(partition.Regions, paces, (int)movesPerJob, joining);
            var annealed = budget.Elapsed;
            var joined = new Plan(instance, Join(results.SelectMany(batches => batches).Concat(partition.Borders)));
            var isWorse = joined.Missing == plan.Missing ? CostOf(joined) > CostOf(plan) + Plan.Tolerance(CostOf(plan))
                : joined.Missing > plan.Missing;
            plan = exchange(isWorse ? plan : joined);
            joining = budget.Elapsed - annealed;

            // Rounds grow while many more would fit: long ones find more, and frequent ones move the borders.
            var spent = paces.Max(pace => pace.Share) - share;
            movesPerJob = Math.Clamp(movesPerJob * Math.Clamp(0.1 / Math.Max(1e-9, spent), 1, 4), 60, 100_000);
            if (paces.Sum(pace => pace.Moves) == before) break;
        }

        Moves += paces.Sum(pace => pace.Moves);
        return plan;
    }

    private IEnumerable<PlannedBatch>[] Anneal(IReadOnlyList<Region> regions, Pace[] paces, int movesPerJob, TimeSpan reserve)
    {
        var results = regions.Select(region => region.Stretches.SelectMany(stretch => stretch.Batches)).ToArray();
        var claimed = -1;
        Workers.Run(Math.Min(paces.Length, regions.Count), worker =>
        {
            // Under a count of moves each worker has its own regions, so that the result does not depend on timing.
            for (var turn = worker; !paces[worker].IsOver && !(budget.Remaining < reserve); turn += paces.Length)
            {
                var index = budget.Time is null ? turn : Interlocked.Increment(ref claimed);
                if (index >= regions.Count) break;
                results[index] = Anneal(regions[index], paces[worker], movesPerJob, new(seed + ((long)round << 32), index));
            }
        });
        return results;
    }

    private List<PlannedBatch> Anneal(Region region, Pace pace, int movesPerJob, Rng rng)
    {
        using var layout = new Layout(instance, region, costs, Previous);
        var annealer = new Annealer(layout, rng);
        if (Audits) Cooling.Audit(layout, annealer);
        var cooling = new Cooling(layout, annealer, pace);
        var moves = (long)movesPerJob * layout.JobCount;
        cooling.MakeRoom(0, moves, 1);

        // A short run cannot recover from much heat.
        var from = Math.Clamp(0.8 - (0.25 * Math.Log10(movesPerJob / 100.0)) + ((rng.NextDouble() - 0.5) * 0.2), 0, 0.95);
        cooling.Cool(from, moves);
        if (Previous is null) return layout.Best();
        layout.Load(layout.Best(), costs with { Moved = annealer.Scale.Smallest * 1e-7 });
        annealer.Prepare();
        cooling.Descend(moves / 8);
        return layout.Best();
    }

    /// <summary>Closes the gaps that regions have opened before their sequels, unless a batch waits on purpose.</summary>
    private IEnumerable<PlannedBatch> Join(IEnumerable<PlannedBatch> batches)
    {
        if (costs.Energy > 0) return batches;
        var x = instance;
        var all = batches.ToArray();
        Array.Sort(all, static (a, b) => a.Machine != b.Machine ? a.Machine - b.Machine : a.Start.CompareTo(b.Start));
        var pins = x.Pins.Select(pin => (pin.Machine, pin.Start)).ToHashSet();
        var (machine, free, before) = (-1, 0L, 0);
        foreach (ref var batch in all.AsSpan())
        {
            if (batch.Machine != machine) (machine, free, before) = (batch.Machine, 0, x.InitialFamily[batch.Machine]);
            var (family, length, release) = (x.Family[batch.Jobs[0]], batch.End - batch.Start, 0L);
            foreach (var job in batch.Jobs) release = Math.Max(release, x.Release[job]);
            var start = pins.Contains((machine, batch.Start)) ? batch.Start
                : x.Calendar[machine].EarliestStart(free, x.SetupTime(before, family), release, length);
            batch = batch with { Start = start, End = start + length };
            (free, before) = (batch.End, family);
        }

        return all;
    }
}
