using Kiln.Exact.Papers;

namespace Kiln.Exact.Tests.Numbers;

public class WholeSecondsTests
{
    /// <summary>Times are thirds of an hour, which no decimal holds, and only <c>maxJobs</c> limits a batch.</summary>
    [Theory]
    [InlineData("cp-sat", Measure.WeightedTardiness)]
    [InlineData("cp-sat", Measure.MaxLateness)]
    [InlineData("exact", Measure.WeightedTardiness)]
    [InlineData("exact", Measure.Makespan)]
    [InlineData("mip", Measure.WeightedTardiness)]
    [InlineData("mip", Measure.Makespan)]
    public void It_agrees_with_the_exhaustive_search(string method, Measure measure)
    {
        foreach (var seed in Runs.Seeds(8))
        {
            var rules = measure == Measure.Makespan ? Rules.JobDurations : PaperModels.MoenchAlmeder.Honours | Rules.Releases;
            var data = RandomProblems.Draw(seed, 5, rules, [measure]).Data;
            var problem = new Problem(data with
            {
                Clock = new() { Unit = TimeUnit.Hour, IsInWholeSeconds = true },
                Machines = [.. data.Machines.Select(machine => machine with { Capacity = Machine.NoLimit, MaxJobs = 2 })],
                Families = [.. data.Families.Select(family => family with { Duration = Third(family.Duration) })],
                Jobs = [.. data.Jobs.Select(job =>
                    job with { Duration = Third(job.Duration), Release = Third(job.Release) ?? 0, Due = Third(job.Due) })],
            });
            var optimum = Runs.Solve(problem, "search");
            Assert.Equal((seed, ScheduleStatus.Optimal), (seed, optimum.Status));
            Runs.AssertOptimal(optimum, Runs.Solve(problem, method), seed);
        }
    }

    private static decimal? Third(decimal? time) => time is { } known ? Math.Round(known / 3, 4) : null;
}
