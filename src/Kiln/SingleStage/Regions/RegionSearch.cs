using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// Searches a large problem in rounds: cut the best plan into regions, anneal each, and join them. A move costs the same at any
/// size.
/// </summary>
internal sealed class RegionSearch(Instance instance, double[] weights, Budget budget, Func<bool> isOver, int seed)
{
    /// <summary>
    /// Long rounds find more, and frequent ones move the borders. So they grow until one takes this share of the budget.
    /// </summary>
    private const double RoundShare = 0.1;
    private const double MostGrowth = 4;
    private const double LeastMovesPerJob = 60;
    private const double MostMovesPerJob = 100_000;

    /// <summary>
    /// A short run cannot recover from much heat. With the base number of moves for each job, it starts at this point of the
    /// temperature scale, and so much hotter for each tenfold more.
    /// </summary>
    private const double BaseMovesPerJob = 100;
    private const double BaseFrom = 0.8;
    private const double HotterPerTenfold = 0.25;
    private const double FromSpread = 0.2;
    private const double ColdestFrom = 0.95;

    /// <summary>In a replan, a region gets one move back for this many moves of annealing.</summary>
    private const int MovesPerMoveBack = 8;

    /// <summary>Where moves have a cost, a region starts no hotter, since few jobs find their way back.</summary>
    private const double HottestWithMoveCost = 0.4;

    /// <summary>Counts down, so that its random streams differ from those of the workers.</summary>
    private int round;

    /// <summary>Those of the weights, unless a caller adds to them.</summary>
    public SearchCosts Costs { get; init; } = SearchCosts.Of(instance, weights);

    public PreviousPlan? Previous { get; init; }

    public bool Audits { get; init; }

    public long Moves { get; private set; }

    private long RoundSeed => seed + ((long)round << 32);

    public double CostOf(Plan plan) => weights.Select((weight, measure) => weight * plan[(Measure)measure]).Sum()
        + (Costs.Moved > 0 ? Costs.Moved * Previous!.Moved(plan) : 0);

    /// <summary>
    /// Improves the plan until the budget is spent. After each round, <paramref name="exchange"/> may answer with a better
    /// plan.
    /// </summary>
    public Plan Run(Plan plan, int threads, Func<Plan, Plan> exchange)
    {
        var workers = Enumerable.Range(0, threads).Select(_ => new WorkerBudget(budget, isOver)).ToArray();
        var movesPerJob = LeastMovesPerJob;

        // Joining cannot be interrupted, so its time is kept in reserve. At first it is guessed from that of cutting.
        var joiningTime = TimeSpan.Zero;
        while (!workers.Any(worker => worker.IsOver) && !(budget.Remaining < 2 * joiningTime))
        {
            if (Previous is null && FarTrades.AreUseful(Costs))
                plan = exchange(new FarTrades(instance, Costs.Rates).Improve(plan, workers, RoundSeed));
            var began = budget.Elapsed;
            var partition = new Partition(instance, plan, Costs.Rates, new(seed, --round), Costs.Moved > 0 ? Previous : null);
            if (partition.Regions.Count == 0) break;
            if (joiningTime == TimeSpan.Zero) joiningTime = 2 * (budget.Elapsed - began);
            var shareBefore = workers.Max(worker => worker.Share);
            var movesBefore = workers.Sum(worker => worker.Moves);
            var results = Anneal(partition.Regions, workers, (int)movesPerJob, joiningTime);
            var annealed = budget.Elapsed;
            var joined = Join([.. results.SelectMany(batches => batches), .. partition.Borders]);
            var isWorse = joined.Missing == plan.Missing ? CostOf(joined) > CostOf(plan) + Plan.Tolerance(CostOf(plan))
                : joined.Missing > plan.Missing;
            plan = exchange(isWorse ? plan : joined);
            joiningTime = budget.Elapsed - annealed;

            var spent = workers.Max(worker => worker.Share) - shareBefore;
            var growth = Math.Clamp(RoundShare / Math.Max(1e-9, spent), 1, MostGrowth);
            movesPerJob = Math.Min(movesPerJob * growth, MostMovesPerJob);
            if (workers.Sum(worker => worker.Moves) == movesBefore) break;
        }

        Moves += workers.Sum(worker => worker.Moves);
        return plan;
    }

