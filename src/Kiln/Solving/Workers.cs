using System.Runtime.ExceptionServices;

namespace Kiln.Solving;

/// <summary>Runs work on threads of its own, so that a long search never starves the thread pool.</summary>
internal static class Workers
{
    /// <summary>Calls the action with each number below the count, all at once; the first on this thread.</summary>
    public static void Run(int count, Action<int> work)
    {
        ExceptionDispatchInfo? fault = null;
        var threads = Enumerable.Range(1, count - 1).Select(worker =>
            new Thread(() => Guard(worker)) { IsBackground = true }).ToList();
        threads.ForEach(thread => thread.Start());
        Guard(0);
        threads.ForEach(thread => thread.Join());
        fault?.Throw();

        void Guard(int worker)
        {
            try
            {
                work(worker);
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref fault, ExceptionDispatchInfo.Capture(exception), null);
            }
        }
    }
}
