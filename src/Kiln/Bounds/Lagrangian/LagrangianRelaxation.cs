using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>
/// The time-indexed model without the rule that each job runs once, so that the machines no longer depend on each other. A
/// multiplier counts from what its job costs at its earliest end.
/// </summary>
internal sealed class LagrangianRelaxation : ITimedRelaxation
{
    private const int MostJobs = 30_000;
    private const long MostPairs = 2_000_000;
    private const int WorkPerMember = 15;
    private const int WorkPerJob = 40;

    /// <summary>The error of a path's sum of doubles, as a share of it.</summary>
    private const double SumError = 1e-12;

    private readonly Instance x;
    private readonly PathObjective objective;
    private readonly SlotGrid grid;
    private readonly BatchKnapsack[] knapsacks;
    private readonly (MachinePath Path, int Machines)[] paths;
    private readonly (MachinePath Path, int Arc)[][] usersOf;
    private readonly KnapsackTable table;
    private readonly double leastWork;

    /// <summary>The knapsacks that wait for each block, as linked lists.</summary>
    private readonly int[] firstWaiting;
    private readonly int[] nextWaiting;
    private readonly List<(PathArc Batch, int Slot)> batches = [];
    private readonly List<int> load = [];
    private double[]? unrestricted;
    private double constant;

    public LagrangianRelaxation(
        RelaxationBuilder builder, Resolution resolution, SlotGrid grid, KnapsackCatalog catalog, bool[] isModelled)
    {
        x = builder.Instance;
        objective = builder.Objective;
        this.grid = grid;
        Resolution = resolution;
        Missing = x.LeastMissing;
        knapsacks = [.. catalog.All];
        firstWaiting = new int[grid.Blocks];
        nextWaiting = new int[knapsacks.Length];
        MostLoad = knapsacks.Max(knapsack => knapsack.Loads.Max(range => range.Most));
        MostLengths = catalog.Options.Max(options =>
            options.CountBy(option => knapsacks[option.Knapsack].Level.Family).Select(count => count.Value).DefaultIfEmpty()
                .Max());
        table = new(knapsacks.Max(knapsack => knapsack.Members.Length), MostLoad);
        leastWork = (WorkPerJob * x.OperationCount)
            + (WorkPerMember * knapsacks.Sum(knapsack => (double)knapsack.Members.Length));
        paths = Paths(builder.Kinds, catalog);
        var users = catalog.Options.Zip(paths)
            .SelectMany(kind => kind.First.Select((option, arc) => (option.Knapsack, User: (kind.Second.Path, arc))))
            .ToLookup(use => use.Knapsack, use => use.User);
        usersOf = [.. Enumerable.Range(0, knapsacks.Length).Select(knapsack => users[knapsack].ToArray())];
        Lowest = new double[x.OperationCount];
        Highest = new double[x.OperationCount];
        SetConstants(isModelled, builder.Shares);
        Scale = PlanMultipliers.Scales(x, objective.Quick.Jobs);
    }

    public static Scope Scope { get; } =
        new(Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules | Rules.PastMaxima, Scope.ShopMeasures);

    /// <summary>The bound is on plans that leave out this many jobs, and none leaves out fewer.</summary>
    public int Missing { get; }

    public Resolution Resolution { get; }

    /// <summary>For each job, the least that it costs after the horizon; 0 for a job that the model leaves aside.</summary>
    public double[] Highest { get; }

    /// <summary>For each job, the lowest multiplier worth trying. It is low only for a job that may make up a load.</summary>
    public double[] Lowest { get; }

    public double[] Scale { get; }

    /// <summary>The bound if no job had to wait for another.</summary>
    public double Trivial { get; private set; }

    public int Slots => grid.Slots;

    /// <summary>The greatest load of any knapsack, in its units.</summary>
    public int MostLoad { get; }

    /// <summary>The most knapsacks of one family on one machine.</summary>
    public int MostLengths { get; }

