namespace Kiln.Testing;

/// <summary>For <see cref="BruteForce"/>: the rules and measures as the format describes them, on a grid of times.</summary>
internal sealed class BruteForceRules
{
    private readonly Problem problem;
    private readonly decimal day;
    private readonly decimal grid;
    private readonly decimal lastEvent;

    /// <summary>After the last event, the shifts and the prices repeat within this time.</summary>
    private readonly decimal period;

    /// <summary>No batch gains by waiting longer for others, once the last event has passed.</summary>
    private readonly decimal longestWait;
    private readonly Dictionary<string, List<Interval>?> working;
    private readonly PriceIntegral? prices;

    public BruteForceRules(Problem problem)
    {
        this.problem = problem;
        day = 86_400m / problem.Clock.SecondsPerUnit;
        prices = problem.Tariff is { } tariff ? new(tariff) : null;
        var operations = problem.Jobs.SelectMany(job =>
            Enumerable.Range(0, problem.StepCountOf(job)).Select(step => problem.OperationOf(job, step))).ToList();
        decimal[] events =
        [
            0, .. problem.Jobs.Select(job => job.Release), .. problem.Pinned.Select(pin => pin.Start),
            .. problem.Tariff?.Prices.Select(rate => rate.From)
            ?? [], .. problem.Machines.Select(machine => machine.AvailableFrom),
            .. problem.Machines.SelectMany(machine => machine.Downtime.Concat(machine.Availability ?? []))
            .Concat(problem.Data.Holidays)
                .SelectMany(interval => new[] { interval.From, interval.To }),
        ];
        decimal[] lengths =
            [.. operations.SelectMany(each => problem.Machines.Select(machine => problem.DurationOf(each, machine) ?? 0))];
        decimal[] pauses =
        [
            0, .. problem.Setups.Select(setup => setup.Duration), .. problem.Machines.Select(machine => machine.Setup),
            .. problem.Families.Select(family => family.Setup ?? 0), .. operations.Select(each => each.Step?.MinWait ?? 0),
        ];
        var shifts = problem.Machines.SelectMany(machine => machine.Shifts ?? []).ToList();
        grid = Divisors.Of(
        [
            .. events, .. lengths, .. pauses, problem.Tariff?.RepeatEvery ?? 0,
            .. shifts.SelectMany(shift => new[] { TimeOf(shift.From), TimeOf(shift.To), day }),
            .. problem.Jobs.SelectMany(job =>
            new[] { job.LatestStart ?? 0, job.Deadline ?? 0, prices is null ? 0 : job.Due ?? 0 }),
            .. operations.SelectMany(each => (each.Step?.MaxWaitAfter?.Values ?? []).Append(each.Step?.MaxWait ?? 0)),
            .. problem.Machines.SelectMany(machine => machine.Needs).Concat(problem.Families.SelectMany(family => family.Needs))
            .Select(need => need.For ?? 0),
        ]);
        lastEvent = events.Max();
        period = shifts.Count == 0 ? 0 : shifts.TrueForAll(shift => shift.Days is null) ? day : 7 * day;
        if (problem.Objective[Measure.EnergyCost] > 0 && problem.Tariff!.RepeatEvery is { } repeat)
            period = period == 0 ? repeat : period * repeat / Divisors.Of(period, repeat);
        longestWait = operations.Count * (lengths.Max() + (2 * pauses.Max()));
        var horizon = lastEvent + (8 * (longestWait + (2 * period)));
        working = problem.Machines.ToDictionary(machine => machine.Id, machine => WorkingTime(machine, horizon));
    }

