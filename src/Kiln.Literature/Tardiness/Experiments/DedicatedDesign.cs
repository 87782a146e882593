using Kiln.Literature.Designs;

namespace Kiln.Literature.Tardiness;

/// <summary>Releases, dedication and unequal capacities: Klemmt's table 1.</summary>
internal sealed class DedicatedDesign : Design
{
    private const double MeanFullness = 0.75;
    private const double Spread = 5;

    private static readonly (int Capacity, int[] Families)[] Furnaces =
        [(3, [1, 2, 3, 4, 5, 6]), (4, [1, 3, 7, 8]), (6, [1, 4, 6, 7]), (4, [1, 4, 5, 8]), (2, [1, 3, 4])];

    public override string Name => "klemmt";

    public override string Summary => $"Releases, dedication, unequal capacities and weighted tardiness ({Papers.Klemmt}).";

    public override int Replicates => 2;

    public override IReadOnlyList<Factor> Factors { get; } =
    [
        new("machines", "m", "How many of the paper's five machines are used", "3", "4", "5") { Range = (2, 5) },
        new("jobs-per-family", "j", "The jobs of each family", "20", "30", "40") { Range = (1, Limits.Jobs / 8) },
        new("families", "f", "The families", "4", "6", "8") { Range = (1, 8) },
        new("utilisation", "u", "The planned load of the machines", "0.7", "0.8", "0.9")
        {
            Range = (0.01m, 100),
            Decimals = true,
        },
    ];

    public override Problem Draw(Case levels, ref Rng rng)
    {
        var families = FamilyDesign.DrawFamilies(levels.Whole("families"), ref rng);
        var furnaces = Furnaces[..levels.Whole("machines")];
        var each = levels.Whole("jobs-per-family");
        var duration = (double)families.Average(family => family.Duration!.Value);
        var jobs = new Job[each * families.Length];
        var makespan =
            jobs.Length * duration / (MeanFullness * levels.Number("utilisation") * furnaces.Sum(furnace => furnace.Capacity));
        for (var i = 0; i < jobs.Length; i++)
        {
            var release = rng.NextDouble() * makespan;
            jobs[i] = new()
            {
                Id = $"J{i + 1}",
                Family = families[i / each].Id,
                Release = (decimal)release,
                Due = (decimal)(release + (duration * (1 - Spread + (2 * Spread * rng.NextDouble())))),
                Weight = rng.Next(100) switch { < 75 => 0.3m, < 95 => 0.6m, _ => 1 },
            };
        }

        return new(new()
        {
            Families = families,
            Machines =
            [
                .. furnaces.Select((furnace, index) => new Machine
                {
                    Id = $"M{index + 1}",
                    Capacity = furnace.Capacity,
                    Families =
                        [.. furnace.Families.Where(number => number <= families.Length)
                            .Select(number => families[number - 1].Id)],
                }),
            ],
            Jobs = jobs,
            Objective = Objective.Of(Measure.WeightedTardiness),
        });
    }
}
