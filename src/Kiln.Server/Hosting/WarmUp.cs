using System.Text.Json;
using Kiln.Files;
using Kiln.Server.Api;
using Kiln.Server.Queue;
using Kiln.Server.Runs;
using Kiln.Server.Store;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Kiln.Server.Hosting;

/// <summary>
/// Takes the steps of a run once before the server listens, for a run that does not exist. Compiling their code and their
/// queries would otherwise take most of the first real run's time. It changes no run.
/// </summary>
internal sealed class WarmUp(WorkerContext worker, IOptions<JsonOptions> json) : IHostedService
{
    public static Problem Toy() => new(new()
    {
        Machines = [new() { Id = "M", Capacity = 2 }],
        Jobs = [.. Enumerable.Range(0, 5).Select(i => new Job { Id = $"J{i}", Family = $"F{i % 2}", Duration = 3, Due = i })],
    });

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        var run = new Run { Method = "auto" };
        var reading = Task.Run(() => ReadAndReply(run), cancellationToken);
        try
        {
            await Query(run);
        }
        catch (Exception fault) when (Database.IsOutage(fault))
        {
            worker.LogOutage(fault);
        }

        await reading;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private void ReadAndReply(Run run)
    {
        var options = OptionTable.Reading.Apply(new(), new()) with { Account = new() };
        var problem = ProblemFile.Read([new NamedContent("problem.json", Documents.Write(Toy()))], options);
        var settings = Documents.ReadSettings(Documents.Write(new RunSettings()));
        _ = new Preparation(problem, worker.Options.Catalog.Find(run.Method), settings.Apply(new()), CancellationToken.None);
        JsonSerializer.SerializeToUtf8Bytes(RunReply.Of(run), json.Value.SerializerOptions);
        JsonSerializer.SerializeToUtf8Bytes(new Accepted(run.Id, []), json.Value.SerializerOptions);
    }

    private async Task Query(Run run)
    {
        await worker.Runs.Count(RunState.Queued);
        await worker.Runs.Find(run.Id);
        await worker.Runs.FindInput(run.Id);
        await worker.Runs.FindWithPlan(run.Id);
        await worker.Attempts.WarmUp(run);
        worker.Queue.Add(run.Id);
    }
}
