namespace Kiln.Tests.Solving;

/// <summary>Short ways to write small problems and plans.</summary>
internal static class Shop
{
    public static Machine Oven { get; } = new() { Id = "A", Capacity = 2 };

    public static SolveOptions Brief { get; } = new() { Method = "search", Iterations = 2_000, Threads = 1 };

    public static Job Lot(string id, string family = "hot") => new() { Id = id, Family = family };

    /// <summary>One oven for two jobs; hot takes 4 and cool takes 3.</summary>
    public static ProblemData With(params Job[] jobs) => new()
    {
        Jobs = jobs,
        Machines = [Oven],
        Families = [new() { Id = "hot", Duration = 4 }, new() { Id = "cool", Duration = 3 }],
    };

    public static Batch Run(string machine, decimal start, decimal end, params string[] jobs) =>
        new(machine, start, end, null, jobs);

    public static Schedule PlanOf(params Batch[] batches) => new() { Batches = batches };

    public static Batch BatchOf(this Schedule schedule, string job) => schedule.Batches.Single(batch => batch.Jobs.Contains(job));
}
