using Kiln.Files;

namespace Kiln.Tests.Solving;

public class RealignmentTests
{
    private static readonly DateTimeOffset Monday = new(2026, 3, 2, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_job_moves_because_time_0_moved_by_minutes_that_are_no_whole_number_of_steps(bool hasRoutes)
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var problem = Shop(seed, hasRoutes, minutes: 0);
            var result = Scheduler.Solve(problem, Solving.Shop.Brief);
            for (var minutes = 7; minutes < 30; minutes += 7)
            {
                using var file = new MemoryStream();
                ScheduleFile.Write(problem, result, file, ".json");
                problem = Shop(seed, hasRoutes, minutes);
                var previous = ScheduleFile.Read(new NamedContent("plan.json", file.ToArray()), problem);
                result = Scheduler.Solve(problem, Solving.Shop.Brief with { Previous = previous, Now = minutes / 2 });
                Assert.True(result.Schedule.Changes!.Repaired!.MovedJobs == 0,
                    $"Seed {seed} moves jobs after {minutes} minutes.");
                Assert.Empty(result.Warnings);
            }
        }
    }

    /// <summary>The same shop, with time 0 so many minutes after midnight. No batches fill a shift exactly.</summary>
    private static Problem Shop(int seed, bool hasRoutes, int minutes)
    {
        var rng = new Rng(seed);
        Shift[] shifts = [new() { From = new(6, 0), To = new(17, 59) }];
        Need[] needs = hasRoutes ? [new() { Resource = "crane", For = 0.25m }] : [];
        return new(new()
        {
            Clock = new() { Start = Monday.AddMinutes(minutes) },
            Families = [new() { Id = "hot", Duration = 2.5m, Setup = 0.5m }, new() { Id = "cool", Duration = 1.75m }],
            Machines = [.. Enum.GetValues<Staffing>().Select(staffed =>
                new Machine { Id = $"{staffed}", Capacity = 2, Shifts = shifts, Staffed = staffed, Needs = needs })],
            Resources = hasRoutes ? [new() { Id = "crane", Capacity = 1 }] : [],
            Jobs = [.. Enumerable.Range(0, 30).Select(Job)],
            Objective = Objective.Of(Measure.WeightedCompletion),
        });

        Job Job(int index)
        {
            var job = new Job { Id = $"J{index}", Release = Math.Round(((5 * rng.Between(12, 400)) - minutes) / 60m, 4) };
            return hasRoutes && index % 2 == 0
                ? job with { Steps = [new() { Family = "hot" }, new() { Family = "cool", MinWait = 0.25m }] }
                : job with { Family = index % 3 == 0 ? "hot" : "cool" };
        }
    }
}
