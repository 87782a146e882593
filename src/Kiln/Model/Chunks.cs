using System.Runtime.ExceptionServices;

namespace Kiln;

/// <summary>Shares a pass over a very long list among the cores. A short list stays on the caller's thread.</summary>
internal static class Chunks
{
    private const int Size = 4_096;
    private const int LeastShared = 4 * Size;

    /// <summary>Calls the action with ranges that together cover the positions below the count, in any order.</summary>
    public static void Run(int count, Action<int, int> fromUntil)
    {
        if (count < LeastShared) fromUntil(0, count);
        else Each((count + Size - 1) / Size, chunk => fromUntil(chunk * Size, Math.Min(count, (chunk + 1) * Size)));
    }

    /// <summary>Calls the action with each number below the count; on all cores where the work is on many items.</summary>
    public static void Each(int count, int items, Action<int> work)
    {
        if (items >= LeastShared) Each(count, work);
        else for (var number = 0; number < count; number++) work(number);
    }

    /// <summary>Calls the action with each number below the count, on all cores. A fault is thrown as it is.</summary>
    public static void Each(int count, Action<int> work)
    {
        try
        {
            Parallel.For(0, count, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, work);
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }
}
