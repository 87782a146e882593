namespace Kiln.Bounds;

/// <summary>
/// The knapsacks of an instance. Machines that agree on a family's jobs and durations share them, whatever their capacities.
/// </summary>
internal sealed class KnapsackCatalog(Instance x, bool[] isModelled, Dictionary<(int Family, long Capacity), LoadScale> scales)
{
    private const int MostLengths = 12;
    private readonly Dictionary<(int Family, long Duration, LoadScale? Scale, int Machine), BatchKnapsack[]> known = [];

    public List<BatchKnapsack> All { get; } = [];

    /// <summary>The knapsacks that a machine runs, each with the machine's loads in the knapsack's units.</summary>
    public List<(BatchKnapsack Knapsack, LoadRange Loads)> Of(int machine)
    {
        var options = new List<(BatchKnapsack, LoadRange)>();
        for (var family = 0; family < x.FamilyCount; family++)
        {
            var pair = x.Pair(family, machine);
            if (x.OperationsOfFamily[family].Length == 0 || x.MaxLoad[pair] < Math.Max(1, x.MinLoad[pair])) continue;

            var scale = x.Has(Rules.Sizes) && x.MaxLoad[pair] > LoadScale.MostUnits ? Scale(family, x.MaxLoad[pair]) : null;
            var most = (int)Math.Min(x.MaxLoad[pair], x.Has(Rules.Sizes) ? LoadScale.MostUnits
                : x.OperationsOfFamily[family].Length);
            var least = x.MinLoad[pair] > 1 && FillsItself(family) ? x.MinLoad[pair] : 0;
            var loads = scale?.Range(least) ?? new((int)Math.Min(least, most), most);
            var key = (family, x.FamilyDuration[pair], scale, x.Has(Rules.JobMachines) ? machine : -1);
            if (!known.TryGetValue(key, out var knapsacks)) All.AddRange(known[key] = knapsacks = Create(family, machine, scale));
            foreach (var knapsack in knapsacks)
            {
                if (!knapsack.Loads.Contains(loads)) knapsack.Loads.Add(loads);
                options.Add((knapsack, loads));
            }
        }

        return options;
    }

    /// <summary>Whether no job that is left aside could make up a minimum load.</summary>
    private bool FillsItself(int family) =>
        Array.TrueForAll(x.OperationsOfFamily[family], job => isModelled[job] || x.Earliest.PinnedEnd[job] > 0);

    private LoadScale Scale(int family, long capacity) => scales.TryGetValue((family, capacity), out var scale)
        ? scale
        : scales[(family, capacity)] =
        LoadScale.Best(Array.ConvertAll(x.OperationsOfFamily[family], job => x.Size[job]), capacity);

    private BatchKnapsack[] Create(int family, int machine, LoadScale? scale)
    {
        var jobs = Array.FindAll(x.OperationsOfFamily[family], job => isModelled[job] && x.Duration(job, machine) > 0
            && (x.JobMachines[job] is not { } bits || (bits[machine >> 6] & (1UL << machine)) != 0));
        var lengths = MeasureBounds.Sample(Array.ConvertAll(jobs, job => x.Duration(job, machine)), MostLengths);
        var knapsacks = new BatchKnapsack[lengths.Length];
        for (var level = 0; level < lengths.Length; level++)
        {
            // It stands for every batch from its own length up to the next.
            var length = lengths[level];
            var next = level + 1 < lengths.Length ? lengths[level + 1] : Instance.Never;
            var members = Array.FindAll(jobs, job => x.Duration(job, machine) < next && x.MaxDuration[job] >= length);
            var sizes = Array.ConvertAll(members, job => scale?.Of(x.Size[job]) ?? (int)Math.Min(x.Size[job], 1 << 20));
            knapsacks[level] = new(family, length, members, sizes, Array.ConvertAll(members, job => x.Duration(job, machine)));
        }

        return knapsacks;
    }
}
