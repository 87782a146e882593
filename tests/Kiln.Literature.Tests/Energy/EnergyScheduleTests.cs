using Kiln.Literature.Energy;

namespace Kiln.Literature.Tests.Energy;

public class EnergyScheduleTests
{
    [Fact]
    public void Lom_takes_the_makespan_from_18_to_17()
    {
        var schedule = JiaExample.FirstSolution();
        Assert.Equal(18, schedule.Makespan);
        schedule.OrderByRelease();
        Assert.Equal(17, schedule.Makespan);
        Assert.Equal([11, 2, 7, 3, 12], Starts(schedule));
    }

    [Fact]
    public void Loc_takes_the_cost_from_1670_to_1530()
    {
        var schedule = JiaExample.FirstSolution();
        schedule.OrderByRelease();
        Assert.Equal(new(17, 1670), schedule.Evaluate());
        schedule.DelayToCheapHours();
        Assert.Equal(new(17, 1530), schedule.Evaluate());
        Assert.Equal([13, 4, 9, 5, 12], Starts(schedule));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(400)]
    public void Loc_finds_the_latest_cheapest_start_in_a_long_gap(int? period)
    {
        var rng = new Rng(3);
        for (var round = 0; round < 100; round++)
        {
            var length = rng.Between(1, 150);
            var gapEnd = rng.Between(160, 900);
            var rates = new Rate[8];
            for (var i = 0; i < rates.Length; i++) rates[i] = new(i == 0 ? 0 : (50 * i) - rng.Next(40), rng.Between(-1, 2));
            var instance =
                new Instance(new(JiaExample.Problem.Data with { Tariff = new() { Prices = rates, RepeatEvery = period } }));
            var schedule = new EnergySchedule(instance);
            schedule.Append(0, 0, 3, length);
            schedule.Append(1, 0, gapEnd, 1);
            schedule.DelayToCheapHours();
            var expected = Enumerable.Range(3, gapEnd - length - 2)
                .MinBy(start => (instance.Prices!.Between(start, start + length), -start));
            Assert.Equal(expected, schedule.Batches[0].Start);
        }
    }

    private static long[] Starts(EnergySchedule schedule) =>
        [.. schedule.Batches.ToArray().OrderBy(timed => timed.Batch).Select(timed => timed.Start)];
}
