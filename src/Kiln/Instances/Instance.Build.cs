namespace Kiln.Instances;

internal sealed partial class Instance
{
    /// <summary>
    /// Flattens a problem, or only the jobs at the given ascending indices, which must include the pinned ones.
    /// </summary>
    /// <remarks>The marks are further times that must fall on a tick, such as the starts of an earlier plan.</remarks>
    public Instance(Problem problem, int[]? jobIndices = null, decimal[]? marks = null)
    {
        Problem = problem;
        Source = jobIndices ?? [.. Enumerable.Range(0, problem.Jobs.Count)];
        var machines = problem.Machines.ToArray();
        var n = Source.Length;
        MachineCount = machines.Length;
        FamilyCount = problem.Families.Count + 1;

        Release = new long[n];
        Due = new long[n];
        LatestStart = new long[n];
        Deadline = new long[n];
        MaxDuration = new long[n];
        OwnDuration = new long[n];
        Size = new long[n];
        Weight = new double[n];
        Family = new int[n];
        JobMachines = new ulong[n][];
        OperationsOfFamily = new int[FamilyCount][];
        ReadJobs();
        long[][] times = [Release, LatestStart, Deadline, MaxDuration, OwnDuration];
        var step = Divisor(0, SharedTimes(problem));
        foreach (var column in times) step = Divisor(step, column);
        var marked = marks is null ? [] : Array.ConvertAll(marks, mark => (long)(mark * Limits.Places));
        var tick = Math.Max(1, Divisor(Divisor(step, Due), marked));
        foreach (var column in times) Divide(column, tick);
        Divide(Due, tick);
        Tick = tick / Limits.Places;
        Step = Math.Max(1, step / tick);
        TickLength = (double)Tick;

        var sizeUnit = Math.Max(1, Divisor(0, Size));
        Divide(Size, sizeUnit);

        Capacity = Array.ConvertAll(machines, machine => Whole(machine.Capacity) / sizeUnit);
        InitialFamily = Array.ConvertAll(machines, machine => problem.IndexOfFamily(machine.InitialFamily));
        Calendar = Array.ConvertAll(machines, machine => new Calendar(machine, ToTicks));
        Power = Array.ConvertAll(machines, machine => (double)machine.Power);
        IdlePower = Array.ConvertAll(machines, machine => (double)machine.IdlePower);
        var pairs = FamilyCount * MachineCount;
        FamilyDuration = new long[pairs];
        MaxLoad = new long[pairs];
        MinLoad = new long[pairs];
        for (var machine = 0; machine < MachineCount; machine++) FillPairs(machine, tick, sizeUnit);

        var changes = problem.Setups.Any(setup => setup.Duration > 0 || setup.Cost > 0) ? FamilyCount * FamilyCount : 0;
        SetupTimes = new long[changes];
        SetupCosts = new double[changes];
        foreach (var setup in changes > 0 ? problem.Setups : [])
        {
            var at = (problem.IndexOfFamily(setup.From) * FamilyCount) + problem.IndexOfFamily(setup.To);
            SetupTimes[at] = ToTicks(setup.Duration);
            SetupCosts[at] = (double)setup.Cost;
        }

        Prices = problem.Tariff is { } tariff ? new(tariff, ToTicks, TickLength * problem.Clock.SecondsPerUnit / 3_600) : null;
        ObjectiveWeights = new double[MeasureNames.Count];
        for (var i = 0; i < ObjectiveWeights.Length; i++) ObjectiveWeights[i] = (double)problem.Objective[(Measure)i];
        Pins = problem.Pinned.Count == 0 ? [] :
        [
            .. problem.Pinned
                .Select(pin => Batch(problem.IndexOfMachine(pin.Machine), ToTicks(pin.Start), [.. pin.Jobs.Select(IndexOf)]))
                .OrderBy(pin => pin.Machine).ThenBy(pin => pin.Start),
        ];
        Rules = RuleTable.Detect(this);
    }

    /// <summary>The index of the job with this id; negative where the instance does not have it.</summary>
    public int IndexOf(string id) => Array.BinarySearch(Source, Problem.IndexOfJob(id));

    // Every number has at most four places and fifteen digits, so a double holds its multiple exactly enough to round.
    private static long Whole(decimal? value) =>
        value is { } known ? (long)Math.Round((double)known * (double)Limits.Places) : Never;

    private static long Divisor(long divisor, long[] values)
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

    private static long[] SharedTimes(Problem problem)
    {
        var times = new List<long> { Whole(problem.Tariff?.RepeatEvery) };
        foreach (var family in problem.Families) times.Add(Whole(family.Duration));
        foreach (var setup in problem.Setups) times.Add(Whole(setup.Duration));
        foreach (var pin in problem.Pinned) times.Add((long)(pin.Start * Limits.Places));
        foreach (var rate in problem.Tariff?.Prices ?? []) times.Add(Whole(rate.From));
        foreach (var machine in problem.Machines)
        {
            times.Add(Whole(machine.AvailableFrom));
            foreach (var (from, to) in machine.Availability ?? []) times.AddRange(Whole(from), Whole(to));
            foreach (var (from, to) in machine.Downtime) times.AddRange(Whole(from), Whole(to));
            foreach (var duration in machine.Durations?.Values ?? []) times.Add(Whole(duration));
        }

        return [.. times];
    }

    // One pass, as fetching a million jobs from memory costs more than reading them.
    private void ReadJobs()
    {
        var counts = new int[FamilyCount];
        for (var i = 0; i < Source.Length; i++)
        {
            var job = Problem.Jobs[Source[i]];
            Release[i] = Math.Max(0, Whole(job.Release));
            Due[i] = Whole(job.Due);
            LatestStart[i] = Whole(job.LatestStart);
            Deadline[i] = Whole(job.Deadline);
            MaxDuration[i] = Whole(job.MaxDuration);
            OwnDuration[i] = Whole(job.Duration ?? 0);
            Size[i] = Whole(job.Size);
            Weight[i] = (double)job.Weight;
            JobMachines[i] = MachineBits(job.Machines);
            counts[Family[i] = Problem.IndexOfFamily(job.Family)]++;
        }

        for (var family = 0; family < FamilyCount; family++) OperationsOfFamily[family] = new int[counts[family]];
        for (var i = Source.Length - 1; i >= 0; i--) OperationsOfFamily[Family[i]][--counts[Family[i]]] = i;
    }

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

    private void FillPairs(int index, long tick, long sizeUnit)
    {
        var machine = Problem.Machines[index];
        var qualified = machine.Families?.ToHashSet();
        for (var f = 0; f < FamilyCount; f++)
        {
            var family = f < Problem.Families.Count ? Problem.Families[f] : null;
            var duration = family is not null && machine.Durations is { } own && own.TryGetValue(family.Id, out var time)
                ? time : family?.Duration;
            var least = Whole(Math.Max(machine.MinLoad, family?.MinLoad ?? 0));
            var most = Math.Min(Whole(machine.Capacity), Whole(family?.MaxLoad));
            var pair = Pair(f, index);
            FamilyDuration[pair] = Whole(duration ?? 0) / tick;
            MinLoad[pair] = (least + sizeUnit - 1) / sizeUnit;
            MaxLoad[pair] = qualified is null || (family is not null && qualified.Contains(family.Id)) ? most / sizeUnit : 0;
        }
    }
}
