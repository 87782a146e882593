namespace Kiln.Testing;

// The rules beyond the basic ones, added to a basic problem.
internal sealed partial class RandomProblems
{
    /// <summary>The rules of a shop whose jobs have one step and are not divided.</summary>
    public const Rules ShopRules = Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules;

    public const Rules RouteRules = Rules.Steps | Rules.WaitLimits | Rules.After | Rules.Resources | Rules.OperationDurations;

    private const int MostOperations = 5;
    private Rules further;

    /// <summary>Draws a problem that mixes the basic rules with further ones. Its jobs need not all fit.</summary>
    /// <param name="seed">The same seed gives the same problem.</param>
    /// <param name="allowed">The rules that may occur. Each problem has a random part of them.</param>
    /// <param name="jobs">The number of jobs. Where not given, the problem is small enough for <see cref="BruteForce"/>.</param>
    /// <param name="measures">The measures that the objective may weigh; any where not given.</param>
    /// <param name="machines">The most machines.</param>
    public static Problem DrawShop(int seed, Rules allowed = ShopRules, int? jobs = null, Measure[]? measures =
        null, int machines = 2)
    {
        var drawer = new RandomProblems(seed, allowed & Rules.Basic & ~Rules.Pins);
        var density = drawer.Pick(25, 50, 70);
        foreach (var rule in RuleTable.Each.Where(rule => rule > Rules.Basic))
            if (drawer.Chance(rule is Rules.Steps or Rules.Splitting ? 85 : density)) drawer.further |= rule & allowed;
        var count = jobs ?? drawer.rng.Between(2, drawer.Adds(Rules.Steps | Rules.Splitting) ? 3 : 4);
        var basic = drawer.Build(count, measures ?? Enum.GetValues<Measure>(), machines, mayBePriced: false);
        var span = 4 + (2 * count / basic.Machines.Count);
        var problem = new Problem(drawer.Extend(basic.Data, span, spare: jobs is null ? MostOperations - count
            : MostOperations * count));
        for (var tries = 0; allowed.HasFlag(Rules.Pins) && tries < 1 + (count / 4); tries++)
            if (drawer.Chance(30)) problem = drawer.TryPin(problem, span);
        return problem;
    }

    /// <param name="data">The basic problem.</param>
    /// <param name="span">About how long its plan is.</param>
    /// <param name="spare">How many operations steps and parts may add.</param>
    private ProblemData Extend(ProblemData data, int span, int spare)
    {
        // Where waiting can help, every start on the grid is tried, so there must be fewer operations.
        var isPriced = data.Objective![Measure.EnergyCost] > 0;
        if (spare < MostOperations && isPriced) data = data with { Jobs = [.. data.Jobs.Take(3)] };
        if (spare < MostOperations)
            spare = Math.Max(0, spare - (isPriced ? 2 : Adds(Rules.WaitLimits) && Adds(Rules.Shifts) ? 1 : 0));
        var jobs = new List<Job>();
        foreach (var job in data.Jobs) jobs.Add(Extend(job, data, jobs, ref spare));
        var ids = data.Machines.Select(machine => machine.Id).ToArray();
        return data with
        {
            // In days, a week of shifts has few of the problem's time steps.
            Clock = new() { Unit = Adds(Rules.Shifts) ? TimeUnit.Day : TimeUnit.Hour },
            Jobs = jobs,
            Machines = [.. data.Machines.Select(machine => Extend(machine, data))],
            Families = [.. data.Families.Select(family => family with
            {
                Setup = Adds(Rules.MachineSetups) && Chance(30) ? Time(0, 2) : null,
                Needs = DrawNeeds(30),
            })],
            Setups = [.. data.Setups, .. data.Setups.Where(_ => Adds(Rules.MachineSetups) && Chance(40))
                .Select(setup => setup with { Machines = [Pick(ids)], Duration = Time(0, 3), Cost = Pick(0, 1.5m) })],
            Holidays = Adds(Rules.Shifts) && Chance(40) ? [Stretch(rng.Between(0, span), rng.Between(1, 4))] : [],
            Resources = Adds(Rules.Resources) ? [new() { Id = "R", Capacity = 2 }] : [],
            TieBreak = Chance(70) ? null
                : Pick(Objective.None, Objective.Of(Measure.Makespan), Objective.Of(Measure.WeightedCompletion)),

            // Where power is paid for, waiting pays in ways that are too many to try.
            Tariff = data.Tariff is not { } tariff ? null
                : tariff with { Prices = [.. tariff.Prices.Select(rate => rate with { Price = Math.Abs(rate.Price) })] },
        };
    }

