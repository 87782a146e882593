namespace Kiln.Bounds;

/// <summary>The batches of a family that last from one number of ticks to another.</summary>
internal readonly record struct BatchLevel(int Family, long Length, long Longest);

/// <summary>A knapsack that a machine runs, by its number, and which of its ranges of loads is the machine's.</summary>
internal readonly record struct BatchOption(int Knapsack, int Loads);

/// <summary>
/// The knapsacks of an instance. Machines that agree on a family's jobs and durations share them, whatever their capacities.
/// </summary>
internal sealed class KnapsackCatalog
{
    private readonly Instance x;
    private readonly PathObjective objective;
    private readonly SlotGrid grid;
    private readonly bool[] isModelled;
    private readonly int mostLengths;
    private readonly long largestSize;

    /// <param name="instance">The instance.</param>
    /// <param name="objective">What jobs cost.</param>
    /// <param name="grid">The slots.</param>
    /// <param name="isModelled">The jobs to hold.</param>
    /// <param name="machines">One machine of each kind.</param>
    /// <param name="scaleOf">The units of size for a family and a machine; null for the instance's own.</param>
    /// <param name="mostLengths">The most knapsacks of one family on one machine.</param>
    public KnapsackCatalog(
        Instance instance, PathObjective objective, SlotGrid grid, bool[] isModelled, int[] machines,
        Func<int, int, LoadScale?> scaleOf, int mostLengths)
    {
        x = instance;
        this.objective = objective;
        this.grid = grid;
        this.isModelled = isModelled;
        this.mostLengths = mostLengths;
        largestSize = Math.Min(x.Size.Max(), LoadScale.Unfit);
        Options = Array.ConvertAll(machines, _ => new List<BatchOption>());
        for (var family = 0; family < x.FamilyCount; family++)
        {
            if (!Array.Exists(x.OperationsOfFamily[family], job => isModelled[job])) continue;
            var holdsMinLoad = FillsItself(family);
            var sharing = machines.Index().Where(kind => x.Earliest.Machines(family).Contains(kind.Item)).GroupBy(kind =>
                (Scale: scaleOf(family, kind.Item), x.FamilyDuration[x.Pair(family, kind.Item)],
                    x.Has(Rules.JobMachines) ? kind.Item : -1));
            foreach (var group in sharing)
            {
                var scale = group.Key.Scale;
                LoadRange[] loads = [.. group.Select(kind => Loads(family, kind.Item, scale, holdsMinLoad))];
                LoadRange[] distinct = [.. loads.Distinct()];
                var first = All.Count;
                Create(family, group.First().Item, scale, distinct);
                foreach (var (kind, own) in group.Zip(loads))
                {
                    for (var knapsack = first; knapsack < All.Count; knapsack++)
                        Options[kind.Index].Add(new(knapsack, Array.IndexOf(distinct, own)));
                }
            }
        }
    }

    public List<BatchKnapsack> All { get; } = [];

    /// <summary>For each kind of machine, what it runs.</summary>
    public List<BatchOption>[] Options { get; }

    private LoadRange Loads(int family, int machine, LoadScale? scale, bool holdsMinLoad)
    {
        var pair = x.Pair(family, machine);
        var least = holdsMinLoad && x.MinLoad[pair] > 1 ? x.MinLoad[pair] : objective.MayEarn ? 1 : 0;
        if (scale is not null) return scale.Range(least, x.MaxLoad[pair]);
        var most = Math.Min(x.MaxLoad[pair], x.OperationsOfFamily[family].Length * largestSize);
        return new((int)Math.Min(least, most), (int)most);
    }

    /// <summary>Whether no job that is left aside could make up a minimum load.</summary>
    private bool FillsItself(int family) => !objective.CountsLateJobsAlone
        && Array.TrueForAll(x.OperationsOfFamily[family], job => isModelled[job] || x.Earliest.PinnedEnd[job] > 0);

    private void Create(int family, int machine, LoadScale? scale, LoadRange[] loads)
    {
        var most = loads.Max(range => range.Most);
        var jobs = Array.FindAll(x.OperationsOfFamily[family],
            job => isModelled[job] && x.MayRun(job, machine) && SizeOf(job) <= most);
        if (jobs.Length == 0) return;
        var durations = Array.ConvertAll(jobs, job => x.Duration(job, machine));
        Array.Sort(durations, jobs);
        var mostJobs = Math.Min(jobs.Length, jobs.Min(SizeOf) is > 0 and var smallest ? most / smallest : jobs.Length);
        var lengths = MeasureBounds.Sample([.. durations.DistinctBy(duration => duration / grid.Unit)], mostLengths);

        // A job that cannot share a batch with one of a level's own is needed only in a shorter level.
        var keepsAll = objective.MayEarn || loads.Any(range => range.Least > 0);
        var members = new List<JobGain>();
        for (int level = 0, from = 0, to = 0; level < lengths.Length; level++, from = to)
        {
            var length = lengths[level];
            while (to < jobs.Length && (level + 1 == lengths.Length || durations[to] < lengths[level + 1])) to++;
            members.Clear();
            for (var i = from; i < to; i++)
                if (Gain(jobs[i], durations[i], leads: true) is var gain && gain.From <= gain.To) members.Add(gain);
            if (members.Count == 0) continue;
            var room = keepsAll ? most : most - members.Min(member => member.Size);
            var leaders = Stretches(members);
            for (var i = 0; i < from && (room > 0 || scale is not null); i++)
            {
                if (x.MaxDuration[jobs[i]] < length || SizeOf(jobs[i]) > room) continue;
                var gain = Gain(jobs[i], length, leads: keepsAll);
                if (gain.From <= gain.To && (keepsAll || Overlaps(leaders, gain))) members.Add(gain);
            }

            All.Add(new(new(family, length, durations[to - 1]), [.. members.OrderBy(member => member.From)], loads, grid,
                objective.MayEarn));
        }

        int SizeOf(int job) => scale?.Of(x.Size[job]) ?? (int)Math.Min(x.Size[job], LoadScale.Unfit);

        JobGain Gain(int job, long length, bool leads) =>
            new(x, objective, grid, job, length, mostJobs) { Size = SizeOf(job), Leads = leads };
    }

    /// <summary>The stretches of cells in which any of these jobs may start.</summary>
    private static List<(int From, int To)> Stretches(List<JobGain> jobs)
    {
        var stretches = new List<(int From, int To)>();
        foreach (var job in jobs.OrderBy(job => job.From))
        {
            if (stretches.Count == 0 || job.From > stretches[^1].To) stretches.Add((job.From, job.To));
            else stretches[^1] = (stretches[^1].From, Math.Max(stretches[^1].To, job.To));
        }

        return stretches;
    }

    private static bool Overlaps(List<(int From, int To)> stretches, in JobGain job)
    {
        foreach (var (from, to) in stretches)
            if (to >= job.From) return from <= job.To;
        return false;
    }
}
