using Kiln.Annealing;
using Kiln.Bounds;

namespace Kiln.General;

/// <summary>
/// The engine for routes, parts and shared resources: annealing on a graph of batches, from the run's best plan.
/// </summary>
internal static class GeneralEngine
{
    /// <summary>The parameter that turns on an audit after every move.</summary>
    public const string Assert = "assert";

    private const double BoundShare = 0.06;

    /// <summary>What the engine takes. A method that runs it may list no more.</summary>
    public static Scope Scope { get; } = new(
        Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules | Rules.PastMaxima | Rules.Parts | Rules.Steps
        | Rules.WaitLimits | Rules.After | Rules.Resources | Rules.OperationDurations | Rules.Frozen,
        Scope.ShopMeasures);

    /// <summary>Whether the problem is so small that the search ends once it finds nothing better.</summary>
    public static bool EndsByItself(Instance x) => x.OperationCount <= GraphSearch.TinyProblem;

    /// <summary>Searches from the context's best plan, and leaves the part of the budget that ties need.</summary>
    /// <param name="context">The run.</param>
    /// <param name="bounds">Whether one thread first spends a little time on the bound.</param>
    public static void Search(SolveContext context, bool bounds)
    {
        var budget = TiePhase.Before(context, context.Budget.Cancellation);
        var isTimed = budget.Time is not null;
        var plans = OnEveryThread(context, context.Best!, budget, (search, worker) =>
        {
            if (bounds && isTimed && worker == context.Threads - 1) Bound();

            // Relaxing the limits on waits is better on most problems but not on all, so the threads take turns.
            search.Minimise(relaxesFirst: worker % 2 == 0);
        });
        foreach (var plan in plans) context.Offer(plan);
        if (bounds && !isTimed) Bound();

        void Bound() => PricedRoutesBound.Improve(context, new(budget.Remaining * BoundShare, null, budget.Cancellation));
    }

    public static void SettleTies(SolveContext context) => TiePhase.Run(context,
        (start, budget, round) => OnEveryThread(context, start, budget, (search, _) => search.LowerTieBreak(round)));

    private static List<Plan> OnEveryThread(SolveContext context, Plan start, Budget budget, Action<GraphSearch, int> work)
    {
        if (Scope.Refusal(context.Instance) is { } refused)
            throw new InvalidOperationException($"The search cannot take {refused}.");
        if (context.Instance.OperationCount == 0 || budget.IsSpent) return [];
        var seed = context.Seed + (context.Iterations << 32);
        var found = new Plan[context.Threads];
        Workers.Run(found.Length, worker =>
        {
            var search = new GraphSearch(context, start, budget, new(seed, worker));
            work(search, worker);
            found[worker] = search.Best;
            context.Count(search.Moves);
        });
        return [.. found];
    }
}
