namespace Kiln.Tests.Solving;

public class WeekTests
{
    private const int HoursOfAWeek = 168;

    [Theory]
    [InlineData(Reporting.Started, false)]
    [InlineData(Reporting.EditedJson, false)]
    [InlineData(Reporting.EditedTable, false)]
    [InlineData(Reporting.InMemory, false)]
    [InlineData(Reporting.Started, true)]
    [InlineData(Reporting.EditedJson, true)]
    public void What_a_week_of_replans_really_ran_obeys_every_rule_that_no_event_broke(Reporting reporting, bool hasRoutes)
    {
        var overruns = 0;
        for (var seed = 0; seed < 6; seed++)
        {
            var plant = new Plant(seed, reporting, hasRoutes);
            var rng = new Rng(seed, 1);
            var options = Shop.Brief with { Iterations = 300, Freeze = seed % 3 == 0 ? 6 : 0, MoveCost = seed % 2 };
            plant.Replan(options);
            while (plant.Now < HoursOfAWeek)
            {
                var isOnPlan = plant.Run(rng.Between(1, 24) / 4m);
                var forcesMoves = plant.SetsUpForWaitingStep;
                forcesMoves |= plant.Happen();
                var result = plant.Replan(options);
                if (!isOnPlan || forcesMoves) continue;
                Assert.True(result.Schedule.Changes!.Repaired!.MovedJobs == 0, $"Seed {seed} must move jobs at {plant.Now}.");
                Assert.DoesNotContain(result.Warnings, warning =>
                    warning.Contains("planned again") || warning.Contains("yields"));
            }

            string[] brokenByOverruns = ["duration", "shifts"];
            var broken = Checker.CheckBatches(plant.Week, plant.Ran)
                .Where(violation => !(brokenByOverruns.Contains(violation.Rule)
                && plant.Ran[violation.Batch!.Value] is var batch && plant.Overruns.Contains((batch.Machine, batch.Start))));
            Assert.Empty(broken.Select(violation => $"Seed {seed}: {violation.Message}"));
            Assert.InRange(plant.Ran.Count, 15, 200);
            overruns += plant.Overruns.Count;
        }

        Assert.InRange(overruns, 10, 200);
    }
}
