using System.CommandLine;
using System.Reflection;
using System.Runtime.InteropServices;
using Kiln.Server;
using Kiln.Server.Isolation;
using Microsoft.Extensions.Logging;

namespace Kiln.Cli;

/// <summary>The commands for the page and the HTTP service.</summary>
internal static class ServiceCommands
{
    public const string SolverName = "solver-process";

    public static IReadOnlyList<Command> All => [Serve(), Worker(), Solver()];

    private static Command Serve()
    {
        var urls = Define.Text("--urls", "URL",
            $"Where to listen; several with ; between. Beyond loopback, set KILN_API_KEY [{ServiceOptions.DefaultUrl}]");
        var data = Define.Text("--data", "FOLDER", "Where runs are kept, without PostgreSQL [kiln-data]");
        var hosts = Define.Repeated("--allow-host", "NAME", "A name under which a reverse proxy offers the service; repeatable");
        var body = Define.Number("--max-body", "MIB", "The largest request [32]", 0.01m, 1_024);
        var queue = Define.Whole("--max-queue", "The most runs that may wait [1000]", 1, 1_000_000);
        var path = Define.Text("--path-base", "PATH", "The path under which a reverse proxy offers the service, such as /kiln");
        var keep = Define.Number(
            "--keep-days", "N", "Deletes runs that ended longer ago, but never a name's newest plan [keeps all]", 0, 36_500);
        var command = new Command("serve", "Serves the planning page and the HTTP routes, and solves their runs.")
        {
            urls, data, hosts, path, keep, body, queue,
        };
        var shared = AddShared(command, leastCores: 0);
        command.SetAction((parse, cancellation) =>
        {
            var options = shared(parse);
            options.Urls =
                parse.GetValue(urls)?.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                ?? options.Urls;
            options.DataFolder = parse.GetValue(data) ?? options.DataFolder;
            options.AllowedHosts = parse.GetValue(hosts) ?? [];
            options.MaxBodyBytes = (long?)(parse.GetValue(body) * 1_048_576) ?? options.MaxBodyBytes;
            options.MaxQueue = (int?)parse.GetValue(queue) ?? options.MaxQueue;
            options.PathBase = parse.GetValue(path);
            options.KeepFor = parse.GetValue(keep) is { } days ? TimeSpan.FromDays((double)days) : null;
            options.ApiKey = Variable("KILN_API_KEY");
            options.ReadKey = Variable("KILN_READ_KEY");
            if (options is { Cores: 0, Postgres: null })
                throw new InputException(
                    "--cores", "With 0, only workers solve, and they need PostgreSQL. Set KILN_POSTGRES, or give 1 or more.");
            return Run(Service.Serve(options), service =>
                $"Kiln is serving at {string.Join(" and ", service.Urls)}", parse, cancellation);
        });
        return command;
    }

    private static Command Worker()
    {
        var command = new Command("worker", "Solves the runs of a service that keeps them in PostgreSQL.");
        var shared = AddShared(command, leastCores: 1);
        command.SetAction((parse, cancellation) =>
        {
            var options = shared(parse);
            return Run(Service.Work(options), _ =>
                $"Kiln is working on {Figures.Count(options.Cores, "core")}", parse, cancellation);
        });
        return command;
    }

    /// <summary>What a service starts to solve its runs in. People have no use for it.</summary>
    private static Command Solver()
    {
        var pipe = new Argument<string>("PIPE");
        var command = new Command(SolverName) { pipe };
        command.Hidden = true;
        command.SetAction(parse => SolverHost.Run(Catalog.All, parse.GetRequiredValue(pipe)));
        return command;
    }

    /// <summary>How to start this program again. It may have been started by its own launcher, or by dotnet.</summary>
    private static string[] SolverCommand()
    {
        var assembly = typeof(ServiceCommands).Assembly;
        var program = Environment.ProcessPath!;
        if (Path.GetFileNameWithoutExtension(program) == "dotnet") return [program, assembly.Location, SolverName];
        if (Assembly.GetEntryAssembly() == assembly) return [program, SolverName];

        // Another program has called the command. The runtime lies in shared/NAME/VERSION below dotnet.
        var dotnet = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));
        return [dotnet, assembly.Location, SolverName];
    }

    private static Func<ParseResult, ServiceOptions> AddShared(Command command, int leastCores)
    {
        var postgres = Define.Text(
            "--postgres", "CONNECTION", "The PostgreSQL that holds the runs; KILN_POSTGRES keeps a password out of sight");
        var cores = Define.Whole("--cores", "The cores that this process solves on [all]", leastCores, 256);
        var time = Define.Seconds("--max-time", "The longest run [3600]");
        var lost = Define.Number(
            "--lost-after", "SECONDS", "How long a worker may be silent before its run goes to another [30]", 2, 3_600);
        var memory = Define.Number(
            "--max-memory", "MIB", "The most memory for one run [what the machine or container has]", 64, 100_000_000);
        foreach (var option in new Option[] { postgres, cores, time, memory, lost }) command.Add(option);
        return parse =>
        {
            var options =
                new ServiceOptions { Catalog = Catalog.All, Postgres = parse.GetValue(postgres) ?? Variable("KILN_POSTGRES") };
            options.Cores = (int?)parse.GetValue(cores) ?? options.Cores;
            options.SolverCommand = SolverCommand();
            options.MaxMemoryBytes = (long?)(parse.GetValue(memory) * ProcessMemory.MiB);
            options.MaxTime = parse.GetValue(time) ?? options.MaxTime;
            if (parse.GetValue(lost) is { } seconds) options.LostAfter = TimeSpan.FromSeconds((double)seconds);
            options.Logging = logging => LogToStandardError(logging, Terminal.Of(parse).IsInteractive);
            return options;
        };
    }

    private static void LogToStandardError(ILoggingBuilder logging, bool forPeople)
    {
        logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        if (forPeople)
        {
            logging.AddSimpleConsole(format =>
            {
                format.SingleLine = true;
                format.TimestampFormat = "HH:mm:ss ";
            });
        }
        else
        {
            logging.AddJsonConsole(format =>
            {
                format.UseUtcTimestamp = true;
                format.TimestampFormat = "O";
            });
        }
    }

    private static async Task<int> Run(
        Task<Service> starting, Func<Service, string> greeting, ParseResult parse, CancellationToken cancellation)
    {
        // The pool adds threads slowly while solvers keep every core busy, and SQLite blocks those that it has.
        ThreadPool.SetMinThreads(Math.Max(8, Environment.ProcessorCount), 1);
        await using var service = await starting;
        await Terminal.Of(parse).Output.WriteLineAsync($"{greeting(service)} (Ctrl-C stops it)");
        await service.WaitForShutdown(cancellation);
        return ExitCode.Done;
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;
}
