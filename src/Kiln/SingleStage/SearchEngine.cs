using Kiln.Annealing;
using Kiln.Dispatching;

namespace Kiln.SingleStage;

/// <summary>Kiln's own engine: annealing from the run's best plan, over a budget that may be a part of the run's.</summary>
internal sealed class SearchEngine
{
    /// <summary>The parameter that turns on an audit after every move.</summary>
    public const string Assert = "assert";

    /// <summary>
    /// Moves are cheap, or dear, where moving every job costs less, or more, than these parts of the most that can be gained.
    /// Unless they are dear, a share of the budget goes to the objective alone.
    /// </summary>
    private const double CheapMoves = 0.02;
    private const double DearMoves = 0.5;
    private const double ShareBesideCheapMoves = 0.85;
    private const double ShareBesideOtherMoves = 0.4;

    /// <summary>
    /// The part of the time, and the steps for each job, that a large problem spends on further dispatching passes.
    /// </summary>
    private const double LookAheadShare = 0.1;
    private const long LookAheadWorkPerJob = 1_000;

    /// <summary>A prime that keeps the seeds of workers apart.</summary>
    private const int WorkerSeedStep = 7_919;

    private static readonly double[] LookAheads = [5, 8, 12, 0.25];

    private readonly SolveContext context;
    private readonly Budget budget;
    private readonly Plan start;
    private readonly Plan firstBest;
    private readonly long seed;

    public SearchEngine(SolveContext context, Budget budget)
    {
        if (Scope.Refusal(context.Instance) is { } refused)
            throw new InvalidOperationException($"The search cannot take {refused}.");
        this.context = context;
        this.budget = budget;
        seed = context.Seed + (context.Iterations << 32);
        if (context.Baseline is null) Dispatcher.Start(context);
        firstBest = context.Best!;
        start = firstBest;
        if (context.Previous is not { } previous || context.Iterations > 0) return;
        var warm = WarmStart.From(context.Instance, previous);
        context.Offer(warm);
        if (!warm.LacksFrozen && !context.Refines) start = warm;
    }

    /// <summary>What the engine takes. A method that runs it may list no more.</summary>
    public static Scope Scope { get; } = new(
        Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules | Rules.PastMaxima | Rules.Frozen, Scope.ShopMeasures);

    // Under a count of moves, workers keep to themselves until the end, so that timing cannot change the result.
    private bool IsTimed => budget.Time is not null;

    public static void Run(SolveContext context, int threads, Budget budget)
    {
        var engine = new SearchEngine(context, budget);
        if (Partition.IsNeeded(context.Instance))
        {
            engine.SearchRegions(threads, 0);
            return;
        }

        var found = new Plan?[threads];
        Workers.Run(threads, worker => found[worker] = engine.SearchWhole(worker));
        foreach (var plan in found.OfType<Plan>()) context.Offer(plan);
    }

    /// <summary>
    /// Searches on this thread until the budget is spent. Each worker has a number of its own, and may join late.
    /// </summary>
    public void Work(int worker)
    {
        if (Partition.IsNeeded(context.Instance)) SearchRegions(1, worker);
        else if (SearchWhole(worker) is { } plan) context.Offer(plan);
    }

    // A proven plan may still move more jobs than it must.
    private bool IsOver() => context.Budget.IsSpent || (context.IsProven && !(context.Previous?.Moved(context.Best!) > 0));

    private Plan? SearchWhole(int worker)
    {
        var own = new WorkerBudget(budget, IsOver);
        if (own.IsOver) return null;
        return context.Order.MoveCost > 0 ? SearchWithMoveCost(worker) : SearchForObjective(start, own, worker);
    }

    private Plan SearchForObjective(Plan from, WorkerBudget own, int worker)
    {
        using var search = new WholeSearch(context, from, own, new(seed, worker), IsTimed);
        var best = search.Run();
        context.Count(own.Moves);
        return best;
    }

    /// <summary>
    /// Where moves are cheap beside what a better plan could gain, the search for the objective alone comes first, as it is
    /// much the stronger. The search that weighs moves then starts from its plan as well as from the previous one.
    /// </summary>
    private Plan SearchWithMoveCost(int worker)
    {
        var mostGain = Math.Min(Math.Abs(start.Cost), start.Cost - context.BoundOfBest);
        var costOfMovingAll = context.Order.MoveCost * context.Instance.JobCount;
        var share = costOfMovingAll < CheapMoves * mostGain ? ShareBesideCheapMoves
            : costOfMovingAll < DearMoves * mostGain ? ShareBesideOtherMoves : 0;
        Plan[] starts = share > 0 ? [SearchForObjective(start, Part(share, share), worker), start] : [start];
        if (firstBest != start) starts = [.. starts, firstBest];
        var own = Part(1, 1 - share);
        var found = new MoveCostSearch(context, own, new(~seed, worker), IsTimed).Run(starts);
        context.Count(own.Moves);
        return found;

        WorkerBudget Part(double ofTimeLeft, double ofMoves) =>
            new(new(budget.Remaining * ofTimeLeft, (long?)(budget.Iterations * ofMoves), budget.Cancellation), IsOver);
    }

    /// <summary>
    /// A large plan keeps the broad order that dispatching gave it. The more jobs wait, the further the dispatching rule should
    /// look ahead, so this tries a few more distances.
    /// </summary>
    private Plan TryLookAheads(int threads)
    {
        var x = context.Instance;
        if (x.WeightOf(Measure.WeightedTardiness) == 0 || context.Iterations > 0) return context.Best!;
        var priorities = Priorities.Tardiness(x);
        var share = new Budget(budget.Remaining * LookAheadShare, null, budget.Cancellation);
        var plans = new Plan?[LookAheads.Length];
        Workers.Run(Math.Min(threads, plans.Length), worker =>
        {
            for (var i = worker; i < plans.Length && !share.IsSpent; i += threads)
            {
                var pass = new AtcPass(priorities, LookAheads[i]) { WorkLimit = LookAheadWorkPerJob * x.OperationCount };
                plans[i] = pass.Run(share, mustFinish: false);
            }
        });
        foreach (var plan in plans.OfType<Plan>()) context.Offer(plan);
        return context.Best!;
    }

    private void SearchRegions(int threads, int worker)
    {
        var x = context.Instance;
        var search = new RegionSearch(x, x.ObjectiveWeights, budget, IsOver, context.Seed + (WorkerSeedStep * worker))
        {
            Costs = SearchCosts.Of(x) with { Moved = context.Order.MoveCost },
            Previous = context.Previous,
            Audits = context.Settings.Flag(Assert, false),
        };
        search.Run(context.Previous is null ? TryLookAheads(threads) : start, threads, plan =>
        {
            context.Offer(plan);
            return context.Order.Beats(context.Best!, plan) && context.Best!.Missing == plan.Missing ? context.Best : plan;
        });
        context.Count(search.Moves);
    }
}
