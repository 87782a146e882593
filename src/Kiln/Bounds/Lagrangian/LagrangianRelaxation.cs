using System.Runtime.CompilerServices;

namespace Kiln.Bounds;

/// <summary>
/// The time-indexed model without the rule that each job runs once. A job instead earns its multiplier each time that
/// it runs, and the machines no longer depend on each other. Any multipliers up to <see cref="Highest"/> give a true bound.
/// </summary>
internal sealed class LagrangianRelaxation
{
    private const int MostJobs = 30_000;
    private const long MostPairs = 2_000_000;
    private const int MostSlots = 1_500;
    private const double MostCosts = 3e6;
    private const int MostSetupStates = 13;
    private readonly Instance x;
    private readonly MeasureBounds quick;
    private readonly bool[] isModelled;
    private readonly List<MachinePath> paths = [];
    private readonly Dictionary<(int Family, long Capacity), LoadScale> scales = [];
    private List<BatchKnapsack> knapsacks = [];
    private double[]? unrestricted;
    private double constant;

    private LagrangianRelaxation(Instance instance, int missing)
    {
        x = instance;
        Missing = missing;
        quick = new(instance);
        Costs = new(instance);
        isModelled = new bool[x.OperationCount];
        Lowest = new double[x.OperationCount];
        Highest = new double[x.OperationCount];
    }

    public static Scope Scope { get; } =
        new(Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules | Rules.PastMaxima, Scope.ShopMeasures);

    /// <summary>The bound is on plans that leave out this many jobs, and none leaves out fewer.</summary>
    public int Missing { get; }

    public Instance Instance => x;

    public JobCosts Costs { get; }

    /// <summary>For each job, the least that it costs after the horizon; 0 for a job that the model leaves aside.</summary>
    public double[] Highest { get; }

    /// <summary>For each job, the lowest multiplier worth trying: 0, but for a job that may only make up a load.</summary>
    public double[] Lowest { get; }

    /// <summary>The bound if no job had to wait for another.</summary>
    public double Trivial { get; private set; }

    public int Slots { get; private set; }

    /// <summary>How often each job has started in each slot since <see cref="Restrict"/>, by job × (slots + 1) + slot.</summary>
    public int[] Starts { get; private set; } = [];

    /// <summary>The steps that one evaluation takes, roughly.</summary>
    public double Work { get; private set; }

    /// <summary>Whether the objective has a sum over jobs or batches, and the problem is not too large.</summary>
    public static bool Suits(Instance x) =>
        Scope.Takes(x) && new JobCosts(x).Any
        && x.OperationCount <= MostJobs && (long)(x.OperationCount + x.FamilyCount) * x.MachineCount <= MostPairs;

    /// <summary>The relaxation up to a little past the plan's end; null where it would say nothing, or be too large.</summary>
    public static LagrangianRelaxation? Of(Instance x, Plan plan, double mostWork)
    {
        var missing = x.LeastMissing;
        if (!Suits(x) || plan.Batches.Length == 0) return null;
        if (missing > 0 && x.Objective.Measures.Any(measure => measure.Definition().CanBeNegative)) return null;
        var relaxation = new LagrangianRelaxation(x, missing);
        return relaxation.Build(plan.Batches.Max(batch => batch.End) * 9 / 8, mostWork) ? relaxation : null;
    }

    /// <summary>The bound at these multipliers. Sets each job's count to how often it runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] multipliers, double[] counts)
    {
        Array.Clear(counts);
        var bound = constant;
        foreach (var multiplier in multipliers) bound += multiplier;
        foreach (var knapsack in knapsacks) knapsack.Solve(multipliers);
        foreach (var path in paths) bound += path.Solve(multipliers, counts, Starts);
        for (var family = 0; family < x.FamilyCount && Missing > 0; family++) bound -= LeaveOut(family, multipliers, counts);
        return bound;
    }

    /// <summary>Lets each job start only within its window. The slot after the last stands for all later times.</summary>
    public void Restrict(Range[] windows)
    {
        if (unrestricted is null)
        {
            unrestricted = [.. Highest];
            Starts = new int[x.OperationCount * (Slots + 1)];
        }

        Array.Clear(Starts);
        foreach (var knapsack in knapsacks) knapsack.Restrict(windows);
        for (var job = 0; job < x.OperationCount; job++)
            Highest[job] = windows[job].End.Value > Slots ? unrestricted[job] : double.PositiveInfinity;
    }

    /// <summary>Leaves out the dearest of a family's jobs, as many as must go, and returns their multipliers.</summary>
    private double LeaveOut(int family, double[] multipliers, double[] counts)
    {
        if (x.LeastMissingOf[family] == 0) return 0;
        var jobs = (int[])x.OperationsOfFamily[family].Clone();
        Array.Sort(Array.ConvertAll(jobs, job => -multipliers[job]), jobs);
        var sum = 0.0;
        foreach (var job in jobs.AsSpan(0, x.LeastMissingOf[family]))
        {
            sum += multipliers[job];
            counts[job]++;
        }

        return sum;
    }

