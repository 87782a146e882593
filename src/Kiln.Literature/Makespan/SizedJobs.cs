namespace Kiln.Literature.Makespan;

/// <summary>Jobs of one family on machines of one capacity, as the methods of Li and Wang and of Jia see them.</summary>
internal sealed class SizedJobs(Instance instance)
{
    /// <summary>Trails are kept for every pair of jobs, so memory grows with the square of this.</summary>
    public const int Most = 5_000;

    public int Count => Size.Length;

    public long Capacity { get; } = instance.Capacity[0];

    public long[] Size { get; } = instance.Size;

    public long[] Duration { get; } = [.. Enumerable.Range(0, instance.OperationCount).Select(job => instance.Duration(job, 0))];

    public static string? Refusal(Instance instance) => instance.OperationCount > Most ? $"more than {Most} jobs" : null;

    public int[] LongestFirst() => [.. Enumerable.Range(0, Count).OrderByDescending(job => Duration[job])];
}
