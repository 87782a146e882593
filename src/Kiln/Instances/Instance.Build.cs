namespace Kiln.Instances;

internal sealed partial class Instance
{
    private const double SecondsPerHour = 3_600;

    /// <summary>Flattens a whole problem, with no regard to what has started.</summary>
    public Instance(Problem problem)
        : this(problem, RemainingWork.Whole(problem))
    {
    }

    /// <summary>Flattens what is left to plan of a problem.</summary>
    /// <exception cref="InputException">The problem is past a limit that shows only now.</exception>
    public Instance(Problem problem, RemainingWork work)
    {
        Problem = problem;
        Work = work;
        var machines = problem.Machines.ToArray();
        var count = Pending?.Length ?? problem.Jobs.Count;
        MachineCount = machines.Length;
        FamilyCount = problem.Families.Count + 1;
        Source = new int[count];
        JobOf = new int[count];
        Release = new long[count];
        Due = new long[count];
        LatestStart = new long[count];
        Deadline = new long[count];
        MaxDuration = new long[count];
        OwnDuration = new long[count];
        Size = new long[count];
        Weight = new double[count];
        Family = new int[count];
        JobMachines = new ulong[count][];
        OperationsOfFamily = new int[FamilyCount][];
        var (ranges, hasDurations) = ReadOperations();
        FirstOperation = FindFirstOperations();
        if (work.PartsAs != PartTreatment.OneJob) ShareWeights();

        var workingTime = WorkingTime.For(problem, work);
        ShiftSpan = workingTime.Span;
        var stretches = Array.ConvertAll(machines, workingTime.Of);
        (scale, Step) = ChooseTicks(stretches);
        TickLength = (double)Tick;
        long[] units = [.. work.Divisible.Keys.Select(job => TimeScale.Whole(problem.Jobs[job].SplitBy))];
        var sizeUnit = Math.Max(1, Divisor(Divisor(0, Size), units));
        Divide(Size, sizeUnit);
        SizeUnit = sizeUnit / Limits.Places;

        InitialFamily = [.. machines.Select((machine, index) =>
            problem.IndexOfFamily(work.Outsets is { } all ? all[index].Family : machine.InitialFamily))];
        AvailableFrom = [.. machines.Select((machine, index) =>
            Math.Max(0, ToTicks(Math.Max(machine.AvailableFrom, work.Outsets?[index].From ?? 0))))];
        Calendar = BuildCalendars(stretches);
        Power = Array.ConvertAll(machines, machine => (double)machine.Power);
        IdlePower = Array.ConvertAll(machines, machine => (double)machine.IdlePower);
        var hoursPerTick = TickLength * problem.Clock.SecondsPerUnit / SecondsPerHour;
        BatchCost = Array.ConvertAll(machines, machine => (double)machine.BatchCost);
        TickCost = Array.ConvertAll(machines, machine => (double)machine.HourlyCost * hoursPerTick);
        Prices = problem.Tariff is { } tariff ? new(tariff, ToTicks, hoursPerTick) : null;
        Setups = new(problem, scale);
        Resources = new(problem, work, scale);
        LoadLimits = new(this) { Range = ranges };
        Precedences = new(this);
        DurationOn = hasDurations ? TableDurations() : [];

        Capacity = Capacities(sizeUnit);
        FamilyDuration = new long[FamilyCount * MachineCount];
        MaxLoad = new long[FamilyDuration.Length];
        MinLoad = new long[FamilyDuration.Length];
        for (var machine = 0; machine < MachineCount; machine++) FillPairs(machine, sizeUnit);

        ObjectiveWeights = new double[MeasureNames.Count];
        for (var i = 0; i < ObjectiveWeights.Length; i++) ObjectiveWeights[i] = (double)problem.Objective[(Measure)i];
        PastMakespan = ToTicks(work.PastMakespan);
        PastLateness = work.PastLateness is { } lateness ? ToTicks(lateness) : long.MinValue;
        Pins = work.Pins.Count == 0 ? [] : [.. work.Pins.Select(ToPlanned).OrderBy(pin => pin.Machine).ThenBy(pin => pin.Start)];
        Frozen = Pending is null ? []
            : [.. Enumerable.Range(0, count).Where(operation => Pending[operation].FrozenOn is not null)];
        foreach (var operation in Frozen)
            JobMachines[operation] = MachineBits([machines[Pending![operation].FrozenOn!.Value].Id]);
        Rules = RuleTable.Detect(this);
    }

