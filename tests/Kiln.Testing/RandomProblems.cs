namespace Kiln.Testing;

/// <summary>
/// Seeded problems that mix every rule and measure. The default size is small enough for <see cref="Enumeration"/>.
/// </summary>
internal sealed partial class RandomProblems
{
    private readonly Rules rules;
    private readonly decimal timeUnit;
    private readonly decimal sizeUnit;
    private Rng rng;

    private RandomProblems(int seed, Rules allowed)
    {
        rng = new(seed, 7_919);

        // Some problems get few rules and some many; the basic ones are common in all.
        var density = Pick(10, 30, 60);
        for (var rule = (Rules)1; rule < Rules.Basic; rule = (Rules)((long)rule << 1))
            if (Chance(rule <= Rules.Releases ? 70 : density)) rules |= rule & allowed;
        (timeUnit, sizeUnit) = (Pick(1m, 1m, 0.1m, 0.25m), Pick(1m, 1m, 0.1m, 25m));
    }

    /// <summary>Draws a problem. Its jobs need not all fit.</summary>
    /// <param name="seed">The same seed gives the same problem.</param>
    /// <param name="jobs">The number of jobs; 2 to 5 where not given.</param>
    /// <param name="allowed">The rules that may occur. Each problem has a random part of them.</param>
    /// <param name="measures">The measures that the objective may weigh; any where not given.</param>
    /// <param name="machines">The most machines.</param>
    public static Problem Draw(int seed, int? jobs = null, Rules allowed = Rules.Basic, Measure[]? measures = null, int machines =
        2) =>
        new RandomProblems(seed, allowed).Build(jobs, measures, machines);

    private Problem Build(int? jobCount, Measure[]? chosen, int mostMachines, bool mayBePriced = true)
    {
        var count = jobCount ?? rng.Between(2, 5);
        var machineCount = Has(Rules.SeveralMachines) && mostMachines > 1 ? rng.Between(2, mostMachines) : 1;
        var span = 4 + (2 * count / machineCount);
        var capacity = rng.Between(Has(Rules.Sizes | Rules.MinLoad) ? 3 : 1, 4);
        var families = Many(Has(Rules.SeveralFamilies) ? rng.Between(2, 3) : 1, DrawFamily);
        var machines = Many(machineCount, index => DrawMachine(index, families, capacity, span));
        var measures = chosen ?? [.. Scope.BasicMeasures];
        var weights = new Dictionary<Measure, decimal> { [Pick(measures)] = 1 };
        while (Chance(30)) weights[Pick(measures)] = Pick(0.5m, 1, 2, 0.03m);
        var priced = weights.ContainsKey(Measure.EnergyCost)
            || (mayBePriced && (chosen?.Contains(Measure.EnergyCost) ?? Chance(20)));
        var problem = new Problem(new()
        {
            Families = families,
            Machines = machines,
            Jobs = Many(count, index => DrawJob(index, families, machines, span, offGrid: !priced)),
            Setups = Has(Rules.Setups) ? DrawSetups(families) : [],
            Tariff = priced ? DrawTariff() : null,
            Objective = new(weights),
        });
        for (var tries = 0; Has(Rules.Pins) && tries < 2 + (count / 4); tries++) problem = TryPin(problem, span);
        return problem;
    }

    private Family DrawFamily(int index) => new()
    {
        Id = $"F{index}",
        Duration = Time(1, 4),
        MinLoad = Has(Rules.MinLoad) && Chance(50) ? 2 * sizeUnit : null,
        MaxLoad = Has(Rules.MaxLoad) && Chance(50) ? Pick(2, 2.5m, 3) * sizeUnit : null,
    };

    private Machine DrawMachine(int index, Family[] families, int capacity, int span)
    {
        if (Has(Rules.UnequalCapacities)) capacity = rng.Between(2, 5);
        return new()
        {
            Id = $"M{index}",
            Capacity = capacity * sizeUnit,
            MinLoad = Has(Rules.MinLoad) && Chance(30) ? Pick(1.5m, 2) * sizeUnit : 0,
            Families = Has(Rules.Dedication) && Chance(70) ? [.. families.Where(_ => Chance(70)).Select(family => family.Id)]
                : null,
            Durations = Has(Rules.MachineDurations)
                ? families.Where(_ => Chance(60)).ToDictionary(family => family.Id, _ => Time(1, 5)) : null,
            AvailableFrom = Has(Rules.AvailableFrom) ? Time(0, 4) : 0,
            Availability = Has(Rules.Availability) && Chance(80) ? DrawShifts(span) : null,
            Downtime = Has(Rules.Downtime) ? Many(rng.Between(0, 2), _ => Stretch(rng.Between(0, span), rng.Between(0, 3))) : [],
            InitialFamily = Has(Rules.Setups) && Chance(60) ? Pick(families).Id : null,
            Power = Pick(0, 2, 5, 8.5m),
            IdlePower = Pick(0, 0, 1, 2.5m),
        };
    }

