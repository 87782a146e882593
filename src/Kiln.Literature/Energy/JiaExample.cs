using Kiln.Literature.Charts;

namespace Kiln.Literature.Energy;

/// <summary>The worked example of Jia's section 4.4, and its figures 1 to 4.</summary>
internal static class JiaExample
{
    private const int BatchesOnFirstMachine = 3;

    /// <summary>Jia's table 2: five batches, here a job each, on two machines.</summary>
    public static Problem Problem { get; } = new(new()
    {
        Jobs =
        [
            .. new (int Release, int Duration)[] { (5, 4), (2, 5), (3, 4), (3, 7), (12, 5) }
                .Select((batch, i) => new Job { Id = $"B{i + 1}", Release = batch.Release, Duration = batch.Duration }),
        ],
        Machines = [.. Enumerable.Range(1, 2).Select(i => new Machine { Id = $"M{i}", Capacity = 1, Power = 8, IdlePower = 1 })],
        Tariff = new() { Prices = [new(0, 10), new(10, 5)], RepeatEvery = 20 },
    });

    public static EnergySchedule FirstSolution()
    {
        var instance = new Instance(Problem);
        var schedule = new EnergySchedule(instance);
        for (var batch = 0; batch < Problem.Jobs.Count; batch++)
            schedule.Append(batch, batch < BatchesOnFirstMachine ? 0 : 1, instance.Release[batch], instance.Duration(batch, 0));
        return schedule;
    }

    public static IEnumerable<Chart> Charts()
    {
        var schedule = FirstSolution();
        yield return Gantt(1, "the worked example's first schedule", schedule);
        schedule.OrderByRelease();
        yield return Gantt(2, "the worked example after LOM", schedule);
        yield return Prices();
        schedule.DelayToCheapHours();
        yield return Gantt(4, "the worked example after LOC", schedule);
    }

    private static GanttChart Gantt(int number, string title, EnergySchedule schedule)
    {
        var point = schedule.Evaluate();
        List<GanttBar> bars =
        [
            .. schedule.Batches.ToArray().Select(timed =>
                new GanttBar(
                    Problem.Machines[timed.Machine].Id, timed.Start, timed.Start + timed.Length, Problem.Jobs[timed.Batch].Id)),
        ];
        return new($"figure-{number}", $"Figure {number}: {title}", [.. Problem.Machines.Select(machine => machine.Id)], bars)
        {
            Note = FormattableString.Invariant($"Makespan {point.First}, electricity cost {point.Second}."),
            XTitle = "time",
        };
    }

    private static LineChart Prices()
    {
        const int Periods = 3;
        var tariff = Problem.Tariff!;
        var period = tariff.RepeatEvery!.Value;
        var ends = tariff.Prices.Skip(1).Select(rate => rate.From).Append(period).ToList();
        List<(double, double)> corners =
        [
            .. from repeat in Enumerable.Range(0, Periods)
               from step in tariff.Prices.Zip(ends)
               from time in new[] { step.First.From, step.Second }
               select ((double)((repeat * period) + time), (double)step.First.Price),
        ];
        return new("figure-3", "Figure 3: the price of electricity", [new("", corners)])
        {
            XTitle = "time",
            YTitle = "price",
            ShowsMarkers = false,
            StartsAtZero = true,
        };
    }
}
