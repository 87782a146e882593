using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Answers;

public class PromiseTests
{
    // The oven runs a from 0 to 4 and b from 4 to 8, each alone as it fills the oven.
    private static readonly Job A = Lot("a") with { Size = 2, Due = 4 };
    private static readonly Job B = Lot("b") with { Size = 2, Due = 12 };
    private static readonly Job Rush = Lot("rush", "cool");
    private static readonly SolveOptions FromPlan = Brief with { Previous = PlanOf(Run("A", 0, 4, "a"), Run("A", 4, 8, "b")) };

    [Fact]
    public void The_harmless_end_uses_the_slack_of_others_and_the_soonest_names_who_pays()
    {
        var promise = Promise(With(A, B, Rush));
        Assert.Equal((7, true), (promise.Harmless.End, promise.Harmless.IsEarliest));
        Assert.Equal(11, promise.Harmless.Schedule!.BatchOf("b").End);
        Assert.Empty(promise.Harmless.Delayed);
        Assert.Equal(3, promise.Soonest.End);
        Assert.Equal([new DelayedJob("a", 7, 3)], promise.Soonest.Delayed);
    }

    [Fact]
    public void A_job_that_is_late_already_may_not_end_later() =>
        Assert.Equal(11, Promise(With(A, B with { Due = 5 }, Rush)).Harmless.End);

    [Fact]
    public void A_job_without_a_due_date_gives_way_with_a_warning()
    {
        var promise = Promise(With(A, B with { Due = null }, Rush));
        Assert.Equal(7, promise.Harmless.End);
        Assert.Contains(promise.Warnings, warning => warning.Contains("without a due date") && warning.Contains("\"b\""));
    }

    [Fact]
    public void Where_no_job_has_a_due_date_the_planned_ends_hold() =>
        Assert.Equal(11, Promise(With(A with { Due = null }, B with { Due = null }, Rush)).Harmless.End);

    [Theory]
    [InlineData(0, 7)]
    [InlineData(3, 11)]
    public void The_past_and_a_freeze_hold_even_for_the_soonest(int freeze, int end)
    {
        var promise = Promise(With(A, B, Rush), FromPlan with { Now = 1, Freeze = freeze });
        Assert.Equal((end, end), (promise.Harmless.End, promise.Soonest.End));
        Assert.Equal(0, promise.Soonest.Schedule!.BatchOf("a").Start);
    }

    [Fact]
    public void Several_jobs_end_with_the_last() => Assert.Equal(11, Questions.Promise(
        new(With(A, B with { Due = 15 }, Rush, Lot("second"))), ["rush", "second"], FromPlan).Harmless.End);

    [Fact]
    public void No_job_loses_its_place_to_the_new_one()
    {
        var promise = Promise(With(A with { Deadline = 4 }, B, Rush with { Deadline = 3 }));
        Assert.Equal((null, null), (promise.Harmless.End, promise.Soonest.Schedule));
        Assert.NotNull(promise.Soonest.Reason);
    }

    [Fact]
    public void A_deadline_may_leave_only_a_harmful_promise()
    {
        var promise = Promise(With(A, B, Rush with { Deadline = 3 }));
        Assert.Equal((null, 3), (promise.Harmless.End, promise.Soonest.End));
    }

    [Fact]
    public void A_job_that_fits_nowhere_gets_the_reason() =>
        Assert.Contains("size", Promise(With(A, B, Rush with { Size = 3 })).Harmless.Reason);

    [Fact]
    public void An_unscheduled_job_may_fill_the_minimum_load()
    {
        var data = With(A, B, Rush, Lot("waiting", "cool")) with { Machines = [Oven with { MinLoad = 2 }] };
        var promise = Promise(data);
        Assert.Equal(7, promise.Harmless.End);
        Assert.Empty(promise.Harmless.Schedule!.Unscheduled);
    }

    [Fact]
    public void Delay_that_comes_anyway_is_told_and_not_charged_to_the_new_job()
    {
        var promise = Promise(With(A, B, Rush) with { Machines = [Oven with { AvailableFrom = 1 }] });
        Assert.Equal(8, promise.Harmless.End);
        Assert.Contains(promise.Warnings, warning => warning.Contains("no longer holds") && warning.Contains("\"a\""));
    }

    [Fact]
    public void Another_job_that_the_plan_lacks_is_no_excuse_for_harm()
    {
        var promise = Promise(With(A, B, Rush, Lot("urgent") with { Deadline = 4 }));
        Assert.Equal((7, 4), (promise.Harmless.End, promise.Harmless.Schedule!.BatchOf("a").End));
        Assert.Contains(promise.Warnings, warning => warning.Contains("leaves out") && warning.Contains("\"urgent\""));
    }

