namespace Kiln.Bounds;

/// <summary>One family's packing, after its ascent.</summary>
/// <param name="Items">Its jobs, shortest first.</param>
/// <param name="Capacity">What a batch holds, in the items' units.</param>
/// <param name="Multipliers">The best that were found.</param>
/// <param name="Bound">In ticks, the least that its batches take.</param>
internal sealed record FamilyPacking(PackingItem[] Items, int Capacity, double[] Multipliers, double Bound);

/// <summary>
/// A bound on the machine time of jobs with sizes, and through it on the makespan. It gives each family its largest capacity and
/// each job its shortest duration, and heeds no other rule.
/// </summary>
internal sealed class PackingBound
{
    private const int MostJobs = 30_000;
    private const int MostUnits = 4_096;
    private const double WantedSteps = 400;
    private const double FirstStepSize = 0.1;

    /// <summary>It is not tried where it could close less than this share of the plan's cost.</summary>
    private const double LeastGain = 0.002;

    private PackingBound(MeasureBounds bounds) => Bounds = bounds;

    public static Scope Scope => MeasureBounds.Scope;

    /// <summary>The quick bounds, with this one.</summary>
    public MeasureBounds Bounds { get; private set; }

    public List<FamilyPacking> Families { get; } = [];

    public static bool Suits(Instance x) => Scope.Takes(x) && x.Has(Rules.Sizes) && x.OperationCount <= MostJobs
        && x.LeastMissing == 0 && x.WeightOf(Measure.MachineTime) + x.WeightOf(Measure.Makespan) > 0;

    /// <summary>Raises the context's bound. Null where it does not suit the problem, or could gain next to nothing.</summary>
    public static PackingBound? Run(SolveContext context, MeasureBounds quick, WorkBudget budget)
    {
        var x = context.Instance;
        if (!Suits(x) || context.Best is not { Missing: 0 } plan) return null;
        var mostGain = quick.WithMachineTime(plan[Measure.MachineTime] / x.TickLength).Weighted() - quick.Weighted();
        if (!(mostGain > LeastGain * Math.Abs(plan.Cost))) return null;

        var result = new PackingBound(quick);
        var planned = new double[x.FamilyCount];
        foreach (var batch in plan.Batches) planned[x.Family[batch.Jobs[0]]] += batch.End - batch.Start;
        var least = quick.Jobs;
        var workload = new Workload(x, least);
        var time = 0.0;
        var jobsLeft = x.OperationCount;
        foreach (var (family, jobs) in x.OperationsOfFamily.Index().Where(family => family.Item.Length > 0))
        {
            var packing = Climb(x, least, family, planned[family], budget.Part((double)jobs.Length / jobsLeft));
            if (packing is not null) result.Families.Add(packing);
            time += workload.OnGrid(Math.Max(packing?.Bound ?? 0, workload.OfFamily(family).Time));
            jobsLeft -= jobs.Length;
        }

        result.Bounds = quick.WithMachineTime(time);
        context.Bound(ObjectiveGranularity.Of(x).RoundUp(result.Bounds.Weighted()));
        return result;
    }

    private static FamilyPacking? Climb(Instance x, JobBounds least, int family, double planned, WorkBudget budget)
    {
        var jobs = x.OperationsOfFamily[family];
        var capacity = least.Capacity[family];
        var units = (int)Math.Min(capacity, MostUnits);
        while (units > LoadScale.FewestUnits && WantedSteps * PackingRelaxation.WorkOf(jobs.Length, units) > budget.Left)
            units /= 2;
        if (budget.IsSpent || Array.Exists(jobs, job => x.Size[job] > capacity)) return null;

        // Sizes that are rounded down still fit wherever the true ones do.
        PackingItem[] items = [.. jobs.OrderBy(job => (least.Length[job], x.Size[job]))
            .Select(job => new PackingItem(job, (int)((Int128)x.Size[job] * units / capacity), least.Length[job]))];
        var relaxation = new PackingRelaxation(items, units);
        var ascent = new VolumeAscent(relaxation);
        var bound = ascent.Climb(new(budget, () => (planned, true)), relaxation.Start, FirstStepSize);
        return new(items, units, ascent.Multipliers, bound);
    }
}
