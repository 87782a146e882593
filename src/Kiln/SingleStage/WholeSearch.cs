using Kiln.Annealing;

namespace Kiln.SingleStage;

/// <summary>
/// One worker's search of a problem that is small enough to anneal in one piece. Shares are of the worker's budget, and a
/// cooling run starts from a point of the <see cref="TemperatureScale"/>.
/// </summary>
internal sealed class WholeSearch : IDisposable
{
    /// <summary>A cooling run has as many moves as the cube of the number of jobs, but at least this many.</summary>
    private const long LeastMoves = 5_000;

    /// <summary>The part of the remaining budget that a cycle may spend on placing unscheduled jobs.</summary>
    private const double PlacingShare = 0.3;

    /// <summary>
    /// Of five restarts, two are from the first plan, one from the best with most batches removed, two from the best.
    /// </summary>
    private const int RestartKinds = 5;
    private const int FreshRestarts = 2;
    private const double HottestAfterRuin = -0.7;

    /// <summary>
    /// A replan first improves the previous plan without heat, and in the end moves jobs back to where they were.
    /// </summary>
    private const double FirstDescentShare = 0.05;
    private const double LastDescentFrom = 0.95;
    private const long DescentMovesPerJobPair = 20;

    /// <summary>
    /// Where dives apply they beat annealing, and get most of the time; unless that is too short for good prices.
    /// </summary>
    private const double DivingShare = 0.88;
    private const double LeastDiveEffort = 0.2;

    /// <summary>How often a dive starts from nothing, and the most of the best plan that another keeps.</summary>
    private const double FreshDiveChance = 0.15;
    private const double MostKept = 0.6;

    /// <summary>How far the first dive, and the later ones, stray from the likeliest slots.</summary>
    private const double FirstDiveNoise = 0.05;
    private const double LaterDiveNoise = 0.4;

    /// <summary>A good plan is annealed from this point or somewhat hotter; a dive's with so many moves for each job.</summary>
    private const double PolishFrom = 0.55;
    private const double PolishSpread = 0.35;
    private const int PolishMovesPerJob = 450;

    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(10);

    private readonly SolveContext context;
    private readonly WorkerBudget budget;
    private readonly AnnealingRun run;
    private readonly SearchCosts costs;
    private readonly bool sharesAtOnce;
    private readonly IndependentMachines? groups;
    private Rng rng;
    private Plan best;
    private TimeSpan nextReport;

    /// <summary>
    /// With <paramref name="sharesAtOnce"/>, it exchanges plans with other workers as it goes, and not only at the end.
    /// </summary>
    public WholeSearch(SolveContext context, Plan start, WorkerBudget budget, Rng rng, bool sharesAtOnce)
    {
        var x = context.Instance;
        this.context = context;
        this.budget = budget;
        this.sharesAtOnce = sharesAtOnce;
        best = start;
        costs = SearchCosts.Of(x);
        groups = IndependentMachines.Of(x);
        run = new(new(x, Region.Whole(x, start), costs, context.Previous), budget, new((long)rng.NextBits()))
        {
            Paused = ReportAtTimes,
        };
        this.rng = rng;
        if (context.Settings.Flag(SearchEngine.Assert, false)) run.Audit();
    }

    private SearchState State => run.State;

    public void Dispose() => run.Dispose();

