using Kiln.Explaining;

namespace Kiln.Tests.Explaining;

public class DelayTests
{
    private static readonly Machine Oven = new() { Id = "M", Capacity = 2 };

    [Theory]
    [InlineData(3, 2, 3, 6)]
    [InlineData(6, 0, 2, 6)]
    [InlineData(10, 0, 0, 4)]
    public void Slack_absorbs_the_earlier_causes_first(int due, int unavoidable, int forJobs, int forMachine)
    {
        // Alone, A would end at 5; with B, at 8; behind C, it ends at 14.
        var problem = Of([Oven], Job("A", 1, 4, due), Job("B", 4, 4), Job("C", 0, 10));
        var delay = Assert.Single(Delays.Explain(problem,
            Plan(new("M", 0, 10, null, ["C"]), new("M", 10, 14, null, ["A", "B"]))));
        Assert.Equal((5, unavoidable, forJobs, forMachine),
            (delay.EarliestEnd, delay.Unavoidable, delay.ForJobs, delay.ForMachine));
        Assert.Equal("B", delay.Worst.LastToArrive?.Id);
        Assert.Equal(["C"], Assert.Single(delay.Worst.Wait.Batches).Batch.Jobs);
        Assert.Equal((4, 6), (delay.Worst.Wait.From, delay.Worst.Wait.Busy));
    }

    [Fact]
    public void A_longer_partner_is_charged_to_the_other_jobs()
    {
        var problem = Of([Oven], Job("A", 0, 2, 2), Job("B", 0, 7));
        var delay = Assert.Single(Delays.Explain(problem, Plan(new Batch("M", 0, 7, null, ["A", "B"]))));
        Assert.Equal((0, 5, 0), (delay.Unavoidable, delay.ForJobs, delay.ForMachine));
        Assert.Equal("B", delay.Worst.Longest?.Id);
        Assert.Null(delay.Worst.LastToArrive);
    }

    [Fact]
    public void Downtime_is_unavoidable_only_where_no_other_machine_could_take_the_job()
    {
        var (down, plan) = (Oven with { Downtime = [new(1, 6)] }, Plan(new Batch("M", 6, 8, null, ["A"])));
        Assert.Equal(6, Delays.Explain(Of([down], Job("A", 0, 2, 2)), plan)[0].Unavoidable);
        Assert.Equal(6,
            Delays.Explain(Of([down, new() { Id = "small", Capacity = 0.5m }], Job("A", 0, 2, 2)), plan)[0].Unavoidable);
        var delay = Delays.Explain(Of([down, Oven with { Id = "N" }], Job("A", 0, 2, 2)), plan)[0];
        Assert.Equal((0, 6, 5, 1), (delay.Unavoidable, delay.ForMachine, delay.Worst.Wait.Stopped, delay.Worst.Wait.Idle));
    }

    [Fact]
    public void A_setup_and_a_slower_machine_are_charged_to_the_machine()
    {
        var problem = new Problem(new()
        {
            Families = [new() { Id = "f", Duration = 2 }, new() { Id = "g", Duration = 1 }],
            Machines =
            [
                Oven with { InitialFamily = "g", Durations = new Dictionary<string, decimal> { ["f"] = 5 } },
                Oven with { Id = "N" },
            ],
            Setups = [new() { From = "g", To = "f", Duration = 1 }],
            Jobs = [new() { Id = "A", Family = "f", Due = 2 }],
        });
        var delay = Assert.Single(Delays.Explain(problem, Plan(new Batch("M", 1, 6, "f", ["A"]))));
        Assert.Equal((4, 1, "N"), (delay.ForMachine, delay.Worst.Wait.Setup, delay.Worst.FasterMachine?.Id));
    }

    [Fact]
    public void The_parts_add_up_and_no_plan_beats_the_unavoidable_one()
    {
        var explained = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var problem = RandomProblems.Draw(seed, jobs: 12, machines: 3);
            var first = Solve(problem, seed);
            var second = Solve(new(problem.Data with { Objective = Objective.Of(Measure.Makespan) }), 1);
            var delays = Delays.Explain(problem, first);
            Assert.Equal(first.Measures[Measure.LateJobs], delays.Count);
            Assert.Equal(first.Measures[Measure.WeightedTardiness], delays.Sum(delay => delay.Job.Weight * delay.Lateness));
            foreach (var delay in delays)
            {
                var wait = delay.Worst.Wait;
                Assert.True(delay is { Unavoidable: >= 0, ForJobs: >= 0, ForMachine: >= 0 });
                Assert.Equal(delay.Worst.Batch.Batch.Start - wait.From, wait.Busy + wait.Setup + wait.Stopped + wait.Idle);
                Assert.Equal(wait.Busy, wait.Batches.Sum(run => run.Batch.End - Math.Max(wait.From, run.Batch.Start)));
                Assert.True(delay.ForJobs == 0
                    || (delay.Worst.LastToArrive ?? delay.Worst.Longest) is not null, $"Seed {seed} blames no job.");
                Assert.True(delay.ForMachine == 0 || wait.From < delay.Worst.Batch.Batch.Start
                    || delay.Worst.FasterMachine is not null);
                Assert.DoesNotContain(second.Batches, batch =>
                    batch.Jobs.Contains(delay.Job.Id) && batch.End < delay.EarliestEnd);
                explained++;
            }
        }

        Assert.True(explained > 500);
    }

    private static Schedule Solve(Problem problem, int seed) =>
        Scheduler.Solve(problem, new() { Method = "search", Iterations = 50, Threads = 1, Seed = seed }).Schedule;

    private static Job Job(string id, int release, int duration, int? due = null) =>
        new() { Id = id, Release = release, Duration = duration, Due = due };

    private static Problem Of(Machine[] machines, params Job[] jobs) => new(new() { Machines = machines, Jobs = jobs });

    private static Schedule Plan(params Batch[] batches) => new() { Batches = batches };
}
