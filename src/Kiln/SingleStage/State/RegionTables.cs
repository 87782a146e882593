namespace Kiln.SingleStage;

/// <summary>
/// A region's jobs, families and machines, copied from the instance into native memory under indices of their own.
/// </summary>
internal sealed unsafe class RegionTables
{
    private readonly Instance x;
    private readonly Region region;
    private readonly Arena arena;

    /// <summary>For each of the region's families, its index in the instance.</summary>
    private readonly int[] families;
    private readonly Dictionary<int, int> localFamily;
    private readonly Dictionary<int, int> localJob;

    /// <summary>
    /// For each group of machines with the same setups: their table, and one of them by its index in the instance.
    /// </summary>
    private readonly Dictionary<int, (NativeArray<Changeover> Table, int Machine)> setups = [];

    public RegionTables(Instance instance, Region region, PreviousPlan? previous, Arena arena)
    {
        x = instance;
        this.region = region;
        this.arena = arena;
        int[] jobs = [.. region.Batches.SelectMany(batch => batch.Jobs), .. region.Unscheduled];
        SortSimilarTogether(jobs, region.Segments[0].Machine);
        var borderFamilies = region.Segments.SelectMany(segment => new[] { segment.Before.Family, segment.Successor.Family });
        families = [.. jobs.Select(job => x.Family[job]).Concat(borderFamilies).Distinct()];
        localFamily = families.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        localJob = jobs.Index().ToDictionary(entry => entry.Item, entry => entry.Index);

        Jobs = arena.Array<JobState>(JobCount);
        Families = arena.Array<FamilyState>(FamilyCount);
        for (var j = 0; j < JobCount; j++)
        {
            Jobs[j] = DescribeJob(jobs[j], j, previous);
            if (Families[Jobs[j].Family].JobCount++ == 0) Families[Jobs[j].Family].FirstJob = j;
        }

        MostJobs = Enumerable.Range(0, FamilyCount).Max(MostJobsOf);
        Machines = arena.Array<MachineSequence>(region.Segments.Length);
        for (var m = 0; m < region.Segments.Length; m++) Machines[m] = DescribeMachine(m);
    }

    public NativeArray<JobState> Jobs { get; }

    public NativeArray<FamilyState> Families { get; }

    /// <summary>They have no batches yet.</summary>
    public NativeArray<MachineSequence> Machines { get; }

    public int JobCount => localJob.Count;

    public int FamilyCount => families.Length;

    /// <summary>No batch holds more jobs.</summary>
    public int MostJobs { get; }

    private int SetupStride => x.Has(Rules.Setups) ? FamilyCount : 0;

    /// <summary>The job with this index in the instance.</summary>
    public JobState* JobOf(int source) => Jobs.At(localJob[source]);

    /// <summary>The region's index of a family of the instance.</summary>
    public int FamilyOf(int source) => localFamily[source];

    /// <summary>Sets what processing and setups cost on each machine.</summary>
    public void SetCosts(SearchCosts costs)
    {
        foreach (var (m, segment) in region.Segments.Index())
        {
            Machines[m].Power = costs.Rates.ProcessingPower(x, segment.Machine);
            Machines[m].BatchCost = costs.Rates.OfBatch(x, segment.Machine);
            Machines[m].TickCost = costs.Rates.OfTick(x, segment.Machine)
                + (costs.FlatEnergy * (x.Power[segment.Machine] - x.IdlePower[segment.Machine]));
        }

        var stride = SetupStride;
        foreach (var (table, machine) in setups.Values)
        {
            for (var from = 0; from < stride; from++)
            {
                for (var to = 0; to < stride; to++)
                {
                    table[(from * stride) + to] = new(
                        x.SetupTime(machine, families[from], families[to]),
                        costs.Rates.OfSetup(x, machine, families[from], families[to]));
                }
            }
        }
    }

