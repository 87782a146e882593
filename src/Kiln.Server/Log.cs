using Kiln.Server.Store;
using Microsoft.Extensions.Logging;

namespace Kiln.Server;

/// <summary>All that the service logs. No entry holds a header, a query, a body or a connection string.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Run {RunId} accepted: {Jobs} jobs, method {Method}")]
    public static partial void RunAccepted(this ILogger log, string runId, int jobs, string method);

    [LoggerMessage(2, LogLevel.Information, "Run {RunId} started: attempt {Attempt} on {Cores} cores")]
    public static partial void RunStarted(this ILogger log, string runId, int attempt, int cores);

    [LoggerMessage(3, LogLevel.Information,
        "Run {RunId} is {State} after {Seconds} s: status {Status}, objective {Objective}, unscheduled {Unscheduled}")]
    public static partial void RunEnded(
        this ILogger log, string runId, RunState state, double seconds, string? status, double? objective, int? unscheduled);

    [LoggerMessage(4, LogLevel.Warning, "Run {RunId} lost attempt {Attempt} on {Worker}")]
    public static partial void RunLost(this ILogger log, string runId, int attempt, string? worker);

    [LoggerMessage(5, LogLevel.Information, "Attempt {Attempt} of run {RunId} is dropped: the run was deleted or has moved on")]
    public static partial void AttemptDropped(this ILogger log, string runId, int attempt);

    [LoggerMessage(6, LogLevel.Error, "Run {RunId} met a fault")]
    public static partial void RunFaulted(this ILogger log, Exception fault, string runId);

    [LoggerMessage(7, LogLevel.Warning, "The store does not answer: {Reason}")]
    public static partial void StoreUnavailable(this ILogger log, string reason);

    [LoggerMessage(8, LogLevel.Information, "Refused {Route} from {Client} with {Status}")]
    public static partial void Refused(this ILogger log, string? route, System.Net.IPAddress? client, int status);

    [LoggerMessage(9, LogLevel.Error, "{Route} met a fault")]
    public static partial void RequestFaulted(this ILogger log, Exception fault, string? route);

    [LoggerMessage(10, LogLevel.Warning, "The queue reports: {Report} {Reason}")]
    public static partial void QueueTroubled(this ILogger log, string report, string? reason);

    [LoggerMessage(11, LogLevel.Information, "Run {RunId} is solved in process {ProcessId}")]
    public static partial void SolvingIn(this ILogger log, string runId, int processId);

    [LoggerMessage(12, LogLevel.Warning, "Run {RunId} lost its solver: {Reason} {Details}")]
    public static partial void SolverLost(this ILogger log, string runId, string reason, string details);

    [LoggerMessage(13, LogLevel.Information, "Deleted {Count} runs that ended more than {Days} days ago")]
    public static partial void RunsExpired(this ILogger log, int count, double days);
}

/// <summary>Keeps loops that retry every second from filling the log during an outage.</summary>
internal sealed class RepeatFilter
{
    private const long PauseMilliseconds = 10_000;

    private long next;

    public bool Admits()
    {
        var now = Environment.TickCount64;
        var due = Volatile.Read(ref next);
        return now >= due && Interlocked.CompareExchange(ref next, now + PauseMilliseconds, due) == due;
    }
}
