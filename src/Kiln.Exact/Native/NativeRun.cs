using System.Runtime.ExceptionServices;

namespace Kiln.Exact.Native;

/// <summary>
/// Runs a native solver on a thread of its own, so that the caller returns on time even while the solver is in a step that
/// cannot be interrupted. The solver posts its findings, and the caller's thread acts on them in order. A solver that is left
/// behind winds down alone, and what it posts then is dropped.
/// </summary>
internal sealed class NativeRun
{
    private const int PollMilliseconds = 10;
    private const int GraceMilliseconds = 60;
    private const int StackBytes = 16 << 20;
    private readonly Queue<Action> posts = [];
    private volatile bool isStopped;
    private bool isFinished;
    private ExceptionDispatchInfo? fault;

    /// <summary>Whether the solver should give up. Cheap enough to ask at every step.</summary>
    public bool IsStopped => isStopped;

    /// <exception cref="NativeLibraryException">The solver's library cannot be loaded here.</exception>
    public static void Run(SolverLimits limits, Action<NativeRun> solve)
    {
        if (limits.ShouldStop) return;
        var run = new NativeRun();
        new Thread(() => run.Work(solve), StackBytes) { IsBackground = true, Name = "Kiln solver" }.Start();
        try
        {
            run.Attend(limits);
        }
        finally
        {
            run.isStopped = true;
        }
    }

    /// <summary>
    /// Does other work that cannot look at the clock, such as building a model. Null where it did not end in time.
    /// </summary>
    public static T? Get<T>(SolverLimits limits, Func<T?> work)
        where T : class
    {
        T? result = null;
        Run(limits, run =>
        {
            var made = work();
            run.Post(() => result = made);
        });
        return result;
    }

    public void Post(Action finding)
    {
        lock (posts)
        {
            posts.Enqueue(finding);
            Monitor.Pulse(posts);
        }
    }

    private void Work(Action<NativeRun> solve)
    {
        try
        {
            solve(this);
        }
        catch (Exception error)
        {
            fault = ExceptionDispatchInfo.Capture(NativeLibraryException.From(error) ?? error);
        }

        Post(() => isFinished = true);
    }

    private void Attend(SolverLimits limits)
    {
        var leaveAt = long.MaxValue;
        while (!isFinished && Environment.TickCount64 < leaveAt)
        {
            if (!isStopped && limits.ShouldStop)
            {
                isStopped = true;
                leaveAt = Environment.TickCount64 + GraceMilliseconds;
            }

            Action? finding;
            lock (posts)
            {
                if (posts.Count == 0) Monitor.Wait(posts, PollMilliseconds);
                posts.TryDequeue(out finding);
            }

            finding?.Invoke();
        }

        fault?.Throw();
    }
}
