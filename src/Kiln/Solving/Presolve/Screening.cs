namespace Kiln.Solving;

/// <summary>Finds the jobs that no plan can place, so that methods never see them.</summary>
internal sealed class Screening
{
    // Past this many jobs in a family, comparing them in pairs costs more than it is likely to find.
    private const int MostCompared = 400;
    private const int MostRounds = 20;

    // Each of these only takes choices away. Under splitting, it excludes only what no division could place.
    private const Rules Honours = Rules.Basic | BatchContents.FurtherRules | Placement.FurtherRules | Rules.PastMaxima
        | Rules.Splitting | Rules.Parts | Rules.Steps | Rules.WaitLimits | Rules.After | Rules.Resources
        | Rules.OperationDurations;

    private readonly Instance x;
    private readonly EarliestStarts earliest;
    private readonly decimal? now;
    private readonly bool[] excluded;

    /// <summary>
    /// For each excluded job of the problem, the operation that fits nowhere, or one of a job that it waits for.
    /// </summary>
    private readonly Dictionary<int, int> causes = [];
    private readonly Dictionary<int, (int Machine, bool InPairs)> underloaded = [];
    private readonly Dictionary<int, string> familyReasons = [];

    /// <summary>Screens an instance that has all the work that is left.</summary>
    public Screening(Instance instance, decimal? now)
    {
        x = instance;
        earliest = instance.Earliest;
        this.now = now;
        excluded = new bool[instance.OperationCount];
        if (x.Has(~Honours)) return;
        for (var job = 0; job < x.OperationCount; job++)
            excluded[job] = earliest.PinnedEnd[job] == 0 && !HasMachine(job) && !MayFitDivided(job);
        for (var family = 0; family < x.FamilyCount && x.Has(Rules.MinLoad) && !x.Has(Rules.Splitting); family++)
            ScreenLoads(family);
        if (!excluded.Contains(true)) return;
        ExcludeJobs();
        var operations = x.Pending ?? OperationList.Of(x.Problem);
        Kept = x.Work with
        {
            Operations = [.. operations.Where(operation => !causes.ContainsKey(operation.Job))],
            Divisible = x.Work.Divisible.Where(entry => !causes.ContainsKey(entry.Key)).ToDictionary(),
            PastEnds = x.Work.PastEnds.Where(entry => !causes.ContainsKey(entry.Key)).ToDictionary(),
        };
    }

    /// <summary>The work of the jobs that may have a place; null where that is all of them.</summary>
    public RemainingWork? Kept { get; }

    public int ExcludedJobs => causes.Count;

    /// <summary>Why the problem's job fits nowhere, or null where it may fit.</summary>
    public string? Reason(int job)
    {
        if (!causes.TryGetValue(job, out var operation)) return null;
        if (x.Source[operation] != job) return UnscheduledReasons.Awaits(x.JobAt(operation));
        return UnscheduledReasons.Naming(x, operation, ReasonOf(operation));
    }

    /// <summary>A job is placed whole or not at all, and so are those that come after it. One with a pin must stay.</summary>
    private void ExcludeJobs()
    {
        var later = x.Precedences.After.Index().SelectMany(entry => entry.Item, (entry, earlier) => (earlier, entry.Index))
            .ToLookup(pair => x.JobOf[pair.earlier], pair => x.JobOf[pair.Index]);
        var open = new Queue<(int Job, int Cause)>();
        for (var operation = 0; operation < excluded.Length; operation++)
            if (excluded[operation]) open.Enqueue((x.JobOf[operation], operation));
        while (open.TryDequeue(out var next))
        {
            var own = x.FirstOperation[next.Job]..x.FirstOperation[next.Job + 1];
            if (earliest.PinnedEnd.AsSpan(own).ContainsAnyExcept(0))
            {
                if (x.JobOf[next.Cause] == next.Job) continue;
                throw new InputException("pinned",
                    $"Job {Wording.Quote(x.JobAt(own.Start.Value).Id)} is pinned, but comes after job "
                    + $"{Wording.Quote(x.JobAt(next.Cause).Id)}, which no plan can place. Remove the pin or the link.");
            }

            if (!causes.TryAdd(x.Source[own.Start], next.Cause)) continue;
            foreach (var job in later[next.Job]) open.Enqueue((job, own.Start.Value));
        }
    }

