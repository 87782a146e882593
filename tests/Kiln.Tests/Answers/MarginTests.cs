using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Answers;

public class MarginTests
{
    private static readonly SolveOptions Margin = Brief with { Margin = 0.25m };
    private static readonly Job A = Lot("a") with { Size = 2, Due = 4 };
    private static readonly Job B = Lot("b") with { Size = 2, Due = 20 };

    [Fact]
    public void Batches_keep_their_true_durations_with_slack_after_them()
    {
        var result = Scheduler.Solve(new(With(A, B)), Margin);
        Assert.Equal([(0, 4), (5m, 9m)], result.Schedule.Batches.Select(batch => (batch.Start, batch.End)));
        Assert.Equal(
            (0, null, ScheduleStatus.Feasible), (result.Schedule.Objective, result.Schedule.LowerBound, result.Schedule.Status));
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void It_yields_where_it_would_cost_a_job_its_place()
    {
        var result = Scheduler.Solve(new(With(A with { Deadline = 9 }, B with { Deadline = 9 })), Margin);
        Assert.Empty(result.Schedule.Unscheduled);
        Assert.Contains(result.Warnings, warning => warning.Contains("margin"));
    }

    [Fact]
    public void A_batch_that_fills_its_shift_gets_none()
    {
        var oven = Oven with { Shifts = [new() { From = new(0, 0), To = new(4, 0) }] };
        var result = Scheduler.Solve(new(With(A, Lot("c", "cool")) with { Machines = [oven] }), Margin);
        Assert.Empty(result.Schedule.Unscheduled);
        Assert.Contains("no room for a margin for \"a\".", Assert.Single(result.Warnings));
    }

    [Theory]
    [InlineData(2, 5)]
    [InlineData(0.5, 4.25)]
    [InlineData(0, 4)]
    public void A_limit_on_a_wait_holds_when_the_batch_takes_its_true_time(decimal maxWait, decimal secondStart)
    {
        var job = new Job { Id = "a", Steps = [new() { Family = "hot" }, new() { Family = "cool", MaxWait = maxWait }] };
        var result = Scheduler.Solve(new(With(job)), Margin);
        Assert.Equal(secondStart, result.Schedule.Batches[1].Start);
        Assert.Equal(secondStart < 5 ? 1 : 0, result.Warnings.Count);
    }

    [Fact]
    public void Frozen_batches_do_not_slide_for_it()
    {
        var previous = PlanOf(Run("A", 0, 4, "a"), Run("A", 4, 8, "b"));
        var plan = Scheduler.Solve(new(With(A, B)), Margin with { Previous = previous, Freeze = 5 }).Schedule;
        Assert.Equal(0, plan.Run!.MovedJobs);
    }

    [Fact]
    public void A_front_refuses_it() =>
        Assert.Throws<InputException>(() => FrontFinder.Find(new(With(A, B)), Measure.Makespan, Measure.LateJobs, Margin));

    [Fact]
    public void A_plan_is_valid_and_without_a_warning_absorbs_its_margin()
    {
        var absorbed = 0;
        for (var seed = 0; seed < 30; seed++)
        {
            var problem = Plants.Draw(seed, 8);
            var plain = Scheduler.Solve(problem, Plants.Quick).Schedule;
            var options = seed % 3 > 0 ? Plants.Quick : Plants.Quick with { Previous = plain, Now = 2, Freeze = seed % 2 };
            if (seed % 12 is 0 or 9) problem = problem.WithStarted(plain, 2);
            var result = Scheduler.Solve(problem, options with { Margin = 0.25m, Progress = step => step.GetSchedule() });
            Plants.AssertValid(problem, result.Schedule);
            if (options.Previous is not null)
                Assert.True(result.Schedule.Unscheduled.Count <= plain.Unscheduled.Count, $"{seed}");
            if (result.Warnings.Any(warning => warning.Contains("margin"))) continue;
            var replay = Questions.Simulate(problem, result.Schedule, new() { Overrun = 0.25m, Runs = 1 });
            Assert.True(replay is { Batches: [], BatchesPastHours: 0 }, $"{seed}");
            absorbed++;
        }

        Assert.True(absorbed > 10, $"{absorbed}");
    }
}
