using Kiln.Dispatching;
using Kiln.Literature.Tardiness;

namespace Kiln.Literature.Tests.Tardiness;

/// <summary>A job of a worked example. Its family is an index into the example's durations.</summary>
internal sealed record Lot(int Family, decimal Due, decimal Weight = 1, decimal Release = 0);

/// <summary>
/// A small problem in which jobs, families and machines are known by their numbers, and a tick is one time unit.
/// </summary>
internal sealed class Example
{
    public Example(int[] capacities, decimal[] durations, params Lot[] lots)
    {
        Problem = new(new()
        {
            // A family without jobs, of duration 1, keeps the tick at 1.
            Families =
                [.. durations.Append(1).Select((duration, family) => new Family { Id = $"{family}", Duration = duration })],
            Machines = [.. capacities.Select((capacity, machine) => new Machine { Id = $"{machine}", Capacity = capacity })],
            Jobs =
            [
                .. lots.Select((lot, job) => new Job
                {
                    Id = $"{job}", Family = $"{lot.Family}", Due = lot.Due, Weight = lot.Weight, Release = lot.Release,
                }),
            ],
        });
        FamilyProblem = FamilyProblemOf(Problem);
    }

    public static MethodCatalog Catalog { get; } = MethodCatalog.Core.With(LiteratureMethods.All);

    public Problem Problem { get; }

    public FamilyProblem FamilyProblem { get; }

    public static FamilyProblem FamilyProblemOf(Problem problem) => new(new(problem), new(null, null, default));

    /// <summary>Options with parameters written as <c>name=value</c>.</summary>
    public static SolveOptions Options(string method, long? iterations = null, params string[] settings) => new()
    {
        Catalog = Catalog,
        Method = method,
        Iterations = iterations,
        Threads = 1,
        Parameters = settings.Select(setting => setting.Split('=')).ToDictionary(parts => parts[0], parts => parts[1]),
    };

    /// <summary>Machines between bars, batches between spaces, and a digit for each job, as in <c>01 2|34</c>.</summary>
    public static string Show(IEnumerable<IEnumerable<int[]>> machines) =>
        string.Join('|', machines.Select(sequence => string.Join(' ', sequence.Select(jobs => string.Concat(jobs)))));

    public static string Show(VnsSchedule schedule) =>
        Show(schedule.Sequences.Select(sequence => sequence.Select(batch => batch.Jobs.ToArray())));

    public string Show(BatchSequences sequences) => Show(Enumerable.Range(0, FamilyProblem.MachineCount)
        .Select(machine => sequences.OnMachine(machine).ToArray().Select(batch => sequences.Jobs(batch).ToArray())));

    public BatchSequences Sequences(string text)
    {
        var sequences = new BatchSequences(FamilyProblem);
        foreach (var (machine, jobs) in Batches(text)) sequences.Add(jobs, machine);
        sequences.Arrange();
        return sequences;
    }

    public VnsSchedule Schedule(string text)
    {
        var schedule = new VnsSchedule(FamilyProblem);
        foreach (var (machine, jobs) in Batches(text)) schedule.Sequences[machine].Add(schedule.NewBatch(jobs));
        schedule.TimeAll();
        return schedule;
    }

    public AtcStart Start(double lookAhead)
    {
        var priorities = Priorities.Tardiness(FamilyProblem.Instance);
        return new(priorities, AtcBatc.Best(priorities, [lookAhead], FamilyProblem.Budget).Plan, lookAhead);
    }

    /// <summary>The method's batches as jobs@start.</summary>
    public string Solve(string method, params string[] settings) =>
        string.Join(' ', Scheduler.Solve(Problem, Options(method, 20, settings))
        .Schedule.Batches.Select(batch => FormattableString.Invariant($"{string.Concat(batch.Jobs)}@{batch.Start}")));

    public static Settings Settings(string method, params string[] settings) =>
        new(Catalog.Find(method), Options(method, null, settings).Parameters);

    private static IEnumerable<(int Machine, int[] Jobs)> Batches(string text) =>
        text.Split('|').SelectMany((sequence, machine) =>
        sequence.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(batch => (machine, batch.Select(digit => digit - '0').ToArray())));
}
