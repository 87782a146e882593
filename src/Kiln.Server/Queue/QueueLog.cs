using Hangfire.Logging;
using Microsoft.Extensions.Logging;
using LogLevel = Hangfire.Logging.LogLevel;

namespace Kiln.Server.Queue;

/// <summary>Passes on Hangfire's warnings. Its lesser entries describe the storage, and with it the connection.</summary>
internal sealed class QueueLog(ILoggerFactory logs) : ILogProvider, ILog
{
    // Hangfire keeps one provider for the process, and may call it after the factory has gone.
    private readonly ILogger log = logs.CreateLogger("Kiln.Server.Queue");
    private readonly RepeatFilter repeats = new();

    public ILog GetLogger(string name) => this;

    public bool Log(LogLevel logLevel, Func<string>? messageFunc, Exception? exception = null)
    {
        if (logLevel < LogLevel.Warn) return false;
        if (messageFunc is not null && repeats.Admits()) log.QueueTroubled(messageFunc(), exception?.GetBaseException().Message);
        return true;
    }
}
