namespace Kiln.Dispatching;

/// <summary>
/// The dispatching rule for routes and shared resources: the best of a few passes of <see cref="RouteInsertion"/>.
/// </summary>
internal static class RouteDispatch
{
    public const string Name = "job-insertion";

    public const Rules Honours = Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules | Rules.PastMaxima
        | Rules.Parts | Rules.Steps | Rules.WaitLimits | Rules.After | Rules.Resources | Rules.OperationDurations | Rules.Frozen;

    /// <summary>Passes in which the jobs that were left out come earlier.</summary>
    private const int UrgentPasses = 4;

    /// <summary>Passes in a random order, while the jobs that a pin comes after have found no place.</summary>
    private const int RandomPasses = 100;

    /// <summary>
    /// The best plan; null where no pass finished the jobs that a pinned or frozen one comes after. The first pass always ends.
    /// </summary>
    public static Plan? Run(Instance x, Budget budget)
    {
        var orders = new JobOrders(x);
        Plan? best = null;
        var bestKey = orders.Keys().First();
        foreach (var key in orders.Keys())
        {
            if (!HasTime()) break;
            var before = best;
            Pass(orders.By(key));
            if (best != before) bestKey = key;
        }

        var urgency = new int[x.JobCount];
        for (var pass = 0; pass <= UrgentPasses && best?.Missing != 0 && HasTime(); pass++)
        {
            var table = Pass(orders.By(bestKey, urgency));
            for (var job = 0; job < urgency.Length; job++) urgency[job] += table.IsPlaced(job) ? 0 : 1;
        }

        var rng = new Rng(0);
        for (var pass = 0; pass < RandomPasses && best is null; pass++)
        {
            for (var job = 0; job < urgency.Length; job++) urgency[job] = rng.Next(urgency.Length);
            Pass(orders.By(bestKey, urgency));
        }

        return best;

        // A small problem gets every pass, so that its plan does not depend on the clock.
        bool HasTime() => best is null || x.OperationCount <= AtcBatc.SmallProblem || !budget.IsSpent;

        RouteSchedule Pass(List<int> order)
        {
            var table = new RouteSchedule(x);
            new RouteInsertion(x, table).Run(order);
            if (UnfinishedBeforeFixed(x, table) is null && table.ToPlan() is var plan && plan.Beats(best)) best = plan;
            return table;
        }
    }

    /// <summary>A pinned or frozen operation, and a job that it comes after but the schedule does not finish; or null.</summary>
    public static (int Fixed, int Awaited)? UnfinishedBeforeFixed(Instance x, RouteSchedule table)
    {
        var links = OperationLinks.Of(x);
        for (var operation = 0; operation < x.OperationCount; operation++)
        {
            foreach (var earlier in links.IsFixed[operation] ? links.Awaited[operation] : [])
                if (!table.IsPlaced(x.JobOf[earlier])) return (operation, earlier);
        }

        return null;
    }
}
