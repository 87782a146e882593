namespace Kiln.Bounds;

/// <summary>Builds an instance's relaxation at any resolution, or at the finest whose evaluation takes a given work.</summary>
internal sealed class RelaxationBuilder
{
    private const int MostSlots = 40_000;
    private const int PlentyOfSlots = 2_000;
    private const int FewestSlots = 8;
    private const int MostSetupStates = 40;
    private const int FewestLengths = 12;

    // Limits on memory: the numbers in the paths' tables, and the places of jobs in knapsacks.
    private const double MostCells = 6e6;
    private const double MostMembers = 500_000;

    // Cells may grow to these parts of the median duration: before sizes and lengths are rounded, and after.
    private const double FineCell = 0.13;
    private const double CoarseCell = 0.5;

    /// <summary>Lengths may be rounded down to slots of this part of the median duration before any other detail goes.</summary>
    private const double NegligibleSlot = 0.015;
    private const int MostOwnScales = 2;

    /// <summary>The model reaches so much further than the plan.</summary>
    private const double Overhang = 0.125;

    private readonly Instance x;
    private readonly long origin;
    private readonly long span;
    private readonly long typicalLength;
    private readonly long harmlessSteps;
    private readonly long[] shortest;
    private readonly long[][] capacitiesOf;
    private readonly int[] states;
    private readonly bool hasUnitSizes;
    private readonly Dictionary<(int Family, long Least, long Most, int Units), LoadScale?> scales = [];

    public RelaxationBuilder(Instance instance, PathObjective objective, Plan plan)
    {
        x = instance;
        Objective = objective;
        var least = objective.Quick.Jobs;
        origin = least.Start.Min() / x.Step * x.Step;
        var last = plan.Batches.Max(batch => batch.End);
        span = Math.Max(x.Step, last - origin + (long)(Overhang * (last - origin)));
        var jobs = Enumerable.Range(0, x.OperationCount).ToArray();
        if (objective.CountsLateJobsAlone)
            span = Math.Min(span, x.Step + jobs.Max(job => Matters(job) ? x.Due[job] - least.Length[job] - origin : 0));
        hasUnitSizes = x.Size.Max() == 1;
        typicalLength = least.Length.Order().ElementAt(x.OperationCount / 2);
        harmlessSteps = HarmlessSteps();
        capacitiesOf = [.. Enumerable.Range(0, x.FamilyCount).Select(family =>
            x.Earliest.Machines(family).Select(machine => x.MaxLoad[x.Pair(family, machine)]).Distinct().ToArray())];
        shortest = Array.ConvertAll(jobs, job => x.Earliest.Machines(x.Family[job])
            .Select(machine => x.Duration(job, machine)).Where(duration => duration > 0).DefaultIfEmpty(Instance.Never).Min());
        Kinds = [.. Enumerable.Range(0, x.MachineCount).GroupBy(Kind).Select(kind => (kind.First(), kind.Count()))];
        states = Array.ConvertAll(Kinds, kind => Math.Max(1, PathSetups.Families(x, kind.Machine).Length));
        Shares = Array.ConvertAll(jobs, objective.ShareOf);
        Start = PlanMultipliers.Of(objective, plan);
    }

    public Instance Instance => x;

    public PathObjective Objective { get; }

    /// <summary>One machine of each kind, and how many are like it.</summary>
    public (int Machine, int Count)[] Kinds { get; }

    /// <summary>For each job, <see cref="PathObjective.ShareOf"/>.</summary>
    public double[] Shares { get; }

    /// <summary>Multipliers that the plan suggests.</summary>
    public double[] Start { get; }

    public Resolution FinestResolution => new()
    {
        StepsPerSlot = span / x.Step <= PlentyOfSlots ? 1
            : Math.Max(Objective.CountsLateJobsAlone ? 1 : harmlessSteps, 1 + (span / x.Step / MostSlots)),
        WithSetups = x.Has(Rules.Setups) && states.Max() <= MostSetupStates,
    };