    private static long Divisor(long divisor, ReadOnlySpan<long> values)
    {
        foreach (var value in values)
            if (value != Never) divisor = Divisors.Of(divisor, value);
        return divisor;
    }

    private static void Divide(long[] values, long divisor)
    {
        if (divisor == 1) return;
        foreach (ref var value in values.AsSpan())
            if (value != Never) value /= divisor;
    }

    /// <summary>Fills the columns, with times in the clock's smallest steps.</summary>
    /// <remarks>It is one pass, as fetching a million jobs from memory costs more than reading them.</remarks>
    private ((long From, long To)[] Ranges, bool HasDurations) ReadOperations()
    {
        var steps = (double)Problem.Clock.Steps;
        var ranges = new Lazy<(long, long)[]>(() => [.. Enumerable.Repeat((-Never, Never), Source.Length)]);
        var hasDurations = false;
        Chunks.Run(Source.Length, (from, until) =>
        {
            for (var i = from; i < until; i++)
            {
                var operation = ReadOperation(i, steps);
                if (operation.Durations is { Count: > 1 } some && some.Values.Min() != some.Values.Max()) hasDurations = true;
                if (operation.Range is { } range) ranges.Value[i] = (TimeScale.Whole(range.From), TimeScale.Whole(range.To));
            }
        });
        var counts = new int[FamilyCount];
        foreach (var family in Family) counts[family]++;
        for (var family = 0; family < FamilyCount; family++) OperationsOfFamily[family] = new int[counts[family]];
        for (var i = Source.Length - 1; i >= 0; i--) OperationsOfFamily[Family[i]][--counts[Family[i]]] = i;
        return (ranges.IsValueCreated ? ranges.Value : [], hasDurations);
    }

    private Operation ReadOperation(int i, double steps)
    {
        Source[i] = Pending?[i].Job ?? i;
        var operation = OperationAt(i);
        var job = operation.Job;
        var isLast = operation.Step is null || Pending![i].Step == Problem.StepCountOf(job) - 1;
        Release[i] = Math.Max(0, TimeScale.Whole(Pending?[i].Release ?? job.Release, steps));
        LatestStart[i] = TimeScale.Whole(Pending is null ? job.LatestStart : Pending[i].LatestStart, steps);
        Due[i] = isLast ? TimeScale.Whole(job.Due, steps) : Never;
        Deadline[i] = isLast ? TimeScale.Whole(job.Deadline, steps) : Never;
        Weight[i] = isLast ? (double)job.Weight : 0;
        MaxDuration[i] = TimeScale.Whole(operation.MaxDuration, steps);
        OwnDuration[i] = TimeScale.Whole(operation.Duration ?? operation.Durations?.Values.Max() ?? 0, steps);
        Size[i] = TimeScale.Whole(SizeOf(i));
        JobMachines[i] = MachineBits(operation.Durations is { } own
            ? [.. own.Keys.Where(id => operation.Machines?.Contains(id) != false)]
            : operation.Machines);
        Family[i] = Problem.IndexOfFamily(operation.Family);
        return operation;
    }

    // A share is rounded down to the places that every weight has, which keeps the objective's granularity true.
    private void ShareWeights()
    {
        for (var job = 0; job < JobCount; job++)
        {
            var first = FirstOperation[job];
            var last = FirstOperation[job + 1] - 1;
            if (Work.PartsAs == PartTreatment.SeparateJobs)
            {
                Weight[last] =
                    (double)Math.Round(JobAt(last).Weight * SizeOf(last) / JobAt(last).Size, 4, MidpointRounding.ToZero);
            }
            else if (first > 0 && Source[first] == Source[first - 1])
            {
                Weight[last] = 0;
                Due[last] = Never;
            }
        }
    }

