using Kiln.Files;
using static Kiln.Tests.Solving.Shop;

namespace Kiln.Tests.Solving;

public class SchedulerTests
{
    [Theory]
    [InlineData("weightedTardiness", 0, 0)]
    [InlineData("weightedTardiness", 1, 0)]
    [InlineData("maxLateness", 1, -50)]
    public void A_bound_is_negative_only_where_the_objective_can_be(string objective, int missing, double expected)
    {
        var context = Contexts.For(new(With(Lot("a") with { Due = 1 }, Lot("b")) with
        { Objective = Objective.Parse(objective) }));
        context.Offer(new(context.Instance, [context.Instance.Batch(0, 0, missing == 0 ? [0, 1] : [0])]));
        context.Bound(-50, missing);
        Assert.Equal(expected, context.BoundOfBest);
    }

    [Fact]
    public void Every_bad_option_is_reported_at_once()
    {
        var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(-1), Iterations = 0, Threads = 0, Now = 1e20m };
        var errors = Assert.Throws<InputException>(() => Scheduler.Solve(new(With(Lot("J"))), options)).Errors;
        Assert.Equal(["time", "iterations", "threads", "now"], errors.Select(error => error.Place));
    }

    [Fact]
    public void A_problem_without_jobs_is_solved() =>
        Assert.Equal(ScheduleStatus.Optimal, Scheduler.Solve(new(With()), Brief).Schedule.Status);

    [Theory]
    [InlineData("search")]
    [InlineData("atc-batc")]
    [InlineData("bflpt")]
    public void A_run_cancelled_before_it_begins_still_places_every_job(string method)
    {
        var problem = RandomProblems.Draw(5, jobs: 20_000,
            allowed: Rules.SeveralFamilies | Rules.SeveralMachines | Rules.Releases);
        Assert.Empty(Scheduler.Solve(problem, new() { Method = method }, new(canceled: true)).Schedule.Unscheduled);
    }

    [Fact]
    public void The_baseline_is_what_the_rule_gives_by_itself()
    {
        var problem = RandomProblems.Draw(2, 60, Rules.SeveralFamilies | Rules.Releases, [Measure.WeightedTardiness]);
        var baseline = Scheduler.Solve(problem, Brief with { Iterations = 50_000 }).Baseline!;
        Assert.Equal(Scheduler.Solve(problem, new() { Method = baseline.Rule }).Schedule.Objective, baseline.Objective);
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(4, false)]
    public void A_plan_past_the_known_prices_draws_a_warning(int knownUntil, bool warns)
    {
        var problem = new Problem(With(Lot("J")) with { Tariff = new() { Prices = [new(0, 1)], KnownUntil = knownUntil } });
        Assert.Equal(warns, Scheduler.Solve(problem, Brief).Warnings.Any(warning => warning.Contains("known only until")));
    }

    [Fact]
    public void A_job_that_fits_nowhere_gets_its_reason_and_the_rest_is_planned()
    {
        var (job, full) = (Lot("X", "cool"), Oven with { MinLoad = 2 });
        Expect("Its size of 3 is above the largest capacity open to it, 2.", job with { Size = 3 }, Oven);
        Expect("No machine is qualified for family \"cool\".", job, Oven with { Families = ["hot"] });
        Expect("Its list of machines is empty.", job with { Machines = [] }, Oven);
        Expect("It takes at least 3, longer than its maxDuration of 2.", job with { MaxDuration = 2 }, Oven);
        Expect("Its latestStart at 1 is before its release at 2.", job with { Release = 2, LatestStart = 1 }, Oven);
        Expect("can start it is 5, after its latestStart at 4.", job with { LatestStart = 4 }, Oven with { AvailableFrom = 5 });
        Expect("can end it is 8, after its deadline at 7.", job with { Deadline = 7 }, Oven with { Downtime = [new(2, 5)] });
        Expect("no free stretch of 3 on \"A\".", job with { Release = 8 }, Oven with { Availability = [new(0, 10)] });
        Expect("Only a load of 1 of family \"cool\" waits for \"A\"; a batch needs 2.", job, full);
        Expect("Too few jobs of family \"hot\" can share its batch", Lot("X") with { Duration = 1, MaxDuration = 1 }, full);

        static void Expect(string reason, Job job, Machine machine)
        {
            var schedule = Scheduler.Solve(new(With(Lot("J1"), job, Lot("J2")) with { Machines = [machine] }), Brief).Schedule;
            Assert.Equal((ScheduleStatus.Incomplete, "X"), (schedule.Status, Assert.Single(schedule.Unscheduled).Job));
            Assert.Contains(reason, schedule.Unscheduled[0].Reason);
        }
    }

    [Fact]
    public void A_remainder_below_the_minimum_load_is_named_and_proven()
    {
        var problem = new Problem(With(Lot("J1"), Lot("J2"), Lot("J3")) with { Machines = [Oven with { MinLoad = 2 }] });
        var left = Assert.Single(Scheduler.Solve(problem, new() { Method = "atc-batc" }).Schedule.Unscheduled);
        Assert.StartsWith("Only a load of 1 of family \"hot\" is left over; a batch needs 2. No plan places more", left.Reason);
    }

    [Fact]
    public void Without_a_proof_no_impossibility_is_claimed()
    {
        var problem = new Problem(With(Lot("J1") with { LatestStart = 0 }, Lot("J2", "cool") with { LatestStart = 0 }));
        var left = Assert.Single(Scheduler.Solve(problem, new() { Method = "atc-batc" }).Schedule.Unscheduled);
        Assert.StartsWith("No place was found for it on \"A\" by its latestStart at 0.", left.Reason);
    }

    [Fact]
    public void Screening_never_costs_a_job_its_place_and_gives_each_a_reason()
    {
        var screened = 0;
        for (var seed = 0; seed < 600; seed++)
        {
            var problem = RandomProblems.Draw(seed, measures: [Measure.Makespan]);
            var screening = new Screening(new(problem), null);
            if (screening.Kept is not { } kept) continue;
            screened++;
            var rest = new Problem(problem.Data with { Jobs = [.. kept.Operations!.Select(each => problem.Jobs[each.Job])] });
            var (whole, part) = (Enumeration.Optimum(problem), Enumeration.Optimum(rest));
            Assert.Equal((whole.Objective, whole.Batches.Sum(Count)), (part.Objective, part.Batches.Sum(Count)));
            Assert.InRange(new Instance(problem, kept).LeastMissing, 0, part.Unscheduled.Count);
            for (var job = 0; job < problem.Jobs.Count; job++)
                Assert.Equal(kept.Operations!.Any(each => each.Job == job), screening.Reason(job) is null);
        }

        Assert.InRange(screened, 100, 600);

        static int Count(Batch batch) => batch.Jobs.Count;
    }

    [Fact]
    public void The_fab_snapshot_leaves_out_exactly_the_lots_that_minimum_loads_must()
    {
        var schedule = Scheduler.Solve(ProblemFile.Read(Paths.Shared("fab-snapshot")), new() { Method = "atc-batc" }).Schedule;
        Assert.Equal(121, schedule.Unscheduled.Count);
        Assert.All(schedule.Unscheduled, left => Assert.StartsWith("Only a load of", left.Reason));
    }
}
