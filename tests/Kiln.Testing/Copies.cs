namespace Kiln.Testing;

/// <summary>
/// A problem that is too large for Kiln to enumerate, but whose optimum is known: copies of a tiny one, each on its own machines.
/// </summary>
internal static class Copies
{
    private const int Count = 6;
    private const int JobsEach = 4;

    /// <summary>The measures that add up over the copies.</summary>
    private static readonly Measure[] Sums =
    [
        Measure.WeightedTardiness, Measure.WeightedCompletion, Measure.LateJobs, Measure.MachineTime, Measure.SetupTime,
        Measure.SetupCost,
    ];

    /// <summary>The problem, with the unscheduled jobs and the objective of its best plan.</summary>
    public static (Problem Problem, int Unscheduled, decimal Objective) Draw(int seed)
    {
        var one = RandomProblems.Draw(seed, JobsEach, Rules.Basic, Sums);
        var best = Enumeration.Optimum(one);
        var copies = Enumerable.Range(0, Count).ToArray();
        var all = new Problem(one.Data with
        {
            Machines = [.. copies.SelectMany(copy => one.Machines.Select(machine => machine with { Id = Id(machine.Id, copy) }))],
            Jobs =
            [
                .. copies.SelectMany(copy => one.Jobs.Select(job => job with
                {
                    Id = Id(job.Id, copy),
                    Machines = [.. (job.Machines ?? one.Machines.Select(machine => machine.Id)).Select(id => Id(id, copy))],
                })),
            ],
            Pinned =
            [
                .. copies.SelectMany(copy => one.Pinned.Select(pin =>
                    pin with { Machine = Id(pin.Machine, copy), Jobs = [.. pin.Jobs.Select(id => Id(id, copy))] })),
            ],
        });
        return (all, Count * best.Unscheduled.Count, Count * best.Objective);
    }

    private static string Id(string id, int copy) => $"{id}.{copy}";
}
