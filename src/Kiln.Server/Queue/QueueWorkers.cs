using Hangfire;
using Hangfire.Server;
using Hangfire.States;
using Kiln.Server.Store;
using Microsoft.Extensions.Hosting;

namespace Kiln.Server.Queue;

/// <summary>
/// Takes runs from the queue while a core is free. A Hangfire server alone has a fixed number of workers, which would hold
/// runs that another machine could start; so here they take turns, and one fetches only when it could begin.
/// </summary>
internal sealed class QueueWorkers(RunQueue queue, WorkerContext context) : IHostedService, IDisposable
{
    private readonly CorePool cores = new(context.Options.Cores);
    private readonly SemaphoreSlim turn = new(1);
    private BackgroundProcessingServer? server;
    private long failingUntil;

    /// <summary>Whether this process takes runs: it has cores, and the queue has not just failed it.</summary>
    public bool TakesRuns => cores.Total > 0 && Environment.TickCount64 >= Volatile.Read(ref failingUntil);

    private WorkerContext Context => context;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        if (cores.Total == 0) return Task.CompletedTask;
        var slots = Enumerable.Range(0, cores.Total).Select(IBackgroundProcess (_) => new Slot(this)).ToList();
        var properties = new Dictionary<string, object> { ["Queues"] = RunQueue.Names, ["WorkerCount"] = cores.Total };

        server = new(queue.Storage, slots, properties, new BackgroundProcessingServerOptions
        {
            // A slot uses this time to store its last plan and hand its run back.
            StopTimeout = TimeSpan.FromSeconds(10),

            // Hangfire's own delays grow with an outage, up to five minutes.
            RetryDelay = _ => WorkerContext.RetryDelay,
            RestartDelay = WorkerContext.RetryDelay,
        });
        return Task.CompletedTask;
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        if (server is null) return;
        server.SendStop();
        await server.WaitForShutdownAsync(cancellationToken);
    }

    public void Dispose()
    {
        server?.Dispose();
        turn.Dispose();
    }

    /// <summary>One Hangfire worker, on a thread of its own.</summary>
    private sealed class Slot : JobActivator, IBackgroundProcess, IRunJob
    {
        private readonly QueueWorkers owner;
        private readonly WorkerContext context;
        private readonly CorePool cores;
        private readonly SemaphoreSlim turn;
        private readonly Worker worker;
        private CancellationToken shutdown;
        private bool hasTurn;

        public Slot(QueueWorkers owner)
        {
            this.owner = owner;
            context = owner.Context;
            cores = owner.cores;
            turn = owner.turn;
            worker = new(RunQueue.Names, new BackgroundJobPerformer(RunQueue.NoFilters, this),
                new BackgroundJobStateChanger(RunQueue.NoFilters));
        }

        public override object ActivateJob(Type jobType) => this;

        public void Execute(BackgroundProcessContext process)
        {
            shutdown = process.StoppingToken;
            turn.Wait(shutdown);
            hasTurn = true;
            try
            {
                cores.WaitFor(1, shutdown);
                worker.Execute(process);
            }
            catch (Exception) when (!shutdown.IsCancellationRequested)
            {
                var untilAfterNextTry = 2 * (long)WorkerContext.RetryDelay.TotalMilliseconds;
                Volatile.Write(ref owner.failingUntil, Environment.TickCount64 + untilAfterNextTry);
                throw;
            }
            finally
            {
                PassTurn();
            }
        }

        public void Solve(string id)
        {
            try
            {
                if (context.Retry(() => context.Runs.Find(id), shutdown) is { State: RunState.Queued } run) Solve(run);
            }
            catch (OperationCanceledException) when (shutdown.IsCancellationRequested)
            {
                context.Queue.Return(id);
            }
        }

        private void Solve(Run run)
        {
            var taken = Math.Min(
                cores.Total, run.Threads ?? cores.Share(context.Retry(() => context.Runs.Count(RunState.Queued), shutdown)));
            cores.WaitFor(taken, shutdown);
            cores.Use(taken);
            try
            {
                if (context.Retry(() => context.Attempts.Claim(run.Id, WorkerContext.Name), shutdown) is not { } claimed) return;
                PassTurn();
                new Attempt(context, claimed, taken).Execute(shutdown);
            }
            finally
            {
                cores.Use(-taken);
            }
        }

        private void PassTurn()
        {
            if (hasTurn) turn.Release();
            hasTurn = false;
        }
    }
}