    /// <summary>Multipliers so far along the way from the <see cref="Shares"/> to the <see cref="Start"/>.</summary>
    public double[] Between(double part) => [.. Shares.Zip(Start, (share, start) => share + (part * (start - share)))];

    /// <summary>Null where no resolution that says anything is quick enough at these multipliers.</summary>
    public LagrangianRelaxation? Finest(double mostWork, double[] multipliers, WorkBudget budget)
    {
        var resolution = FinestResolution;
        while (!budget.IsSpent)
        {
            var slots = GridOf(resolution).Slots;
            var rows = resolution.WithSetups ? states : Array.ConvertAll(states, _ => 1);
            var excess = Math.Max(rows.Sum(count => MachinePath.LeastWork(slots, count)) / mostWork,
                3.0 * slots * rows.Sum() / MostCells);
            if (excess <= 1 && Places(resolution) > MostMembers && resolution.Lengths > FewestLengths)
            {
                resolution = resolution with { Lengths = resolution.Lengths / 2 };
                continue;
            }

            LagrangianRelaxation? relaxation = null;
            if (excess <= 1)
            {
                if (Build(resolution) is not { } built) return null;
                relaxation = built;
                relaxation.Evaluate(relaxation.Clamped(multipliers), new double[x.OperationCount]);
                budget.Spend(relaxation.Work);
                excess = relaxation.Work / mostWork;
                if (excess <= 1) return relaxation;
            }

            if (Coarser(resolution, relaxation, excess) is not { } coarser) return null;
            resolution = coarser;
        }

        return null;
    }

    /// <summary>Null where it would say nothing.</summary>
    public LagrangianRelaxation? Build(Resolution resolution)
    {
        // A job shorter than a slot would take no time at all, so it is left aside at its least cost.
        var grid = GridOf(resolution);
        var isModelled = new bool[x.OperationCount];
        var wanted = 0;
        for (var job = 0; job < x.OperationCount; job++)
        {
            wanted += Matters(job) ? 1 : 0;
            isModelled[job] = Matters(job) && shortest[job] >= grid.Unit;
        }

        // A job that is left aside could lengthen a batch into hours that pay.
        var modelled = isModelled.Count(flag => flag);
        if (wanted == 0 || 2 * modelled < wanted || (Objective.MayEarn && modelled < wanted)) return null;
        var catalog = new KnapsackCatalog(x, Objective, grid, isModelled, Array.ConvertAll(Kinds, kind => kind.Machine),
            (family, machine) => Scale(family, machine, resolution.LoadUnits), resolution.Lengths);
        if (catalog.All.Count == 0) return null;
        var relaxation = new LagrangianRelaxation(this, resolution, grid, catalog, isModelled);
        return double.IsFinite(relaxation.Trivial) ? relaxation : null;
    }

    /// <summary>Gives up the detail that matters least, of those that would save work.</summary>
    private Resolution? Coarser(Resolution now, LagrangianRelaxation? built, double excess)
    {
        var grid = GridOf(now);
        if (now.StepsPerSlot < harmlessSteps) return now with { StepsPerSlot = harmlessSteps };
        if (built is not null && built.PathWork < built.Work / 2)
        {
            if (LongerCells(FineCell) is { } fine) return fine;
            if (built.MostLoad > 2 * LoadScale.FewestUnits && now.LoadUnits > LoadScale.FewestUnits)
                return now with { LoadUnits = LoadScale.FewestUnits };
            if (built.MostLengths > 2 * FewestLengths) return now with { Lengths = 2 * FewestLengths };
            if (LongerCells(CoarseCell) is { } coarse) return coarse;
            if (built.MostLengths > FewestLengths) return now with { Lengths = FewestLengths };
        }

        if (grid.Slots < FewestSlots || excess > grid.Slots) return null;
        var steps = Math.Max(now.StepsPerSlot + 1, (long)(now.StepsPerSlot * Math.Min(2, excess)));

        // Slots longer than the setups would hold none of them.
        if (now.WithSetups && steps * x.Step > x.LongestSetup / 2) return now with { WithSetups = false };
        return now with { StepsPerSlot = steps, Stride = Math.Max(1, now.Stride / 2) };

        Resolution? LongerCells(double share)
        {
            var factor = 1;
            while (factor < excess && 2 * factor * grid.CellLength <= share * typicalLength) factor *= 2;
            return factor > 1 ? now with { Stride = factor * now.Stride } : null;
        }
    }

