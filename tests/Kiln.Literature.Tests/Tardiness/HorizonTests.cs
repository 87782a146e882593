namespace Kiln.Literature.Tests.Tardiness;

public class HorizonTests
{
    [Theory]
    [InlineData("forecast=2", "01@2")]
    [InlineData("forecast=1.9", "0@0 1@10")]
    public void A_machine_waits_only_for_a_job_that_it_can_see(string forecast, string expected) =>
        Assert.Equal(expected, new Example([2], [10], new(0, 12), new(0, 12, Release: 2)).Solve("horizon", forecast));

    [Fact]
    public void What_starts_before_a_job_comes_into_view_does_not_depend_on_that_job()
    {
        var problem = Research.FindDesign("klemmt").Cases(new Dictionary<string, string> { ["j"] = "8" })[0].Draw(1);
        var cut = problem.Jobs.Select(job => job.Release).Order().ElementAt(20);
        var changed = new Problem(problem.Data with
        {
            Jobs = [.. problem.Jobs.Select(job => job.Release >= cut ? job with { Weight = 50, Due = 0 } : job)],
        });
        Assert.NotEmpty(Early(problem));
        Assert.Equal(Early(problem), Early(changed));

        string[] Early(Problem each) =>
        [
            .. Scheduler.Solve(each, Example.Options("horizon", 10, "forecast=5")).Schedule.Batches
                .Where(batch => batch.Start < cut - 5).Select(batch => batch.ToString()),
        ];
    }

    [Fact]
    public void Parameters_reach_the_inner_method()
    {
        var example = new Example([1], [4], new(0, 4), new(0, 4, 2, Release: 1));
        Assert.Equal("0@0 1@4", example.Solve("horizon", "method=batc-ii", "k=0.1"));
        Assert.Equal("1@1 0@5", example.Solve("horizon", "method=batc-ii", "k=5"));
    }

    [Theory]
    [InlineData("method=acs", "acs cannot honour release times")]
    [InlineData("method=horizon", "will not do")]
    [InlineData("forecast=-1", "will not do")]
    public void A_bad_setting_is_refused_by_name(string setting, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => new Example([1], [4], new Lot(0, 4, Release: 1)).Solve("horizon", setting))
            .Message);

    [Fact]
    public void Every_rule_that_it_lists_holds_across_the_steps()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var problem = RandomProblems.Draw(seed, jobs: 9, allowed: Example.Catalog.Find("horizon").Honours);
            var schedule = Scheduler.Solve(problem, Example.Options("horizon", 1, "method=atc-batc")).Schedule;
            Assert.True(Checker.Check(problem, schedule).IsValid);
        }
    }
}
