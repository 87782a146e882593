using Kiln.Literature.Designs;

namespace Kiln.Literature.Tardiness;

/// <summary>
/// Identical machines and incompatible families: Balasubramanian's table 4, which Mönch and Almeder extend to six machines.
/// </summary>
internal sealed class FamilyDesign(string name, string source, string[] machines, int replicates) : Design
{
    private static readonly int[] TenthsOfDurations = [2, 2, 4, 4, 10, 10, 10, 16, 16, 20];

    public static FamilyDesign Balasubramanian { get; } = new("balasubramanian", Papers.Balasubramanian, ["3", "4", "5"], 10);

    public static FamilyDesign MoenchAlmeder { get; } = new("moench-almeder", Papers.MoenchAlmeder, ["3", "4", "5", "6"], 5);

    public override string Name => name;

    public override string Summary => $"Identical machines, families and weighted tardiness ({source}).";

    public override int Replicates => replicates;

    public override IReadOnlyList<Factor> Factors { get; } =
    [
        new("machines", "m", "The machines", machines) { Range = (1, 1_000) },
        new("jobs", "n", "All jobs, shared evenly among the families", "180", "240", "300") { Range = (1, Limits.Jobs) },
        new("families", "f", "The families", "3") { Range = (1, 1_000) },
        new("batch", "b", "B: the jobs in a full batch", "4", "8") { Range = (1, 10_000) },
        new("range", "r", "R: the spread of the due dates, over their mean", "0.5", "2.5") { Range = (0, 100), Decimals = true },
        new("tardy", "t", "T: roughly the share of late jobs", "0.3", "0.6") { Range = (0, 1), Decimals = true },
    ];

    /// <summary>Families whose durations are 2, 4, 10, 16 or 20, with chances of 20, 20, 30, 20 and 10 %.</summary>
    public static Family[] DrawFamilies(int count, ref Rng rng)
    {
        var families = new Family[count];
        for (var i = 0; i < count; i++) families[i] = new() { Id = $"F{i + 1}", Duration = TenthsOfDurations[rng.Next(10)] };
        return families;
    }

    public override Problem Draw(Case levels, ref Rng rng)
    {
        var machineCount = levels.Whole("machines");
        var batch = levels.Whole("batch");
        var families = DrawFamilies(levels.Whole("families"), ref rng);
        var jobs = new Job[levels.Whole("jobs")];
        var makespan = jobs.Length * (double)families.Average(family => family.Duration!.Value) / (machineCount * batch);
        var mean = makespan * (1 - levels.Number("tardy"));
        var range = levels.Number("range");
        for (var i = 0; i < jobs.Length; i++)
        {
            jobs[i] = new()
            {
                Id = $"J{i + 1}",
                Family = families[(long)i * families.Length / jobs.Length].Id,
                Weight = (decimal)rng.NextDouble(),
                Due = (decimal)(mean * (1 + (range * (rng.NextDouble() - 0.5)))),
            };
        }

        return new(new()
        {
            Families = families,
            Machines =
                [.. Enumerable.Range(1, machineCount).Select(number => new Machine { Id = $"M{number}", Capacity = batch })],
            Jobs = jobs,
            Objective = Objective.Of(Measure.WeightedTardiness),
        });
    }
}