    private Machine Extend(Machine machine, ProblemData data)
    {
        var maxJobs = Adds(Rules.MaxJobs) && Chance(70) ? rng.Between(1, 2) : (int?)null;
        var staffed = Adds(Rules.Unloading) && Chance(60) ? Staffing.ToLoadAndUnload
            : Adds(Rules.Unattended) && Chance(70) ? Staffing.ToLoad : Staffing.Throughout;
        var hasShifts = Adds(Rules.Shifts) && Chance(80);
        return machine with
        {
            Capacity = maxJobs is not null && Chance(30) ? Machine.NoLimit : machine.Capacity,
            MaxJobs = maxJobs,
            MaxLoads = Has(Rules.MaxLoad) && Chance(50) ? new Dictionary<string, decimal>
            {
                [Pick([.. data.Families]).Id] =
                2 * sizeUnit
            } : null,
            Limits = Adds(Rules.NamedLimits) && Chance(80) ? new Dictionary<string, decimal>
            {
                ["area"] =
                Pick(2, 3.5m),
                ["lines"] = 3
            } : null,
            Staffed = staffed,
            Shifts = hasShifts ? Many(rng.Between(1, 2), _ => DrawShift(staffed)) : null,
            Availability = hasShifts ? machine.Availability?.Where(_ => Chance(40)).ToArray() : machine.Availability,
            Setup = Adds(Rules.MachineSetups) && Chance(40) ? Time(1, 2) : 0,
            BatchCost = Pick(0, 2, 5.5m),
            HourlyCost = Pick(0, 0.25m, 1),
            IdlePower = Math.Min(machine.IdlePower, machine.Power),
            Needs = DrawNeeds(70),
        };
    }

    // Some last whole days and so join, some run past midnight, and some are too short for a batch that must be attended.
    private Shift DrawShift(Staffing staffed)
    {
        var steps = (int)(1 / timeUnit);
        var from = rng.Next(steps);
        var length = Chance(staffed == Staffing.Throughout ? 50 : 15) ? steps : rng.Between((steps + 2) / 3, steps);
        var days = Enum.GetValues<DayOfWeek>().Where(day => day == DayOfWeek.Thursday || Chance(75));
        return new() { Days = steps > 1 && Chance(50) ? null : [.. days], From = At(from), To = At(from + length) };

        TimeOnly At(int step) => new(TimeSpan.TicksPerDay / steps * (step % steps));
    }

    private Need[] DrawNeeds(int percent) => Adds(Rules.Resources) && Chance(percent)
        ? [new() { Resource = "R", Amount = Pick(1, 1, 1.5m, 2), For = Chance(50) ? Time(1, 2) : null }] : [];

    private Job Extend(Job job, ProblemData data, List<Job> earlier, ref int spare)
    {
        job = job with
        {
            Uses = Adds(Rules.NamedLimits) ? new Dictionary<string, decimal>
            {
                ["area"] = Pick(0, 1, 1.5m, 2.5m),
                ["lines"] =
                Pick(1, 2)
            } : null,
            Range = DrawRange(),
            After = Adds(Rules.After) && earlier.Count > 0 && Chance(50) ? [Pick([.. earlier]).Id] : null,
        };
        if (DrawDurations(data) is { } durations) job = job with { Duration = null, Durations = durations };
        var steps = Adds(Rules.Steps) && Chance(75) ? Math.Min(1 + spare, rng.Between(2, 3)) : 1;
        spare -= steps - 1;
        if (steps > 1) job = WithSteps(job, data, steps);
        if (!Adds(Rules.Splitting) || !Chance(70) || spare < steps) return job;
        var units = spare >= 2 * steps ? Pick(2, 2.5m, 3) : Pick(1.5m, 2);
        spare -= ((int)Math.Ceiling(units) - 1) * steps;
        var unit = Pick(1, 1, 2) * sizeUnit;
        return job with { SplitBy = unit, Size = units * unit };
    }

    private Job WithSteps(Job job, ProblemData data, int count)
    {
        var first = new Step
        {
            Family = job.Family,
            Duration = job.Duration,
            Durations = job.Durations,
            MaxDuration = job.MaxDuration,
            Machines = job.Machines,
            Range = job.Range,
        };
        List<Step> steps = [first];
        while (steps.Count < count)
        {
            var least = Chance(30) ? Time(1, 2) : 0;
            steps.Add(new()
            {
                Family = Pick([.. data.Families]).Id,
                Durations = DrawDurations(data),
                Range = DrawRange(),
                MinWait = least,
                MaxWait = Adds(Rules.WaitLimits) && Chance(60) ? least + Time(0, 2) : null,
                MaxWaitAfter = Adds(Rules.WaitLimits) && steps.Count == 2 && Chance(50)
                    ? new Dictionary<string, decimal> { ["1"] = steps[1].MinWait + least + Time(5, 6) } : null,
            });
        }

        return job with
        {
            Steps = steps,
            FromStep = count > 2 && Chance(15) ? "2" : null,
            Deadline = job.Deadline + (3 * count * timeUnit),
            Family = null,
            Duration = null,
            Durations = null,
            MaxDuration = null,
            Machines = null,
            Range = null,
        };
    }

    private ValueRange? DrawRange() =>
        Adds(Rules.Ranges) && Chance(80) && rng.Between(0, 3) is var from ? new(from, from + rng.Between(0, 2)) : null;

    private Dictionary<string, decimal>? DrawDurations(ProblemData data) => Adds(Rules.OperationDurations) && Chance(50)
        ? data.Machines.Where((_, index) => index == 0 || Chance(80)).ToDictionary(machine => machine.Id, _ => Time(1, 5)) : null;

    private bool Adds(Rules rule) => (further & rule) != 0;
}