    /// <summary>
    /// The longest slot, in steps, that loses next to nothing of any batch or setup, however odd the releases are.
    /// </summary>
    private long HarmlessSteps()
    {
        var common = x.OwnDuration.Concat(x.FamilyDuration).Concat(x.Setups.Times).Aggregate(0L, Divisors.Of) / x.Step;
        var steps = Math.Min(common, (long)(FineCell * typicalLength / x.Step));
        for (var tries = 0; steps > 1 && common % steps != 0; tries++) steps = tries < MostSlots ? steps - 1 : 1;
        return Math.Max(steps, (long)(NegligibleSlot * typicalLength / x.Step));
    }

    private SlotGrid GridOf(Resolution resolution)
    {
        var unit = resolution.StepsPerSlot * x.Step;
        return new(origin, unit, (int)((span + unit - 1) / unit), resolution.Stride);
    }

    /// <summary>At most how many places jobs take in knapsacks.</summary>
    private double Places(Resolution resolution) => x.OperationsOfFamily.Sum(jobs => jobs.Length / 2.0
        * Math.Min(resolution.Lengths, jobs.DistinctBy(job => x.OwnDuration[job]).Count()))
        * (x.Has(Rules.JobMachines | Rules.MachineDurations | Rules.UnequalCapacities) ? Kinds.Length : 1);

    /// <summary>Whether the job's place on a path is open, and changes what the paths weigh.</summary>
    private bool Matters(int job) => x.Earliest.PinnedEnd[job] == 0
        && (!Objective.CountsLateJobsAlone || (x.Due[job] < Instance.Never && Objective.Quick.Jobs.End[job] <= x.Due[job]));

    /// <summary>Where a family has several capacities, one fine knapsack for all costs less than a coarse one for each.</summary>
    private LoadScale? Scale(int family, int machine, int units)
    {
        var capacities = capacitiesOf[family];
        var isShared = capacities.Length > MostOwnScales;
        var capacity = isShared ? capacities.Max() : x.MaxLoad[x.Pair(family, machine)];
        if (hasUnitSizes || capacity <= LoadScale.FewestUnits) return null;
        var minLoad = isShared ? 0 : x.MinLoad[x.Pair(family, machine)];
        var key = (family, minLoad, capacity, units);
        if (scales.TryGetValue(key, out var known)) return known;
        var sizes = Array.ConvertAll(x.OperationsOfFamily[family], job => x.Size[job]);
        if (!isShared && LoadScale.Best(sizes, capacity) is var best && (units <= LoadScale.FewestUnits || best.IsExact(minLoad)))
            return scales[key] = best;
        units = Math.Max(units, MostOwnScales * LoadScale.FewestUnits);
        return scales[key] = capacity <= units ? null : LoadScale.Rounded(sizes, capacity, units);
    }

    private string Kind(int machine)
    {
        var calendar = x.Earliest.Calendar[machine];
        List<long> traits = [x.Has(Rules.JobMachines) ? machine : 0, x.InitialFamily[machine], .. calendar.From, .. calendar.To];
        traits.AddRange([x.SetupGroup(machine), .. calendar.LastStart]);
        double[] costs = [Objective.OfProcessing(machine, 0), Objective.OfProcessing(machine, 1), Objective.Power(machine)];
        traits.AddRange(costs.Select(BitConverter.DoubleToInt64Bits));
        for (var family = 0; family < x.FamilyCount; family++)
            traits.AddRange(x.MaxLoad[x.Pair(family, machine)], x.MinLoad[x.Pair(family, machine)],
                x.FamilyDuration[x.Pair(family, machine)]);
        return string.Join(' ', traits);
    }
}
