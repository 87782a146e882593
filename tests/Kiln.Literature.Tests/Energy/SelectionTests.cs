using Kiln.Literature.Energy;

namespace Kiln.Literature.Tests.Energy;

public class SelectionTests
{
    // Four points on the front, of which (2, 8) is the most crowded; then one that one point dominates, and one that all do.
    private static readonly Individual[] Pool = Of((7, 6), (1, 10), (2, 8), (11, 11), (4, 5), (10, 1));

    [Fact]
    public void Nsga2_keeps_the_ends_then_the_least_crowded_then_the_next_rank() =>
        Assert.Equal([1, 10, 4, 2, 7], new Nsga2Method().Select(Pool, 5).Select(each => each.Point.First));

    [Fact]
    public void Spea2_scores_by_the_strength_of_dominators_and_the_second_nearest_neighbour()
    {
        var fitness = new Spea2Method().Select(Pool, 6).ToDictionary(each => each.Point.First, each => each.Fitness);
        Assert.Equal(2 + (1 / (Math.Sqrt(29) + 2)), fitness[7], 12);
        Assert.Equal(1 + 1 + 2 + 1 + 1, Math.Floor(fitness[11]));
        Assert.Equal(1 / (Math.Sqrt(13) + 2), fitness[4], 12);
    }

    [Fact]
    public void Spea2_truncates_as_its_definition_says()
    {
        var rng = new Rng(5);
        for (var round = 0; round < 50; round++)
        {
            var points = new (int, int)[14];
            for (var i = 0; i < points.Length; i++)
            {
                var first = rng.Next(12);
                points[i] = (first, (12 - first) * (12 - first));
            }

            var left = Of(points).Select(each => each.Point).OrderBy(point => point.First).ToList();
            var order = Comparer<double[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));
            while (left.Count > 5)
                left.Remove(left.MinBy(point => left.Select(other => Distance(point, other)).Order().ToArray(), order));
            Assert.Equal(left, new Spea2Method().Select(Of(points), 5).Select(each => each.Point));
        }

        static double Distance(FrontPoint a, FrontPoint b) => Math.Pow(a.First - b.First, 2) + Math.Pow(a.Second - b.Second, 2);
    }

    private static Individual[] Of(params (int First, int Second)[] points) =>
        [.. points.Select(point => new Individual([], new(point.First, point.Second)))];
}