    /// <summary>The starts worth trying for these items as the machine's next batch.</summary>
    public IEnumerable<TriedBatch> Placements(TriedItem[] items, Machine machine, List<TriedBatch> placed, decimal notBefore)
    {
        if (LengthOf(items, machine) is not { } length) yield break;
        var pin = problem.Pinned.FirstOrDefault(pin => problem.ItemsOf(problem.BatchOf(pin))
            .Any(pinned => items.Any(item => item.Job.Id == pinned.Job.Id && item.Step == pinned.StepIndex)));
        if (pin is not null
            && (pin.Machine != machine.Id || !pin.Jobs.Order().SequenceEqual(items.Select(item => item.Job.Id).Order())))
            yield break;
        var before = placed.FindLast(batch => batch.Machine.Id == machine.Id);
        var setup = problem.SetupOn(machine, before is null ? machine.InitialFamily : before.Family, items[0].Operation.Family);
        var first = Math.Max(notBefore, Math.Max(before?.Completion ?? 0, machine.AvailableFrom) + (setup?.Duration ?? 0));
        var last = decimal.MaxValue;
        foreach (var item in items) (first, last) = Narrow(item, placed, first, last);
        var keepsWait = items.Any(item => problem.StepsOf(item.Job)?.Skip(item.Step + 1)
            .Any(step => step.MaxWait is not null || step.MaxWaitAfter is not null) == true);
        var settled = Math.Max(first, Math.Max(lastEvent, placed.Max(batch => (decimal?)batch.Completion) ?? 0));
        last = Math.Min(last, settled + period + (keepsWait ? longestWait : setup?.Duration ?? 0));
        for (var start = first; start <= last; start += grid)
        {
            if ((pin is not null && start != pin.Start)
                || Completion(machine, start - (setup?.Duration ?? 0), start, start + length) is not { } completion) continue;
            var batch = new TriedBatch(machine, items, start, start + length, completion, setup, pin is not null);
            if (items.Any(item => item.IsLast && completion > item.Job.Deadline) || !HasResources(batch, placed)) continue;
            yield return batch;
            if (!keepsWait && problem.Objective[Measure.EnergyCost] == 0) yield break;
        }
    }

    public decimal Value(Objective weights, List<TriedBatch> placed, Dictionary<Job, decimal> ends)
    {
        var makespan = placed.Max(batch => (decimal?)batch.Completion) ?? 0;
        return weights.Measures.Sum(measure => weights[measure] * measure switch
        {
            Measure.WeightedTardiness => ends.Sum(end => end.Key.Weight * Math.Max(0, end.Value - end.Key.Due ?? 0)),
            Measure.Makespan => makespan,
            Measure.EnergyCost => 24 / day * ((problem.Machines.Sum(machine => machine.IdlePower) * prices!.Between(0, makespan))
                + placed.Sum(batch => (batch.Machine.Power - batch.Machine.IdlePower) * prices.Between(batch.Start, batch.End))),
            Measure.LateJobs => ends.Count(end => end.Value > end.Key.Due),
            Measure.MaxLateness => ends.Max(end => end.Value - end.Key.Due) ?? 0,
            Measure.WeightedCompletion => ends.Sum(end => end.Key.Weight * end.Value),
            Measure.MachineTime => placed.Sum(batch => batch.End - batch.Start),
            Measure.SetupTime => placed.Sum(batch => batch.Setup?.Duration ?? 0),
            Measure.SetupCost => placed.Sum(batch => batch.Setup?.Cost ?? 0),
            Measure.RunningCost =>
                placed.Sum(batch => batch.Machine.BatchCost + (batch.Machine.HourlyCost * (batch.End - batch.Start) * 24 / day)),
        });
    }

    /// <summary>How long the items take together on the machine; null where they cannot be its batch.</summary>
    private decimal? LengthOf(TriedItem[] items, Machine machine)
    {
        var id = items[0].Operation.Family;
        var family = problem.FindFamily(id);
        var size = items.Sum(item => item.Size);
        var length = items.Max(item => problem.DurationOf(item.Operation, machine));
        var isRefused = machine.Families?.Contains(id) == false || items.Length > machine.MaxJobs
            || size > problem.MaxLoadOf(id, machine) || size < machine.MinLoad || size < family?.MinLoad
            || items.Max(item => item.Operation.Range?.From) > items.Min(item => item.Operation.Range?.To)
            || machine.Limits?.Any(limit => Math.Round(items.Sum(item =>
            item.Job.Uses?.GetValueOrDefault(limit.Key) * item.Size / item.Job.Size ?? 0), 10) > limit.Value) == true
            || items.Select(item => item.Operation).Any(each => each.Family != id || problem.DurationOf(each, machine) is null
                || length > each.MaxDuration || each.Machines?.Contains(machine.Id) == false);
        return isRefused ? null : length;
    }

