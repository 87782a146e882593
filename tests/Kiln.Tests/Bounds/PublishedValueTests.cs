using System.Globalization;
using Kiln.Bounds;
using Kiln.Dispatching;
using Kiln.Files;

namespace Kiln.Tests.Bounds;

public class PublishedValueTests
{
    // Each limit on the gap lies just above what the bounds reach under a count of steps, so a weaker bound fails.
    [Theory]
    [InlineData("families", 5, 25, 0.035)]
    [InlineData("dedicated", 9, 25, 0.005)]
    [InlineData("chiang", 14, 25, 0.065)]
    [InlineData("sizes", 2, 2, 0.005)]
    [InlineData("daste", 2, 1, 0.005)]
    [InlineData("orlib", 12, 25, 0.005)]
    [InlineData("oven", 20, 25, 0.012)]
    [InlineData("heat-shop", 3, 10, 0.22)]
    [InlineData("mixed-rules", 5, 5, 0.04)]
    [InlineData("trindade", 2, 5, 0.006)]
    public void No_bound_exceeds_a_best_known_value(string set, int improveEvery, int millionMoves, double meanGap)
    {
        var gaps = new List<double>();
        foreach (var (index, (problem, cells)) in Rows(set).Index())
        {
            var (context, best) = (Contexts.For(problem), double.Parse(cells[1], CultureInfo.InvariantCulture));
            context.Bound(LowerBounds.Quick(context.Instance));
            if (index % improveEvery == 0)
            {
                Dispatcher.Start(context);
                LowerBounds.Improve(context, new(null, millionMoves * 1_000_000L, default));
                if (best > 0) gaps.Add(1 - (context.LowerBound / best));
            }

            Assert.True(context.LowerBound <= best + 1e-6, $"{cells[0]}: {context.LowerBound} is above {best}");
        }

        Assert.InRange(gaps.Average(), 0, meanGap);
    }

    [Theory]
    [InlineData("families")]
    [InlineData("dedicated")]
    public void Atc_batc_gives_the_reference_values(string set)
    {
        foreach (var (problem, cells) in Rows(set))
        {
            var schedule = Scheduler.Solve(problem, new() { Method = "atc-batc" }).Schedule;
            Assert.Equal(double.Parse(cells[3], CultureInfo.InvariantCulture), (double)schedule.Objective, 1e-4);
        }
    }

    private static IEnumerable<(Problem Problem, string[] Cells)> Rows(string set)
    {
        var folder = Paths.Shared($"benchmarks/{set}");
        return File.ReadLines(Path.Combine(folder, "best-known.csv")).Skip(1).Select(line => line.Split(','))
            .Select(cells => (ProblemFile.Read(Path.Combine(folder, cells[0])), cells));
    }
}