    // Moves take a job's neighbours in this order as its partners.
    private void SortSimilarTogether(int[] jobs, int machine) => Array.Sort(jobs, (a, b) =>
        x.Family[a] != x.Family[b] ? x.Family[a] - x.Family[b]
        : x.Duration(a, machine) != x.Duration(b, machine) ? x.Duration(a, machine).CompareTo(x.Duration(b, machine))
        : x.Due[a] != x.Due[b] ? x.Due[a].CompareTo(x.Due[b])
        : x.Release[a] != x.Release[b] ? x.Release[a].CompareTo(x.Release[b]) : a - b);

    /// <summary>
    /// How many of the family's smallest jobs fit its largest machine, and no more than any machine's limit on jobs.
    /// </summary>
    private int MostJobsOf(int family)
    {
        var room = region.Segments.Max(segment => x.MaxLoad[x.Pair(families[family], segment.Machine)]);
        var sizes = new long[Families[family].JobCount];
        for (var i = 0; i < sizes.Length; i++) sizes[i] = (long)Jobs[Families[family].FirstJob + i].Size;
        Array.Sort(sizes);
        var most = region.Segments.Max(segment => x.LoadLimits.MaxJobs[segment.Machine]);
        return Math.Clamp(sizes.TakeWhile(size => (room -= size) >= 0).Count(), 1, most);
    }

    private JobState DescribeJob(int job, int index, PreviousPlan? previous)
    {
        var state = new JobState
        {
            Source = job,
            Index = index,
            Family = localFamily[x.Family[job]],
            Release = x.Release[job],
            Due = Math.Min(SearchState.Never, x.Due[job]),
            Weight = x.Weight[job],
            Size = x.Size[job],
            Duration = x.OwnDuration[job],
            LatestStart = x.LatestStart[job],
            Deadline = x.Deadline[job],
            MaxDuration = x.MaxDuration[job],
            IsFrozen = x.Frozen.AsSpan().BinarySearch(job) >= 0,
            Penalty = 1,
            PreviousStart = previous?.Start[job] ?? -1,
            PreviousMachine = -1,
        };
        for (var m = 0; m < region.Segments.Length; m++)
        {
            var machine = region.Segments[m].Machine;
            if (previous?.Machine[job] == machine) state.PreviousMachine = m;
            if (!x.Fits(job, machine)) continue;
            state.Machines |= 1UL << m;
            if (!x.Has(Rules.MachineDurations)) state.Duration = x.Duration(job, machine);
        }

        return state;
    }

    private MachineSequence DescribeMachine(int index)
    {
        var segment = region.Segments[index];
        var until = segment.Successor.Exists ? (long)segment.Successor.Start : Instance.Never;
        var windows = TimingStep.Windows(x.Calendar[segment.Machine], segment.Before.Free, until);
        var machine = new MachineSequence
        {
            Index = index,
            TrialFrom = -1,
            MaxLoads = ByFamily(x.MaxLoad, segment.Machine),
            MinLoads = ByFamily(x.MinLoad, segment.Machine),
            Durations = ByFamily(x.FamilyDuration, segment.Machine),
            Setups = SetupTable(segment.Machine),
            SetupStride = SetupStride,
            Windows = arena.Array<CalendarWindow>(windows.Length),
            WindowCount = windows.Length,
            FreeFrom = segment.Before.Free,
            Successor = segment.Successor with { Family = localFamily[segment.Successor.Family] },
        };
        windows.CopyTo(machine.Windows.AsSpan(windows.Length));
        return machine;
    }

    private NativeArray<double> ByFamily(long[] byPair, int machine)
    {
        var values = arena.Array<double>(FamilyCount);
        for (var f = 0; f < FamilyCount; f++) values[f] = byPair[x.Pair(families[f], machine)];
        return values;
    }

    private NativeArray<Changeover> SetupTable(int machine)
    {
        var group = x.SetupGroup(machine);
        if (!setups.ContainsKey(group))
            setups[group] = (arena.Array<Changeover>(checked(Math.Max(1, SetupStride) * FamilyCount)), machine);
        return setups[group].Table;
    }
}
