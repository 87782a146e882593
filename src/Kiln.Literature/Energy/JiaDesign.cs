using Kiln.Literature.Designs;

namespace Kiln.Literature.Energy;

/// <summary>Jia's table 3, with the prices of equation 28.</summary>
internal sealed class JiaDesign : Design
{
    public const string ReleaseMachines = "release-machines";
    public const string OwnMachines = "own";
    private const int Capacity = 40;

    public override string Name => "jia";

    public override string Summary =>
        "Parallel machines, sizes and releases; the makespan against the cost of electricity (Jia and others 2017).";

    public override IReadOnlyList<Factor> Factors { get; } =
    [
        new("machines", "m", "The number of machines.", "2", "4") { Range = (1, Limits.Machines) },
        new("jobs", "n", "The number of jobs.", "20", "50", "100") { Range = (1, Limits.Jobs) },
        new("sizes", "s", "Sizes are drawn from 1 to 15 (class 1) or 15 to 35 (class 2); the capacity is 40.", "1", "2"),
        new(ReleaseMachines, "r", "Releases are drawn up to the makespan bound for this many machines, such as 2.", OwnMachines)
        {
            Range = (1, Limits.Machines),
            IsReading = true,
        },
    ];

    public override int Replicates => 10;

    public override Problem Draw(Case levels, ref Rng rng)
    {
        var (least, most) = levels["sizes"] == "1" ? (1, 15) : (15, 35);
        var jobs = new Job[levels.Whole("jobs")];
        var machines = levels.Whole("machines");
        for (var i = 0; i < jobs.Length; i++)
            jobs[i] = new() { Id = $"J{i + 1}", Duration = rng.Between(8, 48), Size = rng.Between(least, most) };
        var releaseMachines = levels[ReleaseMachines] == OwnMachines ? machines : levels.Whole(ReleaseMachines);
        var bound = (int)JiaBound.Makespan(jobs, releaseMachines, Capacity);
        for (var i = 0; i < jobs.Length; i++) jobs[i] = jobs[i] with { Release = rng.Between(1, bound) };
        return new(new()
        {
            Jobs = jobs,
            Machines = [.. Enumerable.Range(1, machines).Select(Furnace)],
            Tariff = new() { Prices = [new(0, 10), new(10, 5)], RepeatEvery = 20 },
            Objective = Objective.Of(Measure.EnergyCost),
        });

        static Machine Furnace(int number) => new() { Id = $"M{number}", Capacity = Capacity, Power = 8, IdlePower = 1 };
    }
}
