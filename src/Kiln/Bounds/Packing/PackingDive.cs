namespace Kiln.Bounds;

/// <summary>
/// Makes plans from the packing bound's multipliers, where packing is all that matters. The longest job that is left gets the
/// most profitable batch, and so on down; every few batches the multipliers settle again on the jobs that are left.
/// </summary>
internal sealed class PackingDive(SolveContext context, PackingBound bound)
{
    private const int StepsPerRound = 50;
    private const double StepSize = 0.005;

    // A job's value is its multiplier and a little of its share of a batch, so that ties go to the fuller batch.
    private const double FirstTieBreak = 0.015;
    private const double MostTieBreak = 0.05;

    /// <summary>A batch is filled from so many of the next jobs.</summary>
    private const int Reach = 2_000;

    /// <summary>
    /// A round spends this share of the budget for the jobs that it packs, so that filling batches has the rest.
    /// </summary>
    private const double Pace = 0.6;

    /// <summary>So few last jobs are packed even after the budget is spent.</summary>
    private const int JobsToFinish = 100;
    private const int MostFailures = 3;

    private readonly Instance x = context.Instance;
    private Rng rng = new(context.Seed);
    private double tieBreak = FirstTieBreak;

    public static Scope Scope { get; } = new(
        Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Sizes | Rules.JobDurations | Rules.MaxLoad,
        [Measure.Makespan, Measure.MachineTime]);

    /// <summary>Offers plans until a few in a row have been no better, or the budget is spent.</summary>
    public void Run(WorkBudget budget)
    {
        if (!Scope.Takes(x) || bound.Families.Sum(family => family.Items.Length) < x.OperationCount) return;
        for (var failures = 0; failures < MostFailures; tieBreak = MostTieBreak * rng.NextDouble())
        {
            if (budget.IsSpent) return;
            var batches = new List<int[]>();
            var jobsLeft = x.OperationCount;
            foreach (var family in bound.Families)
            {
                if (!TryPack(family, (double)family.Items.Length / jobsLeft, budget, batches)) return;
                jobsLeft -= family.Items.Length;
            }

            failures = context.Offer(Place(batches)) ? 0 : failures + 1;
        }
    }

    /// <summary>Adds a family's batches to the list; false where the budget has run out.</summary>
    private bool TryPack(FamilyPacking family, double share, WorkBudget budget, List<int[]> batches)
    {
        // Sizes that are rounded up fit only where the true ones do.
        var capacity = x.MaxLoad[x.Pair(x.Family[family.Items[0].Job], 0)];
        var items = Array.ConvertAll(family.Items,
            item => item with { Size = (int)((((Int128)x.Size[item.Job] * family.Capacity) + capacity - 1) / capacity) });
        var multipliers = family.Multipliers;
        while (true)
        {
            var round = StepsPerRound * PackingRelaxation.WorkOf(items.Length, family.Capacity);
            var jobsPerRound = items.Length / Math.Max(1, Pace * share * budget.Left / round);
            var isPacked = new bool[items.Length];
            for (int leader = items.Length - 1, packed = 0; leader >= 0 && packed < jobsPerRound; leader--)
            {
                if (isPacked[leader]) continue;
                if ((leader > JobsToFinish || share < 1) && budget.IsSpent) return false;
                var batch = Fill(items, multipliers, Candidates(items, isPacked, leader, family.Capacity), family.Capacity,
                    budget);
                foreach (var item in batch) isPacked[item] = true;
                batches.Add(Array.ConvertAll(batch, item => items[item].Job));
                packed += batch.Length;
            }

            multipliers = [.. multipliers.Where((_, item) => !isPacked[item])];
            items = [.. items.Where((_, item) => !isPacked[item])];
            if (items.Length == 0) return true;
            var ascent = new VolumeAscent(new PackingRelaxation(items, family.Capacity));
            ascent.Climb(new(budget, () => (0, false)), multipliers, StepSize, StepsPerRound);
            multipliers = ascent.Multipliers;
        }
    }

    /// <summary>
    /// The jobs that could join a leader, and last the leader. Of each size, the longest that could fill it are enough.
    /// </summary>
    private static List<int> Candidates(PackingItem[] items, bool[] isPacked, int leader, int capacity)
    {
        var room = capacity - items[leader].Size;
        var offered = new int[room + 1];
        var candidates = new List<int>();
        for (var item = leader - 1; item >= Math.Max(0, leader - Reach); item--)
        {
            var size = items[item].Size;
            if (!isPacked[item] && size <= room && (offered[size] += size) <= room + size) candidates.Add(item);
        }

        candidates.Add(leader);
        return candidates;
    }

    /// <summary>The most profitable batch of the candidates that holds the last of them, which comes first.</summary>
    private int[] Fill(PackingItem[] items, double[] multipliers, List<int> candidates, int capacity, WorkBudget budget)
    {
        if (candidates.Count == 1) return [.. candidates];
        var offered = new PackingItem[candidates.Count];
        var values = new double[candidates.Count];
        for (var i = 0; i < offered.Length; i++)
        {
            offered[i] = items[candidates[i]];
            values[i] = multipliers[candidates[i]] + (tieBreak * offered[i].Length * offered[i].Size / capacity);
        }

        var room = capacity - offered[^1].Size;
        offered[^1] = offered[^1] with { Size = 0 };
        var knapsack = new PackingRelaxation(offered, room);
        knapsack.Price(values);
        budget.Spend(knapsack.Work);
        return [.. knapsack.LoadOf(offered.Length - 1).Select(i => candidates[i])];
    }

    /// <summary>The longest batch goes first, each to the machine that is free first.</summary>
    private Plan Place(List<int[]> batches)
    {
        var free = new PriorityQueue<int,
            (long, int)>(Enumerable.Range(0, x.MachineCount).Select(machine => (machine, (0L, machine))));
        var placed = new List<PlannedBatch>();
        foreach (var jobs in batches.OrderByDescending(jobs => x.Duration(jobs[0], 0)))
        {
            free.TryDequeue(out var machine, out var time);
            placed.Add(x.Batch(machine, time.Item1, jobs));
            free.Enqueue(machine, (placed[^1].End, machine));
        }

        return new(x, placed);
    }
}
