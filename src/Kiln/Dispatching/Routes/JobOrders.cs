namespace Kiln.Dispatching;

/// <summary>The orders in which <see cref="RouteInsertion"/> may take the jobs. A lower key comes first.</summary>
internal sealed class JobOrders
{
    private readonly Instance x;
    private readonly OperationLinks links;

    /// <summary>For each job, the least time that its steps and waits take.</summary>
    private readonly double[] work;

    public JobOrders(Instance instance)
    {
        x = instance;
        links = OperationLinks.Of(x);
        work = new double[x.JobCount];
        for (var operation = 0; operation < x.OperationCount; operation++)
            work[x.JobOf[operation]] += links.Shortest[operation] + links.MinWait(operation);
    }

    /// <summary>The keys that suit the objective, the most promising first.</summary>
    public IEnumerable<Func<int, double>> Keys()
    {
        var isDated = x.WeighsDueDates();
        if (isDated) yield return job => Math.Max(x.Due[Last(job)], Release(job) + work[job]);
        if (isDated || x.WeightOf(Measure.WeightedCompletion) > 0)
        {
            var scarceWork = ScarceWork();
            yield return job => scarceWork[job] / Weight(job);
            yield return job => (Release(job) + work[job]) / Weight(job);
        }

        yield return job => Release(job) - work[job];
        yield return job => Release(job);
    }

    /// <summary>
    /// The jobs by a key. Before all come those with a fixed step, then those with an urgency, then those with a hard limit.
    /// </summary>
    public List<int> By(Func<int, double> key, int[]? urgency = null) => links.AwaitedFirst(Enumerable.Range(0, x.JobCount)
        .OrderByDescending(job => links.OperationsOf(job).Any(operation => links.IsFixed[operation]))
        .ThenByDescending(job => urgency?[job] ?? 0).ThenBy(LastStart).ThenBy(key));

    private int Last(int job) => x.FirstOperation[job + 1] - 1;

    private double Release(int job) => x.Release[x.FirstOperation[job]];

    private double Weight(int job) => Math.Max(1e-9, x.Weight[Last(job)]);

    private double LastStart(int job) => Math.Min(
        links.OperationsOf(job).Min(operation => x.LatestStart[operation]),
        x.Deadline[Last(job)] == Instance.Never ? Instance.Never : x.Deadline[Last(job)] - work[job]);

    /// <summary>For each job, the machine time that it takes, in which busy machines count far more than others.</summary>
    private double[] ScarceWork()
    {
        var load = new double[x.MachineCount];
        for (var operation = 0; operation < x.OperationCount; operation++)
            foreach (var machine in links.Machines[operation]) load[machine] += Share(operation, machine);
        var scarce = new double[x.JobCount];
        for (var operation = 0; operation < x.OperationCount; operation++)
        {
            var machines = links.Machines[operation];
            foreach (var machine in machines)
                scarce[x.JobOf[operation]] += Share(operation, machine) / machines.Length * Math.Pow(load[machine], 3);
        }

        return scarce;

        double Share(int operation, int machine) => (double)x.Duration(operation, machine) * x.Size[operation]
            / x.MaxLoad[x.Pair(x.Family[operation], machine)] / links.Machines[operation].Length;
    }
}