    private string ReasonOf(int job)
    {
        if (!underloaded.TryGetValue(job, out var cause)) return ExclusionReasons.Describe(x, job, now);
        var key = x.Pair(x.Family[job], cause.Machine);
        var family = ExclusionReasons.FamilyOf(x, job);
        var needed = Wording.Number(ExclusionReasons.MinLoad(x, x.Family[job], cause.Machine));
        if (cause.InPairs)
        {
            return $"Too few jobs of {family} can share its batch, given their sizes, durations and time limits: "
                + $"a batch needs a load of {needed}. Lower the minLoad, or relax those limits.";
        }

        lock (familyReasons)
        {
            if (familyReasons.TryGetValue(key, out var known)) return known;
            var load = x.OperationsOfFamily[x.Family[job]].Where(other => CanRun(other, cause.Machine))
                .Sum(x.SizeOf);
            var place = x.Problem.Machines[cause.Machine].Id;
            return familyReasons[key] =
                $"Only a load of {Wording.Number(load)} of {family} waits for {Wording.Quote(place)}; a batch needs {needed}. "
                + "Wait for more jobs, or lower the minLoad.";
        }
    }

    private bool CanRun(int job, int machine) => earliest.PinnedEnd[job] == 0 && earliest.Start(job, machine) < Instance.Never;

    private bool HasMachine(int job)
    {
        foreach (var machine in earliest.Machines(x.Family[job]))
            if (earliest.Start(job, machine) < Instance.Never) return true;
        return false;
    }

    /// <summary>Whether the smallest part that the operation's job could have would fit somewhere.</summary>
    private bool MayFitDivided(int operation)
    {
        if (!x.Work.Divisible.TryGetValue(x.Source[operation], out var kept) || kept.Contains(x.Pending![operation].Part))
            return false;
        var unit = (long)(x.JobAt(operation).SplitBy!.Value / x.SizeUnit);
        return Array.Exists(earliest.Machines(x.Family[operation]), machine =>
        {
            var contents = new BatchContents(x, machine, x.Family[operation]);
            return contents.TryAddPart(operation, unit)
                && Placement.IsInTime(x, contents,
                earliest.Calendar[machine].EarliestStart(0, 0, contents.Release, contents.Length));
        });
    }

    private void ScreenLoads(int family)
    {
        var jobs = Array.FindAll(x.OperationsOfFamily[family], job => !excluded[job] && earliest.PinnedEnd[job] == 0);
        if (jobs.Length == 0) return;
        var machines = earliest.Machines(family);
        var supplied = Array.FindAll(machines, machine => IsSupplied(jobs, machine));
        foreach (var job in jobs)
            if (!Array.Exists(supplied, machine => CanRun(job, machine))) Exclude(job, machines, inPairs: false);
        if (jobs.Length > MostCompared
            || !x.Has(Rules.Sizes | Rules.MaxDuration | Rules.LatestStart | Rules.Deadline | BatchContents.FurtherRules)) return;

        // A job that goes may have been the partner that another needed.
        for (var (round, changed) = (0, true); changed && round < MostRounds; round++)
        {
            changed = false;
            foreach (var job in jobs)
            {
                if (excluded[job] || Array.Exists(supplied, machine => HasPartners(job, jobs, machine))) continue;
                Exclude(job, supplied, inPairs: true);
                changed = true;
            }
        }
    }

    private void Exclude(int job, int[] machines, bool inPairs)
    {
        excluded[job] = true;
        var open = machines.Where(machine => CanRun(job, machine));
        underloaded[job] = (open.MinBy(machine => x.MinLoad[x.Pair(x.Family[job], machine)]), inPairs);
    }

    private bool IsSupplied(int[] jobs, int machine)
    {
        var wanting = x.MinLoad[x.Pair(x.Family[jobs[0]], machine)];
        for (var i = 0; i < jobs.Length && wanting > 0; i++)
            if (CanRun(jobs[i], machine)) wanting -= x.Size[jobs[i]];
        return wanting <= 0;
    }

    private bool HasPartners(int job, int[] jobs, int machine)
    {
        var pair = x.Pair(x.Family[job], machine);
        var own = earliest.Start(job, machine);
        if (own == Instance.Never) return false;
        var alone = BatchContents.Of(x, machine, [job])!.Value;
        var wanting = x.MinLoad[pair] - x.Size[job];
        for (var i = 0; i < jobs.Length && wanting > 0; i++)
        {
            var other = jobs[i];
            var both = alone;
            if (other == job || excluded[other] || !both.TryAdd(other)) continue;
            if (Math.Max(own, earliest.Start(other, machine)) <= both.LastStart) wanting -= x.Size[other];
        }

        return wanting <= 0;
    }
}
