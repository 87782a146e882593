using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// One worker's search by <see cref="LoadDive"/>s. It keeps a pool of plans, and makes new ones by diving on from the beginning
/// of one, by splicing two, or by annealing one at length. It gives up where dives do no better than a short annealing.
/// Shares are of the worker's budget.
/// </summary>
/// <param name="x">The instance.</param>
/// <param name="run">The worker's annealer.</param>
/// <param name="budget">Its budget.</param>
/// <param name="rng">Its random numbers.</param>
/// <param name="exchange">Takes each new plan, and answers with the best that any worker has.</param>
internal sealed class LoadDiveSearch(Instance x, AnnealingRun run, WorkerBudget budget, Rng rng, Func<Plan, Plan> exchange)
{
    /// <summary>With fewer moves, in all or for each job, even compiling the dive takes too long.</summary>
    private const double LeastMoves = 750_000;
    private const double LeastMovesPerJob = 1_500;
    private const int MostFamilies = 60;
    private const int MostFamilyMachinePairs = 1_000;

    /// <summary>The first annealing gives the dives their horizon and their first bids, and a plan to beat.</summary>
    private const double FirstAnnealingShare = 0.06;
    private const long FirstAnnealingMovesPerJob = 2_000;
    private const double FirstDiveShare = 0.8;

    /// <summary>
    /// Dives stop after so many tries where none has beaten that plan. Until one has, they get only this share; and so they do
    /// where the budget allows so many full cooling runs.
    /// </summary>
    private const double ShortShare = 0.3;
    private const int MostLosingDives = 5;
    private const double ManyCoolingRuns = 30;

    private const int PoolSize = 6;

    /// <summary>Once the pool is filled: how often a plan comes from a dive, and else how often from splicing.</summary>
    private const double DiveChance = 0.6;
    private const double SpliceChance = 0.85;

    /// <summary>How often a dive starts from nothing, at first and later; and the most of a plan that another keeps.</summary>
    private const double EarlyFreshChance = 0.7;
    private const double LateFreshChance = 0.15;
    private const double MostKept = 0.7;
    private const double FirstNoise = 0.05;
    private const double MostNoise = 0.6;

    /// <summary>
    /// A new plan is annealed for a part of the time of the first dive, but with some moves for each job at least. It starts from
    /// this point of the scale or somewhat hotter. A plan of the pool gets several times as many moves, and more heat.
    /// </summary>
    private const double PolishMovesPerDiveMove = 0.5;
    private const long LeastPolishMovesPerJob = 350;
    private const long PlacingMovesPerJob = 200;
    private const double PolishFrom = 0.7;
    private const double PolishSpread = 0.35;
    private const int ReheatFactor = 4;
    private const double ReheatFrom = 0.5;

    /// <summary>
    /// These short runs spend little time on the lesser measures. The last polish of the best plan sees to them.
    /// </summary>
    private const double LeastChangeShare = 0.5;

    private readonly SearchCosts costs = SearchCosts.Of(x);
    private readonly PlanPool pool = new(x, PoolSize);
    private Rng rng = rng;

    /// <summary>Whether the problem weighs tardiness, and suits the budget, and the plan could be better.</summary>
    public static bool Applies(Instance x, Plan plan, WorkerBudget budget) =>
        LoadDive.Scope.Takes(x) && x.WeightOf(Measure.WeightedTardiness) > 0 && plan.Cost > 0
        && x.Weight.Any(weight => weight > 0)
        && budget.MovesLeft >= Math.Max(LeastMoves, LeastMovesPerJob * x.OperationCount)
        && x.OperationsOfFamily.Count(jobs => jobs.Length > 0) is var families
        && families <= MostFamilies && families * x.MachineCount <= MostFamilyMachinePairs;

    /// <summary>Returns whether dives have helped, so that the best plan is worth polishing.</summary>
    public bool Run(Plan start, int leastMissing, double untilShare)
    {
        var shortUntil = budget.PartWayTo(untilShare, ShortShare);
        var isSmall = budget.MovesLeft > ManyCoolingRuns * Math.Pow(x.OperationCount, 3);
        var annealed = AnnealFirst(start, leastMissing, budget.PartWayTo(untilShare, FirstAnnealingShare));
        if (budget.IsOver || DiveGrid.For(x, annealed) is not { } grid) return false;
        var firstUntil = budget.PartWayTo(untilShare, FirstDiveShare);
        using var dive = new LoadDive(x, annealed, grid, budget, new((long)rng.NextBits()));
        if (!dive.Settle(firstUntil)) return false;

        var shareBefore = budget.Share;
        var movesBefore = dive.Moves;
        if (dive.Run([], FirstNoise, firstUntil) is not { } first) return false;
        var diveShare = budget.Share - shareBefore;
        var diveMoves = dive.Moves - movesBefore;
        var moves = Math.Max(LeastPolishMovesPerJob * x.OperationCount, (long)(PolishMovesPerDiveMove * diveMoves));
        var hasHelped = Polish(first, PolishFrom, moves).Beats(annealed);
        for (var round = 1; !budget.IsOver && (hasHelped || round < MostLosingDives); round++)
        {
            var until = hasHelped && !isSmall ? untilShare : shortUntil;
            if (budget.Share + diveShare > until) break;
            if (round < PoolSize || rng.NextDouble() < DiveChance)
            {
                var kept = Beginning(round < PoolSize ? EarlyFreshChance : LateFreshChance);
                if (dive.Run(kept, MostNoise * rng.NextDouble(), until) is not { } plan) break;
                hasHelped |= Polish(plan, PolishFrom, moves).Beats(annealed);
            }
            else if (pool.Plans.Count > 1 && rng.NextDouble() < SpliceChance)
            {
                Polish(Spliced(), PolishFrom, moves);
            }
            else
            {
                Polish(pool.Pick(ref rng), ReheatFrom, ReheatFactor * moves);
            }
        }

        return hasHelped;

        Plan Polish(Plan plan, double from, long length)
        {
            run.Load(plan.Batches, costs);
            run.PlaceUnscheduled(leastMissing, PlacingMovesPerJob * x.OperationCount, untilShare);
            run.Annealer.LeastChangeShare = LeastChangeShare;
            run.Cool(from - (PolishSpread * rng.NextDouble()), length, untilShare);
            run.Annealer.LeastChangeShare = 0;
            return KeepBest();
        }
    }

    private Plan AnnealFirst(Plan start, int leastMissing, double untilShare)
    {
        var moves = FirstAnnealingMovesPerJob * x.OperationCount;
        run.Load(start.Batches, costs);
        run.PlaceUnscheduled(leastMissing, moves, budget.PartWayTo(untilShare, 0.5));
        run.CoolInTwoSteps(0, moves, untilShare);
        return KeepBest();
    }

    private Plan KeepBest()
    {
        var plan = Reassignment.Improve(x, new(x, run.State.Best()));
        pool.Add(plan);
        pool.Add(exchange(plan));
        return plan;
    }

    private PlannedBatch[] Beginning(double freshChance)
    {
        if (rng.NextDouble() < freshChance) return [];
        var batches = pool.Pick(ref rng).Batches;
        return [.. batches.OrderBy(batch => batch.Start).Take((int)(batches.Length * MostKept * rng.NextDouble()))];
    }

    private Plan Spliced()
    {
        var one = pool.Pick(ref rng);
        var other = one;
        while (other == one) other = pool.Pick(ref rng);
        return one.Batches.Length == 0 ? other : Splice.Join(x, one, other, one.Batches[rng.Next(one.Batches.Length)].Start);
    }
}
