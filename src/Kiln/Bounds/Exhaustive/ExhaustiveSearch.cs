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

    private ExhaustiveSearch(SolveContext context, int[] jobs, long nodes)
    {
        x = context.Instance;
        this.jobs = jobs;
        filter = new(context, jobs, nodes);
    }

    public static Scope Scope { get; } = new(
        Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules | Rules.PastMaxima | Rules.Frozen, Scope.ShopMeasures);

    /// <summary>
    /// Offers the best plan with its proof, complete or not, and in a replan the one that moves fewest jobs. Gives up, with no
    /// effect, after so many nodes (about 20 ns each) or when the budget is spent.
    /// </summary>
    public static bool TryProve(SolveContext context, long nodes)
    {
        var x = context.Instance;
        if (!Scope.Takes(x)) return false;
        var count = x.Earliest.PinnedEnd.AsSpan().Count(0);
        if (count > MostJobs || FewestNodes(count, x.MachineCount) > nodes) return false;

        // Where waiting for ever pays, no plan is best.
        if (x.WeightOf(Measure.EnergyCost) > 0 && x.IdlePower.Sum() > 0 && double.IsInfinity(x.Prices!.LeastUntil(0)))
            return false;
        var jobs = new int[count];
        for (int job = 0, next = 0; job < x.OperationCount; job++)
            if (x.Earliest.PinnedEnd[job] == 0) jobs[next++] = job;
        var search = new ExhaustiveSearch(context, jobs, nodes);
        var whole = search.CombineMachines();
        if (search.filter.IsSpent) return false;
        if (search.Choose(whole) is { } plan) context.Offer(plan);
        context.Prove(context.Best!);
        return true;
    }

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
                    a.Figures.Sum + b.Figures.Sum, a.Figures.Kept + b.Figures.Kept);
                if (filter.Admits(ref joined, set, figures, 0)) joined!.Add(new(figures, 0, a, b));
            }

            if (filter.IsSpent) return;
        }
    }

    private Plan? Choose(List<Label>?[] whole)
    {
        var best = (Label?)null;
        var most = -1;
        var least = 0.0;
        var frozen = x.Frozen.Sum(job => Array.IndexOf(jobs, job) is >= 0 and var bit ? 1 << bit : 0);
        for (var set = 0; set < whole.Length; set++)
        {
            if ((set & frozen) != frozen) continue;
            foreach (var label in whole[set] ?? [])
            {
                var placed = int.PopCount(set);
                var cost = filter.Cost(label.Figures);
                var tolerance = ObjectiveGranularity.Of(x).Tolerance(least);
                if (placed > most
                    || (placed == most && cost < least + (label.Figures.Kept > best!.Figures.Kept ? tolerance : -tolerance)))
                {
                    best = label;
                    most = placed;
                    least = cost;
                }
            }
        }

        if (best is null) return null;
        var batches = new List<PlannedBatch>(x.Pins);
        var open = new Stack<Label>();
        for (open.Push(best); open.TryPop(out var label);)
        {
            if (label.Batch is { } batch) batches.Add(batch);
            if (label.Before is { } before) open.Push(before);
            if (label.Beside is { } beside) open.Push(beside);
        }

        return new(x, batches);
    }
}
