using Kiln.SingleStage;

namespace Kiln.Tests.SingleStage.Loads;

public class SetupFlowTests
{
    private const int Steps = 16;
    private const int Families = 3;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Each_slot_is_used_as_often_as_summing_over_all_paths_says(int seed)
    {
        using var arena = new Arena();
        var rng = new Rng(seed);
        var scratch = new LoadDiagram.Scratch(arena);
        var setups = Enumerable.Range(0, Families * Families).Select(_ => rng.Next(3)).ToArray();
        var knapsacks = Enumerable.Range(0, Families).Select(family =>
            new LoadKnapsack(arena, scratch, arena.Array<Bid>(1), [new(0, 1)], family, 4 + family, Steps, 9)).ToArray();
        FlowLane[] lanes =
        [
            new([0], [.. knapsacks.Select(knapsack => knapsack.SlotsOf(1))], (_, _) => 0),
            new([1], [.. knapsacks[1..].Select(knapsack => knapsack.SlotsOf(2))], (_, t) => t == 7 ? SetupFlow.Prohibitive : 1),
        ];
        foreach (var kind in lanes.SelectMany(lane => lane.Kinds))
            for (var t = 0; t < Steps; t++) kind.Profit[t] = (float)(5 * rng.NextDouble());
        int[] free = [1, 3];
        int[] lastFamily = [2, 0];
        new SetupFlow(arena, lanes, Steps, Families, (from, to) => setups[(from * Families) + to]).Send(1, free, lastFamily, 1);

        foreach (var (machine, lane) in lanes.Index())
        {
            var weights = new Dictionary<(LoadSlots Kind, int Start), double>();
            var total = Paths(free[machine], lastFamily[machine], 1);
            Assert.All(weights, slot => Assert.Equal(slot.Value / total, slot.Key.Kind.Use[slot.Key.Start], 0.01));
            Assert.Equal(weights.Values.Sum() / total, lane.Kinds.Sum(kind => kind.Use.AsSpan(Steps).ToArray().Sum()), 0.02);

            double Paths(int from, int family, double weight)
            {
                var sum = weight;
                foreach (var kind in lane.Kinds)
                {
                    for (var t = from + setups[(family * Families) + kind.Family]; t < Steps; t++)
                    {
                        var profit = kind.Profit[t] - lane.CostOf(kind, t) - 1;
                        var paths = Paths(t + kind.Length, kind.Family, weight * Math.Exp(profit));
                        weights[(kind, t)] = weights.GetValueOrDefault((kind, t)) + paths;
                        sum += paths;
                    }
                }

                return sum;
            }
        }
    }
}
