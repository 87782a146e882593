using Kiln.Literature.Tardiness;

namespace Kiln.Literature.Tests.Tardiness;

public class IndexTests
{
    // Sums of w ÷ p: jobs 0 and 1 give 1, jobs 2 and 3 give 2/3, and job 4 gives 2 once its slack of 20 is gone.
    private static readonly Example FiveJobs = new([2], [2, 6], new(0, 0), new(0, 0), new(1, 0, 3), new(1, 0), new(0, 22, 4));

    [Fact]
    public void The_ATC_index_uses_the_mean_duration_of_the_jobs_that_are_left()
    {
        var example = new Example([1], [2, 6], new(0, Due: 10), new(1, Due: 4, Weight: 3));
        var backlog = new Backlog(example.FamilyProblem, example.Start(2).Priorities);
        backlog.Reset([0, 1]);
        Assert.Equal(0.5 * Math.Exp(-8.0 / (2 * 4)), Math.Exp(backlog.LogIndices(0, 0, backlog.Decay(2))[0]), 12);
        Assert.Equal(0.5, Math.Exp(backlog.LogIndices(1, 0, backlog.Decay(2))[0]), 12);

        backlog.Take(1, [0]);
        Assert.Equal(0.5 * Math.Exp(-2.0 / (2 * 2)), Math.Exp(backlog.LogIndices(0, 6, backlog.Decay(2))[0]), 12);
    }

    [Theory]
    [InlineData(2, "01 23 4")] // Job 4 has 2 exp(-20 / 7.2) = 0.12, and then 2 exp(-18 / 9.33) = 0.29.
    [InlineData(100, "4 01 23")] // Now it has 2 exp(-20 / 360) = 1.89.
    public void BATC_orders_batches_by_the_sum_of_their_indices(double lookAhead, string expected)
    {
        var sequences = FiveJobs.Sequences("23 4 01");
        new Batc(FiveJobs.FamilyProblem, FiveJobs.Start(lookAhead)).Sequence(sequences, sequences.OnMachine(0));
        Assert.Equal(expected, FiveJobs.Show(sequences));
    }

    [Theory]
    [InlineData(2, "01 23 4")]
    [InlineData(100, "40 23 1")] // Job 4 leads its family, and job 1 alone (0.5) then ranks below 2/3.
    public void ATC_batching_takes_each_familys_jobs_of_highest_index(double lookAhead, string expected)
    {
        var sequences = FiveJobs.Sequences("");
        new Batc(FiveJobs.FamilyProblem, FiveJobs.Start(lookAhead)).BatchAndSequence([0, 1, 4, 2, 3], 0, sequences);
        sequences.Arrange();
        Assert.Equal(expected, FiveJobs.Show(sequences));
    }

    [Fact]
    public void Version_2_forms_its_batches_at_time_0_and_then_sequences_them()
    {
        // With k p = 2, job 2 has 4.5 exp(-2) = 0.61 at time 0, below jobs 0 and 1.
        // At time 2 it has 4.5 exp(-1) = 1.66, above them.
        var example = new Example([2], [2, 2], new(0, 0, 3), new(0, 0, 2), new(0, 6, 9), new(1, 0, 20));
        Assert.Equal("3@0 01@2 2@4", example.Solve("ga2-atc-batc", "k=1"));
        Assert.Equal("3@0 02@2 1@4", example.Solve("ga2-atc-batc", "k=1", "batching=dynamic"));
    }

    [Fact]
    public void On_one_machine_the_genetic_algorithms_ATC_stages_give_the_rules_own_plan()
    {
        var levels = new Dictionary<string, string> { ["m"] = "1", ["n"] = "130", ["b"] = "3,40" };
        foreach (var problem in FamilyDesign.Balasubramanian.Cases(levels, 1).Select(each => each.Draw(1)))
        {
            var rule = Scheduler.Solve(problem, Example.Options("atc-batc")).Schedule.Objective;
            Assert.Equal(
                rule, Scheduler.Solve(problem, Example.Options("ga2-atc-batc", 1, "batching=dynamic")).Schedule.Objective);
            Assert.Equal(rule, Scheduler.Solve(problem, Example.Options("atc-ga1a-batc", 1)).Schedule.Objective);
        }
    }

    [Fact]
    public void EDD_fills_batches_by_due_date_and_orders_them_by_their_earliest()
    {
        var example = new Example([2], [2, 3], new(0, 9), new(0, 1), new(0, 7), new(1, 30), new(1, 5));
        var edd = new Edd(example.FamilyProblem);
        var sequences = example.Sequences("");
        sequences.AddFull(edd.Jobs, 0);
        sequences.Arrange();
        edd.Sequence(sequences, sequences.OnMachine(0));
        Assert.Equal("12 43 0", example.Show(sequences));
    }

    [Fact]
    public void BATC_II_waits_for_a_job_in_its_window_that_fills_the_batch()
    {
        // Job 0 alone has 1/4 × 1/2; both have (1/4 + 1/4) × 1.
        var example = new Example([2], [4], new(0, 0), new(0, 0, Release: 1));
        Assert.Equal("01@1", example.Solve("batc-ii"));
        Assert.Equal("0@0 1@4", example.Solve("batc-ii", "window=0.2"));
    }

    [Fact]
    public void BATC_II_weighs_a_batch_by_its_fullness()
    {
        // Job 0 has 3/4 × 1/2, below the full batch's 1/2; BATC compares 3/4 with 1/2.
        var example = new Example([2], [4, 4], new(0, 0, 3), new(1, 0), new(1, 0));
        Assert.Equal("12@0 0@4", example.Solve("batc-ii"));
        Assert.Equal("0@0 12@4", example.Solve("batc"));
    }

    [Theory]
    [InlineData("k=0.1", "0@0 1@4")] // Job 1 has 1/2 exp(-1 / 0.4) = 0.04, against job 0's 1/4.
    [InlineData("k=5", "1@1 0@5")] // Now it has 1/2 exp(-1 / 20) = 0.48.
    public void BATC_II_adds_the_wait_to_the_slack(string lookAhead, string expected) =>
        Assert.Equal(expected, new Example([1], [4], new(0, 4), new(0, 4, 2, Release: 1)).Solve("batc-ii", lookAhead));

    [Theory]
    [InlineData("batc-ii", 2, "0@2 1@12")]
    [InlineData("batc-ii-insert", 2, "1@0 0@2")]
    [InlineData("batc-ii-insert", 3, "0@2 1@12")]
    public void BATC_IIi_runs_a_batch_during_the_wait_only_if_it_fits(string method, int duration, string expected) =>
        Assert.Equal(
            expected, new Example([1], [10, duration], new(0, 0, 10, Release: 2), new(1, 0, 0.1m)).Solve(method, "window=0.5"));
}
