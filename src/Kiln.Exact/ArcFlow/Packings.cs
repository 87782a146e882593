namespace Kiln.Exact.ArcFlow;

/// <summary>One family's graph, and its jobs by duration, longest first.</summary>
internal sealed record Packing(long Capacity, PackingGraph Graph, IGrouping<long, int>[] Levels);

/// <summary>The graphs of an arc-flow model, from which its size is known before it is built.</summary>
internal sealed record Packings(Instance Instance, List<Packing> Families, double Columns)
{
    public const double MostColumns = 200_000;

    /// <summary>The most work that building the graphs may take, as capacity times sizes.</summary>
    private const double MostSteps = 5_000_000;

    /// <summary>Problems of packing alone, on identical machines.</summary>
    public static Scope Scope { get; } = new(
        Rules.SeveralMachines | Rules.SeveralFamilies | Rules.Sizes | Rules.JobDurations | Rules.MaxLoad,
        [Measure.Makespan, Measure.MachineTime]);

    /// <summary>Null unless they suit the problem, the plan shows that every job fits, and the model is small enough.</summary>
    public static Packings? For(Instance x, Plan plan)
    {
        if (plan.Missing > 0 || !Scope.Takes(x)) return null;
        var families = new List<Packing>();
        var steps = 0.0;
        var columns = 0.0;
        foreach (var (family, jobs) in x.OperationsOfFamily.Index().Where(family => family.Item.Length > 0))
        {
            var capacity = (long)Math.Min(x.MaxLoad[x.Pair(family, 0)], jobs.Sum(job => (double)x.Size[job]));
            var counts = jobs.CountBy(job => x.Size[job]).ToList();
            steps += (double)capacity * counts.Count;
            if (steps > MostSteps) return null;
            var graph = new PackingGraph((int)capacity, counts.ToDictionary(size => (int)size.Key, size => size.Value));
            families.Add(new(capacity, graph, [.. jobs.GroupBy(job => x.Duration(job, 0))
                .OrderByDescending(level => level.Key)]));
            columns += (double)families[^1].Levels.Length * (graph.Arcs.Count + x.MachineCount);
            if (columns > MostColumns) return null;
        }

        return new(x, families, columns);
    }
}
