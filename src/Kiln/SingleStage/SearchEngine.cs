using Kiln.Dispatching;

namespace Kiln.SingleStage;

/// <summary>Kiln's own engine: annealing from the run's best plan, over a budget that may be a part of the run's.</summary>
internal sealed class SearchEngine
{
    /// <summary>The parameter that turns on an audit after every move.</summary>
    public const string Assert = "assert";

    private readonly SolveContext context;
    private readonly Budget budget;
    private readonly Plan start;
    private readonly long seed;

    public SearchEngine(SolveContext context, Budget budget)
    {
        (this.context, this.budget, seed) = (context, budget, context.Seed + (context.Iterations << 32));
        if (context.Best is null) Dispatcher.Start(context);
        start = context.Best!;
        if (context.Previous is not { } previous || context.Iterations > 0) return;
        var warm = WarmStart.From(context.Instance, previous);
        context.Offer(warm);
        if (!Partition.IsNeeded(context.Instance) || warm.Missing <= start.Missing + 200) start = warm;
    }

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
        var pace = new Pace(budget, IsOver);
        if (pace.IsOver) return null;
        using var search = new WholeSearch(context, start, pace, new(seed, worker), IsTimed);
        var best = search.Run();
        context.Count(pace.Moves);
        return best;
    }

    /// <summary>
    /// The broad order of a large plan comes from its rule, and the more jobs wait, the further that should look ahead.
    /// </summary>
    private Plan TryLookAheads(int threads)
    {
        if (context.Instance.WeightOf(Measure.WeightedTardiness) == 0 || context.Iterations > 0) return context.Best!;
        double[] lookAheads = [5, 8, 12, 0.25];
        var (priorities, share) =
            (Priorities.Tardiness(context.Instance), new Budget(budget.Remaining * 0.1, null, budget.Cancellation));
        var plans = new Plan?[lookAheads.Length];
        Workers.Run(Math.Min(threads, plans.Length), worker =>
        {
            for (var i = worker; i < plans.Length && !share.IsSpent; i += threads)
                plans[i] = new AtcPass(priorities, lookAheads[i]) { WorkLimit = 1_000L * context.Instance.JobCount }.Run(share,
                    mustFinish: false);
        });
        foreach (var plan in plans.OfType<Plan>()) context.Offer(plan);
        return context.Best!;
    }

    private void SearchRegions(int threads, int worker)
    {
        var search = new RegionSearch(context.Instance, context.Instance.ObjectiveWeights, budget, IsOver,
            context.Seed + (7_919 * worker))
        {
            Previous = context.Previous,
            Audits = context.Settings.Flag(SearchEngine.Assert, false),
        };
        search.Run(context.Previous is null ? TryLookAheads(threads) : start, threads, plan =>
        {
            context.Offer(plan);
            return context.Best!.Beats(plan) && context.Best.Missing == plan.Missing ? context.Best : plan;
        });
        context.Count(search.Moves);
    }
}
