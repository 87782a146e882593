namespace Kiln.Instances;

/// <summary>A hard limit on the time from one operation's end to a later one's start.</summary>
internal readonly record struct WaitLimit(int From, int To, long Most);

/// <summary>
/// Which operations wait for which. The steps of a job, or of one of its parts, are consecutive operations. What ties an
/// operation to the past is in its release and latest start instead.
/// </summary>
internal sealed class Precedences
{
    public Precedences(Instance x)
    {
        var count = x.Problem.HasItems ? x.OperationCount : 0;
        FollowsStep = new bool[count];
        MinWait = new long[count];
        var limits = new List<WaitLimit>();
        for (var operation = 1; operation < count; operation++)
        {
            FollowsStep[operation] = IsStepBefore(x, operation - 1, operation);
            if (x.OperationAt(operation).Step is not { } step) continue;
            if (FollowsStep[operation]) MinWait[operation] = x.ToTicks(step.MinWait);
            Limit(operation - 1, step.MaxWait);
            foreach (var (id, wait) in step.MaxWaitAfter ?? Enumerable.Empty<KeyValuePair<string, decimal>>())
                Limit(operation - x.Pending![operation].Step + x.Problem.IndexOfStep(x.JobAt(operation), id), wait);

            void Limit(int earlier, decimal? wait)
            {
                if (wait is { } most && IsStepBefore(x, earlier, operation)) limits.Add(new(earlier, operation, x.ToTicks(most)));
            }
        }

        WaitLimits = [.. limits];
        if (!x.Problem.Jobs.Any(job => job.After is { Count: > 0 })) return;
        After = new int[x.OperationCount][];
        for (var operation = 0; operation < After.Length; operation++)
        {
            var job = x.JobAt(operation);
            var isFirst = (x.Pending?[operation].Step ?? 0) == x.Problem.FirstStepOf(job);
            After[operation] = isFirst && job.After is { } ids ? [.. ids.Distinct().SelectMany(id => LastOperations(x, id))] : [];
        }
    }

    /// <summary>
    /// For each operation, whether the one before it is its previous step; empty where no job has steps or parts.
    /// </summary>
    public bool[] FollowsStep { get; }

    /// <summary>For each operation, the least time from the end of its previous step.</summary>
    public long[] MinWait { get; }

    /// <summary>Every maxWait and maxWaitAfter, by the later operation.</summary>
    public WaitLimit[] WaitLimits { get; }

    /// <summary>For each operation, the last operations of the jobs that it comes after; empty where no job has any.</summary>
    public int[][] After { get; } = [];

    /// <summary>Whether the operation ends its job, or its part of the job.</summary>
    public bool IsLast(int operation) => operation + 1 >= FollowsStep.Length || !FollowsStep[operation + 1];

    private static bool IsStepBefore(Instance x, int earlier, int later) =>
        earlier >= 0 && x.Source[earlier] == x.Source[later] && x.Pending![earlier].Part == x.Pending[later].Part;

    private IEnumerable<int> LastOperations(Instance x, string id) => x.IndexOf(id) is >= 0 and var first
        ? Enumerable.Range(first, x.FirstOperation[x.JobOf[first] + 1] - first).Where(IsLast)
        : [];
}
