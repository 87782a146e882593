using Kiln.Literature.Tardiness;

namespace Kiln.Literature.Tests.Tardiness;

public class AntTests
{
    private static readonly Example TwoJobs = new([1], [1], new(0, 0, Weight: 2), new(0, 0));

    [Theory]
    [InlineData(1, "1 0")] // 3 × 1 against 1 × 2.
    [InlineData(2, "0 1")] // 3 × 1 against 1 × 4.
    public void A_job_ranks_by_pheromone_times_a_power_of_its_index(double beta, string expected)
    {
        var trails = new Trails(2, 1);
        trails.Reinforce([1, 0], tardiness: 1.0 / 3, rho: 1);
        Assert.Equal(expected, Build(TwoJobs, trails, new(1, beta, 0, true)).First());
    }

    [Fact]
    public void A_batch_ranks_by_pheromone_summed_up_to_each_jobs_own_position()
    {
        // (1 × 1 + 2 × 1) ÷ 2 = 1.5 beats (1 × 1.5 + 2 × 0.6) ÷ 2 = 1.35, though the second batch has the higher sum of indices.
        var example = new Example([2], [1, 1], new(0, 0), new(0, 0), new(1, 0, 1.5m), new(1, 0, 0.6m));
        Assert.Equal("01 23", Build(example, new(4, 1), new(1, 1, 0, true)).First());
    }

    [Fact]
    public void Pheromone_on_an_earlier_position_still_counts_later()
    {
        // At the second position job 2 has (4 + 1) × 1 and job 1 has (1 + 1) × 2.
        var example = new Example([1], [1], new(0, 0, 9), new(0, 0, 2), new(0, 0));
        var trails = new Trails(3, 1);
        trails.Reinforce([2], tardiness: 0.25, rho: 1);
        Assert.Equal("0 2 1", Build(example, trails, new(1, 1, 0, true)).First());
    }

    [Theory]
    [InlineData(true, "10 2", 0.3)]
    [InlineData(true, "20 1", 0.1)]
    [InlineData(false, "12 0", 0.3)]
    [InlineData(false, "21 0", 0.1)]
    public void An_exploring_ant_draws_only_a_batchs_first_job(bool fillsWithBest, string schedule, double chance)
    {
        var example = new Example([2], [1], new(0, 0, 6), new(0, 0, 3), new(0, 0));
        var built = Build(example, new(3, 1), new(0, 1, 0, fillsWithBest)).Take(4_000);
        Assert.Equal(chance, built.Count(each => each == schedule) / 4_000.0, 0.025);
    }

    [Fact]
    public void The_local_update_moves_an_ants_own_choices_back_to_the_initial_level()
    {
        var trails = new Trails(2, 1);
        trails.Reinforce([0, 1], tardiness: 0.2, rho: 1);
        trails.Reinforce([1, 0], tardiness: 0.5, rho: 1);
        Assert.Equal("0 1", Build(TwoJobs, trails, new(1, 1, Theta: 0.1, true)).First());
        AssertLevels([4.6, 2, 2, 4.6], trails);
    }

    // From 1 and with ρ = 1/2: first the order 0 1 with tardiness 1/5 adds 2.5 to a half, then 1 0 with tardiness 1/2 adds 1.
    [Theory]
    [InlineData("acs", nameof(TrailUpdate.GlobalBest), 4, 1)]
    [InlineData("acs-iteration-best", nameof(TrailUpdate.IterationBest), 3, 1.5)]
    [InlineData("acs-mixed", nameof(TrailUpdate.Mixed), 4.5, 1.5)]
    public void The_global_update_rewards_the_chosen_sequences(string method, string update, double first, double second)
    {
        var colony = new Colony(
            TwoJobs.FamilyProblem, TwoJobs.Start(1), Example.Settings(method, "tau0=1", "rho=0.5"),
            Enum.Parse<TrailUpdate>(update), 1);
        colony.UpdateGlobally([0, 1], 0.2);
        colony.UpdateGlobally([1, 0], 0.5);
        AssertLevels([first, second, second, first], colony.Trails);
    }

    [Fact]
    public void The_limits_of_MMAS_follow_the_papers_formulas()
    {
        // τmax = 1 ÷ (0.5 × 4). The fourth root of 81/256 is 3/4, so τmin = 2 × τmax × 1/4 ÷ ((4 - 2) × 3/4).
        var (least, most) = Trails.Limits(tardiness: 4, rho: 0.5, pBest: 81.0 / 256, jobs: 4, batchSize: 1);
        Assert.Equal(0.5, most, 12);
        Assert.Equal(1.0 / 6, least, 12);
        Assert.Equal((0.5, 0.5), Trails.Limits(4, 0.5, pBest: 0.0001, 4, 1));
        Assert.Equal((0.5, 0.5), Trails.Limits(4, 0.5, 0.5, jobs: 4, batchSize: 4));
    }

    [Fact]
    public void MMAS_evaporates_every_trail_within_its_limits_and_smooths_when_it_stagnates()
    {
        var example = new Example([1], [1], new(0, 0), new(0, 0), new(0, 0), new(0, 0));
        var settings = Example.Settings("mmas", "rho=0.5", "p-best=0.31640625", "stagnation=3");
        var colony = new Colony(example.FamilyProblem, example.Start(1), settings, TrailUpdate.MaxMin, 1);

        // Down to τmax; halved, with 1/8 for the chosen; held at τmin; then also half way back up to τmax.
        foreach (var (chosen, other) in new[] { (0.5, 0.5), (0.375, 0.25), (0.3125, 1.0 / 6), (0.390625, 1.0 / 3) })
        {
            colony.UpdateGlobally([0, 1, 2, 3], 4);
            AssertLevels([chosen, other, other, chosen], colony.Trails);
        }
    }

    [Fact]
    public void ACS_finds_the_enumerated_optimum_of_small_problems_of_its_design()
    {
        var levels = new Dictionary<string, string> { ["m"] = "2", ["f"] = "2", ["n"] = "8", ["b"] = "2" };
        foreach (var problem in FamilyDesign.MoenchAlmeder.Cases(levels, 1).Select(each => each.Draw(1)))
            Assert.Equal(
                Enumeration.Optimum(problem).Objective, Scheduler.Solve(problem, Example.Options("acs")).Schedule.Objective);
    }

    private static void AssertLevels(double[] expected, Trails trails) =>
        Assert.Equal(expected, [trails[0, 0], trails[0, 1], trails[1, 0], trails[1, 1]], (a, b) => Math.Abs(a - b) < 1e-12);

    private static IEnumerable<string> Build(Example example, Trails trails, AntSettings settings)
    {
        var ant = new Ant(example.FamilyProblem, example.Start(1), trails, settings, 1);
        var sequences = example.Sequences("");
        while (ant.Build(sequences)) yield return example.Show(sequences);
    }
}
