using System.Diagnostics;
using Kiln.Server.Isolation;
using Kiln.Server.Store;

namespace Kiln.Server.Queue;

/// <summary>
/// One try at a claimed run. While the solver works, the calling thread stores its plans, shows that the worker lives, and
/// listens for a stop.
/// </summary>
internal sealed class Attempt(WorkerContext worker, Run run, int cores)
{
    /// <summary>A run whose solver has died this often, without a known cause, is probably the cause.</summary>
    private const int MostCrashes = 3;

    private const string TimeLimitWarning = "The run reached the service's limit on time, and ended there.";

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);

    /// <summary>How long a method may take to obey a stop. A very large plan takes many seconds to check and write.</summary>
    private static readonly TimeSpan StopGrace = TimeSpan.FromMinutes(1);

    private static readonly TimeSpan ShutdownGrace = TimeSpan.FromSeconds(5);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Throttle saving = new();
    private volatile Snapshot? latest;
    private Snapshot? saved;
    private TimeSpan nextBeat;
    private bool isStopped;
    private bool isOutOfTime;

    private double Seconds => Math.Round(run.Seconds + clock.Elapsed.TotalSeconds, 3);

    public void Execute(CancellationToken shutdown)
    {
        worker.Log.RunStarted(run.Id, run.Attempt, cores);
        worker.Metrics.Started(run);
        try
        {
            if (worker.Retry(() => worker.Runs.FindInput(run.Id), shutdown) is not { } input) return;
            var plan = worker.Retry(() => worker.Runs.FindWithPlan(run.Id), shutdown).Plan;
            var result = Solve(new(run, input, plan, cores), shutdown);
            latest = isOutOfTime
                ? result with { Warnings = Run.Lines([.. result.Warnings?.Split('\n') ?? [], TimeLimitWarning]) }
                : result;
            var isHandedBack = shutdown.IsCancellationRequested && !isOutOfTime;
            End(isStopped ? RunState.Stopped : isHandedBack ? RunState.Queued : RunState.Done, null, shutdown);
        }
        catch (InputException refusal)
        {
            End(RunState.Failed, Wording.Printable(string.Join(' ', refusal.Errors)), shutdown);
        }
        catch (SolverLostException lost)
        {
            worker.Log.SolverLost(run.Id, lost.Message, lost.Details);
            if (isStopped) End(RunState.Stopped, null, shutdown);
            else if (shutdown.IsCancellationRequested) End(RunState.Queued, null, shutdown);
            else if (!lost.MayRetry) End(RunState.Failed, lost.Message, shutdown);
            else if (run.Losses + 1 < MostCrashes) End(RunState.Queued, null, shutdown, isLoss: true);
            else End(RunState.Failed, $"{lost.Message} The run was tried {run.Losses + 1} times.", shutdown, isLoss: true);
        }
        catch (Exception fault) when (fault is not OperationCanceledException || !shutdown.IsCancellationRequested)
        {
            worker.Log.RunFaulted(fault, run.Id);
            End(RunState.Failed, SolverLostException.Unexpected, shutdown);
        }
        finally
        {
            worker.Metrics.Left();
        }
    }

    private Snapshot Solve(SolveRequest request, CancellationToken shutdown)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(shutdown);
        using var abort = new CancellationTokenSource();
        using var deadline = stop.Token.Register(() =>
            abort.CancelAfter(shutdown.IsCancellationRequested ? ShutdownGrace : StopGrace));
        var solving = Task.Factory.StartNew(
            () => worker.Solver.Solve(request, plan => latest = plan, stop.Token, abort.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        try
        {
            while (Task.WaitAny([solving], Tick) < 0)
            {
                isStopped |= !SaveProgress();

                // A limit in iterations, or a paper's own stopping rule, can outlast any time.
                isOutOfTime |= Seconds > Math.Max(worker.Options.MaxTime.TotalSeconds, run.Time + 1 ?? 0);
                if (isStopped || isOutOfTime) stop.Cancel();
            }
        }
        finally
        {
            // The cores are not free until the solver has ended.
            stop.Cancel();
            Task.WaitAny([solving], CancellationToken.None);
        }

        return solving.GetAwaiter().GetResult();
    }

    /// <summary>Returns whether to go on: not once the run is stopped, deleted or given to another.</summary>
    private bool SaveProgress()
    {
        try
        {
            var fresh = latest;
            if (!ReferenceEquals(fresh, saved) && saving.IsDue) saving.Run(() => Save(fresh));
            else if (clock.Elapsed >= nextBeat) Save(null);
            var now = worker.Runs.Find(run.Id).GetAwaiter().GetResult();
            return now is { State: RunState.Running, StopRequested: false } && now.Attempt == run.Attempt;
        }
        catch (Exception fault) when (Database.IsOutage(fault))
        {
            worker.LogOutage(fault);
            return true;
        }
    }

    private void Save(Snapshot? snapshot)
    {
        worker.Attempts.Save(run, Seconds, snapshot).GetAwaiter().GetResult();
        nextBeat = clock.Elapsed + worker.Options.Heartbeat;
        saved = snapshot ?? saved;
    }

    /// <summary>Stores the best plan too, however the attempt ended.</summary>
    private void End(RunState state, string? error, CancellationToken shutdown, bool isLoss = false)
    {
        var seconds = Seconds;
        var unsaved = ReferenceEquals(latest, saved) ? null : latest;
        if (worker.Retry(() => worker.Attempts.End(run, state, seconds, unsaved, error, isLoss), shutdown) is not { } ended)
        {
            worker.Log.AttemptDropped(run.Id, run.Attempt);
            return;
        }

        if (isLoss) worker.Metrics.Lost();
        worker.Ended(ended);
    }
}
