using Kiln.Literature.Designs;

namespace Kiln.Literature.Makespan;

/// <summary>Li and Wang's table 1.</summary>
internal sealed class LiWangDesign : Design
{
    public override string Name => "li-wang";

    public override string Summary => "One machine of capacity 10, jobs with sizes, the makespan (Li and Wang 2018).";

    public override IReadOnlyList<Factor> Factors { get; } =
    [
        new("jobs", "n", "The number of jobs.", "10", "20", "50", "100") { Range = (1, Limits.Jobs) },
        new("duration", "p", "Durations are drawn from 1 to this.", "10", "20") { Range = (1, 100_000) },
        new("sizes", "s", "Sizes are drawn from 1 to 10 (class 1), 2 to 4 (class 2) or 4 to 8 (class 3).", "1", "2", "3"),
    ];

    public override int Replicates => 100;

    /// <summary>The value of the ants' parameter <c>sizes</c> for a level of the factor of that name.</summary>
    public static string SizeClass(string level) => level switch { "1" => "mixed", "2" => "small", _ => "large" };

    public override Problem Draw(Case levels, ref Rng rng)
    {
        var (least, most) = levels["sizes"] switch { "1" => (1, 10), "2" => (2, 4), _ => (4, 8) };
        var jobs = new Job[levels.Whole("jobs")];
        var longest = levels.Whole("duration");
        for (var i = 0; i < jobs.Length; i++)
            jobs[i] = new() { Id = $"J{i + 1}", Duration = rng.Between(1, longest), Size = rng.Between(least, most) };
        return new(
            new() { Jobs = jobs, Machines = [new() { Id = "M1", Capacity = 10 }], Objective = Objective.Of(Measure.Makespan) });
    }
}
