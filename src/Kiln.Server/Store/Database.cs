using System.Data.Common;
using System.Diagnostics;
using System.Net.Sockets;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Npgsql;

namespace Kiln.Server.Store;

/// <summary>An open, migrated database: a SQLite file that this process alone holds, or a PostgreSQL that many share.</summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "kiln.db";

    private const int SqliteIoError = 10;
    private const int SqliteFull = 13;

    private static readonly TimeSpan LockRetry = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LockPatience = TimeSpan.FromMinutes(5);

    /// <summary>On a full disk a small write may succeed while a run's fails, so one failure counts for this long.</summary>
    private static readonly TimeSpan DiskFullMemory = TimeSpan.FromSeconds(15);

    private readonly PooledDbContextFactory<RunContext> contexts;
    private readonly FileStream? folderLock;
    private readonly string connection;

    // SQLite takes one writer at a time, and its own waiting sleeps on a pool thread.
    private readonly SemaphoreSlim? writer;
    private long diskFullUntil;

    private Database(string connection, FileStream? folderLock)
    {
        this.connection = connection;
        this.folderLock = folderLock;
        var options = new DbContextOptionsBuilder<RunContext>().UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);
        contexts = new((IsShared ? options.UseNpgsql(connection) : options.UseSqlite(connection)).Options);
        writer = IsShared ? null : new(1);
    }

    public bool IsShared => folderLock is null;

    /// <summary>Whether a write has just failed for lack of room.</summary>
    public bool IsDiskFull => Environment.TickCount64 < Volatile.Read(ref diskFullUntil);

    /// <summary>The PostgreSQL connection string, which may hold a password; null for SQLite.</summary>
    public string? Postgres => IsShared ? connection : null;

    /// <exception cref="InputException">The store cannot be opened.</exception>
    public static Database Open(ServiceOptions options)
    {
        var database =
            options.Postgres is { } postgres ? new(PostgresAddress.Parse(postgres), null) : InFolder(options.DataFolder);
        try
        {
            database.Exclusively(database.Migrate);
            return database;
        }
        catch (Exception fault)
        {
            database.Dispose();
            if (!IsOutage(fault)) throw;
            throw new InputException(
                database.IsShared ? "postgres" : Path.Combine(options.DataFolder, FileName),
                $"The run store cannot be opened: {fault.GetBaseException().Message}");
        }
    }

    /// <summary>Whether the database is at fault, so that the same call may work later.</summary>
    public static bool IsOutage(Exception? fault) =>
        fault is not null && (fault is DbException or SocketException || IsOutage(fault.InnerException));

    public async Task<T> Read<T>(Func<RunContext, Task<T>> query)
    {
        await using var context = contexts.CreateDbContext();
        return await query(context);
    }

    /// <summary>Makes all the changes or none. They are on disk when it returns.</summary>
    public async Task<T> Write<T>(Func<RunContext, Task<T>> change)
    {
        if (writer is not null) await writer.WaitAsync();
        try
        {
            await using var context = contexts.CreateDbContext();
            await using var transaction = await context.Database.BeginTransactionAsync();
            var result = await change(context);
            await transaction.CommitAsync();
            return result;
        }
        catch (Exception fault) when (fault.GetBaseException() is
            SqliteException { SqliteErrorCode: SqliteIoError or SqliteFull }
            or PostgresException { SqlState: PostgresErrorCodes.DiskFull })
        {
            Volatile.Write(ref diskFullUntil, Environment.TickCount64 + (long)DiskFullMemory.TotalMilliseconds);
            throw;
        }
        finally
        {
            writer?.Release();
        }
    }

    /// <summary>Keeps processes that start together from building the same tables at once.</summary>
    public void Exclusively(Action action)
    {
        if (!IsShared)
        {
            action();
            return;
        }

        // The lock belongs to a transaction, since PgBouncer would pass a session's lock on to another client. Those who
        // wait hold no transaction, and so leave PgBouncer's connections to the process that works.
        using var holder = new NpgsqlConnection(connection);
        holder.Open();
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < LockPatience; Thread.Sleep(LockRetry))
        {
            using var transaction = holder.BeginTransaction();
            using var command =
                new NpgsqlCommand("SELECT pg_try_advisory_xact_lock(hashtext('kiln schema'))", holder, transaction);
            if (command.ExecuteScalar() is not true) continue;
            action();
            return;
        }

        throw new InputException(
            "postgres",
            $"Another session has held the lock on Kiln's tables for {LockPatience.Minutes} minutes. Stop the other Kiln "
            + "processes, restart PgBouncer if you use it, and try again.");
    }

    public void Dispose()
    {
        if (!IsShared)
        {
            // Closing the last connection folds the write-ahead log into the file.
            using var pooled = new SqliteConnection(connection);
            SqliteConnection.ClearPool(pooled);
        }

        folderLock?.Dispose();
        writer?.Dispose();
    }

    private static void RequireSqlite()
    {
        try
        {
            using var trial = new SqliteConnection("Data Source=:memory:");
            trial.Open();
        }
        catch (Exception fault) when (
            fault.GetBaseException() is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            throw new InputException(
                "data",
                "SQLite's native library cannot be loaded on this system. On Linux it needs glibc 2.34 or later, which RHEL 8 "
                + "and Debian 11 lack. Keep the runs in PostgreSQL instead (set KILN_POSTGRES), or use a newer system.");
        }
    }

    private static Database InFolder(string folder)
    {
        RequireSqlite();
        try
        {
            var path = Directory.CreateDirectory(folder).FullName;
            var held = new FileStream(Path.Combine(path, "kiln.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite,
                FileShare.None);
            var file = new SqliteConnectionStringBuilder { DataSource = Path.Combine(path, FileName), ForeignKeys = true };
            return new(file.ToString(), held);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException("data", $"The folder {Wording.Quote(folder)} cannot be used: {fault.Message} "
                + "Each kiln serve needs a writable folder of its own; to share runs, use PostgreSQL.");
        }
    }

    private void Migrate()
    {
        using var context = contexts.CreateDbContext();
        var known = context.Database.GetMigrations().ToList();
        var applied = context.Database.GetAppliedMigrations().ToList();
        if (applied.Except(known).Any())
            throw new InputException(
                IsShared ? "postgres" : "data", "A newer Kiln has written this run store. Upgrade Kiln to open it.");

        // A kill during a migration leaves EF's lock row behind, and the next start would wait for it for ever.
        if (!IsShared) context.Database.ExecuteSqlRaw("PRAGMA journal_mode = WAL; DROP TABLE IF EXISTS __EFMigrationsLock");
        if (applied.Count < known.Count) context.Database.Migrate();
    }
}
