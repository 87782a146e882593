namespace Kiln.Benchmarks;

/// <summary>
/// A busy furnace area of any size: lots arrive over half the time that the work takes, and are due soon after.
/// </summary>
internal static class Fab
{
    private const int Capacity = 6;

    public static Problem Draw(int jobs, int families, int machines, int seed = 1)
    {
        var rng = new Rng(seed);
        int[] lengths = [2, 4, 10, 16, 20];
        var recipes = Enumerable.Range(0, families).Select(f =>
            new Family { Id = $"R{f}", Duration = lengths[f % lengths.Length] }).ToList();
        var half = (int)(recipes.Average(recipe => recipe.Duration!.Value) * jobs / (2 * machines * Capacity));
        var lots = new List<Job>();
        for (var j = 0; j < jobs; j++)
        {
            var release = rng.Between(0, half);
            lots.Add(new()
            {
                Id = $"L{j}",
                Family = recipes[rng.Next(families)].Id,
                Release = release,
                Due = release + rng.Between(0, half),
                Weight = rng.Between(1, 100) / 100m,
            });
        }

        return new(new()
        {
            Families = recipes,
            Machines = [.. Enumerable.Range(0, machines).Select(m => new Machine { Id = $"F{m}", Capacity = Capacity })],
            Jobs = lots,
        });
    }
}
