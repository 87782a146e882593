using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Fronts;

public class FrontReplanTests
{
    private static readonly Problem Week = new(new()
    {
        Jobs = [.. Enumerable.Range(0, 30).Select(i => new Job { Id = $"J{i}", Duration = 2 + (i * 7 % 5), Size = 1 + (i % 3) })],
        Machines = [new() { Id = "A", Capacity = 5, Power = 9 }, new() { Id = "B", Capacity = 4, Power = 5 }],
        Tariff = new() { Prices = [new(0, 1), new(6, 4), new(20, 2)], RepeatEvery = 24 },
    });

    [Fact]
    public void Pinning_a_batch_where_it_is_continues_any_point_with_nothing_moved()
    {
        var earlier = Find(Week, Brief);
        Assert.Null(earlier.Continuation);
        var beaten = 0;
        foreach (var point in new[] { 0, earlier.Schedules.Count / 2, earlier.Schedules.Count - 1 })
        {
            var chosen = earlier.Schedules[point];
            var batch = chosen.Batches[1];
            var pinned = new Problem(Week.Data with
            {
                Pinned = [new() { Machine = batch.Machine, Start = batch.Start, Jobs = batch.Jobs }],
            });
            var front = Find(pinned, Brief with { Previous = chosen, Iterations = 60_000, Seed = 2 });
            var index = Assert.NotNull(front.Continuation);
            Assert.Equal(0, front.Schedules[index].Run!.MovedJobs);
            Assert.Equal(earlier.Points[point], front.Points[index]);
            Assert.Equal(front.Points.Any(other => other.Dominates(front.Points[index])), front.IsContinuationBeaten);
            Assert.Equal(FrontMetrics.NonDominated(front.Points), front.Unbeaten.Select(i => front.Points[i]));
            Assert.False(front.IsContinuationBeaten && front.Knee == index);
            beaten += front.IsContinuationBeaten ? 1 : 0;
        }

        Assert.True(beaten > 0, "The longer search should beat some point of the short one.");
    }

    private static Front Find(Problem problem, SolveOptions options) =>
        FrontFinder.Find(problem, Measure.Makespan, Measure.EnergyCost, options).Front;
}
