using System.Numerics;

namespace Kiln.Testing;

/// <summary>For <see cref="Enumeration"/>: which jobs may share a batch, when it may start, and what it costs.</summary>
internal sealed class EnumeratedBatches
{
    private readonly Problem problem;
    private readonly PriceIntegral? prices;
    private readonly decimal[] grid = [];

    public EnumeratedBatches(Problem problem)
    {
        this.problem = problem;
        Pinned = SetOf(problem.Pinned.SelectMany(pin => pin.Jobs));
        if (problem.Objective[Measure.EnergyCost] > 0) (prices, grid) = (new(problem.Tariff!), Grid());
    }

    /// <summary>A bit for each pinned job.</summary>
    public int Pinned { get; }

    public List<Load> Loads(Machine machine)
    {
        var loads = new List<Load>();
        for (var set = 1; set < 1 << problem.Jobs.Count; set++)
        {
            var jobs = problem.Jobs.Where((_, job) => (set & (1 << job)) != 0).ToArray();
            var (id, size) = (jobs[0].Family, jobs.Sum(job => job.Size));
            var family = problem.FindFamily(id);
            var length = jobs.Max(job => problem.DurationOf(job, machine));
            var pin = problem.Pinned.FirstOrDefault(pin => pin.Machine == machine.Id && SetOf(pin.Jobs) == set);
            if (((set & Pinned) != 0 && pin is null) || machine.Families?.Contains(id) == false
                || size > machine.Capacity || size > family?.MaxLoad || size < machine.MinLoad || size < family?.MinLoad
                || jobs.Any(job => job.Family != id || problem.DurationOf(job, machine) is null || length > job.MaxDuration
                    || job.Machines?.Contains(machine.Id) == false))
            {
                continue;
            }

            loads.Add(new(machine, set, jobs, id, length!.Value, pin?.Start));
        }

        return loads;
    }

    /// <summary>
    /// The allowed starts, ascending: the whole grid where energy counts, else the times at which something ends or opens.
    /// </summary>
    public IEnumerable<decimal> Starts(Load load, decimal setup, IEnumerable<decimal> ends)
    {
        var machine = load.Machine;
        var release = load.Jobs.Max(job => job.Release);
        var latest = load.Jobs.SelectMany(job => new[] { job.LatestStart, job.Deadline - load.Length }).Min();
        IEnumerable<decimal> starts = load.PinnedAt is { } pinned ? [pinned] : prices is not null ? grid
            : ends.Append(machine.AvailableFrom).Concat(machine.Downtime.Select(down => down.To))
                .Concat(machine.Availability?.Select(entry => entry.From) ?? [])
                .Select(free => Math.Max(release, free + setup)).Distinct().Order();
        return starts.Where(start => start >= release && !(start > latest) && start - setup >= Math.Max(0, machine.AvailableFrom)
            && machine.Availability?.Any(entry => entry.From <= start - setup && start + load.Length <= entry.To) != false
            && !machine.Downtime.Any(down => Math.Max(down.From, start - setup) < Math.Min(down.To, start + load.Length)));
    }

    public Enumeration.Part Price(Load load, decimal start)
    {
        if (load.Priced.TryGetValue(start, out var known)) return known;
        var (weights, end) = (problem.Objective, start + load.Length);
        var sum = (weights[Measure.MachineTime] * load.Length) + Energy(load.Machine.Power - load.Machine.IdlePower, start, end)
            + load.Jobs.Sum(job => (weights[Measure.WeightedCompletion] * job.Weight * end) + (end > job.Due
                ? weights[Measure.LateJobs] + (weights[Measure.WeightedTardiness] * job.Weight * (end - job.Due.Value))
                : 0));
        var lateness = (double?)(weights[Measure.MaxLateness] * load.Jobs.Max(job => end - job.Due)) ?? double.NegativeInfinity;
        var batch = new Batch(load.Machine.Id, start, end, load.Family, [.. load.Jobs.Select(job => job.Id)]);
        return load.Priced[start] = new((double)sum, lateness, batch);
    }

    public double CostOf(Setup setup) =>
        (double)((problem.Objective[Measure.SetupTime] * setup.Duration) + (problem.Objective[Measure.SetupCost] * setup.Cost));

    public double CostOfMakespan(decimal end) =>
        (double)((problem.Objective[Measure.Makespan] * end)
            + Energy(problem.Machines.Sum(machine => machine.IdlePower), 0, end));

    private decimal Energy(decimal power, decimal start, decimal end) =>
        problem.Objective[Measure.EnergyCost] * power * (prices?.Between(start, end) ?? 0) * problem.Clock.SecondsPerUnit / 3_600;

    private int SetOf(IEnumerable<string> ids) => ids.Sum(id => 1 << problem.IndexOfJob(id));

    // After the last fixed time, no batch gains by waiting longer than a period.
    private decimal[] Grid()
    {
        var tariff = problem.Tariff!;
        decimal?[] marks =
        [
            .. problem.Jobs.Select(job => job.Release), .. tariff.Prices.Select(rate => rate.From),
                .. problem.Pinned.Select(pin => pin.Start),
            .. problem.Machines.SelectMany(machine => (machine.Availability ?? []).Concat(machine.Downtime)
                .SelectMany(interval => new[] { interval.From, interval.To }).Append(machine.AvailableFrom)),
        ];
        var lengths = problem.Jobs.SelectMany(job => problem.Machines.Select(machine => problem.DurationOf(job, machine)))
            .ToArray();
        var setups = problem.Setups.Select(setup => (decimal?)setup.Duration).ToArray();
        var step = marks.Concat(lengths).Concat(setups).Append(tariff.RepeatEvery)
            .Concat(problem.Jobs.SelectMany(job => new[] { job.Due, job.LatestStart, job.Deadline }))
            .Aggregate(BigInteger.Zero, (divisor, time) => BigInteger.GreatestCommonDivisor(divisor, new((time ?? 0) * 10_000)));
        var unit = Math.Max(1, (decimal)step) / 10_000;
        var horizon = (marks.Max() ?? 0)
            + (problem.Jobs.Count * ((lengths.Max() ?? 0) + (setups.Max() ?? 0) + (tariff.RepeatEvery ?? 0)));
        return [.. Enumerable.Range(0, (int)(horizon / unit) + 1).Select(index => index * unit)];
    }

    internal sealed record Load(Machine Machine, int Set, Job[] Jobs, string? Family, decimal Length, decimal? PinnedAt)
    {
        public Dictionary<decimal, Enumeration.Part> Priced { get; } = [];
    }
}
