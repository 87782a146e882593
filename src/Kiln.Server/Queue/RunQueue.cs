using Hangfire;
using Hangfire.Common;
using Hangfire.InMemory;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using Hangfire.States;
using Kiln.Server.Store;
using Microsoft.Extensions.Logging;

namespace Kiln.Server.Queue;

/// <summary>Hands the ids of waiting runs to workers. An id may arrive twice: a worker must claim the run in the store.</summary>
internal sealed class RunQueue : IDisposable
{
    private const string Fresh = "runs";
    private const string Returned = "returned";

    private readonly BackgroundJobClient client;
    private readonly ILogger log;

    public RunQueue(Database database, ServiceOptions options, ILogger<RunQueue> log)
    {
        this.log = log;
        JobStorage? shared = null;
        if (database.Postgres is { } connection) database.Exclusively(() => shared = OnPostgres(connection, options));
        Storage = shared ?? new InMemoryStorage(new() { MaxExpirationTime = TimeSpan.FromMinutes(1) });
        client = new(Storage, NoFilters);
    }

    /// <summary>Returned runs go first. One storage keeps this order, and the other the alphabet's.</summary>
    public static string[] Names => [Returned, Fresh];

    /// <summary>Without Hangfire's default filters, so without its ten retries.</summary>
    public static JobFilterCollection NoFilters => [];

    public JobStorage Storage { get; }

    public void Add(string id) => Add(id, Fresh);

    /// <summary>Returns false where the queue did not answer.</summary>
    public bool Return(string id) => Add(id, Returned);

    public void Dispose() => (Storage as IDisposable)?.Dispose();

    private static PostgreSqlStorage OnPostgres(string connection, ServiceOptions options)
    {
        var settings = new PostgreSqlStorageOptions
        {
            SchemaName = "kiln_queue",

            // LISTEN belongs to a session, which PgBouncer does not keep. One thread of each process polls instead.
            EnableLongPolling = false,
            QueuePollInterval = TimeSpan.FromMilliseconds(200),
            UseSlidingInvisibilityTimeout = true,
            InvisibilityTimeout = options.LostAfter,
        };
        return new(new NpgsqlConnectionFactory(connection, settings), settings);
    }

    private bool Add(string id, string queue)
    {
        try
        {
            client.Create<IRunJob>(job => job.Solve(id), new EnqueuedState(queue));
            return true;
        }
        catch (BackgroundJobClientException fault)
        {
            // The run is stored, and Recovery queues it again.
            log.StoreUnavailable(fault.GetBaseException().Message);
            return false;
        }
    }
}

/// <summary>The call that the queue stores. Waiting jobs in PostgreSQL name it, so it keeps its name and namespace.</summary>
internal interface IRunJob
{
    void Solve(string id);
}
