namespace Kiln;

/// <summary>A validated scheduling problem. Immutable, and safe to share between threads.</summary>
public sealed class Problem
{
    private readonly Dictionary<string, int> jobs;
    private readonly Dictionary<string, int> machines;
    private readonly Dictionary<string, int> families;
    private readonly Dictionary<(string, string), Setup> setups;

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
        setups = Setups.ToDictionary(setup => (setup.From, setup.To));
        PinValidation.Require(this);
    }

    private Problem(Problem origin, ProblemData data)
    {
        Data = data;
        Objective = origin.Objective;
        jobs = origin.jobs;
        machines = origin.machines;
        families = origin.families;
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

    /// <inheritdoc cref="ProblemData.Clock"/>
    public Clock Clock => Data.Clock;

    /// <summary>The job with this id, or null.</summary>
    public Job? FindJob(string id) => jobs.TryGetValue(id, out var index) ? Jobs[index] : null;

    /// <summary>The machine with this id, or null.</summary>
    public Machine? FindMachine(string id) => machines.TryGetValue(id, out var index) ? Machines[index] : null;

    /// <summary>The family with this id, or null.</summary>
    public Family? FindFamily(string? id) => id is not null && families.TryGetValue(id, out var index) ? Families[index] : null;

    /// <summary>The setup between two families, or null where the change is free.</summary>
    public Setup? FindSetup(string? from, string? to) => from is null || to is null ? null : setups.GetValueOrDefault((from, to));

    /// <summary>How long a job takes on a machine, or null where nothing says so: it cannot run there.</summary>
    public decimal? DurationOf(Job job, Machine machine) =>
        job.Duration
        ?? (job.Family is not null && machine.Durations is { } own && own.TryGetValue(job.Family, out var duration)
            ? duration
            : FindFamily(job.Family)?.Duration);

    /// <summary>
    /// The same jobs and machines, in the same order, with later times and more pins. The caller has checked the pins.
    /// </summary>
    internal Problem WithPresent(IReadOnlyList<Job> laterJobs, IReadOnlyList<Machine> laterMachines, IReadOnlyList<Pin> pins) =>
        new(this, Data with { Jobs = laterJobs, Machines = laterMachines, Pinned = pins });

    internal int IndexOfJob(string id) => jobs.GetValueOrDefault(id, -1);

    internal int IndexOfMachine(string id) => machines.GetValueOrDefault(id, -1);

    /// <summary>Jobs without a family share the index after the last family's.</summary>
    internal int IndexOfFamily(string? id) => id is null ? Families.Count : families[id];
}
