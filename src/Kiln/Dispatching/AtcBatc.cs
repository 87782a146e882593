namespace Kiln.Dispatching;

/// <summary>The best plan of several passes of ATC-BATC.</summary>
/// <param name="Plan">The plan.</param>
/// <param name="LookAhead">The look-ahead k that gave it.</param>
/// <param name="Passes">How many look-aheads were tried to the end by the rule itself.</param>
internal readonly record struct AtcResult(Plan Plan, double LookAhead, int Passes);

/// <summary>ATC-BATC with the best of several look-aheads.</summary>
internal static class AtcBatc
{
    /// <summary>Up to so many jobs, a pass takes next to no time.</summary>
    public const int SmallProblem = 2_000;

    /// <summary>From 0.5 to 5, ordered so that any first few cover the range.</summary>
    public static IReadOnlyList<double> LookAheads { get; } = [2, 1, 4, 0.5, 3, 1.5, 5, 2.5, 3.5, 4.5];

    /// <summary>Tries the look-aheads while the budget lasts. The first pass always ends, in a hurry if need be.</summary>
    public static AtcResult Best(
        Priorities priorities, IReadOnlyList<double> lookAheads, Budget budget, Action<Plan>? found = null)
    {
        var best = (Plan?)null;
        var bestLookAhead = 0.0;
        var passes = 0;
        foreach (var lookAhead in lookAheads)
        {
            var pass = new AtcPass(priorities, lookAhead);
            if (pass.Run(budget, mustFinish: best is null) is not { } plan) break;
            if (plan.Beats(best) || (!best!.Beats(plan) && lookAhead < bestLookAhead))
            {
                best = plan;
                bestLookAhead = lookAhead;
                found?.Invoke(plan);
            }

            if (pass.Hurried) break;
            passes++;

            // Small problems always get every pass: they take no time, and the result then does not depend on the clock.
            if (priorities.Instance.OperationCount > SmallProblem && budget.IsSpent) break;
        }

        return new(best!, bestLookAhead, passes);
    }
}
