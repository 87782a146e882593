using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;
using Kiln.Dispatching;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Kiln.Server.Tests;

/// <summary>A service in this process, on a free loopback port, with a store of its own.</summary>
internal sealed class TestService : IAsyncDisposable, ILoggerProvider, ILogger
{
    private readonly TemporaryFolder folder = new();
    private readonly ConcurrentQueue<string> entries = [];
    private Service service = null!;

    public HeldMethod Held { get; private set; } = null!;

    public Client Client { get; private set; } = null!;

    public string Url => service.Urls[0];

    public string Log => string.Join('\n', entries);

    public static async Task<TestService> Start(Action<ServiceOptions>? change = null)
    {
        var test = new TestService();
        await test.Begin(change, new());
        return test;
    }

    /// <summary>Starts on a PostgreSQL database, or with none on SQLite.</summary>
    public static Task<TestService> Start(string? postgres, Action<ServiceOptions>? change = null) => Start(options =>
    {
        options.Postgres = postgres;
        change?.Invoke(options);
    });

    public Task Logged(string text) => Client.Eventually(() => Task.FromResult(Log), log => log.Contains(text));

    public async Task<JsonNode> Health(HttpStatusCode awaited) => await Client.Read(
        await Client.Eventually(() => Client.Http.GetAsync("/healthz"), answer => answer.StatusCode == awaited), awaited);

    public T Get<T>()
        where T : notnull => service.Services.GetRequiredService<T>();

    /// <summary>Shuts down in good order, and starts again on the same store.</summary>
    public async Task Restart(HeldMethod held, Action<ServiceOptions>? change = null)
    {
        Client.Dispose();
        await service.DisposeAsync();
        await Begin(change, held);
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await service.DisposeAsync();
        folder.Dispose();
    }

    void IDisposable.Dispose()
    {
    }

    ILogger ILoggerProvider.CreateLogger(string categoryName) => this;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        entries.Enqueue($"{formatter(state, exception)} {exception}");

    private async Task Begin(Action<ServiceOptions>? change, HeldMethod held)
    {
        var options = new ServiceOptions
        {
            Catalog = MethodCatalog.Core.With([.. DispatchMethods.All, Held = held]),
            Urls = ["http://127.0.0.1:0"],
            DataFolder = folder.Path,
            Cores = 2,
            Logging = logging => logging.SetMinimumLevel(LogLevel.Trace).AddProvider(this),
        };
        change?.Invoke(options);
        service = await Service.Serve(options);
        Client = new(service.Urls[0]);
    }
}

internal sealed class TemporaryFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("kiln-").FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