    // Shifts may touch, overlap or leave gaps.
    private List<Interval> DrawShifts(int span)
    {
        var shifts = new List<Interval>();
        for (var from = rng.Between(0, 2); from < 2 * span; from += Pick(0, 0, -1, 2))
        {
            var length = rng.Between(3, 9);
            shifts.Add(Stretch(from, length));
            from += length;
        }

        return shifts;
    }

    // Due dates stay on the grid where there are prices, or start times would be too many to enumerate.
    private Job DrawJob(int index, Family[] families, Machine[] machines, int span, bool offGrid)
    {
        var release = Has(Rules.Releases) ? Time(0, span / 2) : 0;
        return new()
        {
            Id = $"J{index}",
            Family = Has(Rules.JobDurations) && Has(Rules.SeveralFamilies) && Chance(10) ? null : Pick(families).Id,
            Size = (Has(Rules.Sizes) ? rng.Between(1, 3) : 1) * sizeUnit,
            Duration = Has(Rules.JobDurations) ? Time(1, 5) : null,
            MaxDuration = Has(Rules.MaxDuration) && Chance(50) ? Time(3, 5) : null,
            Release = release,
            Due = Chance(90) ? Time(-2, span) + (offGrid && Chance(25) ? 0.37m * timeUnit : 0) : null,
            Weight = Pick(1, 1, 2, 5, 0.3m, 0),
            LatestStart = Has(Rules.LatestStart) && Chance(40) ? release + Time(0, span / 2) : null,
            Deadline = Has(Rules.Deadline) && Chance(40) ? release + Time(3, span + 2) : null,
            Machines = Has(Rules.JobMachines) && Chance(40) ? [Pick(machines).Id] : null,
        };
    }

    // They need not obey the triangle inequality.
    private Setup[] DrawSetups(Family[] families) =>
    [
        .. from before in families
           from after in families
           where Chance(before == after ? 25 : 80)
           select new Setup { From = before.Id, To = after.Id, Duration = Time(0, 3), Cost = Pick(0, 1, 2.5m, 6) },
    ];

    private Tariff DrawTariff()
    {
        var (prices, from, repeats) = (new List<Rate>(), 0m, Chance(50));
        for (var steps = rng.Between(1, 4); steps > 0; steps--, from += Time(1, 4))
            prices.Add(new(from, Pick(1, 2, 5, 0.25m, 0, -1)));

        // Were power paid for on average, ever later plans would be ever cheaper, and there would be no optimum.
        var sum = prices.Select((rate, i) => rate.Price * ((i + 1 < prices.Count ? prices[i + 1].From : from) - rate.From)).Sum();
        if (repeats ? sum < 0 : prices[^1].Price < 0)
            prices = [.. prices.Select(rate => rate with { Price = Math.Abs(rate.Price) })];
        return new() { Prices = prices, RepeatEvery = repeats ? from : null };
    }

    private Problem TryPin(Problem problem, int span)
    {
        if (problem.Jobs.Count == 0) return problem;
        var jobs = Many(rng.Between(1, 2), _ => problem.Jobs[rng.Next(problem.Jobs.Count)].Id).Distinct().ToArray();
        var pin = new Pin { Machine = problem.Machines[rng.Next(problem.Machines.Count)].Id, Start = Time(0, span), Jobs = jobs };
        if (problem.HasItems)
        {
            // The first step of a job that waits for no other can always be held.
            Job[] free = [.. jobs.Select(id => problem.FindJob(id)!).Where(job => job.After is null)];
            if (free.Length == 0) return problem;
            var items = Array.ConvertAll(free, job =>
                new BatchItem { Job = job.Id, Step = problem.StepsOf(job)?[problem.FirstStepOf(job)].Id });
            pin = pin with { Jobs = Array.ConvertAll(free, job => job.Id), Items = items };
        }
        else if (jobs.Any(id => problem.FindJob(id)!.After is not null))
        {
            return problem;
        }

        Pin[] pins = [.. problem.Pinned, pin];
        return PinValidation.Violations(problem, pins).Any() ? problem : new(problem.Data with { Pinned = pins });
    }

    private static T[] Many<T>(int count, Func<int, T> draw) => [.. Enumerable.Range(0, count).Select(draw)];

    private bool Has(Rules rule) => (rules & rule) != 0;

    private bool Chance(int percent) => rng.Next(100) < percent;

    private T Pick<T>(params T[] choices) => choices[rng.Next(choices.Length)];

    private decimal Time(int least, int most) => rng.Between(least, most) * timeUnit;

    private Interval Stretch(int from, int length) => new(from * timeUnit, (from + length) * timeUnit);
}
