namespace Kiln.Bounds;

/// <summary>A near-linear lower bound on each measure of a plan that places every job.</summary>
internal sealed class MeasureBounds
{
    private const int MostSampled = 4_096;
    private const int MostSweeps = 200;
    private const int MostSweptJobs = 400_000;
    private const int MostPricedPairs = 500_000;
    private readonly Instance x;
    private readonly double?[] known = new double?[MeasureNames.Count];
    private Workload? workload;
    private double packedTime;

    public MeasureBounds(Instance instance)
        : this(instance, new(instance))
    {
    }

    private MeasureBounds(Instance instance, JobBounds jobs)
    {
        x = instance;
        Jobs = jobs;
    }

    public static Scope Scope { get; } =
        new(Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules | Rules.PastMaxima, Scope.ShopMeasures);

    public JobBounds Jobs { get; }

    /// <summary>In ticks.</summary>
    public long LeastMakespan => (long)Math.Round(this[Measure.Makespan] / x.TickLength);

    /// <summary>Null without a tariff.</summary>
    public CheapestWindows? Windows => field ??= x.Prices is { } prices ? new(x, prices, Jobs) : null;

    private Workload Work => workload ??= new(x, Jobs);

    private double LeastTime => Math.Max(Work.Time(), packedTime);

    /// <summary>The bound, in the problem's units.</summary>
    public double this[Measure measure] => known[(int)measure] ??= x.OperationCount == 0 ? 0 : measure switch
    {
        Measure.WeightedTardiness => FluidBounds.Tardiness(x, Jobs) * x.TickLength,
        Measure.WeightedCompletion => FluidBounds.Completion(x, Jobs) * x.TickLength,
        Measure.LateJobs => FluidBounds.LateJobs(x, Jobs),
        Measure.Makespan => Math.Max(x.PastMakespan, Makespan()) * x.TickLength,
        Measure.MaxLateness => MaxLateness() * x.TickLength,
        Measure.MachineTime => LeastTime * x.TickLength,
        Measure.SetupTime => Setups((machine, from, to) => x.SetupTime(machine, from, to)) * x.TickLength,
        Measure.SetupCost => Setups(x.SetupCost),
        Measure.EnergyCost => Energy(),
        Measure.RunningCost => RunningCost(),
    };

    /// <summary>The bounds that follow once the batches are known to take at least so many ticks.</summary>
    public MeasureBounds WithMachineTime(double ticks) => new(x, Jobs) { workload = Work, packedTime = Work.OnGrid(ticks) };

    /// <summary>The weighted sum of the bounds on all the objective's measures but these.</summary>
    public double Weighted(params ReadOnlySpan<Measure> except)
    {
        var sum = 0.0;
        foreach (var measure in x.Problem.Objective.Measures)
            if (!except.Contains(measure)) sum += x.WeightOf(measure) * this[measure];
        return sum;
    }