    private int[] FindFirstOperations()
    {
        var first = new List<int>(Source.Length + 1);
        for (var i = 0; i < Source.Length; i++)
        {
            var isOwnJob = Work.PartsAs != PartTreatment.OneJob && i > 0 && Pending![i].Part != Pending[i - 1].Part;
            if (i == 0 || Source[i] != Source[i - 1] || isOwnJob) first.Add(i);
            JobOf[i] = first.Count - 1;
        }

        first.Add(Source.Length);
        return [.. first];
    }

    /// <summary>Finds the longest tick on which every time lies, and divides the columns by it.</summary>
    private (TimeScale Scale, long Step) ChooseTicks(IReadOnlyList<Interval>?[] stretches)
    {
        var steps = (double)Problem.Clock.Steps;
        long[][] columns = [Release, LatestStart, Deadline, MaxDuration, OwnDuration];
        var step = Divisor(0, [.. SharedTimes(stretches).Select(time => TimeScale.Whole(time, steps))]);
        foreach (var column in columns) step = Divisor(step, column);
        long[] marks = [.. Work.Marks.Append(Work.PastLateness ?? 0).Select(mark => TimeScale.Whole(mark, steps))];
        var tick = Math.Max(1, Divisor(Divisor(step, Due), marks));
        foreach (var column in columns) Divide(column, tick);
        Divide(Due, tick);
        return (new(Problem.Clock, tick), Math.Max(1, step / tick));
    }

    /// <summary>Every time that is in no column and can decide when a batch starts.</summary>
    private List<decimal?> SharedTimes(IReadOnlyList<Interval>?[] stretches)
    {
        List<decimal?> times = [Problem.Tariff?.RepeatEvery, Work.PastMakespan, .. Work.PastEnds.Values];
        foreach (var family in Problem.Families)
            times.AddRange([family.Duration, family.Setup, .. family.Needs.Select(need => need.For)]);
        foreach (var setup in Problem.Setups) times.Add(setup.Duration);
        foreach (var pin in Work.Pins) times.Add(pin.Start);
        foreach (var rate in Problem.Tariff?.Prices ?? []) times.Add(rate.From);
        foreach (var outset in Work.Outsets ?? []) times.Add(outset.From);
        foreach (var batch in Problem.Data.Resources.Count > 0 ? Work.Begun : []) times.AddRange(batch.Start, batch.End);
        foreach (var (from, to) in stretches.Distinct().SelectMany(each => each ?? [])) times.AddRange(from, to);
        foreach (var machine in Problem.Machines)
        {
            times.AddRange([machine.AvailableFrom, machine.Setup, .. machine.Needs.Select(need => need.For),
                .. machine.Durations?.Values ?? []]);
            foreach (var (from, to) in machine.Downtime) times.AddRange(from, to);
        }

        foreach (var steps in Problem.HasItems ? Problem.Jobs.Select(Problem.StepsOf).Distinct() : [])
        {
            foreach (var step in steps ?? [])
                times.AddRange([step.MinWait, step.MaxWait, .. step.MaxWaitAfter?.Values ?? [], .. step.Durations?.Values ?? []]);
        }

        for (var i = 0; i < Source.Length; i++)
            if (JobMachines[i] is not null && JobAt(i).Durations is { } own)
                times.AddRange(own.Values.Select(time => (decimal?)time));
        return times;
    }

    private Calendar[] BuildCalendars(IReadOnlyList<Interval>?[] stretches)
    {
        var calendars = new Calendar[MachineCount];
        var known = new Dictionary<(IReadOnlyList<Interval>?, long, Staffing), Calendar>();
        foreach (var (index, machine) in Problem.Machines.Index())
        {
            var first = AvailableFrom[index];
            var key = (stretches[index], first, machine.Staffed);
            if (machine.Downtime.Count == 0 && known.TryGetValue(key, out calendars[index]!)) continue;
            var working = stretches[index] is { } own ? InTicks(own) : [(0, Never)];
            calendars[index] = new(
                [.. working.Where(stretch => stretch.To >= first).Select(stretch => (Math.Max(first, stretch.From), stretch.To))],
                InTicks(machine.Downtime), machine.Staffed);
            if (machine.Downtime.Count == 0) known[key] = calendars[index];
        }

        return calendars;
    }