    [Fact]
    public void A_margin_adds_the_end_under_longer_batches() =>
        Assert.Equal(7.7m, Promise(With(A, B, Rush), FromPlan with { Margin = 0.1m }).Harmless.EndWithMargin);

    [Fact]
    public void Bad_questions_are_refused()
    {
        Assert.Contains("no job \"rush\"", Assert.Throws<InputException>(() => Promise(With(A, B))).Message);
        Assert.Contains("previous", Assert.Throws<InputException>(() => Promise(With(A, B, Rush), Brief)).Message);
        Assert.Contains("another problem", Assert.Throws<InputException>(() =>
            Promise(With(A, B, Rush), Brief with { Previous = PlanOf(Run("A", 0, 4, "x")) })).Message);
        Assert.Contains("cannot promise", Assert.Throws<InputException>(() =>
            Promise(With(A, B, Rush), FromPlan with { Method = "fcfs" })).Message);
    }

    [Fact]
    public void Promises_agree_with_enumeration()
    {
        var compared = 0;
        var differing = 0;
        for (var seed = 0; seed < 120; seed++)
        {
            var problem = Plants.Draw(seed, null);
            if (Plants.NewJob(problem) is not { } id) continue;
            var previous = Scheduler.Solve(problem.Without(id), Plants.Quick).Schedule;
            if (previous.Unscheduled.Count > 0) continue;
            var promise = Questions.Promise(problem, [id], Brief with { Previous = previous });
            var planned = previous.Ends();
            Assert.Equal((seed, Earliest(problem, id, _ => null)), (seed, promise.Soonest.End));
            Assert.Equal((seed, Earliest(problem, id, job => Limit(problem, job, planned))), (seed, promise.Harmless.End));
            compared += promise.Soonest.End is null ? 0 : 1;
            differing += promise.Soonest.End == promise.Harmless.End ? 0 : 1;
        }

        Assert.True(compared > 25 && differing > 3, $"{compared} compared, {differing} differing");
    }

    [Fact]
    public void Every_promised_plan_is_valid_and_keeps_its_word()
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var problem = Plants.Draw(seed, 16);
            if (Plants.NewJob(problem) is not { } id) continue;
            var previous = Scheduler.Solve(problem.Without(id), Plants.Quick).Schedule;
            var options =
                Plants.Quick with { Previous = previous, Now = seed % 3 == 0 ? null : 2, Freeze = seed % 3 == 1 ? 2 : 0 };
            if (seed % 6 == 2) problem = problem.WithStarted(previous, 2);
            var promise = Questions.Promise(problem, [id], options);
            var planned = previous.Ends();
            Assert.False(promise.Harmless.End < promise.Soonest.End);
            Assert.Empty(promise.Harmless.Delayed);
            foreach (var answer in new[] { promise.Harmless, promise.Soonest }.Where(answer => answer.End is not null))
            {
                Plants.AssertValid(problem, answer.Schedule!);
                var ends = answer.Schedule!.Ends();
                Assert.Equal(answer.End, ends[id]);
                Assert.Empty(planned.Keys.Except(ends.Keys));
                Assert.Equal(planned.Keys.Where(job => ends[job] > Limit(problem, problem.FindJob(job)!, planned)).Order(),
                    answer.Delayed.Select(job => job.Job).Order());
                foreach (var held in previous.Batches.Where(batch => batch.Start < options.Now + options.Freeze))
                {
                    Assert.Contains(answer.Schedule!.Batches, batch =>
                        batch.Machine == held.Machine && batch.Start == held.Start && !held.Jobs.Except(batch.Jobs).Any());
                }
            }
        }
    }

    private static PromiseResult Promise(ProblemData data, SolveOptions? options = null) =>
        Questions.Promise(new(data), ["rush"], options ?? FromPlan);

    private static decimal? Limit(Problem problem, Job job, Dictionary<string, decimal> planned) =>
        job.Due is { } due ? Math.Max(due, planned[job.Id])
        : problem.Jobs.All(other => other.Due is null || other.Id == Plants.NewJob(problem)) ? planned[job.Id] : null;

    private static decimal? Earliest(Problem problem, string id, Func<Job, decimal?> limit)
    {
        var best = BruteForce.Optimum(new(problem.Data with
        {
            Objective = Objective.Of(Measure.MaxLateness),
            TieBreak = Objective.None,
            Jobs = [.. problem.Jobs.Select(job => job.Id == id ? job with { Due = 0 }
                : job with { Due = null, Deadline = new[] { job.Deadline, limit(job) }.Min() })],
        }));
        return best.Unscheduled.Count > 0 ? null : best.Objective;
    }
}
