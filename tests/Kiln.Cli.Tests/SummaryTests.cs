using System.Text;

namespace Kiln.Cli.Tests;

public class SummaryTests
{
    [Fact]
    public void The_summary_gives_gap_gain_late_jobs_and_a_chart()
    {
        var problem = new Problem(new()
        {
            Machines = [new() { Id = "F1", Capacity = 2 }, new() { Id = "F2", Capacity = 2, Downtime = [new(0, 4)] }],
            Families = [new() { Id = "oxide", Duration = 4 }, new() { Id = "nitride", Duration = 3 }],
            Setups = [new() { From = "oxide", To = "nitride", Duration = 2 }],
            Jobs = [new() { Id = "L1", Family = "oxide" },
                new() { Id = "L2", Family = "nitride", Due = 6 }, new() { Id = "L3", Family = "oxide" }],
        });
        var schedule = new Schedule
        {
            Batches = [new("F1", 0, 4, "oxide", ["L1"]), new("F1", 7, 10, "nitride", ["L2"]), new("F2", 5, 9, "oxide", ["L3"])],
            Objective = 4,
            LowerBound = 3,
            Run = new("search", 1, 1, 2) { MovedJobs = 1 },
        };
        var result = new SolveResult { Schedule = schedule, Baseline = new("atc-batc", 5, 0, schedule.Measures) };
        Assert.Equal("""
            Plan        3 jobs in 3 batches on 2 machines, by search in 2.0 s
            Objective   4 (weightedTardiness)
            Status      feasible; gap 25.0 %, as no plan is below 3
            Gain        20.0 % better than the dispatching rule atc-batc (5)
            Last end    10
            Late jobs   1: L2 by 4 h
            Moved jobs  1, against the previous plan

            F1 |Aaaaaaaaaaaaaaaa....~~~~~~~~Bbbbbbbbbbbb|
            F2 |################....Aaaaaaaaaaaaaaaa....|
                0                                     10
            A oxide  B nitride  ~ setup  # not available
            (a capital starts a batch)

            """, Summary.Of(problem, result, width: 45), ignoreLineEndingDifferences: true);
    }

    [Theory]
    [InlineData("Diffusion_FE_100#1", "Diff..._FE_100#1")]
    [InlineData("abc🔥 and then 🔥12345678", "abc...12345678")]
    public void A_long_name_keeps_its_end(string name, string shown) => Assert.Equal(shown, Figures.Name(name, 16));

    [Fact]
    public void The_warm_up_goes_through_a_whole_run() => Assert.Contains("5 jobs in", WarmUp.Run());

    [Fact]
    public void Progress_is_drawn_on_a_terminal_and_wiped()
    {
        using var error = new MemoryStream();
        using var asked = new ManualResetEventSlim();
        using (new ProgressLine(new(Stream.Null, error) { IsInteractive = true }, Describe))
            Assert.True(asked.Wait(TimeSpan.FromMinutes(1)));
        Assert.Matches(@"(?s)^\r[\d.]+ s  best 12 .*\r +\r$", Encoding.UTF8.GetString(error.ToArray()));

        string Describe()
        {
            asked.Set();
            return "best 12";
        }
    }
}
