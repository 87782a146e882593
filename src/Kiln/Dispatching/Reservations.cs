namespace Kiln.Dispatching;

/// <summary>
/// Dispatches again with machines reserved for the families that have jobs left out. A family whose batches fit a window only
/// without a setup, or whose limits leave no time for one, needs a machine that stays on it. No move of a search finds that,
/// since the whole machine must change at once. It takes the rules of <see cref="AtcPass"/>.
/// </summary>
internal static class Reservations
{
    private const int MostPasses = 24;
    private const int MachinesPerRound = 5;
    private const double LookAhead = 2;

    public static bool MayHelp(Instance x, Plan plan) => x.Has(Rules.Setups) && plan.Missing > x.LeastMissing;

    /// <summary>Reserves one machine after another, for as long as the plan gets better. Returns the best plan.</summary>
    public static Plan Improve(Instance x, Plan plan, Budget budget, long workLimit)
    {
        var priorities = Priorities.Tardiness(x);
        var reserved = new int[x.MachineCount];
        Array.Fill(reserved, AtcPass.NoFamily);
        var family = AtcPass.NoFamily;
        var passes = 0;
        while (true)
        {
            // Once all its jobs are placed, the family may still gain from another machine.
            if (plan.Missing > x.LeastMissing) family = MostLeftOut(x, plan);
            var chosen = -1;
            foreach (var machine in Candidates(x, family, reserved))
            {
                if (passes++ >= MostPasses || budget.IsSpent) break;
                reserved[machine] = family;
                var pass = new AtcPass(priorities, LookAhead) { WeighsSetups = true, WorkLimit = workLimit, Reserved = reserved };
                var tried = pass.Run(budget, mustFinish: false);
                reserved[machine] = AtcPass.NoFamily;
                if (tried?.Beats(plan) != true) continue;
                plan = tried;
                chosen = machine;
            }

            if (chosen < 0) return plan;
            reserved[chosen] = family;
        }
    }

    private static int MostLeftOut(Instance x, Plan plan)
    {
        var missing = x.OperationsOfFamily.Select((jobs, family) => jobs.Length - x.LeastMissingOf[family]).ToArray();
        foreach (var batch in plan.Batches) missing[x.Family[batch.Jobs[0]]] -= batch.Jobs.Length;
        return Array.IndexOf(missing, missing.Max());
    }

    /// <summary>The machines that need the least setup to begin with the family, and of those the largest.</summary>
    private static List<int> Candidates(Instance x, int family, int[] reserved) =>
    [
        .. x.Earliest.Machines(family).Where(machine => reserved[machine] == AtcPass.NoFamily)
            .OrderBy(machine => x.SetupTime(machine, x.InitialFamily[machine], family))
            .ThenByDescending(machine => x.MaxLoad[x.Pair(family, machine)]).Take(MachinesPerRound),
    ];
}