    private IEnumerable<PlannedBatch>[] Anneal(
        IReadOnlyList<Region> regions, WorkerBudget[] workers, int movesPerJob, TimeSpan reserve)
    {
        var results = regions.Select(region => region.Batches).ToArray();
        var claimed = -1;
        Workers.Run(Math.Min(workers.Length, regions.Count), worker =>
        {
            // Under a count of moves each worker has its own regions, so that the result does not depend on timing.
            for (var turn = worker; !workers[worker].IsOver && !(budget.Remaining < reserve); turn += workers.Length)
            {
                var index = budget.Time is null ? turn : Interlocked.Increment(ref claimed);
                if (index >= regions.Count) break;
                results[index] = Anneal(regions[index], workers[worker], movesPerJob, new(RoundSeed, index));
            }
        });
        return results;
    }

    private List<PlannedBatch> Anneal(Region region, WorkerBudget worker, int movesPerJob, Rng rng)
    {
        using var run = new AnnealingRun(new(instance, region, Costs, Previous), worker, rng);
        if (Audits) run.Audit();
        var moves = (long)movesPerJob * run.State.JobCount;
        run.PlaceUnscheduled(0, moves, 1);
        var from = BaseFrom - (HotterPerTenfold * Math.Log10(movesPerJob / BaseMovesPerJob))
            + ((rng.NextDouble() - 0.5) * FromSpread);
        from = Math.Clamp(from, Costs.Moved > 0 ? HottestWithMoveCost : 0, ColdestFrom);

        // Heat on the scale of a tie-break does the objective no harm.
        run.Cool(Costs.TieRates is null ? from : 0, moves, 1);
        if (Previous is not null && Costs.Moved == 0) run.MoveBack(run.State.Best(), Costs, moves / MovesPerMoveBack, 1);
        return run.State.Best();
    }

    /// <summary>In a replan, closing a gap can move a job for too little, so the gaps before such jobs may stay.</summary>
    private Plan Join(PlannedBatch[] batches)
    {
        var closed = new Plan(instance, CloseGaps(batches, null));
        if (Previous is null) return closed;
        var steady = new Plan(instance, CloseGaps(batches, Previous));
        return CostOf(closed) < CostOf(steady) - Plan.Tolerance(CostOf(steady)) ? closed : steady;
    }

    /// <summary>
    /// Closes the gaps that regions have opened before their successors. Under a tariff, batches wait on purpose.
    /// </summary>
    private IEnumerable<PlannedBatch> CloseGaps(IEnumerable<PlannedBatch> batches, PreviousPlan? kept)
    {
        if (Costs.HasTariff) return batches;
        var x = instance;
        var all = batches.ToArray();
        Array.Sort(all, static (a, b) => a.Machine != b.Machine ? a.Machine - b.Machine : a.Start.CompareTo(b.Start));
        var pins = x.Pins.Select(pin => (pin.Machine, pin.Start)).ToHashSet();
        for (var i = 0; i < all.Length; i++)
        {
            var batch = all[i];
            if (pins.Contains((batch.Machine, batch.Start)) || kept?.HasJobOf(batch) == true) continue;
            var isFirst = i == 0 || all[i - 1].Machine != batch.Machine;
            var before = isFirst ? Placement.Initial(x, batch.Machine) : Placement.After(x, all[i - 1]);
            var release = 0L;
            foreach (var job in batch.Jobs) release = Math.Max(release, x.Release[job]);
            var duration = batch.End - batch.Start;
            var start = Placement.EarliestStart(x, batch.Machine, before, x.Family[batch.Jobs[0]], release, duration);
            all[i] = batch with { Start = start, End = start + duration };
        }

        return all;
    }
}
