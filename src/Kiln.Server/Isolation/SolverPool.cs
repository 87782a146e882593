using Kiln.Server.Store;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Kiln.Server.Isolation;

/// <summary>
/// Gives each run a solver process of its own, so that a crash or a lack of memory ends that run alone. Processes are
/// started ahead of need and used again, because a new one takes longer to start than a small run takes to solve.
/// </summary>
internal sealed class SolverPool(ServiceOptions options, ILogger<SolverPool> log)
    : IRunSolver, IHostedLifecycleService, IDisposable
{
    /// <summary>
    /// A process that holds more after its run is replaced, which also ends a native solver that it left behind.
    /// </summary>
    private const long LargestIdle = 150 * ProcessMemory.MiB;

    /// <summary>So many processes stay when there is no work.</summary>
    private const int FewestKept = 2;

    private static readonly TimeSpan MemoryPoll = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan IdleLifetime = TimeSpan.FromMinutes(5);

    private readonly Lock sync = new();
    private readonly List<SolverProcess> busy = [];

    /// <summary>The next to be used comes last.</summary>
    private readonly List<(SolverProcess Process, long Since)> idle = [];

    private bool isDisposed;

    /// <summary>Comes before any part of the service starts, so that the processes warm up meanwhile.</summary>
    public Task StartingAsync(CancellationToken cancellationToken)
    {
        try
        {
            lock (sync)
            {
                while (idle.Count < Math.Min(options.Cores, FewestKept)) idle.Add((Launch(), Environment.TickCount64));
            }
        }
        catch (SolverLostException lost)
        {
            throw CannotStart(lost);
        }

        return Task.CompletedTask;
    }

    /// <summary>Fails the start of the service where no solver can start.</summary>
    public async Task StartAsync(CancellationToken cancellationToken)
    {
        try
        {
            // No run is taken before this returns.
            await Task.Run(() => idle.ForEach(entry => entry.Process.WaitUntilReady()), cancellationToken);
        }
        catch (SolverLostException lost)
        {
            throw CannotStart(lost);
        }

        new Thread(Watch) { IsBackground = true, Name = "Kiln memory watch" }.Start();
    }

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Snapshot Solve(SolveRequest request, Action<Snapshot> improved, CancellationToken stop, CancellationToken abort)
    {
        var process = Take();
        var isReusable = false;
        try
        {
            log.SolvingIn(request.Run.Id, process.Id);
            var result = process.Solve(request, improved, stop, abort);
            isReusable = true;
            return result;
        }
        finally
        {
            Release(process, isReusable);
        }
    }

    public void Dispose()
    {
        lock (sync)
        {
            isDisposed = true;
            foreach (var process in busy) process.Kill(new("The service shut down.") { MayRetry = true });
            while (idle.Count > 0) Retire(0);
        }
    }

    private static InputException CannotStart(SolverLostException lost) =>
        new("", $"The service cannot start a process to solve in. {lost.Message} {lost.Details}".Trim());

    private SolverProcess Launch() => new(options.SolverCommand!, options.MaxMemoryBytes);

    private SolverProcess Take()
    {
        lock (sync)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            while (idle.Count > 0 && !idle[^1].Process.IsAlive) Retire(idle.Count - 1);
            if (idle.Count == 0) idle.Add((Launch(), Environment.TickCount64));
            var process = idle[^1].Process;
            idle.RemoveAt(idle.Count - 1);
            busy.Add(process);
            KeepSpare();
            return process;
        }
    }

    private void Release(SolverProcess process, bool isReusable)
    {
        lock (sync)
        {
            busy.Remove(process);
            if (isReusable && !isDisposed && process.IsAlive && process.Memory <= LargestIdle)
            {
                idle.Add((process, Environment.TickCount64));
                return;
            }
        }

        // Giving back a large memory takes a while, and the spare should not start before it is free.
        process.Dispose();
        lock (sync) KeepSpare();
    }

    private void KeepSpare()
    {
        try
        {
            if (!isDisposed && idle.Count == 0 && busy.Count < options.Cores) idle.Add((Launch(), Environment.TickCount64));
        }
        catch (SolverLostException)
        {
            // The next run tries again, and reports the cause.
        }
    }

    private void Retire(int index)
    {
        idle[index].Process.Dispose();
        idle.RemoveAt(index);
    }

    private void Watch()
    {
        var usable = ProcessMemory.Usable;
        while (true)
        {
            Thread.Sleep(MemoryPoll);
            lock (sync)
            {
                if (isDisposed) return;
                if (idle.Count > FewestKept && Environment.TickCount64 - idle[0].Since > IdleLifetime.TotalMilliseconds)
                    Retire(0);
                if (busy.Count > 0) LimitMemory(usable);
            }
        }
    }

    private void LimitMemory(long usable)
    {
        // A process that is already dying still holds its memory, and no other run should pay for that.
        var solving = busy.Where(process => process.IsAlive).Select(process => (Process: process, process.Memory)).ToList();
        if (solving.Count == 0) return;
        var largest = solving.MaxBy(entry => entry.Memory);
        if (options.MaxMemoryBytes is { } limit && largest.Memory > limit)
        {
            var cause = $"it passed the limit of {ProcessMemory.Describe(limit)} for a run";
            largest.Process.Kill(SolverLostException.OutOfMemory(cause));
            return;
        }

        if (largest.Memory > LargestIdle && ProcessMemory.IsNearDataLimit(largest.Process.Id))
        {
            largest.Process.Kill(SolverLostException.OutOfMemory("it neared the system's limit for one process"));
            return;
        }

        // An idle process may be growing too, where its last run left a native solver behind.
        var total = ProcessMemory.Used(Environment.ProcessId) + solving.Sum(entry => entry.Memory)
            + idle.Sum(entry => entry.Process.Memory);
        if (total <= usable) return;
        if (idle.Count > 0)
        {
            Retire(0);
        }
        else if (largest.Memory > LargestIdle)
        {
            largest.Process.Kill(SolverLostException.OutOfMemory(
                $"it held {ProcessMemory.Describe(largest.Memory)}, the most of any run, "
                + $"when the {ProcessMemory.Describe(usable)} that this worker may use were full"));
        }
    }
}
