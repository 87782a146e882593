using Kiln.Server.Store;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace Kiln.Server.Tests.Store;

public sealed class StoreTests(Postgres postgres) : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stale_attempt_changes_nothing(bool isShared)
    {
        using var database = Database.Open(Options(isShared));
        var runs = new RunStore(database);
        var attempts = new AttemptStore(database);
        var id = await Add(database);
        var claims = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => attempts.Claim(id, "first"))));
        var first = Assert.Single(claims.OfType<Run>());
        Assert.True(await attempts.Save(first, 1, Plan(id, 9)));
        Assert.Null(await attempts.Lose(first));
        Assert.Equal(RunState.Queued, (await attempts.Lose((await runs.Find(id))!))?.State);

        var second = (await attempts.Claim(id, "second"))!;
        Assert.True(await attempts.Save(second, 2, Plan(id, 5)));
        Assert.False(await attempts.Save(first, 3, Plan(id, 8)));
        Assert.Null(await attempts.End(first, RunState.Done, 3, Plan(id, 8)));

        var (run, plan) = await runs.FindWithPlan(id);
        Assert.Equal((RunState.Running, 2, "second", 5, 5),
            (run!.State, run.Attempt, run.Worker, run.Objective, (int)plan!.Result[0]));
        Assert.True(await runs.Delete(id));
        Assert.Equal(0, await database.Read(async db => await db.Plans.CountAsync() + await db.Inputs.CountAsync()));
    }

    [Fact]
    public async Task A_lost_run_ends_if_it_was_stopped_or_keeps_losing_workers()
    {
        using var database = Database.Open(Options(isShared: false));
        var runs = new RunStore(database);
        var attempts = new AttemptStore(database);
        var stopped = (await attempts.Claim(await Add(database), "worker"))!;
        await runs.Stop(stopped.Id);
        Assert.Equal(RunState.Stopped, (await attempts.Lose(stopped))?.State);

        var id = await Add(database);
        var states = new List<RunState?>();
        while (await attempts.Claim(id, "worker") is { } attempt) states.Add((await attempts.Lose(attempt))?.State);
        Assert.Equal([.. Enumerable.Repeat<RunState?>(RunState.Queued, AttemptStore.MostLosses - 1), RunState.Failed], states);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_store_of_a_newer_version_is_refused(bool isShared)
    {
        var options = Options(isShared);
        using (var database = Database.Open(options))
            await database.Write(db =>
                db.Database.ExecuteSqlRawAsync("""INSERT INTO "__EFMigrationsHistory" VALUES ('99999999999999_Later', '99')"""));
        Assert.Contains("newer Kiln", Assert.Throws<InputException>(() => Database.Open(options)).Message);
    }

    [Fact]
    public void A_folder_serves_one_process_and_a_damaged_file_is_named()
    {
        using (Database.Open(Options(isShared: false)))
            Assert.Contains("folder of its own",
                Assert.Throws<InputException>(() => Database.Open(Options(isShared: false))).Message);
        File.WriteAllText(Path.Combine(folder.Path, Database.FileName), new string('x', 5_000));
        Assert.Contains(Database.FileName, Assert.Throws<InputException>(() => Database.Open(Options(isShared: false))).Message);
    }

    [Fact]
    public void A_url_names_a_database_as_a_connection_string_does()
    {
        var read = new NpgsqlConnectionStringBuilder(
            PostgresAddress.Parse("postgres://ann:p%40ss;word@db.example:6432/plans?sslmode=verify-full"));
        Assert.Equal(
            ("db.example", 6432, "plans", "ann", "p@ss;word", SslMode.VerifyFull, 20),
            (read.Host, read.Port, read.Database, read.Username, read.Password, read.SslMode, read.MaxPoolSize));
        Assert.Equal(5, new NpgsqlConnectionStringBuilder(PostgresAddress.Parse("Host=db.example;MaxPoolSize=5")).MaxPoolSize);
    }

    [Theory]
    [InlineData("db/plans?sslrootcert=/ca.pem&sslmode=require", "Root Certificate=/ca.pem;SSL Mode=VerifyCA")]
    [InlineData("db/plans?sslrootcert=system", "SSL Mode=VerifyFull;Root Certificate=")]
    [InlineData("db/plans?sslcert=/a%20b.crt&sslkey=/a.key", "SSL Certificate=/a b.crt;SSL Key=/a.key")]
    [InlineData("db?connect_timeout=3&dbname=plans&user=ann&application_name=kiln", "Timeout=3;Database=plans;Username=ann")]
    [InlineData("db/plans?target_session_attrs=read-write", "Target Session Attributes=")]
    [InlineData("a:1,b:2/plans?target_session_attrs=read-write", "Host=a:1,b:2;Target Session Attributes=read-write")]
    [InlineData("a,b/plans", "Target Session Attributes=primary")]
    [InlineData("/plans?host=/run/postgresql", "Host=/run/postgresql;Database=plans")]
    [InlineData("%2Frun%2Fpostgresql/plans", "Host=/run/postgresql")]
    [InlineData("ann:a?b#c@[::1]:6432/plans", "Host=::1;Port=6432;Password=a?b#c")]
    [InlineData("db/plans?keepalives=1&keepalives_idle=30&keepalives_count=3", "TCP Keepalive=True;TCP Keepalive Time=30")]
    [InlineData("db/plans?channel_binding=require&gssencmode=disable", "Channel Binding=Require;GSS Encryption Mode=Disable")]
    [InlineData("db/plans?maximum_pool_size=5&require_auth=scram-sha-256", "Maximum Pool Size=5")]
    public void A_url_takes_libpqs_names(string url, string expected)
    {
        var read = new NpgsqlConnectionStringBuilder(PostgresAddress.Parse("postgresql://" + url));
        foreach (var pair in expected.Split(';').Select(pair => pair.Split('='))) Assert.Equal(pair[1], $"{read[pair[0]]}");
    }

    [Theory]
    [InlineData("postgres://ann:hunter2@db/plans?sslrootcrt=a",
        "\"sslrootcrt\", which Kiln does not know. Did you mean \"sslrootcert\"?")]
    [InlineData("postgres://ann:hunter2@db/plans?sslcrl=a", "\"sslcrl\"")]
    [InlineData("postgres://db/plans?sslmode=hunter2", "\"sslmode\" has a value")]
    [InlineData("Host=db;Databse=plans;Password=hunter2", "\"databse\", which Kiln does not know. Did you mean \"Database\"?")]
    public void A_wrong_key_is_named(string text, string expected)
    {
        var refusal = Assert.Throws<InputException>(() => PostgresAddress.Parse(text));
        Assert.Contains(expected, refusal.Message);
        Assert.DoesNotContain("hunter2", refusal.ToString());
    }

    [Theory]
    [InlineData("Host=db.example;Password=a;hunter2=b")]
    [InlineData("hunter2")]
    [InlineData("Host=db.example;Port=hunter2")]
    [InlineData("postgres://ann:hunter2@:x/")]
    public void A_wrong_connection_string_is_not_quoted(string text) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<InputException>(() => PostgresAddress.Parse(text)).ToString());

    private static Snapshot Plan(string id, byte objective) =>
        new(new() { Id = id, Result = [objective] }, ScheduleStatus.Feasible, objective, null, 0, null, null);

    private static async Task<string> Add(Database database)
    {
        var run = new Run { Method = "auto" };
        await new RunStore(database).Add(run, new() { Id = run.Id, Problem = [], Settings = "{}" }, 10);
        return run.Id;
    }

    private ServiceOptions Options(bool isShared) =>
        new() { Catalog = MethodCatalog.Core, DataFolder = folder.Path, Postgres = isShared ? postgres.NewDatabase() : null };
}
