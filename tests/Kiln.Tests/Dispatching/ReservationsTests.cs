using Kiln.Dispatching;

namespace Kiln.Tests.Dispatching;

public class ReservationsTests
{
    [Fact]
    public void A_machine_stays_on_a_family_that_fits_its_windows_only_without_a_setup()
    {
        Interval[] days = [.. Enumerable.Range(0, 60).Select(day => new Interval(24 * day, (24 * day) + 10))];
        var context = Contexts.For(new(new()
        {
            Families = [new() { Id = "short", Duration = 3 }, new() { Id = "long", Duration = 10 }],
            Setups = [new() { From = "short", To = "long", Duration = 1 }, new() { From = "long", To = "short", Duration = 1 }],
            Objective = Objective.Of(Measure.WeightedCompletion),
            Machines = [.. Enumerable.Range(0, 2).Select(m => new Machine { Id = $"M{m}", Capacity = 2, Availability = days })],
            Jobs =
            [
                .. Enumerable.Range(0, 80).Select(j =>
                    new Job { Id = $"J{j}", Family = j >= 8 && j % 4 == 0 ? "long" : "short", Release = j / 4 * 24 }),
            ],
        }));
        Dispatcher.Start(context);
        Assert.Equal(18, context.Baseline!.Value.Plan.Missing);
        Assert.Equal(0, context.Best!.Missing);
        Assert.Equal(context.Best.Cost, (double)Contexts.Check(context.Instance, context.Best).Objective, 6);
    }

    [Fact]
    public void Its_plans_obey_every_rule()
    {
        var complete = 0;
        for (var seed = 0; seed < 60; seed++)
        {
            var context = Contexts.For(RandomProblems.Draw(seed, 20, machines: 3));
            var x = context.Instance;
            if (x.OperationCount == x.Pins.Sum(pin => pin.Jobs.Length) || !Reservations.MayHelp(x, new(x, x.Pins))) continue;
            var plan = Reservations.Improve(x, new(x, x.Pins), context.Budget, long.MaxValue);
            Assert.Equal(plan.Cost, (double)Contexts.Check(x, plan).Objective, 1e-5);
            complete += plan.Missing == 0 ? 1 : 0;
        }

        Assert.True(complete > 0);
    }
}
