namespace Kiln.Benchmarks;

/// <summary>
/// A heat-treatment shop: loads in kg, furnaces of four sizes that stand idle at weekends, and setups that follow from the
/// recipes' temperatures. Orders arrive about as fast as full furnaces could take them.
/// </summary>
internal static class HeatShop
{
    private const int MeanSize = 265;
    private const int WeekHours = 168;
    private const int WorkingHours = 136;
    private const int Weeks = 4;

    /// <summary>With a tariff, orders have more time, and energy counts beside their tardiness.</summary>
    public static Problem Draw(int jobs, bool hasTariff, int seed)
    {
        var rng = new Rng(seed);
        var machineCount = Math.Max(2, (int)Math.Round(2 + (jobs / 77.0)));
        var familyCount = Math.Clamp(4 + (jobs / 75), 4, 12);
        var families = Enumerable.Range(0, familyCount)
            .Select(f => new Family { Id = $"F{f}", Duration = Pick(3, 4, 5, 6, 8, 10) }).ToList();
        var temperatures = families.ConvertAll(_ => Pick(550, 650, 800, 850, 900, 950));
        var machines = Enumerable.Range(0, machineCount).Select(m => Furnace(m, Pick(600, 900, 1200, 1500), families)).ToList();
        var hours = families.Average(family => family.Duration!.Value) * jobs * MeanSize / machines.Sum(m => m.Capacity);
        var orders = new List<Job>();
        for (var j = 0; j < jobs; j++)
        {
            var release = rng.Between(0, (int)(2 * hours)) / 2m;
            orders.Add(new()
            {
                Id = $"J{j + 1}",
                Family = families[rng.Next(familyCount)].Id,
                Size = 10 * rng.Between(3, 50),
                Release = release,
                Due = release + (hasTariff ? Pick(12, 24, 24, 48) : Pick(8, 12, 12, 24)),
                Weight = Pick(1, 1, 1, 2, 5),
            });
        }

        return new(new()
        {
            Families = families,
            Machines = machines,
            Jobs = orders,
            Setups = [.. Setups(families, temperatures)],
            Objective = Objective.Parse(hasTariff ? "weightedTardiness=10,energyCost=1" : "weightedTardiness"),
            Tariff = hasTariff ? new() { RepeatEvery = 24, Prices = [new(0, 0.12m), new(6, 0.26m), new(22, 0.12m)] } : null,
        });

        int Pick(params int[] values) => values[rng.Next(values.Length)];
    }

    /// <summary>The first furnace runs every recipe, and each of the others two in three.</summary>
    private static Machine Furnace(int index, int capacity, List<Family> families) => new()
    {
        Id = $"M{index + 1}",
        Capacity = capacity,
        Power = capacity / 10m,
        IdlePower = capacity / 100m,
        Families = [.. families.Where((_, f) => index == 0 || (f + index) % 3 != 0).Select(family => family.Id)],
        Availability = [.. Enumerable.Range(0, Weeks).Select(w => new Interval(w * WeekHours, (w * WeekHours) + WorkingHours))],
    };

    /// <summary>In quarters of an hour. A furnace heats by 300 degrees an hour, and cools half as fast.</summary>
    private static IEnumerable<Setup> Setups(List<Family> families, List<int> temperatures) =>
        from before in families.Index()
        from after in families.Index()
        let rise = temperatures[after.Index] - temperatures[before.Index]
        where rise != 0
        select new Setup
        {
            From = before.Item.Id,
            To = after.Item.Id,
            Duration = Math.Round(4 * (rise > 0 ? rise / 300m : -rise / 150m)) / 4,
        };
}
