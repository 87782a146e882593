using Kiln.Literature.Tardiness;

namespace Kiln.Literature.Tests.Tardiness;

public class ImprovementTests
{
    // All are late and equally long, so the best order within any window is the heaviest first.
    [Theory]
    [InlineData(2, 1, 1, "1 2 3 0", 24)]
    [InlineData(2, 1, 2, "2 3 1 0", 21)]
    [InlineData(2, 1, 15, "3 2 1 0", 20)]
    [InlineData(2, 2, 15, "1 0 3 2", 28)]
    [InlineData(3, 2, 1, "2 1 3 0", 23)]
    [InlineData(5, 2, 1, "3 2 1 0", 20)]
    public void DH_orders_each_window_and_moves_on_by_alpha(int lambda, int alpha, int passes, string expected, double cost)
    {
        var example = new Example([1], [1], new(0, 0, 1), new(0, 0, 2), new(0, 0, 3), new(0, 0, 4));
        var sequences = example.Sequences("0 1 2 3");
        new Decomposition(example.FamilyProblem, lambda, alpha, passes).Improve(sequences);
        Assert.Equal((expected, cost), (example.Show(sequences), sequences.Time()));
    }

    [Fact]
    public void DH_finds_the_optimum_of_one_window()
    {
        var rng = new Rng(1);
        for (var round = 0; round < 40; round++)
        {
            var example = new Example(
                [1], [2, 3, 7],
                [.. Enumerable.Range(0, 5).Select(job => new Lot(job % 3, rng.Between(-2, 16), rng.Between(0, 5)))]);
            var sequences = example.Sequences("0 1 2 3 4");
            new Decomposition(example.FamilyProblem, 5, 2, 1).Improve(sequences);
            Assert.Equal((double)Enumeration.Optimum(example.Problem).Objective, sequences.Time());
        }
    }

    [Fact]
    public void Swap_trades_across_machines_and_begins_again_after_each_trade()
    {
        // The batches end at 2 and 5. Job 0 loses nothing by going late and first trades with job 2, which saves 3.
        // Job 2 would lose those 3 again, but job 3 saves 6. Job 1 would lose 6, and stays.
        var example = new Example([2, 2], [2, 3], new(0, 9), new(0, 2, 2), new(0, 2), new(0, 3, 3), new(1, 3));
        var sequences = example.Sequences("01|4 23");
        Assert.Equal(9, sequences.Time());
        new Swap(example.FamilyProblem).Improve(sequences);
        Assert.Equal(("31|4 02", 3), (example.Show(sequences), sequences.Time()));
    }

    [Fact]
    public void Swap_makes_the_trades_of_a_plain_reading_that_prices_whole_schedules()
    {
        var rng = new Rng(2);
        for (var round = 0; round < 100; round++)
        {
            var example = new Example(
                [3, 3], [2, 3],
                [.. Enumerable.Range(0, 10).Select(job => new Lot(job / 8, rng.Between(0, 8), rng.Between(1, 9)))]);
            var fast = example.Sequences("012 34 5|89 67");
            var plain = example.Sequences("012 34 5|89 67");
            new Swap(example.FamilyProblem).Improve(fast);
            int[] byStart = [0, 1, 4, 2];
            for (var i = 0; i < byStart.Length;)
                if (!TradeOnce(plain, byStart[i], byStart[(i + 1)..])) i++;
            Assert.Equal(example.Show(plain), example.Show(fast));
        }
    }

    private static bool TradeOnce(BatchSequences sequences, int batch, int[] later)
    {
        var cost = sequences.Time();
        foreach (ref var job in sequences.Jobs(batch))
        {
            foreach (var partner in later)
            {
                foreach (ref var other in sequences.Jobs(partner))
                {
                    (job, other) = (other, job);
                    if (sequences.Time() < cost) return true;
                    (job, other) = (other, job);
                }
            }
        }

        return false;
    }
}
