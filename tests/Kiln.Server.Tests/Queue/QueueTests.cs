using System.Net;
using System.Text;
using Kiln.Server.Runs;
using Kiln.Server.Store;

namespace Kiln.Server.Tests.Queue;

public class QueueTests(Postgres postgres)
{
    [Fact]
    public async Task A_process_takes_no_more_runs_than_it_has_cores()
    {
        await using var service = await TestService.Start(options => options.Cores = 3);
        var ids = new List<string>();
        foreach (var threads in new[] { 2, 1, 1, 9 }) ids.Add(await service.Client.Submit($"method=held&threads={threads}"));
        await service.Client.FirstPlan(ids[0]);
        await service.Client.FirstPlan(ids[1]);
        Assert.Equal(["queued", "queued", "running", "running"], (await service.Client.Get("runs")).Texts("runs", "state"));

        service.Held.Release();
        foreach (var id in ids) await service.Client.Ended(id);
        Assert.Equal([1, 1, 2, 3], service.Held.Calls.Select(call => call.Context.Threads).Order());
    }

    [Fact]
    public async Task Waiting_runs_share_the_cores_and_a_lone_run_takes_all()
    {
        await using var service = await TestService.Start(options => options.Cores = 0);
        string[] ids = [await service.Client.Submit("method=held"), await service.Client.Submit("method=held")];
        await service.Restart(new(), options => options.Cores = 4);
        foreach (var id in ids) Assert.Equal(2, (await service.Client.FirstPlan(id))["schedule"]!["run"].Number("threads"));

        await service.Restart(new(), options => options.Cores = 0);
        await service.Client.Post($"runs/{ids[0]}/stop");
        await service.Restart(new(), options => options.Cores = 4);
        await Client.Eventually(() => Task.FromResult(service.Held.Calls.Count), count => count > 0);
        Assert.Equal(4, Assert.Single(service.Held.Calls).Context.Threads);
    }

    [Fact]
    public async Task A_resumed_run_starts_from_its_plan_with_the_time_left_and_never_stores_a_worse_one()
    {
        await using var service = await TestService.Start();
        var id = await service.Client.Submit("method=held&time=600");
        await service.Client.FirstPlan(id);

        await service.Restart(new() { Delay = 50 });
        var run = await service.Client.Until(id, run => run.Number("revision") > 2);
        var context = Assert.Single(service.Held.Calls).Context;
        Assert.Equal([0, 2, 4], context.Previous!.Start.Select(context.Instance.ToTime));
        Assert.InRange(context.Budget.Time!.Value.TotalSeconds, 400, 599.9);
        Assert.True(context.Best!.Cost > 6);
        Assert.Equal((2, 6, null),
            (run.Number("attempt"), run["schedule"].Number("objective"), run["schedule"]!["run"]!["movedJobs"]));

        service.Held.Release();
        Assert.Equal(4, (await service.Client.Ended(id)).Number("objective"));
    }

    [Fact]
    public async Task A_run_that_was_stored_but_never_queued_is_found()
    {
        await using var service = await TestService.Start(options => options.LostAfter = TimeSpan.FromSeconds(0.3));
        var run = new Run { Method = "bflpt" };
        await service.Get<RunStore>()
            .Add(run, new() { Id = run.Id, Problem = Encoding.UTF8.GetBytes(Client.Problem), Settings = "{}" }, 10);
        Assert.Equal(4, (await service.Client.Ended(run.Id)).Number("objective"));
    }

    [Fact]
    public async Task A_run_outlasts_an_outage_of_the_database()
    {
        var database = postgres.NewDatabase();
        var name = database.Split('=')[^1];
        await using var service = await TestService.Start(options => options.Postgres = database);
        var id = await service.Client.Submit("method=held&threads=1");
        await service.Client.FirstPlan(id);

        postgres.Execute($"ALTER DATABASE {name} ALLOW_CONNECTIONS false");
        postgres.Execute($"SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE datname = '{name}'");
        service.Held.Release();
        await Client.Read(await service.Client.Http.GetAsync("/healthz"), HttpStatusCode.ServiceUnavailable);
        postgres.Execute($"ALTER DATABASE {name} ALLOW_CONNECTIONS true");

        await Client.Eventually(() => service.Client.Http.GetAsync("/healthz"), answer => answer.IsSuccessStatusCode);
        var run = await service.Client.Ended(id);
        Assert.Equal((1, 4), (run.Number("attempt"), run.Number("objective")));
        await service.Client.Ended(await service.Client.Submit("method=bflpt"));
        Assert.DoesNotContain(postgres.Password, service.Log);
    }

