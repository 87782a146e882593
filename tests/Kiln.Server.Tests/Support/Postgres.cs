using System.Diagnostics;
using Npgsql;

[assembly: AssemblyFixture(typeof(Kiln.Server.Tests.Postgres))]

namespace Kiln.Server.Tests;

/// <summary>A throwaway PostgreSQL on loopback, started when the first test asks for a database.</summary>
public sealed class Postgres : IDisposable
{
    private const string Installed = "/usr/lib/postgresql";

    private static readonly string? Programs = !Directory.Exists(Installed) ? null
        : Directory.GetDirectories(Installed).Select(version => Path.Combine(version, "bin"))
            .Where(bin => File.Exists(Path.Combine(bin, "initdb"))).Max();

    private readonly Lazy<string> server;
    private TemporaryFolder? folder;

    public Postgres() => server = new(Start);

    public string Password { get; } = Guid.NewGuid().ToString("N");

    private string Data => Path.Combine(folder!.Path, "data");

    /// <summary>The connection string of an empty database. Skips the test where PostgreSQL is not installed.</summary>
    public string NewDatabase()
    {
        Paths.Need(Programs is not null, $"PostgreSQL is not installed under {Installed}.");
        var name = $"kiln_{Guid.NewGuid():N}";
        Execute($"CREATE DATABASE {name}");
        return $"{server.Value};Database={name}";
    }

    /// <summary>An empty database, or null, which means SQLite.</summary>
    public string? Choose(bool isShared) => isShared ? NewDatabase() : null;

    public void Execute(string sql) => Execute($"{server.Value};Database=postgres", sql);

    public static void Execute(string database, string sql)
    {
        using var connection = new NpgsqlConnection($"{database};Pooling=false");
        connection.Open();
        using var command = new NpgsqlCommand(sql, connection);
        command.ExecuteNonQuery();
    }

    public void Dispose()
    {
        if (server.IsValueCreated) RunTool("pg_ctl", "stop", "-D", Data, "-m", "immediate");
        folder?.Dispose();
    }

    private string Start()
    {
        folder = new();
        var port = Daemon.FreePort();
        var passwordFile = Path.Combine(folder.Path, "password");
        File.WriteAllText(passwordFile, Password);
        if (Environment.IsPrivilegedProcess) Run(["chown", "-R", "nobody", folder.Path]);
        RunTool("initdb", "-D", Data, "-U", "kiln", "--pwfile", passwordFile, "-A", "scram-sha-256", "-E", "UTF8", "--no-locale",
            "--no-sync");
        var settings = $"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off -c max_connections=200";
        RunTool("pg_ctl", "start", "-w", "-D", Data, "-l", Path.Combine(folder.Path, "log"), "-o", settings);
        return $"Host=127.0.0.1;Port={port};Username=kiln;Password={Password}";
    }

    // PostgreSQL refuses to run as root.
    private void RunTool(string tool, params string[] arguments) =>
        Run([.. Environment.IsPrivilegedProcess ? ["runuser", "-u", "nobody", "--"] : Array.Empty<string>(),
            Path.Combine(Programs!, tool), .. arguments]);

    private void Run(string[] command)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder!.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.WaitForExit();
        if (process.ExitCode != 0) Assert.Fail($"{string.Join(' ', command)}: {process.StandardError.ReadToEnd()}");
    }
}
