using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Answers;

public class SimulationTests
{
    private static readonly SimulationOptions Longer = new() { Overrun = 0.1m, Runs = 3 };
    private static readonly Schedule TwoBatches = PlanOf(Run("A", 0, 4, "a"), Run("A", 4, 8, "b"));
    private static readonly ProblemData TwoLots = With(Lot("a") with { Due = 5 }, Lot("b") with { Due = 8, LatestStart = 4 });

    [Fact]
    public void An_overrun_pushes_the_next_batch_and_breaks_its_queue_time()
    {
        var result = Questions.Simulate(new(TwoLots), TwoBatches, Longer);
        Assert.Equal(new SimulatedValue(8, 8.8m, 8.8m), result.Measures[Measure.Makespan]);
        Assert.Equal(0.8m, result.Objective.Mean);
        Assert.Equal([(0, 0), (1.0, 1.0)], result.Jobs.Select(job => (job.LateChance, job.LimitChance)));
        Assert.Equal(["latestStart"], result.Jobs[1].Limits);
        Assert.Equal([new BatchRisk(TwoBatches.Batches[0], 0.4m)], result.Batches);
    }

    [Fact]
    public void Idle_time_absorbs_an_overrun()
    {
        var result = Questions.Simulate(new(With(Lot("a"), Lot("b"))), PlanOf(Run("A", 0, 4, "a"), Run("A", 5, 9, "b")), Longer);
        Assert.Equal(9.4m, result.Measures[Measure.Makespan].Mean);
        Assert.Empty(result.Batches);
    }

    [Fact]
    public void A_batch_that_no_longer_fits_its_shift_waits_for_the_next_with_its_setup()
    {
        var oven = Oven with { Setup = 1, Shifts = [new() { From = new(0, 0), To = new(10, 0) }] };
        var result = Questions.Simulate(
            new(With(Lot("a"), Lot("b")) with { Machines = [oven] }), PlanOf(Run("A", 1, 5, "a"), Run("A", 6, 10, "b")), Longer);
        Assert.Equal(29.4m, result.Measures[Measure.Makespan].Mean);
        Assert.Equal(19, result.Batches[0].DelayPassedOn);
    }

    [Fact]
    public void A_batch_that_ends_just_past_the_shift_waits_to_be_unloaded()
    {
        var oven = Oven with { Staffed = Staffing.ToLoadAndUnload, Shifts = [new() { From = new(0, 0), To = new(4, 0) }] };
        var result = Questions.Simulate(new(With(Lot("a")) with { Machines = [oven] }), PlanOf(Run("A", 0, 4, "a")), Longer);
        Assert.Equal(24, result.Jobs[0].End.Mean);
    }

    [Fact]
    public void A_batch_without_working_time_left_breaks_a_limit_and_still_counts()
    {
        var data = With(Lot("a"), Lot("b")) with { Machines = [Oven with { Availability = [new(0, 8)] }] };
        var result = Questions.Simulate(new(data), TwoBatches, Longer);
        Assert.Equal((8.8m, 1, 1), (result.Jobs[1].End.Mean, result.Jobs[1].LimitChance, result.BatchesPastHours));
        Assert.Single(result.Warnings);
    }

    [Fact]
    public void Delay_follows_steps_and_shared_resources_to_other_machines()
    {
        Need[] crane = [new() { Resource = "crane" }];
        var data = With(
            new() { Id = "a", Steps = [new() { Family = "hot" }, new() { Family = "cool", MinWait = 1, MaxWait = 1 }] },
            Lot("b") with { After = ["a"] }, Lot("c")) with
        {
            Machines = [Oven, Oven with { Id = "B", Needs = crane }, Oven with { Id = "C", Needs = crane }],
            Resources = [new() { Id = "crane", Capacity = 1 }],
        };
        var plan = PlanOf(
            Run("A", 0, 4, "a") with { Items = [new() { Job = "a", Step = "1" }] },
            Run("B", 5, 8, "a") with { Items = [new() { Job = "a", Step = "2" }] },
            Run("A", 8, 12, "b"), Run("C", 8, 12, "c"));
        var result = Questions.Simulate(new(data), plan, Longer);
        Assert.Equal([8.7m, 13.1m, 13.1m], result.Jobs.Select(job => job.End.Mean));
        Assert.Equal(0, result.LimitChance);
    }