    private bool Build(long horizon, double mostWork)
    {
        var steps = Math.Max(1, horizon / x.Step);
        for (var coarse = (steps + MostSlots - 1) / MostSlots; ;)
        {
            var unit = coarse * x.Step;
            var slots = (int)((steps + coarse - 1) / coarse);

            // A job shorter than a slot would take no time at all, so it is left aside at its least cost.
            for (var job = 0; job < x.OperationCount; job++)
                isModelled[job] = x.Earliest.PinnedEnd[job] == 0 && IsAtLeast(job, unit);
            var modelled = isModelled.Count(flag => flag);
            if (modelled == 0 || 2 * modelled < x.Earliest.PinnedEnd.Count(end => end == 0)) return false;
            var withSetups = x.Has(Rules.Setups) && modelled == x.OperationCount && x.FamilyCount <= MostSetupStates;
            Group();
            var tabled = knapsacks.Sum(knapsack => (double)knapsack.JobCount) + paths.Sum(path => (double)path.Arcs);
            Work = slots * (knapsacks.Sum(knapsack => knapsack.JobCount * (2.0 + knapsack.MostLoad))
                + paths.Sum(path => 8.0 * (path.Arcs + (withSetups ? x.FamilyCount * x.FamilyCount : 1))));
            var excess = Math.Max(slots * tabled / MostCosts, Work / mostWork);
            if (excess <= 1)
            {
                foreach (var knapsack in knapsacks) knapsack.Prepare(x, Costs, unit, slots);
                foreach (var path in paths) path.Prepare(Costs, unit, slots, withSetups);
                Slots = slots;
                SetConstants(unit * slots, withSetups);
                return double.IsFinite(constant);
            }

            if (slots < 8 || excess > slots) return false;
            coarse = (long)Math.Ceiling(coarse * excess * 1.05);
        }
    }

    private bool IsAtLeast(int job, long length)
    {
        foreach (var machine in x.Earliest.Machines(x.Family[job]))
            if (x.Duration(job, machine) is > 0 and var duration && duration < length) return false;
        return true;
    }

    private void Group()
    {
        var catalog = new KnapsackCatalog(x, isModelled, scales);
        var byKind = new Dictionary<string, MachinePath>();
        paths.Clear();
        for (var machine = 0; machine < x.MachineCount; machine++)
        {
            var kind = Kind(machine);
            if (byKind.TryGetValue(kind, out var path)) path.Machines++;
            else paths.Add(byKind[kind] = new(x, machine, catalog.Of(machine)));
        }

        knapsacks = catalog.All;
    }

    private string Kind(int machine)
    {
        var calendar = x.Earliest.Calendar[machine];
        List<long> traits = [x.Has(Rules.JobMachines) ? machine : 0, x.InitialFamily[machine], .. calendar.From, .. calendar.To];
        traits.AddRange([x.SetupGroup(machine), .. calendar.LastStart]);
        traits.AddRange(BitConverter.DoubleToInt64Bits(Costs.OfProcessing(machine, 0)),
            BitConverter.DoubleToInt64Bits(Costs.OfProcessing(machine, 1)));
        for (var family = 0; family < x.FamilyCount; family++)
            traits.AddRange(x.MaxLoad[x.Pair(family, machine)], x.MinLoad[x.Pair(family, machine)],
                x.FamilyDuration[x.Pair(family, machine)]);
        return string.Join(' ', traits);
    }

    /// <summary>
    /// Costs all that the paths do not: the other measures, the jobs left aside, and running after the horizon.
    /// </summary>
    private void SetConstants(long horizon, bool withSetups)
    {
        Measure[] own =
            [Measure.WeightedTardiness, Measure.WeightedCompletion, Measure.LateJobs, Measure.MachineTime, Measure.RunningCost];
        constant = Missing > 0 ? 0 : quick.Weighted(withSetups ? [.. own, Measure.SetupTime, Measure.SetupCost] : own);
        foreach (var pin in x.Pins) constant += Costs.OfProcessing(pin.Machine, pin.End - pin.Start);
        var least = quick.Jobs;
        for (var job = 0; job < x.OperationCount; job++)
        {
            var end = Math.Max(least.End[job], horizon + least.Length[job]);
            if (!isModelled[job])
                constant += x.Earliest.PinnedEnd[job] > 0 || x.LeastMissingOf[x.Family[job]] == 0 ? Costs.Of(job, least.End[job])
                    : 0;
            else if (horizon > x.LatestStart[job] || end > x.Deadline[job])
                Highest[job] = double.PositiveInfinity;
            else
                Highest[job] = Costs.Of(job, end) + (Costs.PerTick * least.Share[job]);
        }

        foreach (var knapsack in knapsacks.Where(knapsack => knapsack.HasMinLoad))
        {
            foreach (var job in knapsack.Jobs) Lowest[job] = double.NegativeInfinity;
        }

        Trivial = constant;
        for (var family = 0; family < x.FamilyCount; family++)
        {
            var costs = Array.ConvertAll(x.OperationsOfFamily[family], job =>
                isModelled[job] ? Costs.Of(job, least.End[job]) : 0);
            if (x.LeastMissingOf[family] > 0) Array.Sort(costs);
            for (var i = 0; i < costs.Length - x.LeastMissingOf[family]; i++) Trivial += costs[i];
        }
    }
}