    private (long From, long To)[] InTicks(IReadOnlyList<Interval> intervals) =>
        [.. intervals.Select(each => (From: ToTicks(each.From), To: ToTicks(each.To))).Where(each => each.From < each.To)
            .Order()];

    private ulong[]? MachineBits(IReadOnlyList<string>? ids)
    {
        if (ids is null) return null;
        var bits = new ulong[(MachineCount + 63) / 64];
        for (var i = 0; i < ids.Count; i++)
        {
            var machine = Problem.IndexOfMachine(ids[i]);
            bits[machine >> 6] |= 1UL << machine;
        }

        return bits;
    }

    private long[]?[] TableDurations()
    {
        var tables = new long[]?[OperationCount];
        var known = new Dictionary<IReadOnlyDictionary<string, decimal>, long[]>();
        for (var i = 0; i < tables.Length; i++)
        {
            if (OperationAt(i).Durations is not { } durations || known.TryGetValue(durations, out tables[i])) continue;
            if ((known.Count + 1L) * MachineCount > Limits.TableCells)
                throw new InputException("jobs", $"Over {known.Count} steps have durations of their own, "
                    + $"on {MachineCount} machines. The limit is {Limits.TableCells} pairs. "
                    + "Give the durations to families.");
            var table = tables[i] = known[durations] = new long[MachineCount];
            foreach (var (id, duration) in durations) table[Problem.IndexOfMachine(id)] = ToTicks(duration);
        }

        return tables;
    }

    /// <summary>Where sizes are equal, a limit on the number of jobs is a capacity, which every method takes.</summary>
    private long[] Capacities(long sizeUnit)
    {
        var largest = Size.Length == 0 ? 1 : Size.Max();
        foreach (var job in Work.Divisible.Keys) largest = Math.Max(largest, TimeScale.Whole(Problem.Jobs[job].Size) / sizeUnit);
        return
        [
            .. Problem.Machines.Select(machine =>
            {
                var ofJobs = machine.MaxJobs is { } most ? largest * Math.Min(most, Math.Max(1, Size.Length)) : Never;
                return machine.Capacity == Machine.NoLimit ? ofJobs
                    : Math.Min(TimeScale.Whole(machine.Capacity) / sizeUnit, ofJobs);
            }),
        ];
    }

    private void FillPairs(int index, long sizeUnit)
    {
        var machine = Problem.Machines[index];
        var qualified = machine.Families?.ToHashSet();
        for (var f = 0; f < FamilyCount; f++)
        {
            var family = f < Problem.Families.Count ? Problem.Families[f] : null;
            var duration = family is not null && machine.Durations is { } own && own.TryGetValue(family.Id, out var time)
                ? time : family?.Duration;
            var pair = Pair(f, index);
            FamilyDuration[pair] = duration is null ? 0 : scale.ToWholeTicks(duration.Value);
            MinLoad[pair] = (TimeScale.Whole(Math.Max(machine.MinLoad, family?.MinLoad ?? 0)) + sizeUnit - 1) / sizeUnit;
            if ((qualified is not null && (family is null || !qualified.Contains(family.Id))) || !Resources.Suffice(f, index))
                continue;
            var most = TimeScale.Whole(family?.MaxLoad);
            if (family is not null && machine.MaxLoads is { } loads && loads.TryGetValue(family.Id, out var load))
                most = Math.Min(most, TimeScale.Whole(load));
            MaxLoad[pair] = Math.Min(Capacity[index], most / sizeUnit);
        }
    }

    private PlannedBatch ToPlanned(Batch pin) => Batch(
        Problem.IndexOfMachine(pin.Machine), ToTicks(pin.Start),
        [.. Problem.ItemsOf(pin).Select(item => IndexOf(item.JobIndex, item.StepIndex, item.Part))]);
}