    public Plan Run()
    {
        var start = best;
        var isReplan = context.Previous is not null;
        var jobPairs = (long)State.JobCount * State.JobCount;
        if (isReplan) MoveBack(DescentMovesPerJobPair * jobPairs, FirstDescentShare);
        var moves = Math.Max(LeastMoves, jobPairs * State.JobCount);
        var end = isReplan ? LastDescentFrom : 1;
        var hasDived = Dive.Applies(context.Instance, best) ? DiveOften(end * DivingShare) : DiveByLoads(end * DivingShare);

        // Only a small problem has time for many cycles. They restart from different plans and at different temperatures, as no
        // one kind of run finds every best plan.
        for (var cycle = 0; !budget.IsOver && budget.Share < end; cycle++)
        {
            TakeSharedBest();
            var restart = cycle == 0 || context.Refines ? -1 : rng.Next(RestartKinds);
            var isFresh = restart is >= 0 and < FreshRestarts;
            var isRuined = restart == FreshRestarts;
            run.Load((isFresh ? start : best).Batches, costs);
            if (isRuined) run.Annealer.Ruin();
            run.PlaceUnscheduled(context.LeastMissing, moves, budget.PartWayTo(end, PlacingShare));
            var isPolish = hasDived || context.Refines;
            var from = cycle == 0 ? (isPolish ? PolishFrom : 0) : (isRuined ? HottestAfterRuin : PolishFrom) * rng.NextDouble();
            var isNew = cycle == 0 ? !context.Refines : isFresh && cycle % 2 == 0;
            if (isNew && State.MostJobs > 1) run.CoolInTwoSteps(from, moves, end);
            else run.Cool(from, moves, end);
            Report();
            if (isReplan && budget.Share < end) MoveBack(DescentMovesPerJobPair * jobPairs, end);
        }

        if (isReplan) MoveBack(long.MaxValue / 2, 1);
        return best;
    }

    /// <summary>False where the budget is too small to dive at all.</summary>
    private bool DiveOften(double untilShare)
    {
        using var dive = new Dive(context.Instance, best, budget, new((long)rng.NextBits()));
        if (dive.Effort < LeastDiveEffort) return false;
        dive.Settle();
        for (var round = 0; !budget.IsOver && budget.Share < untilShare; round++)
        {
            TakeSharedBest();
            var order = best.Batches.OrderBy(batch => batch.Start).ToArray();
            var kept = round == 0 || rng.NextDouble() < FreshDiveChance ? 0 : (int)(order.Length * MostKept * rng.NextDouble());
            var plan = dive.Run(order[..kept], round == 0 ? FirstDiveNoise : LaterDiveNoise);
            if (plan is null) break;

            // A dive that looks poor often lacks just one slot, so each is annealed.
            run.Load(plan.Batches, costs);
            run.Cool(PolishFrom - (PolishSpread * rng.NextDouble()), PolishMovesPerJob * State.JobCount, untilShare);
            var polished = new Plan(context.Instance, State.Best());
            Keep(polished);
            Keep(SlotAssignment.Refill(context.Instance, polished));
        }

        return true;
    }

    /// <summary>False where such dives do not apply, or have not helped.</summary>
    private bool DiveByLoads(double untilShare)
    {
        if (context.Refines || State.MostJobs == 1 || !LoadDiveSearch.Applies(context.Instance, best, budget)) return false;
        var search = new LoadDiveSearch(context.Instance, run, budget, new((long)rng.NextBits()), plan =>
        {
            Keep(plan);
            TakeSharedBest();
            return best;
        });
        return search.Run(best, context.LeastMissing, untilShare);
    }

    private void MoveBack(long moves, double untilShare)
    {
        run.MoveBack(best.Batches, costs, moves, untilShare);
        Report();
    }

    private void TakeSharedBest()
    {
        if (sharesAtOnce && context.Best!.Beats(best)) best = context.Best;
    }

    /// <summary>Reports a better plan now and then, since that is slow; but at once where it meets the bound.</summary>
    private void ReportAtTimes()
    {
        if (!sharesAtOnce) return;
        var isBetter = State.BestUnscheduled < best.Missing || State.BestCost < best.Cost - Plan.Tolerance(best.Cost);
        if (!isBetter || (context.Budget.Elapsed < nextReport && !SolveContext.Meets(context.BoundOfBest, State.BestCost)))
            return;
        Report();
        nextReport = context.Budget.Elapsed + ReportInterval;
    }

    private void Report() => Keep(new(context.Instance, State.Best()));

    private void Keep(Plan plan)
    {
        if (groups?.Combine(plan, best) is { } combined && combined.Beats(plan)) plan = combined;
        if (plan.Beats(best) || (!best.Beats(plan) && context.Previous?.Moved(plan) < context.Previous?.Moved(best))) best = plan;
        if (sharesAtOnce) context.Offer(best);
    }
}