    [Fact]
    public void The_past_stays_as_it_was()
    {
        var result = Questions.Simulate(new(TwoLots), TwoBatches, Longer with { Now = 1, LateArrival = 5 });
        Assert.Equal([4, 8.4m], result.Jobs.Select(job => job.End.P90));
    }

    [Fact]
    public void Chances_follow_the_distributions()
    {
        var problem = new Problem(With(Lot("a") with { Due = 4.8m }));
        var plan = PlanOf(Run("A", 0, 4, "a"));
        var normal = Questions.Simulate(problem, plan, new() { Overrun = 0.1m, Spread = 0.1m, Runs = 20_000 });
        Assert.Equal(0.1587, normal.Jobs[0].LateChance, 0.01);
        Assert.Equal(4.4 + (1.2816 * 0.4), (double)normal.Measures[Measure.Makespan].P90, 0.02);
        var late = Questions.Simulate(problem, plan, new() { LateArrival = 2, Runs = 20_000 });
        Assert.Equal(Math.Exp(-0.4), late.Jobs[0].LateChance, 0.01);
        Assert.Equal(6, (double)late.Measures[Measure.Makespan].Mean, 0.05);
    }

    [Fact]
    public void One_seed_gives_one_result()
    {
        Assert.Equal(Mean(1), Mean(1));
        Assert.NotEqual(Mean(1), Mean(2));

        static SimulatedValue Mean(int seed) =>
            Questions.Simulate(new(TwoLots), TwoBatches, new() { Spread = 0.2m, LateArrival = 1, Runs = 50, Seed = seed })
                .Objective;
    }

    [Fact]
    public void A_plan_that_does_not_fit_is_refused()
    {
        Assert.Contains("\"b\" is missing", Assert.Throws<InputException>(() =>
            Questions.Simulate(new(TwoLots), PlanOf(Run("A", 0, 4, "a")), Longer)).Message);
        Assert.Contains("another problem", Assert.Throws<InputException>(() =>
            Questions.Simulate(new(TwoLots), PlanOf(Run("Z", 0, 4, "z")), Longer)).Message);
    }

    [Fact]
    public void Without_noise_a_replay_is_the_plan_and_with_it_nothing_ends_sooner()
    {
        for (var seed = 0; seed < 24; seed++)
        {
            var problem = seed % 4 == 3 ? RandomProblems.Draw(seed, 12) : Plants.Draw(seed, 12);
            var plan = Scheduler.Solve(problem, Plants.Quick).Schedule;
            if (seed % 3 == 0) plan = Scheduler.Solve(problem, Plants.Quick with { Previous = plan, Now = 3 }).Schedule;
            var still = Questions.Simulate(problem, plan, new() { Runs = 2 });
            Assert.All(plan.Measures, entry =>
                Assert.Equal(new(entry.Value, entry.Value, entry.Value), still.Measures[entry.Key]));
            Assert.Equal((0, 0), (still.LimitChance, still.BatchesPastHours));
            var ends = plan.Ends();
            Assert.Equal(ends, still.Jobs.ToDictionary(job => job.Job, job => job.End.Mean));
            Assert.All(Questions.Simulate(problem, plan, Longer with { LateArrival = 1 }).Jobs,
                job => Assert.True(job.End.Mean >= ends[job.Job]));
        }
    }

    /// <summary>Late arrivals leave lengths alone, so the checker can judge what the replay made of the plan.</summary>
    [Fact]
    public void A_replay_keeps_every_rule_but_the_limits_that_it_reports()
    {
        string[] limits = ["latestStart", "deadline", "maxWait", "maxWaitAfter"];
        for (var seed = 0; seed < 24; seed++)
        {
            var problem = new Problem(Plants.Draw(seed, 12).Data with { Pinned = [] });
            var plan = Scheduler.Solve(problem, Plants.Quick).Schedule;
            var model = new ReplayPlan(problem, plan, null);
            var replay = new Replay(model, new() { LateArrival = 2 });
            replay.Run(new(seed));
            if (replay.RanOutOfHours) continue;
            var violations = Checker.Check(problem, plan with
            {
                Batches = [.. model.Batches.Select((batch, at) => batch.Source.Batch with
                {
                    Start = replay.Start[at] / Limits.Places,
                    End = replay.End[at] / Limits.Places,
                    Unloaded = null,
                })],
            }).Violations;
            Assert.All(violations, violation => Assert.Contains(violation.Rule, limits));
            Assert.Equal(violations.Count > 0, replay.BreaksLimit);
        }
    }
}
