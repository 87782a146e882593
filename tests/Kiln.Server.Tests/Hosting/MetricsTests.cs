namespace Kiln.Server.Tests.Hosting;

/// <summary>These run alone, because the exporter reads the meters of every service in the process.</summary>
[Collection(typeof(MetricsTests))]
[CollectionDefinition(DisableParallelization = true)]
public class MetricsTests(Postgres postgres)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_reply_the_log_and_prometheus_tell_how_a_run_ended(bool isShared)
    {
        await using var service = await TestService.Start(postgres.Choose(isShared));
        var id = await service.Client.Submit("method=search&iterations=1000",
            Client.Problem.Replace("\"c\"", "\"c\", \"deadline\": 1"));
        var run = await service.Client.Ended(id);
        Assert.Equal(("incomplete", 2, 1), (run.Text("status"), run.Number("objective"), run.Number("unscheduled")));
        await service.Logged("status incomplete, objective 2, unscheduled 1");

        var answer = await service.Client.Http.GetAsync("/metrics");
        Assert.Equal("text/plain", answer.Content.Headers.ContentType!.MediaType);
        Assert.Superset(
            new HashSet<string>
            {
                "kiln_runs_accepted_total 1", "kiln_runs_stored{state=\"done\"} 1", "kiln_runs_queued 0", "kiln_workers 1",
                "kiln_store_up 1", "kiln_run_wait_seconds_count 1",
            },
            (await answer.Content.ReadAsStringAsync()).Replace("{}", "").Split('\n').ToHashSet());
    }
}