    private (decimal First, decimal Last) Narrow(TriedItem item, List<TriedBatch> placed, decimal first, decimal last)
    {
        if (item.IsFirst)
        {
            var awaited = placed.Where(batch => batch.Items.Any(other => item.Job.After?.Contains(other.Job.Id) == true));
            return (awaited.Select(batch => batch.Completion).Append(first).Append(item.Job.Release).Max(),
                Math.Min(last, item.Job.LatestStart ?? last));
        }

        var step = item.Operation.Step!;
        var limits = (step.MaxWaitAfter?.Select(limit => EndOf(problem.IndexOfStep(item.Job, limit.Key)) + limit.Value) ?? [])
            .Append(EndOf(item.Step - 1) + step.MaxWait).Append(last);
        return (Math.Max(first, EndOf(item.Step - 1)!.Value + step.MinWait), limits.Min()!.Value);

        decimal? EndOf(int earlier) =>
            placed.Find(batch =>
                batch.Items.Any(other =>
                    other.Job.Id == item.Job.Id && other.Part == item.Part && other.Step == earlier))?.Completion;
    }

    private decimal? Completion(Machine machine, decimal setupStart, decimal start, decimal end)
    {
        var stretches = working[machine.Id];
        var attended = machine.Staffed == Staffing.Throughout ? end : start;
        if (stretches?.Exists(stretch => stretch.From <= setupStart && attended <= stretch.To) == false
            || IsDown(machine, setupStart, end))
            return null;
        if (machine.Staffed != Staffing.ToLoadAndUnload || stretches is null) return end;
        for (var time = end; stretches.Exists(stretch => stretch.To >= time); time += grid)
        {
            if (stretches.Exists(stretch => stretch.From <= time && time <= stretch.To
                && (!IsDown(machine, time, time + grid) || (stretch.From < time && !IsDown(machine, time - grid, time)))))
                return time;
        }

        return null;
    }

    private static bool IsDown(Machine machine, decimal from, decimal to) =>
        machine.Downtime.Any(down => Math.Max(down.From, from) < Math.Min(down.To, to));

    // Every other batch starts no later, so the most is held at this one's start.
    private bool HasResources(TriedBatch batch, List<TriedBatch> placed) => problem.Data.Resources.All(resource =>
        placed.Append(batch).Sum(other => other.Machine.Needs.Concat(problem.FindFamily(other.Family)?.Needs ?? [])
            .Where(need => need.Resource == resource.Id && Math.Min(other.End, other.Start + need.For ?? other.End) > batch.Start)
            .Sum(need => need.Amount)) <= resource.Capacity);

    private List<Interval>? WorkingTime(Machine machine, decimal horizon)
    {
        if (machine.Shifts is not { } shifts) return machine.Availability?.Where(entry => entry.From < entry.To).ToList();
        var stretches = new List<Interval>();
        for (var time = -grid; time < horizon; time += grid)
        {
            var inShift = shifts.Any(shift =>
                Covers(shift, time, Math.Floor(time / day)) || Covers(shift, time, Math.Floor(time / day) - 1));
            if (!(inShift && !problem.Data.Holidays.Any(Holds)) && machine.Availability?.Any(Holds) != true) continue;
            if (stretches is [.., var last] && last.To == time) stretches[^1] = last with { To = time + grid };
            else stretches.Add(new(time, time + grid));

            bool Holds(Interval interval) => interval.From <= time && time < interval.To;
        }

        return stretches;
    }

    private bool Covers(Shift shift, decimal time, decimal date) =>
        shift.Days?.Contains((DayOfWeek)(int)((date + 15) % 7)) != false && (date * day) + TimeOf(shift.From) <= time
        && time < ((shift.To > shift.From ? date : date + 1) * day) + TimeOf(shift.To);

    private decimal TimeOf(TimeOnly time) => time.Ticks * day / TimeSpan.TicksPerDay;
}
