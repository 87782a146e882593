using System.Runtime.InteropServices;

namespace Kiln;

/// <summary>A validated scheduling problem. Immutable, and safe to share between threads.</summary>
public sealed partial class Problem
{
    private static readonly Objective FullLoads = Objective.Of(Measure.MachineTime);
    private readonly IdIndex jobs;
    private readonly Dictionary<string, int> machines;
    private readonly Dictionary<string, int> families;
    private readonly Dictionary<string, IReadOnlyList<Step>> routes;
    private readonly Dictionary<(string From, string To, string? Machine), Setup> setups = [];

    /// <summary>Copies the data, rounds its numbers to four places, and validates it.</summary>
    /// <exception cref="InputException">The data is inconsistent; the exception lists every error.</exception>
    public Problem(ProblemData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        Validation.RequireSize(data);
        Data = Normalisation.Apply(data);
        Objective = Data.Objective
            ?? Objective.Of(Jobs.Any(job => job.Due is not null) ? Measure.WeightedTardiness : Measure.Makespan);
        (jobs, machines, families) = Validation.Require(Data, Objective);
        routes = Data.Routes.ToDictionary(route => route.Id, route => route.Steps);
        foreach (var setup in Setups)
        {
            foreach (var machine in setup.Machines ?? (IEnumerable<string?>)[null])
                setups[(setup.From, setup.To, machine)] = setup;
        }

        HasItems = Jobs.Any(job => job is not { Route: null, Steps: null, SplitBy: null });
        PinValidation.Require(this);
    }

    private Problem(Problem origin, ProblemData data)
    {
        Data = data;
        Objective = origin.Objective;
        HasItems = origin.HasItems;
        jobs = origin.jobs;
        machines = origin.machines;
        families = origin.families;
        routes = origin.routes;
        setups = origin.setups;
    }

    /// <summary>The problem's parts. For a changed problem, write <c>new Problem(problem.Data with { ... })</c>.</summary>
    public ProblemData Data { get; }

    /// <inheritdoc cref="ProblemData.Jobs"/>
    public IReadOnlyList<Job> Jobs => Data.Jobs;

    /// <inheritdoc cref="ProblemData.Machines"/>
    public IReadOnlyList<Machine> Machines => Data.Machines;

    /// <summary>Every family that the problem names.</summary>
    public IReadOnlyList<Family> Families => Data.Families;

    /// <inheritdoc cref="ProblemData.Setups"/>
    public IReadOnlyList<Setup> Setups => Data.Setups;

    /// <inheritdoc cref="ProblemData.Tariff"/>
    public Tariff? Tariff => Data.Tariff;

    /// <inheritdoc cref="ProblemData.Pinned"/>
    public IReadOnlyList<Pin> Pinned => Data.Pinned;

    /// <summary>What to minimise: the data's objective, or the default.</summary>
    public Objective Objective { get; }

    /// <summary>What to minimise among plans of equal objective: the data's tie-break, or the machine time.</summary>
    public Objective TieBreak => Data.TieBreak ?? FullLoads;

    /// <inheritdoc cref="ProblemData.Started"/>
    public IReadOnlyList<StartedBatch>? Started => Data.Started;

    /// <inheritdoc cref="ProblemData.Clock"/>
    public Clock Clock => Data.Clock;

    /// <summary>The job with this id, or null.</summary>
    public Job? FindJob(string id) => jobs[id] is >= 0 and var index ? Jobs[index] : null;

    /// <summary>The machine with this id, or null.</summary>
    public Machine? FindMachine(string id) => machines.TryGetValue(id, out var index) ? Machines[index] : null;

    /// <summary>The family with this id, or null.</summary>
    public Family? FindFamily(string? id) => id is not null && families.TryGetValue(id, out var index) ? Families[index] : null;

    /// <summary>Whether a job has steps or may be divided, so that every batch of a schedule has items.</summary>
    internal bool HasItems { get; }

    /// <summary>The problem with looser versions of its machines, in the same order. It is not validated again.</summary>
    internal Problem WithMachines(IReadOnlyList<Machine> looser) => new(this, Data with { Machines = looser });

    internal int IndexOfJob(string id) => jobs[id];

    /// <summary>The same for all the jobs of some batches, in their order. It is several times quicker for many.</summary>
    internal int[] IndicesOfJobs(IReadOnlyList<Batch> batches, int from, int until)
    {
        var ids = new List<string>();
        for (var index = from; index < until; index++) ids.AddRange(batches[index].Jobs);
        return jobs.PositionsOf(CollectionsMarshal.AsSpan(ids));
    }

    internal string IdOfJob(int index) => jobs.IdAt(index);

    internal int IndexOfMachine(string id) => machines.GetValueOrDefault(id, -1);

    /// <summary>Jobs without a family share the index after the last family's, as does one that has left the problem.</summary>
    internal int IndexOfFamily(string? id) => id is null ? Families.Count : families.GetValueOrDefault(id, Families.Count);
}
