using System.Diagnostics;
using Kiln.Server.Runs;
using Kiln.Server.Store;

namespace Kiln.Server.Isolation;

/// <summary>
/// Solves on threads of its own, never the pool's, which answers requests. The caller's thread writes the plans.
/// </summary>
internal sealed class InProcessSolver(MethodCatalog catalog) : IRunSolver
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);

    public Snapshot Solve(SolveRequest request, Action<Snapshot> improved, CancellationToken stop, CancellationToken abort)
    {
        var run = new StoredRun(request.Run, request.Input, request.Plan);
        Func<Outcome>? latest = null;
        using var cancel = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var solving = Task.Factory.StartNew(
            () => run.Solve(catalog, request.Cores, outcome => Volatile.Write(ref latest, outcome), cancel.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        try
        {
            var throttle = new Throttle();
            while (Task.WaitAny([solving], Poll) < 0)
            {
                if (throttle.IsDue && Interlocked.Exchange(ref latest, null) is { } fresh)
                    throttle.Run(() => improved(run.ToSnapshot(fresh())));
            }
        }
        finally
        {
            // The cores are not free until the method has ended.
            cancel.Cancel();
            Task.WaitAny([solving], CancellationToken.None);
        }

        return run.ToSnapshot(solving.GetAwaiter().GetResult());
    }
}

/// <summary>
/// Spaces out the handling of plans. A large one is slow to check and write; that may take a tenth of one core.
/// </summary>
internal sealed class Throttle
{
    private const int PauseFactor = 10;

    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(150);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(15);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan due;

    public bool IsDue => clock.Elapsed >= due;

    public void Run(Action action)
    {
        var began = clock.Elapsed;
        action();
        var pause = (clock.Elapsed - began) * PauseFactor;
        due = began + TimeSpan.FromTicks(Math.Clamp(pause.Ticks, ShortestPause.Ticks, LongestPause.Ticks));
    }
}
