namespace Kiln.Bounds;

/// <summary>
/// The part of the objective that the relaxation's paths weigh. The measures that it leaves out keep their quick bounds.
/// </summary>
internal sealed class PathObjective
{
    private readonly Instance x;
    private readonly CostRates rates;
    private readonly CheapestWindows? windows;
    private readonly long leastMakespan;

    /// <param name="instance">The instance.</param>
    /// <param name="quick">Its quick bounds.</param>
    /// <param name="countsLateJobsAlone">See <see cref="CountsLateJobsAlone"/>.</param>
    public PathObjective(Instance instance, MeasureBounds quick, bool countsLateJobsAlone)
    {
        x = instance;
        Quick = quick;
        CountsLateJobsAlone = countsLateJobsAlone;
        rates = CostRates.Of(x);
        if (countsLateJobsAlone) rates = new() { LateJob = rates.LateJob };

        // The quick bounds hold only for plans that place every job.
        if (x.LeastMissing > 0) rates.Makespan = 0;
        if (rates.Energy > 0) windows = quick.Windows;
        if (WeighsEnd) leastMakespan = quick.LeastMakespan;
        LeastOfJob = new double[x.OperationCount];
        for (var job = 0; job < LeastOfJob.Length; job++) LeastOfJob[job] = OfJob(job, quick.Jobs.End[job]);
        double[] extremes = windows is null ? [0] : [x.Prices!.PerTick.Min(), x.Prices.PerTick.Max()];
        MayEarn = Enumerable.Range(0, x.MachineCount)
            .Any(machine => extremes.Any(price => rates.OfTick(x, machine) + (Power(machine) * price) < 0));
        Grain = windows is null ? x.Step : x.Due.Where(due => due < Instance.Never).Concat(x.Prices!.From)
            .Aggregate(Divisors.Of(x.Step, x.Prices.Period), Divisors.Of);
    }

    public MeasureBounds Quick { get; }

    public ref readonly CostRates Rates => ref rates;

    /// <summary>
    /// Whether the paths hold only the jobs that are on time, and weigh nothing but their number. A job then has few starts,
    /// however long the plan is.
    /// </summary>
    public bool CountsLateJobsAlone { get; }

    /// <summary>For each job, what it costs at its earliest end.</summary>
    public double[] LeastOfJob { get; }

    /// <summary>Whether a batch may cost less for being longer, as under negative prices.</summary>
    public bool MayEarn { get; }

    /// <summary>Some best plan starts every batch at a multiple of this many ticks.</summary>
    public long Grain { get; }

    /// <summary>Whether a plan costs more for ending later.</summary>
    public bool WeighsEnd => rates.Makespan > 0 || rates.IdlePower(x) > 0;

    /// <summary>Whether the paths take the place of the measure's quick bound.</summary>
    public bool Weighs(Measure measure, bool withSetups) => CountsLateJobsAlone ? measure == Measure.LateJobs
        : measure.Definition().Kind switch
        {
            MeasureKind.SumOverJobs or MeasureKind.SumOverBatches or MeasureKind.Energy => true,
            MeasureKind.SumOverSetups => withSetups,
            MeasureKind.Maximum => measure == Measure.Makespan,
        };

    public double OfJob(int job, long end) => rates.OfJob(x.Weight[job], x.Due[job], end);

    /// <summary>The time by which the job must end if it is on a path.</summary>
    public long Deadline(int job) => CountsLateJobsAlone ? Math.Min(x.Due[job], x.Deadline[job]) : x.Deadline[job];

    /// <summary>What a batch of this length costs on the machine, energy aside.</summary>
    public double OfProcessing(int machine, long length) => rates.OfBatch(x, machine) + (rates.OfTick(x, machine) * length);

    /// <summary>The factor from the price of a kilowatt to what processing on the machine costs.</summary>
    public double Power(int machine) => rates.ProcessingPower(x, machine);

    public double OfBatch(in PlannedBatch batch) => OfProcessing(batch.Machine, batch.End - batch.Start)
        + (windows is null ? 0 : Power(batch.Machine) * x.Prices!.Between(batch.Start, batch.End));

    /// <summary>The job's share of what its batch costs, whenever that runs.</summary>
    public double ShareOf(int job) => BatchShares.Of(x, job,
        (machine, length) => OfProcessing(machine, length) + (windows?.AtLeast(length, Power(machine)) ?? 0));

    /// <summary>The least that the makespan and idle power cost where the plan ends no sooner than this.</summary>
    public double OfEnd(long time)
    {
        var end = Math.Max(time, leastMakespan);
        return (rates.Makespan * end) + (rates.IdlePower(x) is > 0 and var idle ? idle * x.Prices!.LeastUntil(end) : 0);
    }

    /// <summary>For each of so many slots, by how much <see cref="OfEnd"/> then exceeds its least.</summary>
    public double[] EndCosts(SlotGrid grid, int count)
    {
        var costs = new double[count];
        if (!WeighsEnd) return costs;
        var least = OfEnd(0);
        var idle = rates.IdlePower(x);
        var later = Math.Max(grid.TimeOf(count), leastMakespan);
        var until = idle > 0 ? x.Prices!.LeastUntil(later) : 0;
        for (var slot = count - 1; slot >= 0 && grid.TimeOf(slot) > leastMakespan; slot--)
        {
            var end = grid.TimeOf(slot);
            if (idle > 0) until = Math.Min(until, LeastUntil(end, later));
            costs[slot] = Math.Max(0, (rates.Makespan * end) + (idle * until) - least);
            later = end;
        }

        return costs;
    }

    /// <summary>
    /// For each slot, the least that a kilowatt costs over a batch that starts in it; or with a negative sign the most, for a
    /// machine that draws less while it works.
    /// </summary>
    public double[] EnergyCosts(SlotGrid grid, long length, long longest, int sign)
    {
        var prices = x.Prices!;
        var lowest = prices.PerTick.Min(price => sign * price);
        var costs = new double[grid.PaddedSlots];
        for (var slot = 0; slot < grid.Slots; slot++)
        {
            var first = grid.TimeOf(slot);
            var last = first + grid.Unit - Grain;
            var least = Of(first);
            if (last > first) least = HasManyChanges(grid.Unit) ? lowest * length : Math.Min(least, LeastAfter(first, last));
            costs[slot] = least + (Math.Min(0, lowest) * (longest - length));
        }

        return costs;

        double Of(long start) => sign * prices.Between(start, start + length);

        // The cost is piecewise linear in the start, and bends where the batch starts or ends at a change of price.
        double LeastAfter(long first, long last)
        {
            var least = Of(last);
            foreach (var offset in (ReadOnlySpan<long>)[0, length])
            {
                for (var time = prices.NextChange(first + offset); time - offset < last; time = prices.NextChange(time))
                    least = Math.Min(least, Of(time - offset));
            }

            return least;
        }
    }

    private bool HasManyChanges(long span) => x.Prices!.Period > 0 && span > x.Prices.Period;

    private double LeastUntil(long from, long to)
    {
        var prices = x.Prices!;
        if (HasManyChanges(to - from)) return prices.LeastUntil(from);
        var least = prices.Until(from);
        for (var time = prices.NextChange(from); time < to; time = prices.NextChange(time))
            least = Math.Min(least, prices.Until(time));
        return least;
    }
}
