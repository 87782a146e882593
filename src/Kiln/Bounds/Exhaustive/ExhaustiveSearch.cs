namespace Kiln.Bounds;

/// <summary>
/// Enumerates every schedule of up to 14 jobs, and so proves the best. It branches on each machine's next batch, drops
/// a sequence that another of the same jobs dominates or that cannot lead to a better plan, and then divides the jobs among
/// the machines. Pinned jobs do not count towards the 14.
/// </summary>
internal sealed class ExhaustiveSearch
{
    private const int MostJobs = 14;
    private readonly Instance x;
    private readonly DominanceFilter filter;
    private readonly int[] jobs;

    private ExhaustiveSearch(SolveContext context, int[] jobs, long nodes, bool settles)
    {
        x = context.Instance;
        this.jobs = jobs;
        filter = new(context, jobs, nodes, settles);
    }

    public static Scope Scope { get; } = new(
        Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules | Rules.PastMaxima | Rules.Frozen, Scope.ShopMeasures);

    /// <summary>
    /// Proves the best objective, of a complete plan or not. Then, in a second pass, finds the first plan in the run's order,
    /// which counts moves and the tie-break too. Each pass gives up after so many nodes (about 20 ns each), or when the budget
    /// is spent. True where nothing is left to search for.
    /// </summary>
    public static bool TryProve(SolveContext context, long nodes)
    {
        var x = context.Instance;
        if (!Scope.Takes(x)) return false;
        var count = x.Earliest.PinnedEnd.AsSpan().Count(0);
        if (count > MostJobs || FewestNodes(count, x.MachineCount) > nodes) return false;

        if (PaysToWaitForEver(x, x.Objective)) return false;
        var jobs = new int[count];
        for (int job = 0, next = 0; job < x.OperationCount; job++)
            if (x.Earliest.PinnedEnd[job] == 0) jobs[next++] = job;
        var known = context.Best;
        var proof = new ExhaustiveSearch(context, jobs, nodes, settles: false);
        var found = proof.FindBest(new(x, context.Previous) { MoveCost = 0 }, breaksTies: false);
        if (proof.filter.IsSpent) return false;
        if (found is not null) context.Offer(found);
        context.Prove(found?.Beats(known) == true ? found : known!);

        var order = context.Order;
        if (!order.HasTieBreak && order.MoveCost == 0) return true;
        if (PaysToWaitForEver(x, x.Problem.TieBreak)) return false;
        context.BreaksTies = true;
        var settling = new ExhaustiveSearch(context, jobs, nodes, settles: true);
        if (settling.FindBest(order, breaksTies: true) is { } settled) context.Offer(settled);
        return !settling.filter.IsSpent;
    }

    /// <summary>Then no plan is best.</summary>
    private static bool PaysToWaitForEver(Instance x, Objective weights) =>
        weights[Measure.EnergyCost] > 0 && x.IdlePower.Sum() > 0 && double.IsInfinity(x.Prices!.LeastUntil(0));

    /// <summary>Splitting every set of jobs in two takes 3ⁿ steps, of which about eight make a node.</summary>
    private static double FewestNodes(int jobs, int machines) => (Math.Pow(3, jobs) / 8) + ((double)machines * (1 << jobs));

    /// <summary>For each set of jobs, the undominated ways for all the machines to run it.</summary>
    private List<Label>?[] CombineMachines()
    {
        var all = (1 << jobs.Length) - 1;
        var whole = new MachineEnumeration(x, 0, jobs, filter).Run();
        for (var machine = 1; machine < x.MachineCount && !filter.IsSpent; machine++)
        {
            var own = new MachineEnumeration(x, machine, jobs, filter).Run();
            var joined = new List<Label>?[all + 1];
            var onlyAll = machine == x.MachineCount - 1 && filter.NeedsEveryJob;
            for (var set = 0; set <= all && !filter.IsSpent; set++)
            {
                if (whole[set] is not { } earlier) continue;
                for (var more = all & ~set; ; more = (more - 1) & ~set)
                {
                    filter.Spend(1);
                    if (own[more] is { } later) Join(earlier, later, set | more, ref joined[set | more]);
                    if (more == 0 || onlyAll) break;
                }
            }

            whole = joined;
        }

        return whole;
    }

    private void Join(List<Label> earlier, List<Label> later, int set, ref List<Label>? joined)
    {
        foreach (var a in earlier)
        {
            foreach (var b in later)
            {
                var figures = new Figures(
                    Math.Max(a.Figures.End, b.Figures.End), Math.Max(a.Figures.Lateness, b.Figures.Lateness),
                    a.Figures.Sum + b.Figures.Sum, a.Figures.Kept + b.Figures.Kept, a.Figures.Tie + b.Figures.Tie);
                if (filter.Admits(ref joined, set, figures, 0)) joined!.Add(new(figures, 0, a, b));
            }

            if (filter.IsSpent) return;
        }
    }

    /// <summary>The best of the plans that the filter keeps; null where there is none, or the nodes are spent.</summary>
    private Plan? FindBest(PlanOrder order, bool breaksTies)
    {
        var whole = CombineMachines();
        if (filter.IsSpent) return null;
        var frozen = x.Frozen.Sum(job => Array.IndexOf(jobs, job) is >= 0 and var bit ? 1 << bit : 0);
        var most = 0;
        for (var set = 0; set < whole.Length; set++)
            if (IsAllowed(set)) most = Math.Max(most, int.PopCount(set));
        Plan? best = null;
        for (var set = 0; set < whole.Length; set++)
        {
            if (!IsAllowed(set) || int.PopCount(set) < most) continue;
            foreach (var label in whole[set]!)
                if (ToPlan(label) is var plan && order.Prefers(plan, best, breaksTies)) best = plan;
        }

        return best;

        bool IsAllowed(int set) => whole[set] is { Count: > 0 } && (set & frozen) == frozen;
    }

    private Plan ToPlan(Label whole)
    {
        var batches = new List<PlannedBatch>(x.Pins);
        var open = new Stack<Label>();
        for (open.Push(whole); open.TryPop(out var label);)
        {
            if (label.Batch is { } batch) batches.Add(batch);
            if (label.Before is { } before) open.Push(before);
            if (label.Beside is { } beside) open.Push(beside);
        }

        return new(x, batches);
    }
}