    /// <summary>Up to so many of the distinct values, evenly spaced, with the least and the greatest.</summary>
    public static long[] Sample(long[] values, int most)
    {
        // Any values serve as cut-offs, so a large problem need not sort them all.
        var stride = 1 + (values.Length / MostSampled);
        var distinct = new HashSet<long>();
        var least = Instance.Never;
        var greatest = long.MinValue;
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] == Instance.Never) continue;
            least = Math.Min(least, values[i]);
            greatest = Math.Max(greatest, values[i]);
            if (i % stride == 0) distinct.Add(values[i]);
        }

        if (least == Instance.Never) return [];
        distinct.Add(least);
        distinct.Add(greatest);
        var sorted = new long[distinct.Count];
        distinct.CopyTo(sorted);
        Array.Sort(sorted);
        var sample = new long[Math.Min(sorted.Length, Math.Max(2, most))];
        for (var i = 0; i < sample.Length; i++)
            sample[i] = sorted[(int)((long)i * (sorted.Length - 1) / Math.Max(1, sample.Length - 1))];
        return sample;
    }

    /// <summary>How many sweeps over the jobs a bound may make.</summary>
    public static int Sweeps(Instance x) =>
        Math.Min(MostSweeps, MostSweptJobs / (x.OperationCount + x.FamilyCount + x.MachineCount));

    private long Makespan()
    {
        var bound = Math.Max(Jobs.End.Max(), Work.Finish(0, LeastTime + (this[Measure.SetupTime] / x.TickLength)));
        foreach (var from in Sample(Jobs.Start, Sweeps(x))) bound = Math.Max(bound, Work.Finish(from, Work.Time(from)));
        for (var family = 0; family < x.FamilyCount; family++)
        {
            if (x.OperationsOfFamily[family].Length == 0 || x.Earliest.Machines(family).Length is not (> 0 and var machines))
                continue;
            var from = Instance.Never;
            var shortest = Instance.Never;
            foreach (var job in x.OperationsOfFamily[family])
            {
                from = Math.Min(from, Jobs.Start[job]);
                shortest = Math.Min(shortest, Jobs.Length[job]);
            }

            var (time, batches) = Work.OfFamily(family);
            bound = Math.Max(bound,
                from + Math.Max(Work.OnGrid(time / machines), (batches + machines - 1) / machines * shortest));
        }

        return bound;
    }

    private long MaxLateness()
    {
        var bound = x.PastLateness;
        var first = Jobs.Start.Min();
        for (var job = 0; job < x.OperationCount; job++)
            if (x.Due[job] < Instance.Never) bound = Math.Max(bound, Jobs.End[job] - x.Due[job]);
        foreach (var due in Sample(x.Due, Sweeps(x))) bound = Math.Max(bound, Work.Finish(first, Work.Time(dueBy: due)) - due);
        return bound == long.MinValue ? 0 : bound;
    }

    /// <summary>
    /// Every batch needs at least its family's cheapest setup, and a family's first batch needs one from another family.
    /// The first batch on each machine follows the machine's initial family instead, which may be cheaper.
    /// </summary>
    private double Setups(Func<int, int, int, double> onMachine)
    {
        if (!x.Has(Rules.Setups)) return 0;
        var distinct = Enumerable.Range(0, x.MachineCount).DistinctBy(x.SetupGroup).ToArray();
        var families = Enumerable.Range(0, x.FamilyCount).Where(family => x.OperationsOfFamily[family].Length > 0).ToArray();
        var sum = 0.0;
        var savings = new List<double>();
        foreach (var family in families)
        {
            var initial = double.MaxValue;
            var change = double.MaxValue;
            foreach (var machine in x.Earliest.Machines(family))
                initial = Math.Min(initial, onMachine(machine, x.InitialFamily[machine], family));
            foreach (var other in families)
                if (other != family) change = Math.Min(change, Least(other, family));
            if (initial == double.MaxValue) continue;
            if (families.Length == 1) change = initial;
            var batches = Work.OfFamily(family).Batches;
            var any = Math.Min(change, Least(family, family));
            sum += change + ((batches - 1) * any);
            savings.Add(Math.Max(0, change - initial));
            savings.AddRange(Enumerable.Repeat(Math.Max(0, any - initial), (int)Math.Min(batches - 1, x.MachineCount)));
        }

        return sum - savings.OrderDescending().Take(x.MachineCount).Sum();

        double Least(int from, int to)
        {
            var least = double.MaxValue;
            foreach (var machine in distinct) least = Math.Min(least, onMachine(machine, from, to));
            return least;
        }
    }

    /// <summary>Each family's least batches and time, at the lowest rates of the machines that take it.</summary>
    private double RunningCost()
    {
        var sum = 0.0;
        for (var family = 0; family < x.FamilyCount; family++)
        {
            if (x.OperationsOfFamily[family].Length == 0 || x.Earliest.Machines(family) is not { Length: > 0 } machines) continue;
            var (time, batches) = Work.OfFamily(family);
            sum += (time * machines.Min(machine => x.TickCost[machine]))
                + (batches * machines.Min(machine => x.BatchCost[machine]));
        }

        return sum;
    }

    /// <summary>
    /// Idle power until the best makespan, and the further power of processing at its best price: Jia's bound, extended to
    /// any tariff and any machines.
    /// </summary>
    private double Energy()
    {
        if (x.Prices is not { } prices) return 0;
        var cheapest = prices.PerTick.Min();
        var dearest = prices.PerTick.Max();
        var makespan = LeastMakespan;
        var rate = double.MaxValue;
        var leastExtra = double.MaxValue;
        var steady = 0.0;
        for (var machine = 0; machine < x.MachineCount; machine++)
        {
            var extra = x.Power[machine] - x.IdlePower[machine];
            rate = Math.Min(rate, Math.Min(extra * cheapest, extra * dearest));
            leastExtra = Math.Min(leastExtra, Math.Max(0, extra));
            steady += Math.Min(x.Power[machine], x.IdlePower[machine]);
        }

        var idle = x.IdlePower.Sum();
        var bound = (idle == 0 ? 0 : idle * prices.LeastUntil(makespan))
            + Math.Max(ProcessingEnergy(), rate * (rate >= 0 ? Work.Time() : PlanningHorizon.LongestWork(x)));
        return cheapest < 0 ? bound : Math.Max(bound, (steady * prices.Until(makespan)) + (leastExtra * cheapest * Work.Time()));
    }

    /// <summary>
    /// Each batch at the cheapest window of its length. A family pays for its fewest batches on its most frugal machine, or for
    /// each job's share of a batch, whichever is more.
    /// </summary>
    private double ProcessingEnergy()
    {
        var windows = Windows!;
        var looksAtEach = (long)x.OperationCount * x.MachineCount <= MostPricedPairs;
        Func<int, long, double> ofBatch = (machine, length) => windows.AtLeast(length, x.Power[machine] - x.IdlePower[machine]);
        var sum = 0.0;
        foreach (var (family, jobs) in x.OperationsOfFamily.Index())
        {
            if (jobs.Length == 0 || x.Earliest.Machines(family) is not { Length: > 0 } machines) continue;
            var power = machines.Min(machine => x.Power[machine] - x.IdlePower[machine]);
            var isPaidFor = power >= 0 && windows.AtLeast(jobs.Min(job => Jobs.Length[job]), 1) >= 0;
            sum += Math.Max(isPaidFor ? Work.CostOf(family, length => windows.AtLeast(length, power)) : double.NegativeInfinity,
                looksAtEach ? jobs.Sum(job => BatchShares.Of(x, job, ofBatch)) : double.NegativeInfinity);
        }

        return sum;
    }
}