    public List<(int Job, int Slot, int Times)> Starts { get; } = [];

    public double Work { get; private set; }

    /// <summary>The part of <see cref="Work"/> that went to the paths.</summary>
    public double PathWork { get; private set; }

    /// <summary>Whether the objective has a sum over jobs or batches, and the problem is not too large.</summary>
    public static bool Suits(Instance x) =>
        Scope.Takes(x) && (new JobCosts(x).Any || CostRates.Of(x).Energy > 0)
        && x.OperationCount <= MostJobs && (long)(x.OperationCount + x.FamilyCount) * x.MachineCount <= MostPairs
        && (x.LeastMissing == 0 || !x.Objective.Measures.Any(measure => measure.Definition().CanBeNegative));

    /// <summary>The nearest multipliers that it allows.</summary>
    public double[] Clamped(double[] multipliers) =>
        [.. multipliers.Select((multiplier, job) => Math.Min(Highest[job], Math.Max(Lowest[job], multiplier)))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] multipliers, double[] counts)
    {
        table.Work = 0;
        PathWork = 0;
        SolveBlocks(multipliers);
        Array.Clear(counts);
        var bound = constant;
        foreach (var multiplier in multipliers) bound += multiplier;
        foreach (var (path, machines) in paths)
        {
            batches.Clear();
            var cost = machines * path.Trace(batches);
            bound += cost - (SumError * Math.Abs(cost));
            foreach (var (batch, slot) in batches)
            {
                load.Clear();
                batch.Knapsack.Choose(slot, batch.Knapsack.Loads[batch.Loads], table, load);
                foreach (var job in load)
                {
                    counts[job] += machines;
                    if (unrestricted is not null) Starts.Add((job, slot, machines));
                }
            }

            PathWork += path.Work;
            path.Work = 0;
        }

        for (var family = 0; family < x.FamilyCount && Missing > 0; family++) bound -= LeaveOut(family, multipliers, counts);
        Work = leastWork + table.Work + PathWork;
        return bound;
    }

    public void Restrict(Range[] windows)
    {
        unrestricted ??= [.. Highest];
        Starts.Clear();
        foreach (var knapsack in knapsacks) knapsack.Restrict(windows);
        for (var job = 0; job < x.OperationCount; job++)
            Highest[job] = windows[job].End.Value > Slots ? unrestricted[job] : double.PositiveInfinity;
    }

    /// <summary>Goes back through time. A block's profits are used by every path while they are still in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveBlocks(double[] multipliers)
    {
        Array.Fill(firstWaiting, -1);
        for (var knapsack = 0; knapsack < knapsacks.Length; knapsack++) Wait(knapsack, knapsacks[knapsack].Reward(multipliers));
        for (var block = firstWaiting.Length - 1; block >= 0; block--)
        {
            for (var knapsack = firstWaiting[block]; knapsack >= 0;)
            {
                var next = nextWaiting[knapsack];
                Wait(knapsack, knapsacks[knapsack].Solve(block, table));
                foreach (var (path, arc) in usersOf[knapsack]) path.Offer(arc);
                knapsack = next;
            }

            foreach (var (path, _) in paths) path.Solve(block);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Wait(int knapsack, int block)
    {
        if (block < 0) return;
        nextWaiting[knapsack] = firstWaiting[block];
        firstWaiting[block] = knapsack;
    }

    /// <summary>Leaves out the dearest of a family's jobs, as many as must go, and returns what they would have cost.</summary>
    private double LeaveOut(int family, double[] multipliers, double[] counts)
    {
        if (x.LeastMissingOf[family] == 0) return 0;
        var jobs = (int[])x.OperationsOfFamily[family].Clone();
        Array.Sort(Array.ConvertAll(jobs, job => -multipliers[job] - objective.LeastOfJob[job]), jobs);
        var sum = 0.0;
        foreach (var job in jobs.AsSpan(0, x.LeastMissingOf[family]))
        {
            sum += multipliers[job] + objective.LeastOfJob[job];
            counts[job]++;
        }

        return sum;
    }

    private (MachinePath, int)[] Paths((int Machine, int Count)[] kinds, KnapsackCatalog catalog)
    {
        // The plan ends no sooner than any machine does, so each machine that has work may bear an equal part of that cost.
        var working = kinds.Zip(catalog.Options).Sum(kind => kind.Second.Count > 0 ? kind.First.Count : 0);
        var width = MachinePath.Width(grid, Math.Max(x.LongestSetup, knapsacks.Max(knapsack => knapsack.Level.Length)));
        var endCosts = Array.ConvertAll(objective.EndCosts(grid, width), cost => cost / working);
        var energies = new Dictionary<(long Length, long Longest, int Sign), double[]>();
        return [.. kinds.Zip(catalog.Options, (kind, options) => (Path(kind.Machine, options), kind.Count))];

        MachinePath Path(int machine, List<BatchOption> options)
        {
            var power = objective.Power(machine);
            var arcs = options.Select(option =>
            {
                var (_, length, longest) = knapsacks[option.Knapsack].Level;
                var key = (length, longest, Math.Sign(power));
                if (power != 0 && !energies.ContainsKey(key))
                    energies[key] = objective.EnergyCosts(grid, length, longest, Math.Sign(power));
                return new PathArc(knapsacks[option.Knapsack], option.Loads, objective.OfProcessing(machine, length),
                    energies.GetValueOrDefault(key));
            });
            PathSetups setups = Resolution.WithSetups ? new(x, objective, machine) : new(x, machine);
            return new(x, machine, grid, [.. arcs], setups, Math.Abs(power), endCosts);
        }
    }

    /// <summary>
    /// Costs all that the paths do not: the other measures, the jobs left aside, and running after the horizon.
    /// </summary>
    private void SetConstants(bool[] isModelled, double[] shares)
    {
        var least = objective.Quick.Jobs;
        constant = Missing > 0 ? 0 : objective.OfEnd(0)
            + objective.Quick.Weighted([.. x.Objective.Measures.Where(measure =>
            objective.Weighs(measure, Resolution.WithSetups))]);
        foreach (var pin in x.Pins) constant += objective.OfBatch(pin);
        var earnings = 0.0;
        for (var job = 0; job < x.OperationCount; job++)
        {
            constant += objective.LeastOfJob[job];
            if (!isModelled[job]) continue;
            Highest[job] = CostOutside(job, Math.Max(least.End[job], grid.Horizon + least.Length[job])) + shares[job];
            Lowest[job] = Missing > 0 ? -objective.LeastOfJob[job] : 0;
            earnings += Math.Min(0, shares[job]);
        }

        foreach (var knapsack in knapsacks.Where(knapsack => knapsack.HasMinLoad || objective.MayEarn))
        {
            foreach (var member in knapsack.Members) Lowest[member.Job] = double.NegativeInfinity;
        }

        for (var job = 0; job < x.OperationCount; job++) Lowest[job] = Math.Min(Lowest[job], Highest[job]);
        Trivial = constant + earnings;
        for (var family = 0; family < x.FamilyCount && Missing > 0; family++)
            Trivial -= LeaveOut(family, new double[x.OperationCount], new double[x.OperationCount]);
    }

    /// <summary>What a job that is on no path costs beyond its least, given its earliest end after the horizon.</summary>
    private double CostOutside(int job, long end)
    {
        var mayRunAfter = grid.Horizon <= x.LatestStart[job] && end <= objective.Deadline(job);
        return mayRunAfter ? objective.OfJob(job, end) - objective.LeastOfJob[job]
            : objective.CountsLateJobsAlone ? objective.Rates.LateJob : double.PositiveInfinity;
    }
}
