namespace Kiln.Server.Api;

/// <summary>Reads and writes files off the thread pool, and few at once, so that status calls and memory do not suffer.</summary>
internal sealed class Offload : IDisposable
{
    private readonly SemaphoreSlim places = new(Math.Max(4, Environment.ProcessorCount));

    public async Task<T> Run<T>(Func<T> work, CancellationToken cancellation)
    {
        await places.WaitAsync(cancellation);
        try
        {
            const TaskCreationOptions OwnThread =
                TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously;
            return await Task.Factory.StartNew(work, cancellation, OwnThread, TaskScheduler.Default);
        }
        finally
        {
            places.Release();
        }
    }

    public void Dispose() => places.Dispose();
}