    [Fact]
    public void Two_attempts_at_a_front_keep_the_best_of_both()
    {
        var merged = Front((1, 9), (3, 5), (6, 1)).NoWorseThan(Front((1, 8), (4, 5), (5, 2)));
        Assert.Equal([new(1, 8), new(3, 5), new(5, 2), new(6, 1)], merged.Front!.Points);

        static Outcome Front(params (int First, int Second)[] points) => new(
            [.. points.Select(point => new Schedule
            {
                Batches = [],
                Measures = new Dictionary<Measure, decimal> { [Measure.Makespan] = point.First, [Measure.EnergyCost] =
                    point.Second },
            })],
            [Measure.Makespan, Measure.EnergyCost]);
    }

    [Fact]
    public void Two_attempts_at_a_replanned_front_keep_the_point_that_moves_nothing()
    {
        var merged = Front((2, 9, 0), (6, 1, 4)).NoWorseThan(Front((1, 8, 3))).Front!;
        Assert.Equal([new(1, 8), new(2, 9), new(6, 1)], merged.Points);
        Assert.Equal(1, merged.Continuation);

        static Outcome Front(params (int First, int Second, int Moved)[] points) => new(
            [.. points.Select(point => new Schedule
            {
                Batches = [],
                Run = new("search", 1, 1, 1) { MovedJobs = point.Moved },
                Measures =
                    new Dictionary<Measure, decimal> { [Measure.Makespan] = point.First, [Measure.EnergyCost] = point.Second },
            })],
            [Measure.Makespan, Measure.EnergyCost]);
    }

    [Theory]
    [InlineData(0, 5, 3)]
    [InlineData(1, 7, 1)]
    [InlineData(2, 7, 1)]
    public void Two_attempts_at_a_replan_are_compared_with_the_cost_of_their_moves(int moveCost, int objective, int moves)
    {
        var best = Replan(5, 3).NoWorseThan(Replan(7, 1), moveCost).Schedules[0];
        Assert.Equal((objective, moves), (best.Objective, best.Run!.MovedJobs));

        static Outcome Replan(int objective, int moves) =>
            new([new() { Batches = [], Objective = objective, Run = new("search", 1, 1, 1) { MovedJobs = moves } }]);
    }

    [Fact]
    public async Task A_resumed_replan_counts_its_moves_from_the_users_plan()
    {
        await using var service = await TestService.Start();
        var before = await service.Client.Submit("method=bflpt");
        await service.Client.Ended(before);
        var id = await service.Client.Submit($"method=held&previous={before}");
        var moved = (await service.Client.FirstPlan(id))["schedule"]!["run"].Number("movedJobs");
        Assert.True(moved > 0);

        await service.Restart(new());
        var resumed = await service.Client.Until(id, run => run.Number("revision") > 2);
        Assert.Equal(moved, resumed["schedule"]!["run"].Number("movedJobs"));
    }

    [Fact]
    public void Placing_more_jobs_beats_a_lower_objective_and_a_new_bound_can_prove_an_old_plan()
    {
        var earlier = new Outcome([new() { Batches = [], Objective = 7, LowerBound = 5 }]);
        Assert.Equal(7, new Outcome([new() { Batches = [], Objective = 1, Unscheduled = [new("a", "")] }])
            .NoWorseThan(earlier).Schedules[0].Objective);

        var proven = new Outcome([new() { Batches = [], Objective = 9, LowerBound = 7 }]).NoWorseThan(earlier).Schedules[0];
        Assert.Equal((7, 7, ScheduleStatus.Optimal), (proven.Objective, proven.LowerBound, proven.Status));
    }
}
