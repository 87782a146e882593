namespace Kiln.Bounds;

/// <summary>
/// Branch and price for the maximum lateness of one machine with sizes. It fixes batches from the last one back. The jobs that
/// are left must then end by one date, so their lateness is at least their least machine time less that date. It takes the node
/// with the lowest bound, which holds for all plans, and follows its most promising children down to a plan.
/// </summary>
internal sealed class LatenessBranching(SolveContext context, WorkBudget budget)
{
    private const int MostJobs = 128;
    private const int MostCapacity = 1_000;
    private const int MostNodes = 300_000;
    private const int RootSteps = 400;
    private const double RootStepSize = 0.1;
    private const int Steps = 40;
    private const double StepSize = 0.004;

    /// <summary>A node keeps only so many children. The others leave their lowest bound behind.</summary>
    private const int MostChildren = 60;
    private const double Slack = 1e-6;

    private readonly Instance x = context.Instance;
    private readonly PriorityQueue<Node, double> open = new();

    /// <summary>For each set of jobs that has been left, the latest date by which it had to end.</summary>
    private readonly Dictionary<UInt128, long> seen = [];
    private double lowestDropped = double.PositiveInfinity;

    public static Scope Scope { get; } = new(Rules.Sizes | Rules.JobDurations | Rules.MaxLoad, [Measure.MaxLateness]);

    private int Capacity => (int)x.MaxLoad[x.Pair(x.Family[0], 0)];

    /// <summary>In ticks, the greatest lateness of a plan that is better than the best.</summary>
    private double Wanted => Math.Round(context.Best![Measure.MaxLateness] / x.TickLength) - 1;

    public static bool Suits(Instance x) => Scope.Takes(x) && x.Has(Rules.Sizes) && x.OperationCount <= MostJobs
        && x.MaxLoad[x.Pair(x.Family[0], 0)] <= MostCapacity && x.Due.Max() < Instance.Never;

    public void Run()
    {
        if (context.Best!.Missing > 0) return;
        PackingItem[] items = [.. Enumerable.Range(0, x.OperationCount)
            .Select(job => new PackingItem(job, (int)x.Size[job], x.Duration(job, 0))).OrderBy(item => (item.Length, item.Size))];
        var all = UInt128.MaxValue >> (MostJobs - items.Length);
        open.Enqueue(new(null, all, Instance.Never, double.NegativeInfinity, null), double.NegativeInfinity);
        while (!budget.IsSpent && open.Count < MostNodes && open.TryDequeue(out var first, out var lowest)
            && lowest <= Wanted + Slack)
        {
            Report(lowest);
            var node = first;
            while (node is not null) node = Expand(node, items);
        }

        Report(open.TryPeek(out _, out var left) ? left : double.PositiveInfinity);
    }

    // Nodes that could at best equal the plan were closed, so the bound goes no higher than that.
    private void Report(double ticks) => context.Bound(x.WeightOf(Measure.MaxLateness) * x.TickLength
        * Math.Min(Wanted + 1, Math.Ceiling(Math.Min(ticks, lowestDropped) - Slack)));

    /// <summary>Bounds a node and opens its children. Returns the most promising of them instead of opening it.</summary>
    private Node? Expand(Node node, PackingItem[] all)
    {
        if (node.Left == 0)
        {
            context.Offer(PlanOf(node));
            return null;
        }

        var items = Array.FindAll(all, item => Holds(node.Left, item.Job));
        var date = Math.Min(node.Date, items.Max(item => x.Due[item.Job]));
        if (node.Bound > Wanted + Slack || (seen.TryGetValue(node.Left, out var known) && known >= date)) return null;
        seen[node.Left] = date;

        var relaxation = new PackingRelaxation(items, Capacity);
        var ascent = new VolumeAscent(relaxation);
        var longest = Wanted + date + (2 * Slack);
        var run = new AscentRun(budget, () => (longest, true));
        if (node.Multipliers is { } inherited)
            ascent.Climb(run, Array.ConvertAll(items, item => inherited[item.Job]), StepSize, Steps);
        else ascent.Climb(run, relaxation.Start, RootStepSize, RootSteps);
        var time = run.Evaluate(relaxation, ascent.Multipliers, new double[items.Length]);
        if (time >= longest) return null;

        var multipliers = new double[x.OperationCount];
        foreach (var (i, item) in items.Index()) multipliers[item.Job] = ascent.Multipliers[i];
        var choices = new LastBatches(x, items, ascent.Multipliers, relaxation, date, longest - time, MostChildren);
        budget.Spend(choices.Work);
        lowestDropped = Math.Min(lowestDropped, Math.Max(node.Bound, time - date + choices.LeastDroppedLoss));
        Node? best = null;
        foreach (var (jobs, before, loss) in choices.Best)
        {
            var child = new Node(node, node.Left & ~jobs, before, Math.Max(node.Bound, time - date + loss), multipliers);
            if (best is null) best = child;
            else open.Enqueue(child, child.Bound);
        }

        return best;
    }

    private static bool Holds(UInt128 jobs, int job) => ((jobs >> job) & 1) != 0;

    private Plan PlanOf(Node leaf)
    {
        var loads = new List<int[]>();
        for (var node = leaf; node.Parent is { } parent; node = parent)
            loads.Add([.. Enumerable.Range(0, x.OperationCount).Where(job => Holds(parent.Left & ~node.Left, job))]);
        var batches = new List<PlannedBatch>();
        foreach (var jobs in loads.OrderBy(jobs => jobs.Min(job => x.Due[job])))
            batches.Add(x.Batch(0, batches.Count == 0 ? 0 : batches[^1].End, jobs));
        return new(x, batches);
    }

    /// <param name="Parent">The node before its last fixed batch.</param>
    /// <param name="Left">A bit for each job that has no batch yet.</param>
    /// <param name="Date">The fixed batches are as late as the end of those jobs is after this date.</param>
    /// <param name="Bound">In ticks, the least lateness of its plans.</param>
    /// <param name="Multipliers">Its parent's, by job.</param>
    private sealed record Node(Node? Parent, UInt128 Left, long Date, double Bound, double[]? Multipliers);
}
