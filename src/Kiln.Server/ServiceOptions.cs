using Microsoft.Extensions.Logging;

namespace Kiln.Server;

/// <summary>How a service or a worker runs. A class, not a record, so that printing it shows no secret.</summary>
internal sealed class ServiceOptions
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    public required MethodCatalog Catalog { get; set; }

    public IReadOnlyList<string> Urls { get; set; } = [DefaultUrl];

    /// <summary>Where the SQLite store lies, unless <see cref="Postgres"/> is set.</summary>
    public string DataFolder { get; set; } = "kiln-data";

    public string? Postgres { get; set; }

    public string? ApiKey { get; set; }

    /// <summary>A second key, which may only read.</summary>
    public string? ReadKey { get; set; }

    /// <summary>The path under which a reverse proxy offers the service, such as <c>/kiln</c>.</summary>
    public string? PathBase { get; set; }

    /// <summary>
    /// The program and arguments that start a <see cref="Isolation.SolverHost"/> with the same catalogue; the handle of its pipe
    /// is added. Without it, runs are solved in this process, and their memory has no limit.
    /// </summary>
    public IReadOnlyList<string>? SolverCommand { get; set; }

    /// <summary>The most memory for one run. Without it, only the machine's memory limits a run.</summary>
    public long? MaxMemoryBytes { get; set; }

    /// <summary>How long ended runs are kept; by default, for ever.</summary>
    public TimeSpan? KeepFor { get; set; }

    /// <summary>Names under which a reverse proxy offers the service.</summary>
    public IReadOnlyList<string> AllowedHosts { get; set; } = [];

    /// <summary>The cores that this process solves on. With none, it leaves all runs to workers.</summary>
    public int Cores { get; set; } = Math.Min(256, Environment.ProcessorCount);

    public long MaxBodyBytes { get; set; } = 32 << 20;

    public TimeSpan MaxTime { get; set; } = TimeSpan.FromHours(1);

    public int MaxQueue { get; set; } = 1_000;

    /// <summary>How long a worker may be silent before its run goes to another.</summary>
    public TimeSpan LostAfter { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>Chooses where logs go; by default, nowhere.</summary>
    public Action<ILoggingBuilder>? Logging { get; set; }

    /// <summary>How often a worker shows that it lives.</summary>
    public TimeSpan Heartbeat => TimeSpan.FromSeconds(Math.Min(5, LostAfter.TotalSeconds / 6));

    /// <summary>How often a process looks for lost runs.</summary>
    public TimeSpan WatchInterval => TimeSpan.FromSeconds(Math.Min(1, Heartbeat.TotalSeconds));
}
