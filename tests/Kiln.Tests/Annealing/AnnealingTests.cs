using Kiln.Annealing;

namespace Kiln.Tests.Annealing;

public class AnnealingTests
{
    [Fact]
    public void Moves_are_chosen_in_proportion_to_their_shares()
    {
        var selector = new MoveSelector();
        selector.SetShares([3, 0, 1]);
        var rng = new Rng(1);
        var counts = new int[3];
        for (var i = 0; i < 40_000; i++) counts[selector.Next(ref rng)]++;
        Assert.Equal(0, counts[1]);
        Assert.InRange(counts[0], 29_500, 30_500);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(6, 2)]
    public void A_rise_in_cost_is_accepted_by_the_metropolis_rule(double rise, double temperature)
    {
        var acceptance = new Acceptance();
        var accepted = Enumerable.Range(0, 4_096).Count(bits => rise <= acceptance.Threshold(temperature, (ulong)bits));
        Assert.Equal(Math.Exp(-rise / temperature), accepted / 4_096.0, 0.001);
    }

    [Theory]
    [InlineData(100_000, 1, 100_000)]
    [InlineData(long.MaxValue, 0.25, 250_000)]
    public void Cooling_ends_cold_at_its_moves_or_at_its_share_of_the_budget(long moves, double untilShare, long expected)
    {
        var annealer = new Recorder();
        var budget = new WorkerBudget(new(null, 1_000_000, default), () => false);
        new Cooling(annealer, budget).Cool(0, moves, untilShare);
        Assert.InRange(budget.Moves, expected, expected + WorkerBudget.Stride);
        Assert.Equal(budget.Moves, annealer.Moves);
        Assert.Equal(annealer.Seen.OrderDescending(), annealer.Seen);
        Assert.Equal(annealer.Temperatures.At(0), annealer.Seen[0]);
        Assert.True(annealer.Seen[^1] < annealer.Temperatures.At(0.97));
    }

    private sealed class Recorder : IAnnealer
    {
        public List<double> Seen { get; } = [];

        public long Moves { get; private set; }

        public TemperatureScale Temperatures => new(10, 1);

        public long StrideBasis => long.MaxValue;

        public void Run(int moves, double temperature)
        {
            Moves += moves;
            Seen.Add(temperature);
        }

        public void AfterStride(int strides) => Assert.Equal(Seen.Count, strides);
    }
}
